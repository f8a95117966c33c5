#include "ids.h"

#include <string.h>

SQLITE_EXTENSION_INIT3

/* An integer is its own id, which keeps the library's order. Names take 2^32 ids from here on, and
 * an integer that falls among those is given one as if it were a name. */
#define FIRST_NAME UINT64_C(0xF3A7C59100000000)

enum { INTEGER_ROOM = 21 };

static bool is_name(uint64_t vertex) {
    return vertex - FIRST_NAME <= UINT32_MAX;
}

/* Takes only what SQLite would print for the integer: no plus sign, spaces or leading zeros. */
static bool parse_integer(const char *text, size_t size, sqlite3_int64 *integer) {
    size_t sign = size > 0 && *text == '-';
    if (size == sign || size - sign > 19 || (text[sign] == '0' && size > 1)) {
        return false;
    }
    uint64_t magnitude = 0;
    for (size_t i = sign; i < size; i++) {
        if (text[i] < '0' || text[i] > '9') {
            return false;
        }
        magnitude = 10 * magnitude + (uint64_t)(text[i] - '0');
    }
    *integer = (sqlite3_int64)(sign ? 0 - magnitude : magnitude);
    return magnitude <= (uint64_t)INT64_MAX + sign;
}

int read_integer_id(sqlite3_value *value, uint64_t *id) {
    int type = sqlite3_value_type(value);
    sqlite3_int64 integer = type == SQLITE_TEXT ? 0 : sqlite3_value_int64(value);
    bool is_integer = type == SQLITE_INTEGER;
    if (type == SQLITE_FLOAT) {
        double real = sqlite3_value_double(value);
        is_integer = real < 0x1p63 && real == (double)integer;
    } else if (type == SQLITE_TEXT) {
        const char *text = (const char *)sqlite3_value_text(value);
        if (!text) {
            return SQLITE_NOMEM;
        }
        is_integer = parse_integer(text, (size_t)sqlite3_value_bytes(value), &integer);
    }
    *id = id_to_dsw(integer);
    return is_integer ? SQLITE_OK : SQLITE_MISMATCH;
}

static int vertex_of_name(vertex_ids *ids, const char *name, size_t size, uint64_t *vertex) {
    uint32_t number;
    if (!names_add(&ids->names, name, size, &number)) {
        return SQLITE_NOMEM;
    }
    *vertex = FIRST_NAME + number;
    return SQLITE_OK;
}

int vertex_of_integer(vertex_ids *ids, sqlite3_int64 integer, uint64_t *vertex) {
    *vertex = id_to_dsw(integer);
    if (!is_name(*vertex)) {
        return SQLITE_OK;
    }
    char name[INTEGER_ROOM];
    sqlite3_snprintf(sizeof name, name, "%lld", integer);
    return vertex_of_name(ids, name, strlen(name), vertex);
}

int read_vertex_id(vertex_ids *ids, sqlite3_value *value, uint64_t *vertex) {
    int code = read_integer_id(value, vertex);
    if (code == SQLITE_OK) {
        return vertex_of_integer(ids, id_from_dsw(*vertex), vertex);
    }
    if (code == SQLITE_NOMEM || sqlite3_value_type(value) != SQLITE_TEXT) {
        return code;
    }
    const char *name = (const char *)sqlite3_value_text(value);
    size_t size = (size_t)sqlite3_value_bytes(value);
    /* SQLite's JSON functions, which carry a frontier, end a string at a NUL. */
    return strlen(name) == size ? vertex_of_name(ids, name, size, vertex) : SQLITE_MISMATCH;
}

static const char *name_of(const vertex_ids *ids, uint64_t vertex, size_t *size) {
    return names_get(&ids->names, (uint32_t)(vertex - FIRST_NAME), size);
}

bool vertex_to_integer(const vertex_ids *ids, uint64_t vertex, sqlite3_int64 *integer) {
    if (!is_name(vertex)) {
        *integer = id_from_dsw(vertex);
        return true;
    }
    size_t size;
    const char *name = name_of(ids, vertex, &size);
    return parse_integer(name, size, integer);
}

void append_edges(sqlite3_str *json, const uint64_t *edges, size_t count) {
    sqlite3_str_appendchar(json, 1, '[');
    for (size_t i = 0; i < count; i++) {
        sqlite3_str_appendf(json, i ? ",%lld" : "%lld", (sqlite3_int64)id_from_dsw(edges[i]));
    }
    sqlite3_str_appendchar(json, 1, ']');
}

static void append_string(sqlite3_str *json, const char *text, size_t size) {
    sqlite3_str_appendchar(json, 1, '"');
    for (const char *end = text + size; text < end; text++) {
        if ((unsigned char)*text < ' ') {
            sqlite3_str_appendf(json, "\\u%04x", *text);
        } else {
            sqlite3_str_appendchar(json, *text == '"' || *text == '\\', '\\');
            sqlite3_str_appendchar(json, 1, *text);
        }
    }
    sqlite3_str_appendchar(json, 1, '"');
}

void append_vertices(sqlite3_str *json, const vertex_ids *ids, const uint64_t *vertices, size_t count,
                     integer_spelling spelling) {
    static const char *const FORMATS[] = {
        [AS_INTEGERS] = "%lld",
        [AS_TEXT] = "\"%lld\"",
        [AS_BOTH] = "%lld,\"%lld\"",
        [AS_EVERY_TYPE] = "%lld,\"%lld\",%lld.0",
    };
    sqlite3_str_appendchar(json, 1, '[');
    for (size_t i = 0; i < count; i++) {
        sqlite3_str_appendchar(json, i > 0, ',');
        sqlite3_int64 integer;
        if (vertex_to_integer(ids, vertices[i], &integer)) {
            sqlite3_str_appendf(json, FORMATS[spelling], integer, integer, integer);
        } else {
            size_t size;
            const char *name = name_of(ids, vertices[i], &size);
            append_string(json, name, size);
        }
    }
    sqlite3_str_appendchar(json, 1, ']');
}

void result_vertex(sqlite3_context *result, const vertex_ids *ids, uint64_t vertex,
                   integer_spelling spelling) {
    sqlite3_int64 integer;
    if (!vertex_to_integer(ids, vertex, &integer)) {
        size_t size;
        const char *name = name_of(ids, vertex, &size);
        sqlite3_result_text(result, name, (int)size, SQLITE_TRANSIENT);
    } else if (spelling == AS_TEXT) {
        char text[INTEGER_ROOM];
        sqlite3_result_text(result, sqlite3_snprintf(sizeof text, text, "%lld", integer), -1,
                            SQLITE_TRANSIENT);
    } else {
        sqlite3_result_int64(result, integer);
    }
}
