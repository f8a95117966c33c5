/* The vertices that an argument, an equality or an IN list names. */
#ifndef END_POINTS_H
#define END_POINTS_H

#include "edge_table.h"

typedef struct {
    uint64_t *vertices; /* For sqlite3_free. */
    size_t count;       /* Or DSW_ALL_VERTICES. */
    size_t room;
} end_points;

/* Fills in an empty list with those that the table has: in SQL, a key that is absent finds no rows.
 * It must run within xFilter. Returns 0 or CALLBACK_FAILED. */
int32_t end_points_read(end_points *ends, edge_table *table, const signature *function,
                        const end_argument *given);

#endif
