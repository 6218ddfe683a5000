#include "fit/result.h"

const char *const flag_name[FLAGS] = {"ok",       "boundary", "no-mle",  "no-convergence",
                                      "improper", "low-ess",  "unstable"};
