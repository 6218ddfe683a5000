/* What methods may ask about the parts of any law, at any depth. */
#ifndef CENSOR_LAW_COMBINED_PARTS_H
#define CENSOR_LAW_COMBINED_PARTS_H

#include "law/member.h"

bool law_has_combiner(const struct law *law, enum combiner how);

/* Whether a parameter belongs to a mix or a min. */
bool law_has_in_pair(const struct law *law, size_t parameter);

/* Whether it has a mix, a min or a gradual threshold, any of which lets a likelihood grow without bound. */
bool law_may_have_no_top(const struct law *law);

/* Whether its estimate is the highest admissible local maximum: that of those, and of shift and cure. */
bool law_takes_local_peak(const struct law *law);

/* The innermost law that has a parameter, whose number becomes the one that it has there. */
const struct law *law_owner(const struct law *law, size_t *parameter);

/* Puts the parts of one family, in each mix or min, in order of the medians that they have in `by`, which may
 * be the member itself. The distribution stays the same.
 *
 * Two parts change places only if their parameters have the same numbers in `alike`, and none do under a
 * weight that has NO_PARAMETER there. */
void member_order_parts(struct member *member, const struct member *by, const size_t *alike);

/* Whether the law's own two parts could change places. */
bool law_has_twin_parts(const struct law *law, const size_t *alike);

#endif
