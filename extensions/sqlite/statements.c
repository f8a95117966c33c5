#include "statements.h"

#include <string.h>

SQLITE_EXTENSION_INIT3

/* Names are quoted by %w, and qualified because SQLite takes an unknown bare "name" for a string. */
#define COLUMN "e.\"%w\""
#define FROM_TABLE " FROM \"%w\" AS e"

/* One statement serves a whole frontier: by index if there is one, and otherwise in one scan. */
#define IN_FRONTIER " IN (SELECT +value FROM json_each(?1))"

int32_t fail(statement_set *set, int code, char *message) {
    sqlite3_free(set->message);
    set->failure = code;
    set->message = message;
    return CALLBACK_FAILED;
}

static int32_t fail_as_sqlite_did(statement_set *set, int code) {
    return fail(set, code, sqlite3_mprintf("%s", sqlite3_errmsg(set->connection)));
}

static const char *id_column(const statement_set *set) {
    return set->given->layout.id_column ? set->given->layout.id_column : "_rowid_";
}

/* Ends a SELECT from the edge table with the conditions on its rows. `near` may be NULL. */
static void append_from(sqlite3_str *sql, const statement_set *set, const char *near) {
    sqlite3_str_appendf(sql, FROM_TABLE " WHERE ", set->given->edge_table);
    sqlite3_str_appendf(sql, near ? COLUMN IN_FRONTIER : "1", near);
    /* These are written so that no index can serve them. */
    if (set->hides_new_rows && set->has_rowid) {
        sqlite3_str_appendall(sql, " AND +e._rowid_ BETWEEN ?2 AND ?3");
    } else if (set->hides_new_rows) {
        sqlite3_str_appendf(sql, " AND coalesce(CAST(" COLUMN " AS INTEGER), ?2) BETWEEN ?2 AND ?3",
                            id_column(set));
    }
}

/* Selects a number, even one held as text. Any other value comes out as it is, to be refused. */
static void append_cost(sqlite3_str *sql, const char *column) {
    sqlite3_str_appendf(sql,
                        ", CASE WHEN " COLUMN " = CAST(" COLUMN " AS NUMERIC)"
                        " THEN CAST(" COLUMN " AS NUMERIC) ELSE " COLUMN " END",
                        column, column, column, column);
}

static void append_edges_sql(sqlite3_str *sql, const statement_set *set, const char *near, int columns) {
    const graph_layout *layout = &set->given->layout;
    sqlite3_str_appendf(sql, "SELECT " COLUMN ", " COLUMN ", " COLUMN, layout->source_column,
                        layout->target_column, id_column(set));
    sqlite3_str_appendf(sql, columns & WITH_LABEL ? ", " COLUMN : ", NULL", layout->label_column);
    if (columns & WITH_COSTS) {
        append_cost(sql, layout->cost_column);
    }
    if (layout->reverse_cost_column) {
        append_cost(sql, layout->reverse_cost_column);
    }
    append_from(sql, set, near);
}

/* The vertices are the ends of the edges, and the ids in the vertex table. */
static void append_vertices_sql(sqlite3_str *sql, const statement_set *set, bool is_look_up) {
    const graph_layout *layout = &set->given->layout;
    const char *ends[] = {layout->source_column, layout->target_column};
    const char *join = is_look_up ? " UNION ALL " : " UNION ";
    for (int side = 0; side < 2; side++) {
        sqlite3_str_appendf(sql, "%sSELECT " COLUMN " COLLATE BINARY", side ? join : "", ends[side]);
        append_from(sql, set, is_look_up ? ends[side] : NULL);
    }
    if (set->given->vertex_table) {
        sqlite3_str_appendf(sql, "%sSELECT " COLUMN FROM_TABLE, join, layout->vertex_id_column,
                            set->given->vertex_table);
        sqlite3_str_appendf(sql, is_look_up ? " WHERE " COLUMN IN_FRONTIER : "", layout->vertex_id_column);
    }
}

