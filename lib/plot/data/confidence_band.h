/* Pointwise confidence bands: at each point, the interval that censor-ci would give. */
#ifndef CENSOR_PLOT_DATA_CONFIDENCE_BAND_H
#define CENSOR_PLOT_DATA_CONFIDENCE_BAND_H

#include "plot/data/law_curves.h"

enum { BAND_POINTS = 48 };

/* Shades the band of a fitted curve's survival or hazard, with `at` the times along x; or of its
 * quantiles, with `argument` their cumulative hazards and `at` their places along y. */
bool band_draw(struct chart *chart, struct panel *panel, const struct curve *curve, const char *kind,
               const double argument[BAND_POINTS], const double at[BAND_POINTS]);

#endif
