#include "edge_row.h"

#include <math.h>

uint64_t cost_scale(uint32_t decimals) {
    uint64_t scale = 1;
    while (decimals-- > 0) {
        scale *= 10;
    }
    return scale;
}

row_cost cost_from_integer(int64_t cost, uint32_t decimals) {
    uint64_t scale = cost_scale(decimals);
    if (cost < 0 || (uint64_t)cost > UINT64_MAX / scale) {
        return (row_cost){cost < 0 ? COST_NEGATIVE : COST_TOO_LARGE, 0};
    }
    return (row_cost){COST_OK, (uint64_t)cost * scale};
}

row_cost cost_from_double(double cost, uint32_t decimals) {
    uint64_t units;
    if (dsw_scale_costs(1, NULL, &cost, decimals, &units, NULL) == DSW_OK) {
        return (row_cost){COST_OK, units};
    }
    if (isnan(cost)) {
        return (row_cost){COST_NOT_A_NUMBER, 0};
    }
    return (row_cost){cost < 0 ? COST_NEGATIVE : cost < 1 ? COST_TOO_SMALL : COST_TOO_LARGE, 0};
}

/* As in pgRouting, a negative cost beside a reverse cost closes that way. So does NULL. */
static bool is_closed(row_cost cost) {
    return cost.state == COST_NULL || cost.state == COST_NEGATIVE;
}

const char *edge_row_fault(const edge_row *row, const graph_layout *layout, uint32_t flags) {
    static const char *const FAULTS[] = {
        [COST_NULL] = "is NULL",
        [COST_NEGATIVE] = "is negative",
        [COST_NOT_A_NUMBER] = "is not a number",
        [COST_TOO_LARGE] = "is infinite, or too large for this many cost_decimals",
        [COST_TOO_SMALL] = "would round to zero; give more cost_decimals",
    };
    for (int way = 0; way < 2; way++) {
        row_cost cost = row->costs[way];
        bool matters = (flags & DSW_WANT_COSTS) || cost.state == COST_NOT_A_NUMBER;
        if (cost.state != COST_OK && matters && !(layout->reverse_cost_column && is_closed(cost))) {
            return FAULTS[cost.state];
        }
    }
    return NULL;
}

dsw_status edge_row_add(const edge_row *row, const graph_layout *layout, const label_set *labels, int side,
                        dsw_direction direction, dsw_edge_sink *sink) {
    int way = side != direction; /* 1: from the row's target to its source. */
    bool is_loop = row->ends[0] == row->ends[1];
    if (way == 1 && is_loop) {
        return DSW_OK; /* The look-up in the other column finds it too. */
    }
    row_cost cost = row->costs[layout->reverse_cost_column ? way : 0];
    if (layout->reverse_cost_column && (layout->undirected || is_loop)) {
        /* Either cost serves for either way, so the lesser counts. */
        row_cost other = row->costs[!way];
        cost = is_closed(cost) || (!is_closed(other) && other.units < cost.units) ? other : cost;
    }
    if (is_closed(cost)) {
        return DSW_OK;
    }
    size_t offsets[2] = {0, labels->carried_count};
    return dsw_edge_sink_add(sink, 1, &row->id, &row->ends[way], &row->ends[!way], offsets, labels->carried,
                             &cost.units, NULL);
}
