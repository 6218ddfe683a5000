/* The rough reading of a sample from which every fit starts. */
#ifndef CENSOR_LAW_HAZARD_LINE_H
#define CENSOR_LAW_HAZARD_LINE_H

/* Near x on the axis, where the failures lie, the logarithm of the cumulative hazard is about log_cumhaz and
 * rises with this slope. */
struct hazard_line {
    double x, log_cumhaz, slope;
};

#endif
