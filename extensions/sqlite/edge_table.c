#include "edge_table.h"

#include <string.h>

SQLITE_EXTENSION_INIT3

/* Names are quoted by %w, and qualified because SQLite takes an unknown bare "name" for a string. */
#define COLUMN "e.\"%w\""
#define FROM_TABLE " FROM \"%w\" AS e"

/* The first two are numbered as dsw_direction is. */
enum { OUTGOING, INCOMING, HAS_VERTEX, ALL_VERTICES, LAST_ROWID, STATEMENT_COUNT };

/* The columns of OUTGOING and INCOMING. */
enum { ROW_SOURCE, ROW_TARGET, ROW_ID, ROW_LABEL };

enum { CALLBACK_FAILED = -1 };

struct edge_table {
    sqlite3 *connection;
    edge_layout layout;
    sqlite3_stmt *statements[STATEMENT_COUNT];
    int is_current[STATEMENT_COUNT]; /* Whether the statement is known to fit this search. */
    int rows_scanned[2];             /* By the last request in each direction, for want of an index. */
    sqlite3_int64 last_rowid;
    char **labels;     /* The query's labels; each one's number is its place here. */
    uint32_t *carried; /* Room for those that one row carries. */
    uint32_t label_count;
    int failure;
    char *message;
};

static int32_t fail(edge_table *table, int code, char *message) {
    sqlite3_free(table->message);
    table->failure = code;
    table->message = message;
    return CALLBACK_FAILED;
}

static int32_t fail_as_sqlite_did(edge_table *table, int code) {
    return fail(table, code, sqlite3_mprintf("%s", sqlite3_errmsg(table->connection)));
}

void append_ids(sqlite3_str *text, const uint64_t *ids, size_t count) {
    sqlite3_str_appendchar(text, 1, '[');
    for (size_t i = 0; i < count; i++) {
        sqlite3_str_appendf(text, i ? ",%lld" : "%lld", id_from_dsw(ids[i]));
    }
    sqlite3_str_appendchar(text, 1, ']');
}

/* Selects a column as an integer exactly where a look-up of that integer would find the row, as
 * with 7.0, or '7' in a TEXT column. Any other value comes out as it is, to be refused. */
static void append_integer(sqlite3_str *sql, const char *column) {
    sqlite3_str_appendf(sql,
                        "CASE WHEN " COLUMN " = +CAST(" COLUMN " AS INTEGER)"
                        " THEN CAST(" COLUMN " AS INTEGER) ELSE " COLUMN " END",
                        column, column, column, column);
}

/* One statement serves a whole frontier: by index if there is one, and otherwise in one scan. */
static void append_edges_sql(sqlite3_str *sql, const edge_table *table, const char *near) {
    const edge_layout *layout = &table->layout;
    append_integer(sql, layout->source);
    sqlite3_str_appendall(sql, ", ");
    append_integer(sql, layout->target);
    sqlite3_str_appendall(sql, ", ");
    if (layout->id) {
        append_integer(sql, layout->id);
    } else {
        sqlite3_str_appendall(sql, "e._rowid_");
    }
    if (table->label_count > 0) {
        sqlite3_str_appendf(sql, ", " COLUMN, layout->label);
    }
    sqlite3_str_appendf(sql, FROM_TABLE " WHERE " COLUMN " IN (SELECT +value FROM json_each(?1))",
                        layout->table, near);
}

static char *sql_of(const edge_table *table, int which) {
    const edge_layout *layout = &table->layout;
    sqlite3_str *sql = sqlite3_str_new(table->connection);
    sqlite3_str_appendall(sql, "SELECT ");
    switch (which) {
    case HAS_VERTEX:
        sqlite3_str_appendf(sql, "1" FROM_TABLE " WHERE " COLUMN " = ?1", layout->table, layout->source);
        sqlite3_str_appendf(sql, " UNION ALL SELECT 1" FROM_TABLE " WHERE " COLUMN " = ?1", layout->table,
                            layout->target);
        break;
    case ALL_VERTICES:
        append_integer(sql, layout->source);
        sqlite3_str_appendf(sql, FROM_TABLE " UNION SELECT ", layout->table);
        append_integer(sql, layout->target);
        sqlite3_str_appendf(sql, FROM_TABLE, layout->table);
        break;
    case LAST_ROWID:
        sqlite3_str_appendf(sql, "max(e._rowid_)" FROM_TABLE, layout->table);
        break;
    default:
        append_edges_sql(sql, table, which == OUTGOING ? layout->source : layout->target);
    }
    return sqlite3_str_finish(sql);
}

