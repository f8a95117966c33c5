#include "arguments.h"

#include <stdlib.h>
#include <string.h>

SQLITE_EXTENSION_INIT3

/* Digits, perhaps with a sign, a point, an exponent, and spaces around. */
static bool spells_a_number(const char *text) {
    static const char DIGITS[] = "0123456789", SPACES[] = " \t\n\r";
    text += strspn(text, SPACES);
    text += *text == '+' || *text == '-';
    size_t digits = strspn(text, DIGITS);
    text += digits;
    if (*text == '.') {
        size_t decimals = strspn(++text, DIGITS);
        text += decimals;
        digits += decimals;
    }
    if (digits > 0 && (*text == 'e' || *text == 'E')) {
        text += 1 + (text[1] == '+' || text[1] == '-');
        digits = strspn(text, DIGITS);
        text += digits;
    }
    return digits > 0 && text[strspn(text, SPACES)] == '\0';
}

/* sqlite3_value_numeric_type would do, but it changes the value, and SQLite 3.53 crashes if that is a copy.
 */
bool value_to_integer(sqlite3_value *value, sqlite3_int64 *integer) {
    int type = sqlite3_value_type(value);
    *integer = sqlite3_value_int64(value);
    if (type == SQLITE_TEXT) {
        const char *text = (const char *)sqlite3_value_text(value);
        if (!text || strlen(text) != (size_t)sqlite3_value_bytes(value) || !spells_a_number(text)) {
            return false;
        }
    } else if (type != SQLITE_FLOAT) {
        return type == SQLITE_INTEGER;
    }
    double real = sqlite3_value_double(value);
    if (real != (double)*integer && real > -0x1p63 && real < 0x1p63) {
        *integer = (sqlite3_int64)real; /* As an integer, '1e3' reads as 1. */
    }
    return real < 0x1p63 && real == (double)*integer;
}

/* After the first fault, the other readers do nothing. */
typedef struct {
    arguments *given;
    const signature *function;
    int code;
    char *message;
} reader;

static sqlite3_value *value_of(reader *in, int column) {
    return in->code == SQLITE_OK ? in->given->values[column] : NULL;
}

static void refuse(reader *in, int column, const char *wanted) {
    in->message = sqlite3_mprintf("%s must be %s", column_name(in->function, column), wanted);
    in->code = SQLITE_ERROR;
}

static const char *read_text(reader *in, int column, const char *fallback) {
    sqlite3_value *value = value_of(in, column);
    if (!value) {
        return fallback;
    }
    if (sqlite3_value_type(value) != SQLITE_TEXT) {
        refuse(in, column, "text");
        return NULL;
    }
    const char *text = (const char *)sqlite3_value_text(value);
    if (!text) {
        in->code = SQLITE_NOMEM;
    } else if (*text == '\0' || strlen(text) != (size_t)sqlite3_value_bytes(value)) {
        refuse(in, column, "text that is not empty and has no NUL");
    }
    return text;
}

static uint64_t read_integer(reader *in, int column, sqlite3_int64 least, sqlite3_int64 most,
                             uint64_t fallback, const char *wanted) {
    sqlite3_value *value = value_of(in, column);
    if (!value) {
        return fallback;
    }
    sqlite3_int64 integer;
    if (!value_to_integer(value, &integer) || integer < least || integer > most) {
        refuse(in, column, wanted);
    }
    return (uint64_t)integer;
}

static uint64_t read_limit(reader *in, int column, sqlite3_int64 least) {
    return read_integer(in, column, least, INT64_MAX, DSW_NO_LIMIT,
                        least ? "an integer, 1 or more" : "an integer, 0 or more");
}

static bool read_flag(reader *in, int column) {
    return read_integer(in, column, 0, 1, 0, "1 (TRUE) or 0 (FALSE)") == 1;
}

