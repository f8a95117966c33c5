/* A PostgreSQL extension that searches a table of edges in place:
 *
 *     SELECT * FROM dsw_paths('flights', '(AA|BA)+', 'BOS', 'HBA');
 *
 * This file has the SQL functions, which read one path or pair for each row. docs/postgres.md is the manual.
 */
#include "search.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/memutils.h"

#if PG_VERSION_NUM < 150000
#error dsw needs PostgreSQL 15 or later
#endif

PG_MODULE_MAGIC;

PGDLLEXPORT void _PG_init(void);

void _PG_init(void) {
    define_settings();
}

/* The columns of dsw_paths. dsw_distances has the first three. */
enum { OUT_SOURCE, OUT_TARGET, OUT_DISTANCE, OUT_EDGES, OUT_VERTICES, OUT_COUNT };

static Datum make_row(const path_search *search, TupleDesc description) {
    const vertex_ids *ids = &search->store.statements.ids;
    Oid type = search->given.vertex_type;
    uint32_t decimals = search->store.has_read_costs ? search->given.layout.cost_decimals : 0;
    Datum values[OUT_COUNT] = {
        [OUT_SOURCE] = vertex_value(ids, search->ends[0], type),
        [OUT_TARGET] = vertex_value(ids, search->ends[1], type),
        [OUT_DISTANCE] = distance_value(search->distance, decimals),
    };
    if (description->natts == OUT_COUNT) {
        Datum *items = palloc((search->length + 1) * sizeof *items);
        for (size_t i = 0; i < search->length; i++) {
            items[i] = Int64GetDatum(id_from_dsw(search->edges[i]));
        }
        values[OUT_EDGES] = make_array(items, search->length, INT8OID);
        for (size_t i = 0; i <= search->length; i++) {
            CHECK_FOR_INTERRUPTS();
            items[i] = vertex_value(ids, search->vertices[i], type);
        }
        values[OUT_VERTICES] = make_array(items, search->length + 1, type);
    }
    bool is_null[OUT_COUNT] = {0};
    return HeapTupleGetDatum(heap_form_tuple(description, values, is_null));
}

static Datum next_row(FunctionCallInfo fcinfo, bool wants_paths) {
    if (SRF_IS_FIRSTCALL()) {
        FuncCallContext *call = SRF_FIRSTCALL_INIT();
        MemoryContext outer = MemoryContextSwitchTo(call->multi_call_memory_ctx);
        if (get_call_result_type(fcinfo, NULL, &call->tuple_desc) != TYPEFUNC_COMPOSITE) {
            elog(ERROR, "the function must return rows");
        }
        BlessTupleDesc(call->tuple_desc);
        call->user_fctx = search_begin(fcinfo, wants_paths);
        MemoryContextSwitchTo(outer);
    }
    FuncCallContext *call = SRF_PERCALL_SETUP();
    path_search *search = call->user_fctx;
    if (call->call_cntr == search->given.max_rows ||
        !(wants_paths ? search_next_path(search) : search_next_pair(search))) {
        SRF_RETURN_DONE(call);
    }
    Datum row = make_row(search, call->tuple_desc);
    SRF_RETURN_NEXT(call, row);
}

PG_FUNCTION_INFO_V1(dsw_paths);

PGDLLEXPORT Datum dsw_paths(PG_FUNCTION_ARGS) {
    return next_row(fcinfo, true);
}

PG_FUNCTION_INFO_V1(dsw_distances);

PGDLLEXPORT Datum dsw_distances(PG_FUNCTION_ARGS) {
    return next_row(fcinfo, false);
}

PG_FUNCTION_INFO_V1(dsw_count);

PGDLLEXPORT Datum dsw_count(PG_FUNCTION_ARGS) {
    MemoryContext memory = AllocSetContextCreate(CurrentMemoryContext, "dsw count", ALLOCSET_DEFAULT_SIZES);
    MemoryContext outer = MemoryContextSwitchTo(memory);
    const char *digits = search_count(search_begin(fcinfo, true));
    MemoryContextSwitchTo(outer);
    Datum count = parse_numeric(digits);
    MemoryContextDelete(memory);
    return count;
}
