#include "columns.h"

#include <stddef.h>
#include <stdint.h>

SQLITE_EXTENSION_INIT3

/* Even a hidden column makes its name ambiguous in a join. So shortest_walks claims no new plain name. */
const signature SHORTEST_WALKS = {"shortest_walks", "length", "distance", "dsw_", SHOWN_MEASURE, true};
const signature DSW_PATHS = {"dsw_paths", "distance", "length", "", HIDDEN_MEASURE, false};

static const char *const NAMES[COLUMN_COUNT] = {
    [SOURCE] = "source",
    [TARGET] = "target",
    [EDGES] = "edges",
    [VERTICES] = "vertices",
    [EDGE_TABLE] = "edge_table",
    [EXPRESSION] = "expression",
    [FROM_VERTEX] = "from_vertex",
    [TO_VERTEX] = "to_vertex",
    [SOURCE_COLUMN] = "source_column",
    [TARGET_COLUMN] = "target_column",
    [LABEL_COLUMN] = "label_column",
    [ID_COLUMN] = "id_column",
    [LABEL_SEPARATOR] = "label_separator",
    [MAX_LENGTH] = "max_length",
    [WALKS_PER_PAIR] = "walks_per_pair",
    [MEMORY_BUDGET] = "memory_budget",
    [PATH_MODE] = "path_mode",
    [SELECTOR] = "selector",
    [CHEAPEST] = "cheapest",
    [COST_COLUMN] = "cost_column",
    [REVERSE_COST_COLUMN] = "reverse_cost_column",
    [COST_DECIMALS] = "cost_decimals",
    [UNDIRECTED] = "undirected",
    [VERTEX_TABLE] = "vertex_table",
    [VERTEX_ID_COLUMN] = "vertex_id_column",
    [VERTEX_LABEL_COLUMN] = "vertex_label_column",
    [ARGUMENTS_KEY] = "arguments_key",
};

#define BIT(column) (UINT64_C(1) << (column))
#define REQUIRED (BIT(EDGE_TABLE) | BIT(EXPRESSION))

const char *column_name(const signature *function, int column) {
    return column == SHOWN_MEASURE    ? function->shown_measure
           : column == HIDDEN_MEASURE ? function->hidden_measure
                                      : NAMES[column];
}

/* The type decides how SQLite converts a value that it compares with the column. BLOB converts none. */
static const char *column_type(const signature *function, int column) {
    switch (column) {
    case SOURCE:
    case TARGET:
        return function->has_integer_ends ? "INTEGER" : "BLOB";
    case FROM_VERTEX:
    case TO_VERTEX:
        return function->has_integer_ends ? "INTEGER" : "TEXT";
    case SHOWN_MEASURE:
    case HIDDEN_MEASURE:
        return column == function->length_column ? "INTEGER" : "NUMERIC";
    case EDGES:
    case VERTICES:
        return "TEXT";
    default:
        return "BLOB";
    }
}

int declare_columns(sqlite3 *connection, const signature *function) {
    sqlite3_str *text = sqlite3_str_new(connection);
    sqlite3_str_appendall(text, "CREATE TABLE x(");
    for (int column = 0; column < COLUMN_COUNT; column++) {
        sqlite3_str_appendf(text, "%s%s %s%s, ", column > MEMORY_BUDGET ? function->later_prefix : "",
                            column_name(function, column), column_type(function, column),
                            column >= EDGE_TABLE ? " HIDDEN" : "");
    }
    /* SQLite merges the branches of an OR by key, and drops a DISTINCT that covers it. A walk has no
     * number that would serve, and one statement may find it again with other arguments. The arguments
     * themselves stay out of the key, or SQLite would report every one of them as used. */
    sqlite3_str_appendf(text, "PRIMARY KEY (source, target, edges, %sarguments_key)) WITHOUT ROWID",
                        function->later_prefix);
    char *sql = sqlite3_str_finish(text);
    int code = sql ? sqlite3_declare_vtab(connection, sql) : SQLITE_NOMEM;
    sqlite3_free(sql);
    return code;
}

/* The end points are also columns of the result, so SQLite can apply any constraint on them itself. */
static bool is_setting(int column) {
    return column >= EDGE_TABLE && column <= LAST_ARGUMENT && column != FROM_VERTEX && column != TO_VERTEX;
}

typedef struct {
    sqlite3_index_info *plan;
    sqlite3_str *text;
    int count;
} plan_writer;

static void take(plan_writer *writer, int constraint, char role, bool omit) {
    writer->plan->aConstraintUsage[constraint].argvIndex = ++writer->count;
    writer->plan->aConstraintUsage[constraint].omit = omit;
    sqlite3_str_appendf(writer->text, "%c%c", role,
                        PLAN_COLUMN + writer->plan->aConstraint[constraint].iColumn);
}

