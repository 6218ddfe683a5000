#include "bayes/inquiry.h"

void inquiry_survey(struct inquiry *inquiry)
{
    inquiry->part = arena_zeroed(inquiry->arena, inquiry->analysis->parts, sizeof *inquiry->part);
    for (size_t i = 0; i < inquiry->analysis->parts; i++) {
        inquiry->part[i].number = i;
        posterior_init(&inquiry->part[i].posterior, inquiry->analysis, i, inquiry->priors, inquiry->arena);
        posterior_find_mode(&inquiry->part[i].posterior, inquiry->arena);
    }
}

void inquiry_progress(const struct inquiry *inquiry, size_t done, size_t all)
{
    if (inquiry->threads->progress)
        inquiry->threads->progress(inquiry->threads->listener, (double)done / (double)all);
}

static double observe_target(const struct observable *observable, const double *const *point)
{
    const struct target *target = observable->target;
    double own[2] = {0, 0};
    for (size_t i = 0; i <= (target->quantity->contrast != CONTRAST_NONE); i++) {
        const bool is_apart = observable->parts == 2;
        const struct member member = posterior_at(&observable->part[i]->posterior, point[is_apart ? i : 0],
                                                  is_apart ? 0 : target->row + i);
        own[i] = quantity_coordinate(target->quantity, &member);
    }
    if (target->quantity->contrast == CONTRAST_NONE)
        return own[0];
    struct jet contrast;
    contrast_jet(target->quantity, own[0], own[1], &contrast);
    return jet_value(&contrast);
}

struct observable observable_of_target(const struct inquiry *inquiry, const struct target *target)
{
    const bool is_joint = target->part == inquiry->analysis->parts;
    struct bayes_part *first = &inquiry->part[is_joint ? 0 : target->part];
    return (struct observable){.parts = is_joint ? 2 : 1,
                               .part = {first, first + is_joint},
                               .coordinate = observe_target,
                               .range = &target->quantity->range,
                               .inquiry = inquiry,
                               .target = target};
}

bool observable_exists(const struct observable *observable, struct result *result)
{
    for (size_t i = 0; i < observable->parts; i++) {
        const struct posterior *posterior = &observable->part[i]->posterior;
        if (posterior->flag != FLAG_OK) {
            *result = result_empty(posterior->flag, posterior->reason);
            return false;
        }
    }
    return true;
}
