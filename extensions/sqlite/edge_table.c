#include "edge_table.h"

#include "../common/host.h"

SQLITE_EXTENSION_INIT3

static int32_t out_of_memory(edge_table *table) {
    return fail(&table->statements, SQLITE_NOMEM, NULL);
}

static int32_t refuse_id(edge_table *table, int code, const char *kind, const char *table_name,
                         sqlite3_value *value) {
    return fail(&table->statements, code,
                sqlite3_mprintf("%s ids must be integers, but \"%w\" has %!.60Q", kind, table_name,
                                sqlite3_value_text(value)));
}

/* A column's value may be read as any other here, since SQLite holds the connection's mutex. */
static int32_t read_vertex(edge_table *table, sqlite3_value *value, const char *table_name,
                           uint64_t *vertex) {
    vertex_ids *ids = &table->ids;
    int code = read_vertex_id(ids, value, vertex);
    if (code != SQLITE_OK) {
        return refuse_id(table, code, "unless they are text with no NUL, vertex", table_name, value);
    }
    sqlite3_int64 integer;
    if (ids->integer_type == 0 && vertex_to_integer(ids, *vertex, &integer)) {
        ids->integer_type = sqlite3_value_type(value) == SQLITE_TEXT ? SQLITE_TEXT : SQLITE_INTEGER;
    }
    if (names_memory(&ids->names) > table->statements.given->query.memory_budget) {
        return fail(&table->statements, SQLITE_ERROR,
                    sqlite3_mprintf("the text ids would pass the memory budget"));
    }
    return 0;
}

static int32_t read_labels(edge_table *table, sqlite3_value *value) {
    table->labels.carried_count = 0;
    if (sqlite3_value_type(value) == SQLITE_NULL) {
        return 0;
    }
    const char *text = (const char *)sqlite3_value_text(value);
    if (!text) {
        return out_of_memory(table);
    }
    labels_note(&table->labels, text, (size_t)sqlite3_value_bytes(value),
                table->statements.given->layout.label_separator);
    return 0;
}

static row_cost read_cost(sqlite3_value *value, uint32_t decimals) {
    switch (sqlite3_value_type(value)) {
    case SQLITE_INTEGER:
        return cost_from_integer(sqlite3_value_int64(value), decimals);
    case SQLITE_FLOAT:
        return cost_from_double(sqlite3_value_double(value), decimals);
    case SQLITE_NULL:
        return (row_cost){COST_NULL, 0};
    default:
        return (row_cost){COST_NOT_A_NUMBER, 0};
    }
}

/* A statement that looks up these vertices. It may find others too: a column's type or collation can
 * make '07' equal 7, or 'a' equal 'A'. So each row is checked against `table->asked`. */
static sqlite3_stmt *look_up(edge_table *table, statement_kind kind, int columns, const uint64_t *vertices,
                             size_t count) {
    statement_set *set = &table->statements;
    sqlite3_stmt *rows = statement(set, kind, columns);
    if (!rows) {
        return NULL;
    }
    /* Only an INTEGER column is sure to hold no '7'. A view that mixes types may compare 7.0 as '7.0'. */
    bool reads_vertex_table = kind == VERTEX_LABELS || (kind == FIND_VERTEX && set->given->vertex_table);
    integer_spelling spelling = reads_vertex_table      ? AS_EVERY_TYPE
                                : set->has_integer_ends ? AS_INTEGERS
                                : set->has_rowid        ? AS_BOTH
                                                        : AS_EVERY_TYPE;
    sqlite3_str *text = sqlite3_str_new(set->connection);
    append_vertices(text, &table->ids, vertices, count, spelling);
    int code = sqlite3_str_errcode(text);
    int bound = sqlite3_bind_text(rows, 1, sqlite3_str_finish(text), -1, sqlite3_free);
    code = code                                           ? code
           : bound                                        ? bound
           : frontier_set(&table->asked, vertices, count) ? SQLITE_OK
                                                          : SQLITE_NOMEM;
    if (code != SQLITE_OK) {
        fail(set, code, NULL);
        return NULL;
    }
    return rows;
}

static int32_t find_label(void *context, const char *name, uint32_t *label) {
    edge_table *table = context;
    return labels_add(&table->labels, name, label) ? 1 : out_of_memory(table);
}