static void append_range_sql(sqlite3_str *sql, const statement_set *set) {
    const char *table = set->given->edge_table, *id = set->has_rowid ? "_rowid_" : id_column(set);
    for (int end = 0; end < 2; end++) {
        /* An index answers the first. Ids held as text sort another way, and need the scan. */
        const char *extreme = end ? "max" : "min";
        sqlite3_str_appendf(sql,
                            "%s coalesce((SELECT CASE typeof(id) WHEN 'integer' THEN id END"
                            " FROM (SELECT %s(" COLUMN ") AS id" FROM_TABLE ")),"
                            " (SELECT %s(CAST(" COLUMN " AS INTEGER))" FROM_TABLE "))",
                            end ? "," : "SELECT", extreme, id, table, extreme, id, table);
    }
}

static char *sql_of(const statement_set *set, statement_kind kind, int columns) {
    const graph_layout *layout = &set->given->layout;
    const char *ends[] = {layout->source_column, layout->target_column};
    sqlite3_str *sql = sqlite3_str_new(set->connection);
    switch (kind) {
    case EDGES_BY_SOURCE:
    case EDGES_BY_TARGET:
        append_edges_sql(sql, set, ends[kind], columns);
        break;
    case VERTEX_LABELS:
        sqlite3_str_appendf(sql, "SELECT " COLUMN ", " COLUMN FROM_TABLE " WHERE " COLUMN IN_FRONTIER,
                            layout->vertex_id_column, layout->vertex_label_column, set->given->vertex_table,
                            layout->vertex_id_column);
        break;
    case FIND_VERTEX:
    case ALL_VERTICES:
        append_vertices_sql(sql, set, kind == FIND_VERTEX);
        break;
    case FIND_PADDED_ID:
        for (int side = 0; side < 2; side++) {
            /* '/' comes just before the digits, and ':' just after. */
            sqlite3_str_appendf(sql,
                                "%sSELECT 1" FROM_TABLE " WHERE " COLUMN " > '0/' AND " COLUMN " < '0:'"
                                " AND (?1 IS NULL OR CAST(" COLUMN " AS NUMERIC) = ?1)",
                                side ? " UNION ALL " : "", set->given->edge_table, ends[side], ends[side],
                                ends[side]);
        }
        break;
    case ID_RANGE:
        append_range_sql(sql, set);
        break;
    default:
        sqlite3_str_appendall(sql, "SELECT 1 WHERE 0");
    }
    return sqlite3_str_finish(sql);
}

sqlite3_stmt *statement(statement_set *set, statement_kind kind, int columns) {
    sqlite3_stmt **kept = &set->prepared[kind];
    if (set->current[kind] == columns + 1) {
        return *kept;
    }
    set->current[kind] = 0;
    char *sql = sql_of(set, kind, columns);
    if (!sql) {
        fail(set, SQLITE_NOMEM, NULL);
        return NULL;
    }
    int code = SQLITE_OK;
    if (!*kept || strcmp(sqlite3_sql(*kept), sql) != 0) {
        sqlite3_finalize(*kept);
        code = sqlite3_prepare_v2(set->connection, sql, -1, kept, NULL);
    }
    sqlite3_free(sql);
    if (code != SQLITE_OK) {
        fail_as_sqlite_did(set, code);
        return NULL;
    }
    if (sqlite3_bind_parameter_count(*kept) == 3) {
        sqlite3_bind_int64(*kept, 2, set->id_range[0]);
        sqlite3_bind_int64(*kept, 3, set->id_range[1]);
    }
    set->current[kind] = columns + 1;
    return *kept;
}

/* An interrupt arrives here as SQLITE_INTERRUPT. */
int32_t statement_finish(statement_set *set, sqlite3_stmt *rows, int code, int32_t result) {
    if (code != SQLITE_ROW && code != SQLITE_DONE) {
        result = fail_as_sqlite_did(set, code);
    }
    sqlite3_reset(rows);
    return result;
}

