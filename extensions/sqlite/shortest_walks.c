/* A loadable SQLite extension with one table-valued function:
 *
 *     SELECT * FROM shortest_walks('transfer', 'h+/s', 1, 5);
 *
 * This file is the cursor, which reads one walk for each row. docs/embedding.md is the manual. */
#include "arguments.h"

SQLITE_EXTENSION_INIT1

/* An edge table may be a view that calls the function, even on itself, and the C stack is finite. */
enum { MAX_NESTING = 8 };

typedef struct {
    sqlite3_vtab base;
    sqlite3 *connection;
    int nesting;
} walks_function;

typedef struct {
    sqlite3_vtab_cursor base;
    edge_table *table;
    dsw_error *error;
    arguments given;
    dsw_enum *walks; /* NULL after the last row. */
    uint64_t *edges; /* Room for `capacity` edges, and then for their vertices. */
    size_t capacity;
    size_t length;
} walks_cursor;

static int connect_function(sqlite3 *connection, void *unused, int count, const char *const *words,
                            sqlite3_vtab **out, char **message) {
    (void)unused, (void)count, (void)words, (void)message;
    /* It reads any table that it is told to, so it is not marked SQLITE_VTAB_INNOCUOUS. */
    int code = declare_columns(connection);
    if (code != SQLITE_OK) {
        return code;
    }
    walks_function *function = sqlite3_malloc(sizeof *function);
    if (!function) {
        return SQLITE_NOMEM;
    }
    *function = (walks_function){.connection = connection};
    *out = &function->base;
    return SQLITE_OK;
}

static int disconnect_function(sqlite3_vtab *function) {
    sqlite3_free(function);
    return SQLITE_OK;
}

static void end_search(walks_cursor *cursor) {
    dsw_enum_free(cursor->walks);
    cursor->walks = NULL;
}

static int close_cursor(sqlite3_vtab_cursor *base) {
    walks_cursor *cursor = (walks_cursor *)base;
    end_search(cursor);
    edge_table_free(cursor->table);
    arguments_clear(&cursor->given);
    dsw_error_free(cursor->error);
    sqlite3_free(cursor->edges);
    sqlite3_free(cursor);
    return SQLITE_OK;
}

static int open_cursor(sqlite3_vtab *function, sqlite3_vtab_cursor **out) {
    walks_cursor *cursor = sqlite3_malloc(sizeof *cursor);
    if (!cursor) {
        return SQLITE_NOMEM;
    }
    *cursor = (walks_cursor){.table = edge_table_new(((walks_function *)function)->connection),
                             .error = dsw_error_new()};
    if (!cursor->table || !cursor->error) {
        close_cursor(&cursor->base);
        return SQLITE_NOMEM;
    }
    *out = &cursor->base;
    return SQLITE_OK;
}

/* Takes `message`, which may be NULL. SQLite's own words suit an interrupt and lack of memory. */
static int report(walks_cursor *cursor, int code, char *message) {
    sqlite3_vtab *function = cursor->base.pVtab;
    sqlite3_free(function->zErrMsg);
    function->zErrMsg = message && code != SQLITE_INTERRUPT && code != SQLITE_NOMEM
                            ? sqlite3_mprintf("shortest_walks: %s", message)
                            : NULL;
    sqlite3_free(message);
    return code;
}

static dsw_status start_search(walks_cursor *cursor) {
    const arguments *given = &cursor->given;
    dsw_options *options = dsw_options_new();
    if (!options) {
        return DSW_ERR_OUT_OF_MEMORY;
    }
    dsw_options_set_max_length(options, given->max_length, NULL);
    dsw_options_set_walks_per_pair(options, given->walks_per_pair, NULL);
    dsw_options_set_memory_budget(options, given->memory_budget, NULL);
    dsw_nfa *nfa = NULL;
    dsw_db *db = NULL;
    dsw_status status = dsw_nfa_parse(given->expression, &nfa, cursor->error);
    if (status == DSW_OK) {
        status = edge_table_open(cursor->table, &given->layout, &db, cursor->error);
    }
    if (status == DSW_OK && (given->source.count == 0 || given->target.count == 0)) {
        status = DSW_DONE;
    }
    if (status == DSW_OK) {
        status =
            dsw_enum_new_between(db, nfa, &given->source.vertex, given->source.count, &given->target.vertex,
                                 given->target.count, options, &cursor->walks, cursor->error);
    }
    /* The enumerator keeps what it needs of these. */
    dsw_db_free(db);
    dsw_nfa_free(nfa);
    dsw_options_free(options);
    return status;
}

