#include "statements.h"

#include "catalog/pg_class.h"
#include "catalog/pg_type.h"
#include "lib/stringinfo.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

/* Up to this many vertices, planning a statement afresh would take longer than running it. */
enum { FEW_KEYS = 32 };

/* What tells one statement from another. */
typedef struct {
    unsigned columns;
    column_role key;
    bool has_keys, has_labels, has_few_keys;
} statement_shape;

struct kept_plan {
    statement_shape shape;
    SPIPlanPtr plan;
    kept_plan *next;
};

static bool is_label(column_role role) {
    return role == LABEL || role == VERTEX_LABEL;
}

static Oid selected_type(graph_columns *graph, column_role role) {
    const table_column *column = column_of(graph, role);
    return !is_label(role) ? column->declared_type : type_is_array(column->type) ? TEXTARRAYOID : TEXTOID;
}

/* Every name is qualified, so the caller's search_path changes nothing. */
static char *sql_of(graph_columns *graph, statement_shape shape) {
    StringInfoData sql;
    initStringInfo(&sql);
    const char *before = shape.has_keys ? "SELECT " : "SELECT DISTINCT ";
    for (column_role role = 0; role < ROLE_COUNT; role++) {
        if (shape.columns & ROLE_BIT(role)) {
            appendStringInfo(&sql, "%se.%s", before, column_of(graph, role)->name_sql);
            if (is_label(role)) {
                bool is_array = selected_type(graph, role) == TEXTARRAYOID;
                appendStringInfoString(&sql, is_array ? "::pg_catalog.text[]" : "::pg_catalog.text");
            }
            before = ", ";
        }
    }
    const table_column *key = column_of(graph, shape.key);
    appendStringInfo(&sql, " FROM %s e", key->table_sql);
    if (shape.has_keys) {
        appendStringInfo(&sql, " WHERE e.%s OPERATOR(pg_catalog.=) ANY ($1)", key->name_sql);
    }
    const table_column *label = shape.has_labels ? column_of(graph, LABEL) : NULL;
    if (label && key_type(label) == TEXTOID) {
        appendStringInfo(&sql, " AND e.%s OPERATOR(pg_catalog.=) ANY ($2)", label->name_sql);
    } else if (label && label->declared_type == TEXTARRAYOID) {
        appendStringInfo(&sql, " AND e.%s OPERATOR(pg_catalog.&&) $2", label->name_sql);
    }
    return sql.data;
}

static bool is_same_shape(statement_shape a, statement_shape b) {
    return a.columns == b.columns && a.key == b.key && a.has_keys == b.has_keys &&
           a.has_labels == b.has_labels && a.has_few_keys == b.has_few_keys;
}

static SPIPlanPtr plan_of(statement_set *set, statement_shape shape) {
    for (kept_plan *kept = set->plans; kept; kept = kept->next) {
        if (is_same_shape(kept->shape, shape)) {
            return kept->plan;
        }
    }
    const table_column *key = column_of(&set->graph, shape.key);
    Oid types[] = {get_array_type(key_type(key)), TEXTARRAYOID};
    /* Only a plan that knows the vertices can skip the partitions that hold none of them. */
    bool is_generic = shape.has_few_keys && get_rel_relkind(key->table) != RELKIND_PARTITIONED_TABLE;
    kept_plan *kept = MemoryContextAlloc(set->graph.memory, sizeof *kept);
    SPIPlanPtr plan = SPI_prepare_cursor(sql_of(&set->graph, shape), lengthof(types), types,
                                         is_generic ? CURSOR_OPT_GENERIC_PLAN : CURSOR_OPT_CUSTOM_PLAN);
    if (!plan || SPI_keepplan(plan) != 0) {
        elog(ERROR, "could not prepare a look-up: %s", SPI_result_code_string(SPI_result));
    }
    *kept = (kept_plan){shape, plan, set->plans};
    set->plans = kept;
    return plan;
}

/* Takes the rows from the executor one by one, so that a hub's edges are never held twice. */
typedef struct {
    DestReceiver base;
    statement_set *set;
    unsigned columns;
    row_reader read;
    void *context;
} row_receiver;

/* A session can alter a table between two fetches from its own cursor. */
static void check_types(DestReceiver *base, int operation, TupleDesc description) {
    (void)operation;
    row_receiver *receiver = (row_receiver *)base;
    graph_columns *graph = &receiver->set->graph;
    int place = 0;
    for (column_role role = 0; role < ROLE_COUNT; role++) {
        if ((receiver->columns & ROLE_BIT(role)) &&
            TupleDescAttr(description, place++)->atttypid != selected_type(graph, role)) {
            ereport(ERROR, errcode(ERRCODE_OBJECT_IN_USE),
                    errmsg("%s was altered during the search", column_of(graph, role)->table_sql));
        }
    }
}

static bool receive_row(TupleTableSlot *slot, DestReceiver *base) {
    row_receiver *receiver = (row_receiver *)base;
    slot_getallattrs(slot);
    NullableDatum row[ROLE_COUNT];
    int place = 0;
    for (column_role role = 0; role < ROLE_COUNT; role++) {
        row[role] = (NullableDatum){.isnull = true};
        if (receiver->columns & ROLE_BIT(role)) {
            row[role] = (NullableDatum){slot->tts_values[place], slot->tts_isnull[place]};
            place++;
        }
    }
    MemoryContext outer = MemoryContextSwitchTo(receiver->set->row_memory);
    bool goes_on = receiver->read(receiver->context, row);
    MemoryContextSwitchTo(outer);
    MemoryContextReset(receiver->set->row_memory);
    return goes_on;
}

static void do_nothing(DestReceiver *base) {
    (void)base;
}

static ParamExternData parameter(Datum value, Oid type) {
    return (ParamExternData){.value = value, .isnull = !value, .pflags = PARAM_FLAG_CONST, .ptype = type};
}

void select_rows(statement_set *set, const selection *wanted, row_reader read, void *context) {
    SPI_connect();
    const table_column *key = column_of(&set->graph, wanted->key);
    Datum keys = wanted->vertices ? key_array(&set->ids, key, wanted->vertices, wanted->vertex_count) : 0;
    ParamListInfo parameters = makeParamList(2);
    parameters->params[0] = parameter(keys, get_array_type(key_type(key)));
    parameters->params[1] = parameter(wanted->labels, TEXTARRAYOID);

    statement_shape shape = {wanted->columns, wanted->key, keys != 0, wanted->labels != 0,
                             wanted->vertex_count <= FEW_KEYS};
    row_receiver receiver = {
        {receive_row, check_types, do_nothing, do_nothing, DestNone}, set, wanted->columns, read, context};
    /* A read-only statement takes no snapshot of its own. */
    SPIExecuteOptions options = {.params = parameters, .read_only = true, .dest = &receiver.base};
    int code = SPI_execute_plan_extended(plan_of(set, shape), &options);
    if (code < 0) {
        elog(ERROR, "could not run a look-up: %s", SPI_result_code_string(code));
    }
    SPI_finish();
}

void statements_clear(statement_set *set) {
    for (; set->plans; set->plans = set->plans->next) {
        SPI_freeplan(set->plans->plan);
    }
}
