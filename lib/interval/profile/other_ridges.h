/* A likelihood may have several ridges, and a path follows only one. */
#ifndef CENSOR_INTERVAL_PROFILE_OTHER_RIDGES_H
#define CENSOR_INTERVAL_PROFILE_OTHER_RIDGES_H

#include "interval/profile/path_following.h"
#include "interval/profile/region_extremes.h"

bool has_several_ridges(const struct model *model);

/* Takes the path on if the end that it found lies on a lower ridge, or in a dip before another peak. */
enum ending seek_higher_ridges(struct path *path, enum ending ending, const struct extremes *extremes);

#endif
