/* A loadable SQLite extension with one table-valued function, under two names:
 *
 *     SELECT * FROM dsw_paths('transfer', 'h+/s', 1, 5);
 *     SELECT * FROM shortest_walks('transfer', 'h+/s', 1, 5);
 *
 * This file is the cursor, which reads one walk for each row. docs/sqlite.md is the manual. */
#include "end_points.h"

SQLITE_EXTENSION_INIT1

/* An edge table may be a view that calls the function, even on itself, and the C stack is finite. */
enum { MAX_NESTING = 8 };

typedef struct walks_cursor walks_cursor;

typedef struct {
    sqlite3_vtab base;
    sqlite3 *connection;
    const signature *signature;
    walks_cursor *just_opened; /* The newest cursor, until any cursor reads or closes. */
    int nesting;
} walks_function;

struct walks_cursor {
    sqlite3_vtab_cursor base;
    edge_table *table;
    dsw_error *error;
    arguments given;
    dsw_enum *walks; /* NULL after the last row. */
    uint64_t *edges; /* Room for `capacity` edges, and then for their vertices. */
    size_t capacity;
    size_t length;
};

static walks_function *function_of(walks_cursor *cursor) {
    return (walks_function *)cursor->base.pVtab;
}

static int connect_function(sqlite3 *connection, void *signature, int count, const char *const *words,
                            sqlite3_vtab **out, char **message) {
    (void)count, (void)words, (void)message;
    /* It reads any table that it is told to, so it is not marked SQLITE_VTAB_INNOCUOUS. */
    int code = declare_columns(connection, signature);
    if (code != SQLITE_OK) {
        return code;
    }
    walks_function *function = sqlite3_malloc(sizeof *function);
    if (!function) {
        return SQLITE_NOMEM;
    }
    *function = (walks_function){.connection = connection, .signature = signature};
    *out = &function->base;
    return SQLITE_OK;
}

static int disconnect_function(sqlite3_vtab *function) {
    sqlite3_free(function);
    return SQLITE_OK;
}

/* Takes `message`, which may be NULL. SQLite's own words suit an interrupt and lack of memory. */
static int report(walks_function *function, int code, char *message) {
    sqlite3_free(function->base.zErrMsg);
    function->base.zErrMsg = message && code != SQLITE_INTERRUPT && code != SQLITE_NOMEM
                                 ? sqlite3_mprintf("%s: %s", function->signature->name, message)
                                 : NULL;
    sqlite3_free(message);
    return code;
}

static int best_index(sqlite3_vtab *base, sqlite3_index_info *plan) {
    walks_function *function = (walks_function *)base;
    char *message = NULL;
    int code = choose_plan(function->signature, plan, &message);
    return code == SQLITE_ERROR ? report(function, code, message) : code;
}

static void end_search(walks_cursor *cursor) {
    dsw_enum_free(cursor->walks);
    cursor->walks = NULL;
}

static void free_cursor(walks_cursor *cursor) {
    edge_table_free(cursor->table);
    arguments_clear(&cursor->given);
    dsw_error_free(cursor->error);
    sqlite3_free(cursor->edges);
    sqlite3_free(cursor);
}

static int open_cursor(sqlite3_vtab *base, sqlite3_vtab_cursor **out) {
    walks_function *function = (walks_function *)base;
    walks_cursor *cursor = sqlite3_malloc(sizeof *cursor);
    if (!cursor) {
        return SQLITE_NOMEM;
    }
    *cursor = (walks_cursor){.table = edge_table_new(function->connection), .error = dsw_error_new()};
    if (!cursor->table || !cursor->error) {
        free_cursor(cursor);
        return SQLITE_NOMEM;
    }
    function->just_opened = cursor;
    *out = &cursor->base;
    return SQLITE_OK;
}