static dsw_status read_walk(walks_cursor *cursor) {
    for (;;) {
        dsw_status status =
            dsw_enum_next(cursor->walks, cursor->edges, cursor->capacity, &cursor->length, cursor->error);
        if (status != DSW_ERR_BUFFER_TOO_SMALL && (status != DSW_OK || cursor->edges)) {
            return status;
        }
        sqlite3_uint64 ids = 2 * (sqlite3_uint64)cursor->length + 1;
        uint64_t *edges = sqlite3_realloc64(cursor->edges, ids * sizeof *edges);
        if (!edges) {
            return DSW_ERR_OUT_OF_MEMORY;
        }
        cursor->edges = edges;
        cursor->capacity = cursor->length;
        if (status == DSW_OK) {
            return status; /* An empty walk, which needed room only for its vertex. */
        }
    }
}

static int next_row(sqlite3_vtab_cursor *base) {
    walks_cursor *cursor = (walks_cursor *)base;
    walks_function *function = (walks_function *)base->pVtab;
    if (function->nesting == MAX_NESTING) {
        return report(cursor, SQLITE_ERROR,
                      sqlite3_mprintf("calls are nested more than %d deep", MAX_NESTING));
    }
    function->nesting++;
    dsw_status status = cursor->walks ? DSW_OK : start_search(cursor);
    if (status == DSW_OK) {
        status = read_walk(cursor);
    }
    function->nesting--;
    if (status == DSW_OK) {
        return SQLITE_OK;
    }
    end_search(cursor);
    switch (status) {
    case DSW_DONE:
    case DSW_ERR_UNKNOWN_VERTEX: /* In SQL, a key that is absent finds no rows. */
        return SQLITE_OK;
    case DSW_ERR_OUT_OF_MEMORY:
        return SQLITE_NOMEM;
    case DSW_ERR_CALLBACK: {
        char *message;
        int code = edge_table_take_failure(cursor->table, &message);
        return report(cursor, code, message);
    }
    default:
        return report(cursor, SQLITE_ERROR, sqlite3_mprintf("%s", dsw_error_message(cursor->error)));
    }
}

static int first_row(sqlite3_vtab_cursor *base, int plan, const char *unused, int count,
                     sqlite3_value **values) {
    (void)unused, (void)count;
    walks_cursor *cursor = (walks_cursor *)base;
    end_search(cursor);
    arguments_clear(&cursor->given);
    char *message = NULL;
    int code = arguments_read(&cursor->given, plan, values, &message);
    return code == SQLITE_OK ? next_row(base) : report(cursor, code, message);
}

static int is_past_last_row(sqlite3_vtab_cursor *base) {
    return ((walks_cursor *)base)->walks == NULL;
}

static int result_ids(sqlite3_context *result, const uint64_t *ids, size_t count) {
    sqlite3_str *text = sqlite3_str_new(sqlite3_context_db_handle(result));
    append_ids(text, ids, count);
    int code = sqlite3_str_errcode(text);
    sqlite3_result_text(result, sqlite3_str_finish(text), -1, sqlite3_free);
    return code;
}

static int result_vertices(sqlite3_context *result, walks_cursor *cursor) {
    uint64_t *vertices = cursor->edges + cursor->capacity;
    size_t count;
    if (dsw_enum_vertices(cursor->walks, vertices, cursor->capacity + 1, &count, cursor->error) != DSW_OK) {
        return report(cursor, SQLITE_ERROR, sqlite3_mprintf("%s", dsw_error_message(cursor->error)));
    }
    return result_ids(result, vertices, count);
}

static int read_column(sqlite3_vtab_cursor *base, sqlite3_context *result, int column) {
    walks_cursor *cursor = (walks_cursor *)base;
    uint64_t ends[2] = {0, 0};
    switch (column) {
    case SOURCE:
    case TARGET:
        dsw_enum_pair(cursor->walks, &ends[SOURCE], &ends[TARGET], NULL, NULL);
        sqlite3_result_int64(result, id_from_dsw(ends[column]));
        return SQLITE_OK;
    case LENGTH:
        sqlite3_result_int64(result, (sqlite3_int64)cursor->length);
        return SQLITE_OK;
    case EDGES:
        return result_ids(result, cursor->edges, cursor->length);
    case VERTICES:
        return result_vertices(result, cursor);
    default:
        if (cursor->given.values[column]) {
            sqlite3_result_value(result, cursor->given.values[column]);
        }
        return SQLITE_OK;
    }
}

/* Without xCreate, the module is a function and nothing else. */
static const sqlite3_module MODULE = {
    .xConnect = connect_function,
    .xDisconnect = disconnect_function,
    .xBestIndex = choose_plan,
    .xOpen = open_cursor,
    .xClose = close_cursor,
    .xFilter = first_row,
    .xNext = next_row,
    .xEof = is_past_last_row,
    .xColumn = read_column,
};

/* SQLite derives this name from the file's, shortest_walks.so. */
__attribute__((visibility("default"))) int sqlite3_shortestwalks_init(sqlite3 *connection, char **message,
                                                                      const sqlite3_api_routines *api) {
    SQLITE_EXTENSION_INIT2(api)
    (void)message;
    return sqlite3_create_module(connection, "shortest_walks", &MODULE, NULL);
}
