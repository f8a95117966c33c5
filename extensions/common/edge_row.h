/* How a row of an edge table becomes the edges that the library asked for. */
#ifndef EDGE_ROW_H
#define EDGE_ROW_H

#include <dsw.h>

#include "labels.h"

enum { DEFAULT_COST_DECIMALS = 6, MAX_COST_DECIMALS = 18 };

/* Where a graph is kept. The fields are named after the SQL functions' arguments. */
typedef struct {
    const char *source_column, *target_column, *label_column, *id_column, *cost_column;
    const char *reverse_cost_column; /* NULL: there is none. */
    const char *label_separator;     /* NULL: a value is one label. */
    const char *vertex_id_column, *vertex_label_column;
    uint32_t cost_decimals;
    bool undirected;
} graph_layout;

typedef enum {
    COST_OK,
    COST_NULL,
    COST_NEGATIVE,
    COST_NOT_A_NUMBER,
    COST_TOO_LARGE,
    COST_TOO_SMALL
} cost_state;

typedef struct {
    cost_state state;
    uint64_t units; /* Of 10^-cost_decimals. */
} row_cost;

typedef struct {
    uint64_t id;
    uint64_t ends[2];  /* The source and the target. */
    row_cost costs[2]; /* The cost and the reverse cost. All zeros where they are not read. */
} edge_row;

/* The library's ids are unsigned. Moving the range, unlike a cast, keeps negative ids first in its order. */
static inline uint64_t id_to_dsw(int64_t id) {
    return (uint64_t)id ^ (UINT64_C(1) << 63);
}

static inline int64_t id_from_dsw(uint64_t id) {
    return (int64_t)(id ^ (UINT64_C(1) << 63));
}

/* Whether a row may also lead from its target to its source. A request must then look in both columns. */
static inline bool is_two_way(const graph_layout *layout) {
    return layout->undirected || layout->reverse_cost_column;
}

/* With a reverse cost, the signs say which ways are open, so even shortest paths read the costs. */
static inline bool reads_costs(const graph_layout *layout, uint32_t flags) {
    return (flags & DSW_WANT_COSTS) || layout->reverse_cost_column;
}

/* How many units make a cost of 1. */
uint64_t cost_scale(uint32_t decimals);

row_cost cost_from_integer(int64_t cost, uint32_t decimals);
row_cost cost_from_double(double cost, uint32_t decimals);

/* NULL if the row's costs will do. Otherwise, the words that follow "the cost of edge 7". */
const char *edge_row_fault(const edge_row *row, const graph_layout *layout, uint32_t flags);

/* Hands over the row as an edge that leaves or enters, as `direction` says, its end ends[side]. */
dsw_status edge_row_add(const edge_row *row, const graph_layout *layout, const label_set *labels, int side,
                        dsw_direction direction, dsw_edge_sink *sink);

#endif
