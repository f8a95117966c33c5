/* SQL values as the library's ids, and back.
 *
 * 7, 7.0 and '7' are one id, since an imported file holds its numbers as text. Any other text, such as
 * '007', is an id of its own. */
#ifndef IDS_H
#define IDS_H

#include <sqlite3ext.h>

#include "../common/edge_row.h"

/* All zeros is an empty map. */
typedef struct {
    name_table names;
    int integer_type; /* How the table holds its integers: SQLITE_INTEGER, SQLITE_TEXT, or 0 until one is
                         seen. */
} vertex_ids;

/* These return SQLITE_OK, SQLITE_NOMEM, or SQLITE_MISMATCH for a value that cannot be an id. */
int read_integer_id(sqlite3_value *value, uint64_t *id);
int read_vertex_id(vertex_ids *ids, sqlite3_value *value, uint64_t *vertex);
int vertex_of_integer(vertex_ids *ids, sqlite3_int64 integer, uint64_t *vertex);

/* False if the vertex is text that spells no integer. */
bool vertex_to_integer(const vertex_ids *ids, uint64_t vertex, sqlite3_int64 *integer);

/* How 7 is written: as 7, as "7", as both, or as both and 7.0 too. */
typedef enum { AS_INTEGERS, AS_TEXT, AS_BOTH, AS_EVERY_TYPE } integer_spelling;

/* These append JSON arrays. */
void append_edges(sqlite3_str *json, const uint64_t *edges, size_t count);
void append_vertices(sqlite3_str *json, const vertex_ids *ids, const uint64_t *vertices, size_t count,
                     integer_spelling spelling);

void result_vertex(sqlite3_context *result, const vertex_ids *ids, uint64_t vertex,
                   integer_spelling spelling);

#endif