static void read_settings(reader *in) {
    arguments *given = in->given;
    given->edge_table = read_text(in, EDGE_TABLE, NULL);
    given->vertex_table = read_text(in, VERTEX_TABLE, NULL);

    query_arguments *query = &given->query;
    query->expression = read_text(in, EXPRESSION, NULL);
    query->path_mode = read_text(in, PATH_MODE, NULL);
    query->selector = read_text(in, SELECTOR, NULL);
    query->cheapest = read_flag(in, CHEAPEST);
    query->max_length = read_limit(in, MAX_LENGTH, 0);
    query->walks_per_pair = read_limit(in, WALKS_PER_PAIR, 1);
    query->memory_budget = read_limit(in, MEMORY_BUDGET, 0);

    graph_layout *layout = &given->layout;
    layout->source_column = read_text(in, SOURCE_COLUMN, "source");
    layout->target_column = read_text(in, TARGET_COLUMN, "target");
    layout->label_column = read_text(in, LABEL_COLUMN, "label");
    layout->id_column = read_text(in, ID_COLUMN, NULL);
    layout->cost_column = read_text(in, COST_COLUMN, "cost");
    layout->reverse_cost_column = read_text(in, REVERSE_COST_COLUMN, NULL);
    layout->label_separator = read_text(in, LABEL_SEPARATOR, NULL);
    layout->vertex_id_column = read_text(in, VERTEX_ID_COLUMN, "id");
    layout->vertex_label_column = read_text(in, VERTEX_LABEL_COLUMN, "label");
    layout->undirected = read_flag(in, UNDIRECTED);
    layout->cost_decimals = (uint32_t)read_integer(in, COST_DECIMALS, 0, MAX_COST_DECIMALS,
                                                   DEFAULT_COST_DECIMALS, "an integer from 0 to 18");
}

/* The greatest length that can pass `length < bound` or `length <= bound`. */
static uint64_t length_within(sqlite3_value *bound, char role) {
    sqlite3_int64 integer;
    if (value_to_integer(bound, &integer)) {
        return integer <= 0 ? 0 : (uint64_t)integer - (role == ROLE_BELOW);
    }
    bool is_fraction = sqlite3_value_type(bound) == SQLITE_FLOAT && sqlite3_value_double(bound) < 0x1p63;
    return !is_fraction ? DSW_NO_LIMIT : integer <= 0 ? 0 : (uint64_t)integer;
}

int arguments_read(arguments *given, const signature *function, int withheld, const char *plan,
                   sqlite3_value **values, char **message) {
    uint64_t longest = DSW_NO_LIMIT;
    for (; plan && *plan; plan += 2, values++) {
        int column = plan[1] - PLAN_COLUMN;
        if (column == SHOWN_MEASURE || column == HIDDEN_MEASURE) {
            uint64_t length = length_within(*values, plan[0]);
            longest = length < longest ? length : longest;
        } else if (column == SOURCE || column == TARGET || column == FROM_VERTEX || column == TO_VERTEX) {
            given->ends[column == TARGET || column == TO_VERTEX] =
                (end_argument){*values, column, plan[0] == ROLE_LIST};
        } else if (!(given->values[column] = sqlite3_value_dup(*values))) {
            return SQLITE_NOMEM;
        }
    }
    if (!given->values[EDGE_TABLE] || !given->values[EXPRESSION]) {
        *message = sqlite3_mprintf("the first two arguments, edge_table and expression, are required");
        return SQLITE_ERROR;
    }
    if (withheld) {
        *message =
            sqlite3_mprintf("the statement uses %s, but SQLite passed no value for it. Give it with = in the "
                            "function's own WHERE, or in ON for an outer join, and use UNION in place of OR",
                            column_name(function, withheld));
        return SQLITE_ERROR;
    }
    reader in = {given, function, SQLITE_OK, NULL};
    read_settings(&in);
    /* A maximum length applies before selection and WHERE after it. Only for shortest paths is that the same.
     */
    if (in.code == SQLITE_OK && longest < given->query.max_length && !query_may_be_cheapest(&given->query)) {
        given->query.max_length = longest;
    }
    *message = in.message;
    return in.code;
}

void arguments_append_key(const arguments *given, sqlite3_str *key) {
    for (int column = 0; column < COLUMN_COUNT; column++) {
        sqlite3_value *value = given->values[column];
        if (value && sqlite3_value_type(value) == SQLITE_TEXT) {
            sqlite3_str_appendf(key, "%d=%Q,", column, sqlite3_value_text(value));
        } else if (value) {
            sqlite3_str_appendf(key, "%d=%lld,", column, sqlite3_value_int64(value));
        }
    }
}

void arguments_clear(arguments *given) {
    for (int column = 0; column < COLUMN_COUNT; column++) {
        sqlite3_value_free(given->values[column]);
    }
    memset(given, 0, sizeof *given);
}
