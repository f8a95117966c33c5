#include "arguments.h"

#include <string.h>

SQLITE_EXTENSION_INIT3

static const char *const NAMES[COLUMN_COUNT] = {
    "source",     "target",          "length",     "edges",          "vertices",      "edge_table",
    "expression", "from_vertex",     "to_vertex",  "source_column",  "target_column", "label_column",
    "id_column",  "label_separator", "max_length", "walks_per_pair", "memory_budget",
};

#define BIT(column) (1 << (column))
#define REQUIRED (BIT(EDGE_TABLE) | BIT(EXPRESSION))

int declare_columns(sqlite3 *connection) {
    sqlite3_str *text = sqlite3_str_new(connection);
    sqlite3_str_appendall(text, "CREATE TABLE x(");
    for (int column = 0; column < COLUMN_COUNT; column++) {
        const char *type = column >= EDGE_TABLE ? "HIDDEN" : column >= EDGES ? "TEXT" : "INTEGER";
        sqlite3_str_appendf(text, "%s %s, ", NAMES[column], type);
    }
    /* SQLite merges the branches of an OR by key, and drops a DISTINCT that covers it. A walk has no
     * number that would serve, and one statement may find it again with other arguments. */
    sqlite3_str_appendall(text, "PRIMARY KEY (source, target, edges");
    for (int column = EDGE_TABLE; column < COLUMN_COUNT; column++) {
        sqlite3_str_appendf(text, ", %s", NAMES[column]);
    }
    sqlite3_str_appendall(text, ")) WITHOUT ROWID");
    char *sql = sqlite3_str_finish(text);
    int code = sql ? sqlite3_declare_vtab(connection, sql) : SQLITE_NOMEM;
    sqlite3_free(sql);
    return code;
}

int choose_plan(sqlite3_vtab *function, sqlite3_index_info *plan) {
    int constraint_of[COLUMN_COUNT] = {0};
    int usable = 0, needed = 0;
    for (int i = 0; i < plan->nConstraint; i++) {
        const struct sqlite3_index_constraint *constraint = &plan->aConstraint[i];
        int column = constraint->iColumn;
        if (constraint->op == SQLITE_INDEX_CONSTRAINT_LIMIT ||
            constraint->op == SQLITE_INDEX_CONSTRAINT_OFFSET ||
            (column < EDGE_TABLE && column != SOURCE && column != TARGET)) {
            continue;
        }
        if (constraint->op == SQLITE_INDEX_CONSTRAINT_EQ) {
            needed |= column >= EDGE_TABLE ? BIT(column) : 0;
            if (constraint->usable && !(usable & BIT(column))) {
                usable |= BIT(column);
                constraint_of[column] = i;
            }
        } else if (column >= EDGE_TABLE) {
            sqlite3_free(function->zErrMsg);
            function->zErrMsg = sqlite3_mprintf("shortest_walks: give %s with =", NAMES[column]);
            return SQLITE_ERROR;
        }
    }
    if (needed & ~usable) {
        return SQLITE_CONSTRAINT; /* An argument comes from a table that this plan joins later. */
    }
    int count = 0;
    for (int column = 0; column < COLUMN_COUNT; column++) {
        if (usable & BIT(column)) {
            plan->aConstraintUsage[constraint_of[column]].argvIndex = ++count;
            plan->aConstraintUsage[constraint_of[column]].omit = column >= EDGE_TABLE;
        }
    }
    plan->idxNum = usable;
    plan->estimatedRows = 10;
    plan->estimatedRows *= usable & (BIT(SOURCE) | BIT(FROM_VERTEX)) ? 1 : 10000000;
    plan->estimatedRows *= usable & (BIT(TARGET) | BIT(TO_VERTEX)) ? 1 : 10000000;
    /* SQLite also asks about each branch of an OR alone, so missing arguments are no error yet. */
    plan->estimatedCost = (usable & REQUIRED) == REQUIRED ? (double)plan->estimatedRows : 1e50;
    return SQLITE_OK;
}

static int refuse(int column, const char *wanted, char **message) {
    *message = sqlite3_mprintf("%s must be %s", NAMES[column], wanted);
    return SQLITE_ERROR;
}

