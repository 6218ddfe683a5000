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

static double in_group(const struct posterior *posterior, const struct quantity *quantity, size_t group,
                       const double *point)
{
    double coordinate[MAX_PARAMETERS];
    struct jet jet;
    posterior_coordinates(posterior, group, point, coordinate);
    quantity_jet(quantity, posterior->problem->law, coordinate, VALUE_ONLY, &jet);
    return jet_value(&jet);
}

static double target_at(const struct observable *observable, const double *const *point)
{
    const struct target *target = observable->target;
    const struct quantity *quantity = target->quantity;
    const struct posterior *posterior = &observable->inquiry->posterior[observable->part[0]];
    const double first = in_group(posterior, quantity, target->group_in_part, point[0]);
    if (quantity->contrast == CONTRAST_NONE)
        return first;
    struct jet contrast;
    contrast_jet(quantity, first,
                 observable->parts == 2 ? in_group(posterior + 1, quantity, 0, point[1])
                                        : in_group(posterior, quantity, 1, point[0]),
                 &contrast);
    return jet_value(&contrast);
}

struct observable observable_of_target(const struct inquiry *inquiry, const struct target *target)
{
    const bool is_joint = target->part == inquiry->analysis->parts;
    return (struct observable){.parts = is_joint ? 2 : 1,
                               .part = {is_joint ? 0 : target->part, is_joint ? 1 : target->part},
                               .coordinate = target_at,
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
