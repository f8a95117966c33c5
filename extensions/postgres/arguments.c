#include "arguments.h"

#include <limits.h>

#include "catalog/pg_type.h"
#include "mb/pg_wchar.h"
#include "nodes/primnodes.h"
#include "utils/builtins.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"

/* In the order of their declaration in SQL. dsw_count lacks the last. */
enum {
    EDGE_TABLE,
    EXPRESSION,
    FROM_VERTEX,
    TO_VERTEX,
    PATH_MODE,
    SELECTOR,
    CHEAPEST,
    UNDIRECTED,
    MAX_LENGTH,
    WALKS_PER_PAIR,
    MEMORY_BUDGET,
    ID_COLUMN,
    SOURCE_COLUMN,
    TARGET_COLUMN,
    LABEL_COLUMN,
    LABEL_SEPARATOR,
    COST_COLUMN,
    REVERSE_COST_COLUMN,
    COST_DECIMALS,
    VERTEX_TABLE,
    VERTEX_ID_COLUMN,
    VERTEX_LABEL_COLUMN,
    MAX_ROWS
};

enum { DEFAULT_BUDGET_KB = 256 * 1024 };

static int budget_kb = DEFAULT_BUDGET_KB;

void define_settings(void) {
    DefineCustomIntVariable("dsw.memory_budget", "Sets the most memory that one path search may hold.", NULL,
                            &budget_kb, DEFAULT_BUDGET_KB, 64, MAX_KILOBYTES, PGC_USERSET, GUC_UNIT_KB, NULL,
                            NULL, NULL);
    MarkGUCPrefixReserved("dsw");
}

PG_FUNCTION_INFO_V1(dsw_every_vertex);

PGDLLEXPORT Datum dsw_every_vertex(PG_FUNCTION_ARGS) {
    PG_RETURN_NULL();
}

static bool is_every_vertex(FunctionCallInfo fcinfo, int place) {
    Node *argument = list_nth(((FuncExpr *)fcinfo->flinfo->fn_expr)->args, place);
    if (!PG_ARGISNULL(place) || !IsA(argument, FuncExpr)) {
        return false;
    }
    FmgrInfo function;
    fmgr_info(((FuncExpr *)argument)->funcid, &function);
    return function.fn_addr == dsw_every_vertex;
}

static void refuse(const char *name, const char *wanted) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("%s must be %s", name, wanted));
}

static const char *read_text(FunctionCallInfo fcinfo, int place, const char *fallback) {
    return PG_ARGISNULL(place) ? fallback : text_to_cstring(PG_GETARG_TEXT_PP(place));
}

static const char *read_utf8(FunctionCallInfo fcinfo, int place) {
    const char *given = read_text(fcinfo, place, NULL);
    return given ? pg_server_to_any(given, (int)strlen(given), PG_UTF8) : NULL;
}

static bool read_flag(FunctionCallInfo fcinfo, int place) {
    return !PG_ARGISNULL(place) && PG_GETARG_BOOL(place);
}

static uint64_t read_limit(FunctionCallInfo fcinfo, int place, const char *name, int64 least,
                           uint64_t fallback) {
    if (place >= PG_NARGS() || PG_ARGISNULL(place)) {
        return fallback;
    }
    if (PG_GETARG_INT64(place) < least) {
        refuse(name, least ? "1 or more" : "0 or more");
    }
    return (uint64_t)PG_GETARG_INT64(place);
}

static void read_layout(graph_layout *layout, FunctionCallInfo fcinfo) {
    layout->id_column = read_text(fcinfo, ID_COLUMN, "id");
    layout->source_column = read_text(fcinfo, SOURCE_COLUMN, "source");
    layout->target_column = read_text(fcinfo, TARGET_COLUMN, "target");
    layout->label_column = read_text(fcinfo, LABEL_COLUMN, "label");
    layout->cost_column = read_text(fcinfo, COST_COLUMN, "cost");
    layout->reverse_cost_column = read_text(fcinfo, REVERSE_COST_COLUMN, NULL);
    layout->vertex_id_column = read_text(fcinfo, VERTEX_ID_COLUMN, "id");
    layout->vertex_label_column = read_text(fcinfo, VERTEX_LABEL_COLUMN, "label");
    layout->undirected = read_flag(fcinfo, UNDIRECTED);
    layout->label_separator = read_text(fcinfo, LABEL_SEPARATOR, NULL);
    if (layout->label_separator && *layout->label_separator == '\0') {
        refuse("label_separator", "text that is not empty");
    }
    int32 decimals = PG_ARGISNULL(COST_DECIMALS) ? DEFAULT_COST_DECIMALS : PG_GETARG_INT32(COST_DECIMALS);
    if (decimals < 0 || decimals > MAX_COST_DECIMALS) {
        refuse("cost_decimals", "from 0 to 18");
    }
    layout->cost_decimals = (uint32_t)decimals;
}

void arguments_read(arguments *given, FunctionCallInfo fcinfo) {
    if (!fcinfo->flinfo->fn_expr || !IsA(fcinfo->flinfo->fn_expr, FuncExpr) || PG_NARGS() < MAX_ROWS) {
        elog(ERROR, "dsw's functions must be called as CREATE EXTENSION declares them");
    }
    if (PG_ARGISNULL(EDGE_TABLE) || PG_ARGISNULL(EXPRESSION)) {
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                errmsg("edge_table and expression must not be NULL"));
    }
    given->edge_table = PG_GETARG_OID(EDGE_TABLE);
    given->vertex_table = PG_ARGISNULL(VERTEX_TABLE) ? InvalidOid : PG_GETARG_OID(VERTEX_TABLE);
    given->max_rows = read_limit(fcinfo, MAX_ROWS, "max_rows", 0, DSW_NO_LIMIT);
    read_layout(&given->layout, fcinfo);
    given->query = (query_arguments){
        .expression = read_utf8(fcinfo, EXPRESSION),
        .path_mode = read_utf8(fcinfo, PATH_MODE),
        .selector = read_utf8(fcinfo, SELECTOR),
        .cheapest = read_flag(fcinfo, CHEAPEST),
        .max_length = read_limit(fcinfo, MAX_LENGTH, "max_length", 0, DSW_NO_LIMIT),
        .walks_per_pair = read_limit(fcinfo, WALKS_PER_PAIR, "walks_per_pair", 1, DSW_NO_LIMIT),
        .memory_budget = read_limit(fcinfo, MEMORY_BUDGET, "memory_budget", 0, (uint64_t)budget_kb * 1024),
    };

    /* The declared type, since an argument's own may be a domain over it. */
    Oid *types;
    int count;
    get_func_signature(fcinfo->flinfo->fn_oid, &types, &count);
    Oid element = get_element_type(types[FROM_VERTEX]);
    given->vertex_type = OidIsValid(element) ? element : types[FROM_VERTEX];
    for (int side = 0; side < 2; side++) {
        given->ends[side] = (end_argument){is_every_vertex(fcinfo, FROM_VERTEX + side), OidIsValid(element),
                                           fcinfo->args[FROM_VERTEX + side]};
    }
}