bool is_writing(sqlite3 *connection) {
    for (sqlite3_stmt *other = NULL; (other = sqlite3_next_stmt(connection, other));) {
        if (sqlite3_stmt_busy(other) && !sqlite3_stmt_readonly(other)) {
            return true;
        }
    }
    return false;
}

/* Sets `*is_integer` if the edge table is no view, and has this column with an INTEGER type. */
static int32_t check_declared_type(statement_set *set, const char *column, bool *is_integer) {
    const char *type = NULL;
    int code = sqlite3_table_column_metadata(set->connection, NULL, set->given->edge_table, column, &type,
                                             NULL, NULL, NULL, NULL);
    *is_integer = code == SQLITE_OK && type && sqlite3_strlike("%INT%", type, 0) == 0;
    return code == SQLITE_OK || code == SQLITE_ERROR ? 0 : fail_as_sqlite_did(set, code);
}

/* SQLite cannot tell that we read the table, so an INSERT into it that selects from us would feed on its
 * own rows, perhaps for ever. So we hide the rows outside the range of ids that the table has now. */
static int32_t note_id_range(statement_set *set) {
    sqlite3_stmt *row = statement(set, ID_RANGE, 0);
    if (!row) {
        return CALLBACK_FAILED;
    }
    int code = sqlite3_step(row);
    bool has_rows = code == SQLITE_ROW && sqlite3_column_type(row, 0) != SQLITE_NULL;
    set->id_range[0] = has_rows ? sqlite3_column_int64(row, 0) : 1;
    set->id_range[1] = has_rows ? sqlite3_column_int64(row, 1) : 0;
    return statement_finish(set, row, code, 0);
}

static int32_t inspect(statement_set *set) {
    const graph_layout *layout = &set->given->layout;
    bool is_integer[2];
    if (check_declared_type(set, "_rowid_", &set->has_rowid) ||
        check_declared_type(set, layout->source_column, &is_integer[0]) ||
        check_declared_type(set, layout->target_column, &is_integer[1])) {
        return CALLBACK_FAILED;
    }
    set->has_integer_ends = is_integer[0] && is_integer[1];
    set->has_padded_ids = set->has_integer_ends ? 0 : -1;
    if (!set->has_rowid && !layout->id_column) {
        /* If the table is missing altogether, preparing a statement says so. */
        return !statement(set, FIND_PADDED_ID, 0)
                   ? CALLBACK_FAILED
                   : fail(set, SQLITE_ERROR,
                          sqlite3_mprintf("\"%w\" has no rowid, so give id_column", set->given->edge_table));
    }
    /* Without a rowid the range may cost a scan, which only a statement that writes has to pay. */
    set->hides_new_rows = set->has_rowid || is_writing(set->connection);
    return set->hides_new_rows ? note_id_range(set) : 0;
}

int32_t statements_begin(statement_set *set, const arguments *given) {
    set->given = given;
    memset(set->current, 0, sizeof set->current);
    char *names = sqlite3_mprintf("%Q %Q %Q %Q", given->edge_table, given->layout.source_column,
                                  given->layout.target_column, given->layout.id_column);
    if (!names) {
        return fail(set, SQLITE_NOMEM, NULL);
    }
    int32_t result = set->inspected && strcmp(set->inspected, names) == 0 ? 0 : inspect(set);
    sqlite3_free(set->inspected);
    set->inspected = names;
    /* Even a search with no end points reports a missing column. */
    return result == 0 && statement(set, FIND_VERTEX, 0) ? 0 : CALLBACK_FAILED;
}

void statements_clear(statement_set *set) {
    for (int kind = 0; kind < STATEMENT_COUNT; kind++) {
        sqlite3_finalize(set->prepared[kind]);
    }
    sqlite3_free(set->inspected);
    sqlite3_free(set->message);
}
