#include "columns.h"

#include "catalog/pg_class.h"
#include "catalog/pg_type.h"
#include "parser/parse_coerce.h"
#include "storage/lmgr.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

Oid vertex_kind(Oid type) {
    switch (type) {
    case INT2OID:
    case INT4OID:
    case INT8OID:
        return INT8OID;
    case TEXTOID:
    case VARCHAROID:
    case BPCHAROID:
        return TEXTOID;
    default:
        return type == UUIDOID ? UUIDOID : InvalidOid;
    }
}

char *table_sql(Oid table) {
    return quote_qualified_identifier(get_namespace_name_or_temp(get_rel_namespace(table)),
                                      get_rel_name(table));
}

/* The lock keeps other sessions from dropping or altering the table until the transaction ends. */
static void lock_table(Oid table) {
    if (OidIsValid(table)) {
        LockRelationOid(table, AccessShareLock);
    }
    switch (get_rel_relkind(table)) {
    case RELKIND_RELATION:
    case RELKIND_PARTITIONED_TABLE:
    case RELKIND_FOREIGN_TABLE:
    case RELKIND_VIEW:
    case RELKIND_MATVIEW:
        return;
    case '\0':
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE), errmsg("there is no table with OID %u", table));
        break;
    default:
        ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
                errmsg("%s is no table or view", table_sql(table)));
    }
}

static bool holds_labels(Oid type) {
    Oid element = get_base_element_type(type);
    type = OidIsValid(element) ? getBaseType(element) : type;
    return TypeCategory(type) == TYPCATEGORY_STRING || type_is_enum(type) || vertex_kind(type) == INT8OID;
}

/* NULL if the type will do. Otherwise, what the column should hold. */
static const char *type_fault(graph_columns *graph, column_role role, Oid type) {
    switch (role) {
    case SOURCE:
        return OidIsValid(vertex_kind(type)) ? NULL : "integers, text or uuids";
    case TARGET:
    case VERTEX_ID:
        return vertex_kind(type) == vertex_kind(column_of(graph, SOURCE)->type)
                   ? NULL
                   : "the same kind of vertex as source_column";
    case EDGE_ID:
        return vertex_kind(type) == INT8OID ? NULL : "integers";
    case LABEL:
    case VERTEX_LABEL:
        return holds_labels(type) ? NULL : "text or an array of text";
    default:
        return vertex_kind(type) == INT8OID || type == FLOAT4OID || type == FLOAT8OID || type == NUMERICOID
                   ? NULL
                   : "numbers";
    }
}

static table_column look_up(graph_columns *graph, column_role role) {
    const graph_layout *layout = &graph->given->layout;
    const struct {
        const char *argument, *name;
    } roles[] = {
        [SOURCE] = {"source_column", layout->source_column},
        [TARGET] = {"target_column", layout->target_column},
        [VERTEX_ID] = {"vertex_id_column", layout->vertex_id_column},
        [EDGE_ID] = {"id_column", layout->id_column},
        [LABEL] = {"label_column", layout->label_column},
        [VERTEX_LABEL] = {"vertex_label_column", layout->vertex_label_column},
        [COST] = {"cost_column", layout->cost_column},
        [REVERSE_COST] = {"reverse_cost_column", layout->reverse_cost_column},
    };
    const char *name = roles[role].name;
    bool is_of_vertices = role == VERTEX_ID || role == VERTEX_LABEL;
    table_column column = {.table = is_of_vertices ? graph->given->vertex_table : graph->given->edge_table};
    lock_table(column.table);
    column.table_sql = table_sql(column.table);
    column.number = strlen(name) < NAMEDATALEN ? get_attnum(column.table, name) : InvalidAttrNumber;
    if (column.number <= 0) {
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
                errmsg("%s has no column \"%s\"", column.table_sql, name),
                errhint("Name the column with %s.", roles[role].argument));
    }
    column.name_sql = quote_identifier(get_attname(column.table, column.number, false));

    int32 modifier;
    Oid collation;
    get_atttypetypmodcoll(column.table, column.number, &column.declared_type, &modifier, &collation);
    column.type = getBaseType(column.declared_type);
    const char *wanted = type_fault(graph, role, column.type);
    if (wanted) {
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("column \"%s\" of %s has type %s, but %s must hold %s", name, column.table_sql,
                       format_type_be(column.declared_type), roles[role].argument, wanted),
                errhint("Search a view that converts it."));
    }
    /* The search tells vertices apart by their bytes, so the column's own = must do so too. */
    if (role <= VERTEX_ID && OidIsValid(collation) && !get_collation_isdeterministic(collation)) {
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("column \"%s\" of %s has a nondeterministic collation", name, column.table_sql),
                errhint("Search a view that gives each vertex one spelling, with COLLATE \"C\"."));
    }
    return column;
}

const table_column *column_of(graph_columns *graph, column_role role) {
    if (graph->columns[role].number == 0) {
        MemoryContext outer = MemoryContextSwitchTo(graph->memory);
        graph->columns[role] = look_up(graph, role);
        MemoryContextSwitchTo(outer);
    }
    return &graph->columns[role];
}
