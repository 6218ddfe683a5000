#include "bayes/inquiry.h"

void inquiry_survey(struct inquiry *inquiry)
{
    const struct analysis *analysis = inquiry->analysis;
    inquiry->posterior = arena_take(inquiry->arena, analysis->parts, sizeof(struct posterior));
    for (size_t part = 0; part < analysis->parts; part++) {
        posterior_init(&inquiry->posterior[part], analysis, part, inquiry->priors, inquiry->arena);
        posterior_survey(&inquiry->posterior[part], inquiry->arena);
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
        const struct member member = posterior_at(&observable->inquiry->posterior[observable->part[i]],
                                                  point[is_apart ? i : 0], is_apart ? 0 : target->row + i);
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
    return (struct observable){.parts = is_joint ? 2 : 1,
                               .part = {is_joint ? 0 : target->part, is_joint ? 1 : target->part},
                               .coordinate = observe_target,
                               .range = &target->quantity->range,
                               .inquiry = inquiry,
                               .target = target};
}

bool observable_exists(const struct observable *observable, struct result *result)
{
    for (size_t i = 0; i < observable->parts; i++) {
        const struct posterior *posterior = &observable->inquiry->posterior[observable->part[i]];
        if (posterior->flag != FLAG_OK) {
            *result = result_empty(posterior->flag, posterior->reason);
            return false;
        }
    }
    return true;
}
