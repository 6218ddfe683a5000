/* One member of a family: a distribution. Derivatives are in its coordinates. */
#ifndef CENSOR_LAW_MEMBER_H
#define CENSOR_LAW_MEMBER_H

#include "law/law.h"

struct member {
    const struct law *law;
    double coordinate[MAX_PARAMETERS];
    const double *table; /* first guesses at quantiles; may be NULL */
};

static inline struct member member_of(const struct law *law, const double *coordinate)
{
    struct member member; /* the unused coordinates are not worth clearing */
    member.law = law;
    member.table = NULL;
    for (size_t i = 0; i < law->parameters; i++)
        member.coordinate[i] = coordinate[i];
    return member;
}

/* From a law's coordinates to its base's, or back. */
static inline void law_turn_reciprocals(const struct law *law, double *coordinate)
{
    for (size_t i = 0; law->reciprocals >> i; i++)
        coordinate[i] *= law->reciprocals >> i & 1 ? -1 : 1;
}

/* One of those that a combined law's member is built from. Any factors on the whole's time and hazard are not
 * in it. */
struct member member_part(const struct member *member, size_t part);

/* From a jet in a part's coordinates to the same in the whole's. */
void member_lift_jet(const struct law *law, size_t part, const struct jet *own, struct jet *whole);

static inline bool member_lacks_cause(const struct member *member, size_t cause)
{
    const struct law_part *part = &member->law->part[cause];
    for (size_t i = 0; i < part->law->parameters; i++)
        if (member->coordinate[part->first + i] == COORDINATE_ABSENT)
            return true;
    return false;
}

/* A bit for each that it lacks. */
static inline uint32_t member_absent_causes(const struct member *member)
{
    uint32_t absent = 0;
    for (size_t j = 0; j < law_causes(member->law); j++)
        absent |= (uint32_t)member_lacks_cause(member, j) << j;
    return absent;
}

static inline void member_leave_out(struct member *member, uint32_t causes)
{
    for (size_t j = 0; j < law_causes(member->law); j++)
        if (causes >> j & 1)
            member->coordinate[member->law->part[j].first] = COORDINATE_ABSENT;
}

/* A term at a time, or with derivatives at a place x on the axis, which is law_axis() of a time. */
double member_value(const struct member *member, enum term term, double t);
void member_jet(const struct member *member, enum term term, double x, enum order order, struct jet *jet);

/* Part j of the term's jet at point i goes to out[j * count + i]. */
void member_map(const struct member *member, enum term term, enum order order, const struct points *points,
                double *out);

/* The same for ln f, ln S or ln F at up to BLOCK points, where the parameters that vary have their own
 * coordinates. */
void member_map_varying(const struct member *member, enum term term, enum order order,
                        const double (*by_point)[BLOCK], const struct points *points, double (*out)[BLOCK]);

/* Adds the term's weighted sum over the points, with derivatives if `sum` has variables. */
void member_sum(const struct member *member, enum term term, const struct points *points, struct jet *sum);

/* Quantiles, as places on the axis. They are asked for by cumulative hazard, h = -ln(1 - p), which keeps both
 * tails accurate. */
double member_place(const struct member *member, double cumhaz);
void member_place_jet(const struct member *member, double cumhaz, enum order order, struct jet *place);
void member_place_jet_at(const struct member *member, double x, enum order order, struct jet *place);

/* Replaces each cumulative hazard by its place, or by its time. The array is padded. */
void member_places(const struct member *member, double *values, size_t count);
void member_times(const struct member *member, double *values, size_t count);

/* Worth its cost before some hundreds of quantiles. */
void member_tabulate(struct member *member, struct arena *arena);

/* The mean, as a place on the axis; infinite where the mean is. */
void member_mean_jet(const struct member *member, enum order order, struct jet *place);

/* The probability that a typed formula puts within its support, where that must be 1; else 1. */
double member_total(const struct member *member);

/* Why it is no lifetime law, or NULL. */
const char *member_fault(const struct member *member);

#endif