static int close_cursor(sqlite3_vtab_cursor *base) {
    walks_cursor *cursor = (walks_cursor *)base;
    walks_function *function = function_of(cursor);
    end_search(cursor);
    /* For each run of a correlated subquery, SQLite opens a new cursor and then closes the old. The new
     * one takes over the table, so that it too hides the rows that the statement has inserted. */
    walks_cursor *heir = function->just_opened;
    function->just_opened = NULL;
    if (heir && is_writing(function->connection)) {
        edge_table *unused = heir->table;
        heir->table = cursor->table;
        cursor->table = unused;
    }
    free_cursor(cursor);
    return SQLITE_OK;
}

static dsw_status start_search(walks_cursor *cursor) {
    const arguments *given = &cursor->given;
    dsw_options *options = dsw_options_new();
    if (!options) {
        return DSW_ERR_OUT_OF_MEMORY;
    }
    dsw_nfa *nfa = NULL;
    dsw_db *db = NULL;
    end_points ends[2] = {{0}, {0}};
    const char *complaint;
    dsw_status status =
        query_prepare(&given->query, &given->layout, options, &nfa, &complaint, cursor->error);
    if (complaint) {
        fail(&cursor->table->statements, SQLITE_ERROR, sqlite3_mprintf("%s", complaint));
    }
    if (status == DSW_OK) {
        status = edge_table_open(cursor->table, given, options, &db, cursor->error);
    }
    for (int side = 0; side < 2 && status == DSW_OK; side++) {
        if (end_points_read(&ends[side], cursor->table, function_of(cursor)->signature, &given->ends[side])) {
            status = DSW_ERR_CALLBACK;
        }
    }
    if (status == DSW_OK) {
        status = ends[0].count == 0 || ends[1].count == 0
                     ? DSW_DONE
                     : dsw_enum_new_between(db, nfa, ends[0].vertices, ends[0].count, ends[1].vertices,
                                            ends[1].count, options, &cursor->walks, cursor->error);
    }
    /* The enumerator keeps what it needs of these. */
    sqlite3_free(ends[0].vertices);
    sqlite3_free(ends[1].vertices);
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

/* A failure of our own callbacks says more than the status that it led to. */
static int report_status(walks_cursor *cursor, dsw_status status) {
    statement_set *set = &cursor->table->statements;
    if (set->failure != SQLITE_OK) {
        int code = report(function_of(cursor), set->failure, set->message);
        set->failure = SQLITE_OK;
        set->message = NULL;
        return code;
    }
    char text[EXPLANATION_ROOM];
    query_explain(status, cursor->error, text, sizeof text);
    return report(function_of(cursor), status == DSW_ERR_OUT_OF_MEMORY ? SQLITE_NOMEM : SQLITE_ERROR,
                  sqlite3_mprintf("%s", text));
}

static int next_row(sqlite3_vtab_cursor *base) {
    walks_cursor *cursor = (walks_cursor *)base;
    walks_function *function = function_of(cursor);
    function->just_opened = NULL;
    if (function->nesting == MAX_NESTING) {
        return report(function, SQLITE_ERROR,
                      sqlite3_mprintf("calls are nested more than %d deep", MAX_NESTING));
    }
    function->nesting++;
    dsw_status status = cursor->walks ? DSW_OK : start_search(cursor);
    if (status == DSW_OK) {
        status = read_walk(cursor);
    }
    function->nesting--;
    if (status != DSW_OK) {
        end_search(cursor);
    }
    return status < 0 || cursor->table->statements.failure ? report_status(cursor, status) : SQLITE_OK;
}

static int first_row(sqlite3_vtab_cursor *base, int withheld, const char *plan, int count,
                     sqlite3_value **values) {
    (void)count;
    walks_cursor *cursor = (walks_cursor *)base;
    end_search(cursor);
    arguments_clear(&cursor->given);
    char *message = NULL;
    int code =
        arguments_read(&cursor->given, function_of(cursor)->signature, withheld, plan, values, &message);
    return code == SQLITE_OK ? next_row(base) : report(function_of(cursor), code, message);
}

static int is_past_last_row(sqlite3_vtab_cursor *base) {
    return ((walks_cursor *)base)->walks == NULL;
}

/* Gives integers that the table holds as text in the same form, unless the result's columns are INTEGER.
 * Even those do so among ids with leading zeros, so that zip codes come out alike. */
static int choose_spelling(walks_cursor *cursor, integer_spelling *spelling) {
    int32_t as_text = cursor->table->ids.integer_type == SQLITE_TEXT;
    if (as_text && function_of(cursor)->signature->has_integer_ends) {
        as_text = edge_table_has_padded_ids(cursor->table);
    }
    *spelling = as_text ? AS_TEXT : AS_INTEGERS;
    return as_text == CALLBACK_FAILED ? report_status(cursor, DSW_ERR_CALLBACK) : SQLITE_OK;
}

static int result_text(sqlite3_context *result, walks_cursor *cursor, int column) {
    uint64_t *vertices = cursor->edges + cursor->capacity;
    size_t count = 0;
    integer_spelling spelling = AS_INTEGERS;
    if (column == VERTICES) {
        dsw_status status =
            dsw_enum_vertices(cursor->walks, vertices, cursor->capacity + 1, &count, cursor->error);
        int code = status == DSW_OK ? choose_spelling(cursor, &spelling) : report_status(cursor, status);
        if (code != SQLITE_OK) {
            return code;
        }
    }
    sqlite3_str *text = sqlite3_str_new(sqlite3_context_db_handle(result));
    if (column == EDGES) {
        append_edges(text, cursor->edges, cursor->length);
    } else if (column == VERTICES) {
        append_vertices(text, &cursor->table->ids, vertices, count, spelling);
    } else {
        arguments_append_key(&cursor->given, text);
    }
    int code = sqlite3_str_errcode(text);
    sqlite3_result_text(result, sqlite3_str_finish(text), -1, sqlite3_free);
    return code;
}

static int result_end(sqlite3_context *result, walks_cursor *cursor, int side) {
    uint64_t ends[2] = {0, 0};
    dsw_enum_pair(cursor->walks, &ends[0], &ends[1], NULL, NULL);
    integer_spelling spelling;
    int code = choose_spelling(cursor, &spelling);
    result_vertex(result, &cursor->table->ids, ends[side], spelling);
    return code;
}

static void result_distance(sqlite3_context *result, walks_cursor *cursor) {
    uint64_t units = 0,
             scale = cursor->table->has_read_costs ? cost_scale(cursor->given.layout.cost_decimals) : 1;
    dsw_enum_pair(cursor->walks, NULL, NULL, &units, NULL);
    if (units % scale == 0 && units / scale <= INT64_MAX) {
        sqlite3_result_int64(result, (sqlite3_int64)(units / scale));
    } else {
        sqlite3_result_double(result, (double)units / (double)scale);
    }
}

static int read_column(sqlite3_vtab_cursor *base, sqlite3_context *result, int column) {
    walks_cursor *cursor = (walks_cursor *)base;
    switch (column) {
    /* Where SQLite withholds an end point from the search, it compares the row's own end instead. */
    case SOURCE:
    case FROM_VERTEX:
        return result_end(result, cursor, 0);
    case TARGET:
    case TO_VERTEX:
        return result_end(result, cursor, 1);
    case SHOWN_MEASURE:
    case HIDDEN_MEASURE:
        if (column == function_of(cursor)->signature->length_column) {
            sqlite3_result_int64(result, (sqlite3_int64)cursor->length);
        } else {
            result_distance(result, cursor);
        }
        return SQLITE_OK;
    case EDGES:
    case VERTICES:
    case ARGUMENTS_KEY:
        return result_text(result, cursor, column);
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
    .xBestIndex = best_index,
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
    if (sqlite3_libversion_number() < 3038000) {
        *message = sqlite3_mprintf("dsw needs SQLite 3.38 or later, and this is %s", sqlite3_libversion());
        return SQLITE_ERROR;
    }
    int code = sqlite3_create_module(connection, SHORTEST_WALKS.name, &MODULE, (void *)&SHORTEST_WALKS);
    return code ? code : sqlite3_create_module(connection, DSW_PATHS.name, &MODULE, (void *)&DSW_PATHS);
}
