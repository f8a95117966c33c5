/* An ordinary SQLite table as a dsw store, read in place through the caller's connection. */
#ifndef EDGE_TABLE_H
#define EDGE_TABLE_H

#include <dsw.h>
#include <sqlite3ext.h>

/* Where the edges are. The strings must outlive the search. */
typedef struct {
    const char *table;
    const char *source;
    const char *target;
    const char *label;
    const char *id;        /* NULL: the rowid. */
    const char *separator; /* NULL: a value is one label. */
} edge_layout;

typedef struct edge_table edge_table;

/* NULL if memory has run out. */
edge_table *edge_table_new(sqlite3 *connection);

/* Makes the database for one search; free that search before opening the next. Statements are kept
 * from one to the next, since a join starts a search for each of its rows. */
dsw_status edge_table_open(edge_table *table, const edge_layout *layout, dsw_db **db, dsw_error *error);

/* After DSW_ERR_CALLBACK: SQLite's result code, and a message that the caller then owns. */
int edge_table_take_failure(edge_table *table, char **message);

void edge_table_free(edge_table *table);

/* dsw's ids are unsigned. Moving the range, unlike a cast, keeps negative ids first in its order. */
static inline uint64_t id_to_dsw(sqlite3_int64 id) {
    return (uint64_t)id ^ (UINT64_C(1) << 63);
}

static inline sqlite3_int64 id_from_dsw(uint64_t id) {
    return (sqlite3_int64)(id ^ (UINT64_C(1) << 63));
}

/* Appends the ids as a JSON array. */
void append_ids(sqlite3_str *text, const uint64_t *ids, size_t count);

#endif