static int32_t add_row(edge_table *table, sqlite3_stmt *rows, int side, dsw_direction direction,
                       uint32_t flags, dsw_edge_sink *sink) {
    const arguments *given = table->statements.given;
    const graph_layout *layout = &given->layout;
    sqlite3_value *ends[] = {sqlite3_column_value(rows, ROW_SOURCE), sqlite3_column_value(rows, ROW_TARGET)};
    /* NULL joins with nothing, so a row that lacks an end is no edge. */
    if (sqlite3_value_type(ends[!side]) == SQLITE_NULL) {
        return 0;
    }
    if (read_labels(table, sqlite3_column_value(rows, ROW_LABEL))) {
        return CALLBACK_FAILED;
    }
    if (table->labels.carried_count == 0 && !(flags & DSW_WANT_ALL_EDGES)) {
        return 0;
    }
    edge_row row = {0};
    if (read_vertex(table, ends[0], given->edge_table, &row.ends[0]) ||
        read_vertex(table, ends[1], given->edge_table, &row.ends[1])) {
        return CALLBACK_FAILED;
    }
    if (!frontier_find(&table->asked, row.ends[side])) {
        return 0;
    }
    sqlite3_value *id = sqlite3_column_value(rows, ROW_ID);
    int code = read_integer_id(id, &row.id);
    if (code != SQLITE_OK) {
        return refuse_id(table, code, "edge", given->edge_table, id);
    }
    for (int column = ROW_COST; column < sqlite3_column_count(rows); column++) {
        row.costs[column - ROW_COST] = read_cost(sqlite3_column_value(rows, column), layout->cost_decimals);
    }
    const char *fault = edge_row_fault(&row, layout, flags);
    if (fault) {
        return fail(&table->statements, SQLITE_ERROR,
                    sqlite3_mprintf("the cost of edge %lld %s", (sqlite3_int64)id_from_dsw(row.id), fault));
    }
    return edge_row_add(&row, layout, &table->labels, side, direction, sink);
}

static int32_t read_edges(void *context, const uint64_t *vertices, size_t vertex_count,
                          dsw_direction direction, const uint32_t *labels, size_t label_count, uint32_t flags,
                          dsw_edge_sink *sink) {
    (void)labels;
    edge_table *table = context;
    const graph_layout *layout = &table->statements.given->layout;
    table->has_read_costs |= (flags & DSW_WANT_COSTS) != 0;
    int columns = (label_count > 0 ? WITH_LABEL : 0) | (reads_costs(layout, flags) ? WITH_COSTS : 0);
    int32_t result = 0;
    for (int side = 0; side < 2 && result == 0; side++) {
        if (side != direction && !is_two_way(layout)) {
            continue;
        }
        sqlite3_stmt *rows =
            look_up(table, side ? EDGES_BY_TARGET : EDGES_BY_SOURCE, columns, vertices, vertex_count);
        if (!rows) {
            return CALLBACK_FAILED;
        }
        int code = SQLITE_DONE;
        while (result == 0 && (code = sqlite3_step(rows)) == SQLITE_ROW) {
            result = add_row(table, rows, side, direction, flags, sink);
        }
        table->rows_scanned[side] = sqlite3_stmt_status(rows, SQLITE_STMTSTATUS_FULLSCAN_STEP, 1);
        result = statement_finish(&table->statements, rows, code, result);
    }
    return result;
}

/* Steers a search from both ends away from a column that has proved to have no index. */
static int32_t estimate_edges(void *context, const uint64_t *vertices, size_t vertex_count,
                              dsw_direction direction, const uint32_t *labels, size_t label_count,
                              uint32_t flags, uint64_t *estimate) {
    (void)vertices, (void)labels, (void)label_count, (void)flags;
    edge_table *table = context;
    bool reads_both_columns = is_two_way(&table->statements.given->layout);
    *estimate = vertex_count + (reads_both_columns ? 0 : (uint32_t)table->rows_scanned[direction]);
    return 0;
}

static int32_t read_vertex_labels(void *context, const uint64_t *vertices, size_t vertex_count,
                                  const uint32_t *labels, size_t label_count, uint8_t *carries) {
    edge_table *table = context;
    const char *table_name = table->statements.given->vertex_table;
    if (!table_name) {
        return fail(&table->statements, SQLITE_ERROR,
                    sqlite3_mprintf("the query tests the labels of vertices, so give vertex_table"));
    }
    sqlite3_stmt *rows = look_up(table, VERTEX_LABELS, 0, vertices, vertex_count);
    if (!rows) {
        return CALLBACK_FAILED;
    }
    int code;
    while ((code = sqlite3_step(rows)) == SQLITE_ROW) {
        uint64_t vertex;
        if (read_vertex(table, sqlite3_column_value(rows, 0), table_name, &vertex) ||
            read_labels(table, sqlite3_column_value(rows, 1))) {
            return statement_finish(&table->statements, rows, code, CALLBACK_FAILED);
        }
        const frontier_entry *asked = frontier_find(&table->asked, vertex);
        if (asked) {
            labels_mark(&table->labels, labels, label_count, carries + asked->place * label_count);
        }
    }
    return statement_finish(&table->statements, rows, code, 0);
}

