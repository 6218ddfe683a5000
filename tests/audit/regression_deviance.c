/* At a regression's profile limit the deviance must be the critical one, and far towards an open end it must
 * be less. The deviance comes from climbs on the whole likelihood, which know nothing of separation. */
#include "audit.h"

#include "../unit/support/climb.h"

#include "interval/profile/profile.h"
#include "num/logspace.h"

/* At most: from the estimate, from the truth and about it, and from where the profile ended. */
static double deviance_at(struct trial *trial, const struct target *target, double coordinate,
                          const double *near)
{
    const struct fit *fit = trial->fitted->fit;
    const struct model *model = trial->fitted->analysis.model;
    const struct climb climb = {model, NULL, target, coordinate};
    const double *truth = study_true_point(trial->study, model);
    double loglik = climb_from_around(&climb, truth, 1, &trial->random).loglik;
    loglik = larger(loglik, climb_by_stages(&climb, fit->separation ? truth : fit->point, 3).loglik);
    loglik = larger(loglik, climb_from(&climb, fit_far_point(fit, near, trial->arena)).loglik);
    return 2 * (fit->loglik - larger(loglik, climb_by_stages(&climb, near, 1).loglik));
}

static bool can_be_printed(const struct quantity *quantity, double coordinate)
{
    if (quantity_has(quantity, IS_SURVIVAL))
        return coordinate > -6 && coordinate < 36;
    return quantity->range.link == LINK_IDENTITY ? isfinite(coordinate) : fabs(coordinate) < 700;
}

static void compare_limit(struct trial *trial, const struct target *target, enum side limit, const char *text)
{
    const struct fit *fit = trial->fitted->fit;
    const struct confidence confidence = confidence_at(0.95, SIDE_TWO);
    const struct profile_end end = profile_limit(
        fit, target, &(struct cut){limit, &confidence, NAN, &(struct extremes){0}}, trial->arena);
    const struct estimate estimate = target_estimate(target, fit, trial->arena);
    const double cut = square(confidence.z),
                 reach = target->quantity->range.link == LINK_IDENTITY ? 20 * estimate.se : 15;
    const bool is_open = isinf(end.coordinate),
               is_constant = target->quantity->contrast != CONTRAST_NONE && estimate.se < 1e-12;
    const double at = is_open
                          ? estimate.coordinate +
                                clamp(1.05 * (end.nearest.coordinate - estimate.coordinate), -reach, reach)
                          : end.coordinate;
    if (is_constant || !end.is_known || end.is_rough || !can_be_printed(target->quantity, at) ||
        (is_open && quantity_has(target->quantity, IS_SURVIVAL)))
        return;
    const double deviance = deviance_at(trial, target, at, end.nearest.point);
    trial_judge(
        trial, deviance < cut + 0.002 && (is_open || deviance > cut - 0.002),
        "the %s limit of %s%s%s is %.9g, but the deviance at %.9g is %.6g, not %.6g",
        limit == SIDE_LOWER ? "lower" : "upper", text, trial->study->covariates.steps ? ", in steps," : "",
        fit->separation ? ", under separation," : "", range_value(&target->quantity->range, end.coordinate),
        range_value(&target->quantity->range, at), deviance, cut);
}

/* The climbs cannot follow a coefficient along an edge. */
static void compare(struct trial *trial)
{
    const struct law *law = trial->fitted->specification.law;
    for (int i = 0; i < 3 && !law_has_edge(law, EDGE_EARLIEST) && !law_has_edge(law, EDGE_ODDS); i++) {
        const char *text = NULL;
        const struct target target = trial_regression_target(trial, &text);
        const enum flag flag = target_result(&target, trial->fitted->fit, trial->arena).flag;
        for (enum side limit = SIDE_LOWER; limit <= SIDE_UPPER && (flag == FLAG_OK || flag == FLAG_BOUNDARY);
             limit++)
            compare_limit(trial, &target, limit, text);
    }
}

const struct comparison comparison_regression_deviance = {"regression-deviance", 1, compare, true};
