/* SQL values as the library's ids and costs, and back. */
#ifndef VALUES_H
#define VALUES_H

#include "columns.h"

/* An integer is its own id. Text and uuids are numbered as they are met. */
typedef struct {
    Oid kind; /* As from vertex_kind. */
    name_table names;
    uint64_t memory_budget;
} vertex_ids;

/* In these, `type` is one that vertex_kind knows. */
int64 read_integer(Datum value, Oid type);
uint64_t read_vertex(vertex_ids *ids, Datum value, Oid type);

/* An end point or a vertex of the result has the table's kind, or else is the text that spells it. */
uint64_t read_end_point(vertex_ids *ids, Datum value, Oid type);
Datum vertex_value(const vertex_ids *ids, uint64_t vertex, Oid type);

/* The type to which a column's look-ups cast their vertices. */
Oid key_type(const table_column *column);

/* An array of the column's key_type. It leaves out the vertices that the column could not hold. */
Datum key_array(const vertex_ids *ids, const table_column *column, const uint64_t *vertices, size_t count);

Datum make_array(Datum *values, size_t count, Oid type);

row_cost read_cost(NullableDatum cost, Oid type, uint32_t decimals);

/* A numeric of `units` times 10^-decimals. */
Datum distance_value(uint64_t units, uint32_t decimals);

Datum parse_numeric(const char *digits);

void raise_out_of_memory(void);
void raise_over_budget(const char *message);

#endif
