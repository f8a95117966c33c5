#include "end_points.h"

SQLITE_EXTENSION_INIT3

static int32_t append(end_points *ends, edge_table *table, uint64_t vertex) {
    if (ends->count == ends->room) {
        size_t room = 2 * ends->room + 1;
        uint64_t *vertices = sqlite3_realloc64(ends->vertices, (sqlite3_uint64)room * sizeof *vertices);
        if (!vertices) {
            return fail(&table->statements, SQLITE_NOMEM, NULL);
        }
        ends->vertices = vertices;
        ends->room = room;
    }
    ends->vertices[ends->count++] = vertex;
    return 0;
}

static int32_t add_value(end_points *ends, edge_table *table, const signature *function, int column,
                         sqlite3_value *value) {
    statement_set *set = &table->statements;
    int type = sqlite3_value_type(value);
    if (type == SQLITE_NULL) {
        return 0;
    }
    int32_t is_padded = function->has_integer_ends ? edge_table_has_padded_ids(table) : 0;
    int32_t is_in_doubt = is_padded == 1 && type != SQLITE_TEXT ? edge_table_has_padded_id(table, value) : 0;
    if (is_padded == CALLBACK_FAILED || is_in_doubt == CALLBACK_FAILED) {
        return CALLBACK_FAILED;
    }
    if (is_in_doubt) {
        /* For an INTEGER column, SQLite turns '007' into 7 as it builds an IN list. */
        return fail(
            set, SQLITE_ERROR,
            sqlite3_mprintf("\"%w\" has ids with leading zeros, so give each end point as text with =, "
                            "or call dsw_paths, which takes the same arguments",
                            set->given->edge_table));
    }
    uint64_t vertex;
    int code = read_vertex_id(&table->ids, value, &vertex);
    int32_t found = code == SQLITE_OK ? edge_table_has_vertex(table, vertex) : 0;
    /* Where ids are integers, '07' and '7.0' stand for 7. */
    sqlite3_int64 integer;
    bool is_integer = value_to_integer(value, &integer);
    if (found == 0 && code == SQLITE_OK && type == SQLITE_TEXT && is_integer && !is_padded &&
        (function->has_integer_ends || set->has_integer_ends)) {
        code = vertex_of_integer(&table->ids, integer, &vertex);
        found = code == SQLITE_OK ? edge_table_has_vertex(table, vertex) : 0;
    }
    if (code == SQLITE_NOMEM) {
        return fail(set, code, NULL);
    }
    if (found == 0 && column >= EDGE_TABLE && !is_integer && (code != SQLITE_OK || set->has_integer_ends)) {
        return fail(set, SQLITE_ERROR,
                    sqlite3_mprintf("%s must be an integer%s", column_name(function, column),
                                    set->has_integer_ends ? ", as the table's ids are" : " or text"));
    }
    return found == 1 ? append(ends, table, vertex) : found;
}

int32_t end_points_read(end_points *ends, edge_table *table, const signature *function,
                        const end_argument *given) {
    if (!given->value) {
        ends->count = DSW_ALL_VERTICES;
        return 0;
    }
    if (!given->is_list) {
        return add_value(ends, table, function, given->column, given->value);
    }
    sqlite3_value *value;
    int code = sqlite3_vtab_in_first(given->value, &value);
    for (; code == SQLITE_OK && value; code = sqlite3_vtab_in_next(given->value, &value)) {
        if (add_value(ends, table, function, given->column, value) != 0) {
            return CALLBACK_FAILED;
        }
    }
    return code == SQLITE_OK || code == SQLITE_DONE ? 0 : fail(&table->statements, code, NULL);
}