/* NULL after a failure. */
static sqlite3_stmt *statement(edge_table *table, int which) {
    sqlite3_stmt **kept = &table->statements[which];
    if (table->is_current[which]) {
        return *kept;
    }
    char *sql = sql_of(table, which);
    if (!sql) {
        fail(table, SQLITE_NOMEM, NULL);
        return NULL;
    }
    if (!*kept || strcmp(sqlite3_sql(*kept), sql) != 0) {
        sqlite3_finalize(*kept);
        int code = sqlite3_prepare_v2(table->connection, sql, -1, kept, NULL);
        if (code != SQLITE_OK) {
            fail_as_sqlite_did(table, code);
        }
    }
    sqlite3_free(sql);
    table->is_current[which] = *kept != NULL;
    return *kept;
}

/* Resets a statement whose last step gave `code`. An interrupt arrives here as SQLITE_INTERRUPT. */
static int32_t finish(edge_table *table, sqlite3_stmt *rows, int code, int32_t result) {
    if (code != SQLITE_ROW && code != SQLITE_DONE) {
        result = fail_as_sqlite_did(table, code);
    }
    sqlite3_reset(rows);
    return result;
}

static int32_t read_id(edge_table *table, sqlite3_stmt *row, int column, uint64_t *id) {
    if (sqlite3_column_type(row, column) != SQLITE_INTEGER) {
        int is_edge = column == ROW_ID;
        return fail(table, SQLITE_MISMATCH,
                    sqlite3_mprintf("%s ids must be integers, but \"%w\" has %!.60Q%s",
                                    is_edge ? "edge" : "vertex", table->layout.table,
                                    sqlite3_column_text(row, column),
                                    is_edge && !table->layout.id ? "; for a view, give id_column" : ""));
    }
    *id = id_to_dsw(sqlite3_column_int64(row, column));
    return 0;
}

/* The table has no list of labels to consult, so every name gets a number. */
static int32_t find_label(void *context, const char *name, uint32_t *label) {
    edge_table *table = context;
    sqlite3_uint64 count = (sqlite3_uint64)table->label_count + 1;
    char **labels = sqlite3_realloc64(table->labels, count * sizeof *labels);
    table->labels = labels ? labels : table->labels;
    uint32_t *carried = sqlite3_realloc64(table->carried, count * sizeof *carried);
    table->carried = carried ? carried : table->carried;
    if (!labels || !carried || !(labels[table->label_count] = sqlite3_mprintf("%s", name))) {
        return fail(table, SQLITE_NOMEM, NULL);
    }
    *label = table->label_count++;
    table->is_current[OUTGOING] = table->is_current[INCOMING] = 0;
    return 1;
}

static int carries(const char *value, size_t size, const char *separator, const char *label) {
    const char *end = value + size;
    size_t length = strlen(label);
    for (;;) {
        const char *cut = separator ? strstr(value, separator) : NULL;
        if ((size_t)((cut ? cut : end) - value) == length && memcmp(value, label, length) == 0) {
            return 1;
        }
        if (!cut) {
            return 0;
        }
        value = cut + strlen(separator);
    }
}

static int32_t add_row(edge_table *table, sqlite3_stmt *row, uint32_t flags, dsw_edge_sink *sink) {
    /* NULL joins with nothing, so a row that lacks an end is no edge. */
    if (sqlite3_column_type(row, ROW_SOURCE) == SQLITE_NULL ||
        sqlite3_column_type(row, ROW_TARGET) == SQLITE_NULL) {
        return 0;
    }
    size_t offsets[2] = {0, 0};
    if (table->label_count > 0 && sqlite3_column_type(row, ROW_LABEL) != SQLITE_NULL) {
        const char *value = (const char *)sqlite3_column_text(row, ROW_LABEL);
        if (!value) {
            return fail(table, SQLITE_NOMEM, NULL);
        }
        size_t size = (size_t)sqlite3_column_bytes(row, ROW_LABEL);
        for (uint32_t label = 0; label < table->label_count; label++) {
            if (carries(value, size, table->layout.separator, table->labels[label])) {
                table->carried[offsets[1]++] = label;
            }
        }
    }
    if (offsets[1] == 0 && !(flags & DSW_WANT_ALL_EDGES)) {
        return 0;
    }
    uint64_t source, target, edge;
    if (read_id(table, row, ROW_SOURCE, &source) || read_id(table, row, ROW_TARGET, &target) ||
        read_id(table, row, ROW_ID, &edge)) {
        return CALLBACK_FAILED;
    }
    if (!table->layout.id && id_from_dsw(edge) > table->last_rowid) {
        return 0;
    }
    return dsw_edge_sink_add(sink, 1, &edge, &source, &target, offsets, table->carried, NULL, NULL);
}