int32_t edge_table_has_vertex(edge_table *table, uint64_t vertex) {
    sqlite3_stmt *rows = look_up(table, FIND_VERTEX, 0, &vertex, 1);
    if (!rows) {
        return CALLBACK_FAILED;
    }
    int code = SQLITE_DONE;
    int32_t result = 0;
    while (result == 0 && (code = sqlite3_step(rows)) == SQLITE_ROW) {
        uint64_t found;
        result =
            read_vertex(table, sqlite3_column_value(rows, 0), table->statements.given->edge_table, &found);
        result = result ? result : found == vertex;
    }
    return statement_finish(&table->statements, rows, code, result);
}

int32_t edge_table_has_padded_id(edge_table *table, sqlite3_value *number) {
    sqlite3_stmt *rows = statement(&table->statements, FIND_PADDED_ID, 0);
    if (!rows) {
        return CALLBACK_FAILED;
    }
    int code = number ? sqlite3_bind_value(rows, 1, number) : sqlite3_bind_null(rows, 1);
    code = code == SQLITE_OK ? sqlite3_step(rows) : code;
    return statement_finish(&table->statements, rows, code, code == SQLITE_ROW);
}

int32_t edge_table_has_padded_ids(edge_table *table) {
    statement_set *set = &table->statements;
    if (set->has_padded_ids < 0) {
        set->has_padded_ids = edge_table_has_padded_id(table, NULL);
    }
    return set->has_padded_ids;
}

static int32_t list_vertices(void *context, dsw_vertex_sink *sink) {
    edge_table *table = context;
    sqlite3_stmt *rows = statement(&table->statements, ALL_VERTICES, 0);
    if (!rows) {
        return CALLBACK_FAILED;
    }
    int code = SQLITE_DONE;
    int32_t result = 0;
    while (result == 0 && (code = sqlite3_step(rows)) == SQLITE_ROW) {
        sqlite3_value *value = sqlite3_column_value(rows, 0);
        uint64_t vertex;
        if (sqlite3_value_type(value) != SQLITE_NULL &&
            (result = read_vertex(table, value, table->statements.given->edge_table, &vertex)) == 0) {
            result = dsw_vertex_sink_add(sink, &vertex, 1, NULL);
        }
    }
    return statement_finish(&table->statements, rows, code, result);
}

/* Any statement fails once the connection is interrupted. sqlite3_is_interrupted would need SQLite 3.41. */
static int32_t check_for_interrupt(void *context, uint64_t work) {
    (void)work;
    statement_set *set = &((edge_table *)context)->statements;
    sqlite3_stmt *rows = statement(set, NO_ROWS, 0);
    return rows ? statement_finish(set, rows, sqlite3_step(rows), 0) : CALLBACK_FAILED;
}

edge_table *edge_table_new(sqlite3 *connection) {
    edge_table *table = sqlite3_malloc(sizeof *table);
    if (table) {
        *table = (edge_table){.statements.connection = connection};
    }
    return table;
}

static void forget_search(edge_table *table) {
    labels_clear(&table->labels);
    names_clear(&table->ids.names);
    table->ids.integer_type = 0;
    table->has_read_costs = false;
}

dsw_status edge_table_open(edge_table *table, const arguments *given, dsw_options *options, dsw_db **db,
                           dsw_error *error) {
    forget_search(table);
    if (statements_begin(&table->statements, given) != 0) {
        return DSW_ERR_CALLBACK;
    }
    static const host_callbacks CALLBACKS = {find_label,    read_edges,         estimate_edges,
                                             list_vertices, read_vertex_labels, check_for_interrupt};
    return host_open(&CALLBACKS, table, options, db, error);
}

void edge_table_free(edge_table *table) {
    if (table) {
        forget_search(table);
        frontier_clear(&table->asked);
        statements_clear(&table->statements);
        sqlite3_free(table);
    }
}