/* Takes what an INTEGER column would: 7, 7.0 and '7'. */
static int to_integer(sqlite3_value *value, sqlite3_int64 *integer) {
    int type = sqlite3_value_numeric_type(value);
    *integer = sqlite3_value_int64(value);
    double real = sqlite3_value_double(value);
    return type == SQLITE_INTEGER || (type == SQLITE_FLOAT && real < 0x1p63 && real == (double)*integer);
}

static int read_text(const arguments *given, int column, const char **text, char **message) {
    sqlite3_value *value = given->values[column];
    if (!value) {
        return SQLITE_OK;
    }
    if (sqlite3_value_type(value) != SQLITE_TEXT) {
        return refuse(column, "text", message);
    }
    if (!(*text = (const char *)sqlite3_value_text(value))) {
        return SQLITE_NOMEM;
    }
    if (**text == '\0' || strlen(*text) != (size_t)sqlite3_value_bytes(value)) {
        return refuse(column, "text that is not empty and has no NUL", message);
    }
    return SQLITE_OK;
}

static int read_limit(const arguments *given, int column, uint64_t *limit, char **message) {
    *limit = DSW_NO_LIMIT;
    if (!given->values[column]) {
        return SQLITE_OK;
    }
    sqlite3_int64 integer, least = column == WALKS_PER_PAIR;
    if (!to_integer(given->values[column], &integer) || integer < least) {
        return refuse(column, least ? "an integer, 1 or more" : "an integer, 0 or more", message);
    }
    *limit = (uint64_t)integer;
    return SQLITE_OK;
}

/* An end comes from its argument, or else from a constraint on the result, which SQLite checks again. */
static int read_end(const arguments *given, int argument, int result, end_point *end, char **message) {
    sqlite3_value *value = given->values[given->values[argument] ? argument : result];
    sqlite3_int64 vertex = 0;
    end->count = value ? (size_t)to_integer(value, &vertex) : DSW_ALL_VERTICES;
    end->vertex = id_to_dsw(vertex);
    if (end->count == 0 && given->values[argument] && sqlite3_value_type(value) != SQLITE_NULL) {
        return refuse(argument, "an integer", message);
    }
    return SQLITE_OK;
}

int arguments_read(arguments *given, int plan, sqlite3_value **values, char **message) {
    if ((plan & REQUIRED) != REQUIRED) {
        *message = sqlite3_mprintf("the first two arguments, edge_table and expression, are required");
        return SQLITE_ERROR;
    }
    for (int column = 0; column < COLUMN_COUNT; column++) {
        if ((plan & BIT(column)) && !(given->values[column] = sqlite3_value_dup(*values++))) {
            return SQLITE_NOMEM;
        }
    }
    edge_layout *layout = &given->layout;
    *layout = (edge_layout){.source = "source", .target = "target", .label = "label"};
    int code = read_text(given, EDGE_TABLE, &layout->table, message);
    code = code ? code : read_text(given, EXPRESSION, &given->expression, message);
    code = code ? code : read_text(given, SOURCE_COLUMN, &layout->source, message);
    code = code ? code : read_text(given, TARGET_COLUMN, &layout->target, message);
    code = code ? code : read_text(given, LABEL_COLUMN, &layout->label, message);
    code = code ? code : read_text(given, ID_COLUMN, &layout->id, message);
    code = code ? code : read_text(given, LABEL_SEPARATOR, &layout->separator, message);
    code = code ? code : read_limit(given, MAX_LENGTH, &given->max_length, message);
    code = code ? code : read_limit(given, WALKS_PER_PAIR, &given->walks_per_pair, message);
    code = code ? code : read_limit(given, MEMORY_BUDGET, &given->memory_budget, message);
    code = code ? code : read_end(given, FROM_VERTEX, SOURCE, &given->source, message);
    return code ? code : read_end(given, TO_VERTEX, TARGET, &given->target, message);
}

void arguments_clear(arguments *given) {
    for (int column = 0; column < COLUMN_COUNT; column++) {
        sqlite3_value_free(given->values[column]);
    }
    memset(given, 0, sizeof *given);
}