static int32_t read_edges(void *context, const uint64_t *vertices, size_t vertex_count,
                          dsw_direction direction, const uint32_t *labels, size_t label_count, uint32_t flags,
                          dsw_edge_sink *sink) {
    (void)labels, (void)label_count;
    edge_table *table = context;
    sqlite3_stmt *rows = statement(table, direction);
    if (!rows) {
        return CALLBACK_FAILED;
    }
    sqlite3_str *text = sqlite3_str_new(NULL);
    append_ids(text, vertices, vertex_count);
    char *frontier = sqlite3_str_finish(text);
    if (!frontier) {
        return fail(table, SQLITE_NOMEM, NULL);
    }
    int code = sqlite3_bind_text(rows, 1, frontier, -1, sqlite3_free);
    if (code != SQLITE_OK) {
        return fail_as_sqlite_did(table, code);
    }
    int32_t result = 0;
    while (result == 0 && (code = sqlite3_step(rows)) == SQLITE_ROW) {
        result = add_row(table, rows, flags, sink);
    }
    table->rows_scanned[direction] = sqlite3_stmt_status(rows, SQLITE_STMTSTATUS_FULLSCAN_STEP, 1);
    return finish(table, rows, code, result);
}

/* Steers a search from both ends away from a column that has proved to have no index. */
static int32_t estimate_edges(void *context, const uint64_t *vertices, size_t vertex_count,
                              dsw_direction direction, const uint32_t *labels, size_t label_count,
                              uint32_t flags, uint64_t *estimate) {
    (void)vertices, (void)labels, (void)label_count, (void)flags;
    *estimate = vertex_count + (uint32_t)((edge_table *)context)->rows_scanned[direction];
    return 0;
}

static int32_t has_vertex(void *context, uint64_t vertex) {
    sqlite3_stmt *rows = statement(context, HAS_VERTEX);
    if (!rows) {
        return CALLBACK_FAILED;
    }
    sqlite3_bind_int64(rows, 1, id_from_dsw(vertex));
    int code = sqlite3_step(rows);
    return finish(context, rows, code, code == SQLITE_ROW);
}

static int32_t list_vertices(void *context, dsw_vertex_sink *sink) {
    sqlite3_stmt *rows = statement(context, ALL_VERTICES);
    if (!rows) {
        return CALLBACK_FAILED;
    }
    int code = SQLITE_DONE;
    int32_t result = 0;
    while (result == 0 && (code = sqlite3_step(rows)) == SQLITE_ROW) {
        uint64_t vertex;
        if (sqlite3_column_type(rows, 0) != SQLITE_NULL &&
            (result = read_id(context, rows, 0, &vertex)) == 0) {
            result = dsw_vertex_sink_add(sink, &vertex, 1, NULL);
        }
    }
    return finish(context, rows, code, result);
}

/* Hides rows that are appended during the search. SQLite cannot tell that we read the table, so
 * an INSERT into it that selects from us would otherwise feed on its own rows, perhaps for ever. */
static int32_t note_last_rowid(edge_table *table) {
    sqlite3_stmt *rows = statement(table, LAST_ROWID);
    if (!rows) {
        return CALLBACK_FAILED;
    }
    int code = sqlite3_step(rows);
    table->last_rowid = code == SQLITE_ROW ? sqlite3_column_int64(rows, 0) : 0;
    return finish(table, rows, code, 0);
}

static void forget_labels(edge_table *table) {
    while (table->label_count > 0) {
        sqlite3_free(table->labels[--table->label_count]);
    }
}

edge_table *edge_table_new(sqlite3 *connection) {
    edge_table *table = sqlite3_malloc(sizeof *table);
    if (table) {
        *table = (edge_table){.connection = connection};
    }
    return table;
}

dsw_status edge_table_open(edge_table *table, const edge_layout *layout, dsw_db **db, dsw_error *error) {
    table->layout = *layout;
    forget_labels(table);
    memset(table->is_current, 0, sizeof table->is_current);
    if (!statement(table, HAS_VERTEX) || (!layout->id && note_last_rowid(table) != 0)) {
        return DSW_ERR_CALLBACK;
    }
    dsw_host_builder *builder = dsw_host_builder_new();
    if (!builder) {
        return DSW_ERR_OUT_OF_MEMORY;
    }
    /* A setter fails only on a bad argument. */
    dsw_host_builder_set_find_label(builder, find_label, NULL);
    dsw_host_builder_set_edges(builder, DSW_FORWARD, read_edges, NULL);
    dsw_host_builder_set_edges(builder, DSW_BACKWARD, read_edges, NULL);
    dsw_host_builder_set_estimate(builder, estimate_edges, NULL);
    dsw_host_builder_set_has_vertex(builder, has_vertex, NULL);
    dsw_host_builder_set_list_vertices(builder, list_vertices, NULL);
    dsw_status status = dsw_host_builder_finish(builder, table, NULL, db, error);
    dsw_host_builder_free(builder);
    return status;
}

int edge_table_take_failure(edge_table *table, char **message) {
    *message = table->message;
    table->message = NULL;
    return table->failure;
}

void edge_table_free(edge_table *table) {
    if (!table) {
        return;
    }
    for (int which = 0; which < STATEMENT_COUNT; which++) {
        sqlite3_finalize(table->statements[which]);
    }
    forget_labels(table);
    sqlite3_free(table->labels);
    sqlite3_free(table->carried);
    sqlite3_free(table->message);
    sqlite3_free(table);
}
