/* The families that users can name. */
#include "law/family.h"

extern const struct family family_exp2, family_ge, family_epl, family_power_lindley, family_lindley2,
    family_lindley, family_lognormal, family_loglogistic, family_gamma, family_rayleigh, family_lomax,
    family_burr12, family_gompertz, family_exp_weibull, family_normal, family_sev, family_gengamma,
    family_invgauss, family_birnbaum_saunders, family_logistic, family_lev;

const struct family *const families[] = {
    &family_exp,
    &family_exp2,
    &family_weibull,
    &family_ge,
    &family_epl,
    &family_power_lindley,
    &family_lindley2,
    &family_lindley,
    &family_lognormal,
    &family_loglogistic,
    &family_gamma,
    &family_rayleigh,
    &family_frechet,
    &family_lomax,
    &family_burr12,
    &family_gompertz,
    &family_exp_weibull,
    &family_normal,
    &family_sev,
    &family_gengamma,
    &family_invgauss,
    &family_birnbaum_saunders,
    &family_logistic,
    &family_lev,
    NULL,
};

const struct family *family_find(struct span name)
{
    for (size_t i = 0; families[i]; i++)
        if (span_is_any_case(name, families[i]->name) || span_is_any_case(name, families[i]->title))
            return families[i];
    return NULL;
}

/* Those before the normal, and no more, so that a script's comparison stays the same. */
bool family_is_compared_unasked(const struct family *family)
{
    for (size_t i = 0; families[i] != &family_normal; i++)
        if (families[i] == family)
            return true;
    return false;
}