/* Takes the argument, or else a constraint on the result. Returns how many vertices that may leave. */
static sqlite3_int64 take_end(plan_writer *writer, const signature *function, int argument, int result) {
    int constraint = argument >= 0 ? argument : result;
    if (constraint < 0) {
        return 10000000;
    }
    bool is_list = sqlite3_vtab_in(writer->plan, constraint, 1);
    /* An untyped column would not take 7 and '7' for one vertex, so SQLite must not check it again. */
    take(writer, constraint, is_list ? ROLE_LIST : ROLE_VALUE, !function->has_integer_ends);
    return is_list ? 10 : 1;
}

/* SQLite still checks these, because the search can use them only for shortest paths. */
static void take_bounds(plan_writer *writer) {
    for (int i = 0; i < writer->plan->nConstraint; i++) {
        const struct sqlite3_index_constraint *constraint = &writer->plan->aConstraint[i];
        if (!constraint->usable ||
            (constraint->iColumn != SHOWN_MEASURE && constraint->iColumn != HIDDEN_MEASURE)) {
            continue;
        }
        if (constraint->op == SQLITE_INDEX_CONSTRAINT_LT) {
            take(writer, i, ROLE_BELOW, false);
        } else if (constraint->op == SQLITE_INDEX_CONSTRAINT_LE ||
                   constraint->op == SQLITE_INDEX_CONSTRAINT_EQ) {
            take(writer, i, ROLE_AT_MOST, false);
        }
    }
}

int choose_plan(const signature *function, sqlite3_index_info *plan, char **message) {
    int equality[COLUMN_COUNT]; /* Each column's first usable constraint with =, or -1. */
    for (int column = 0; column < COLUMN_COUNT; column++) {
        equality[column] = -1;
    }
    uint64_t usable = 0, needed = 0;
    for (int i = 0; i < plan->nConstraint; i++) {
        const struct sqlite3_index_constraint *constraint = &plan->aConstraint[i];
        int column = constraint->iColumn;
        if (constraint->op == SQLITE_INDEX_CONSTRAINT_LIMIT ||
            constraint->op == SQLITE_INDEX_CONSTRAINT_OFFSET || column < 0) {
            continue;
        }
        if (constraint->op != SQLITE_INDEX_CONSTRAINT_EQ) {
            if (is_setting(column)) {
                *message = sqlite3_mprintf("give %s with =", NAMES[column]);
                return SQLITE_ERROR;
            }
            continue;
        }
        /* The search compares ids byte by byte, so it cannot serve another collation. */
        if (!is_setting(column) && sqlite3_stricmp(sqlite3_vtab_collation(plan, i), "BINARY") != 0) {
            continue;
        }
        needed |= column >= EDGE_TABLE && column <= LAST_ARGUMENT ? BIT(column) : 0;
        if (constraint->usable && equality[column] < 0) {
            usable |= BIT(column);
            equality[column] = i;
        }
    }
    if (needed & ~usable) {
        return SQLITE_CONSTRAINT; /* An argument comes from a table that this plan joins later. */
    }
    /* The ends go first, since SQLite omits the checks of only the first 16 values. */
    plan_writer writer = {plan, sqlite3_str_new(NULL), 0};
    plan->estimatedRows = 10 * take_end(&writer, function, equality[FROM_VERTEX], equality[SOURCE]);
    plan->estimatedRows *= take_end(&writer, function, equality[TO_VERTEX], equality[TARGET]);
    for (int column = 0; column < COLUMN_COUNT; column++) {
        if (is_setting(column) && equality[column] >= 0) {
            take(&writer, equality[column], ROLE_VALUE, true);
        } else if (is_setting(column) && (plan->colUsed & BIT(column)) && plan->idxNum == 0) {
            plan->idxNum = column;
        }
    }
    int unbounded_count = writer.count;
    take_bounds(&writer);
    if (writer.count > unbounded_count) {
        plan->estimatedRows = 9 + plan->estimatedRows / 1000;
    }
    int code = sqlite3_str_errcode(writer.text);
    char *text = sqlite3_str_finish(writer.text);
    plan->idxStr = text;
    plan->needToFreeIdxStr = text != NULL;
    /* SQLite also asks about each branch of an OR, and about none, so missing arguments are no error yet. */
    bool is_whole = (usable & REQUIRED) == REQUIRED && plan->idxNum == 0;
    plan->estimatedCost = is_whole ? (double)plan->estimatedRows : 1e50;
    return code;
}
