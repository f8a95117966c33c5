#include "values.h"

#include "catalog/pg_type.h"
#include "common/shortest_dec.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/numeric.h"
#include "utils/uuid.h"

void raise_out_of_memory(void) {
    ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory in a path search"));
}

void raise_over_budget(const char *message) {
    ereport(
        ERROR, errcode(ERRCODE_CONFIGURATION_LIMIT_EXCEEDED), errmsg("%s", message),
        errhint("Narrow the query, or raise the setting dsw.memory_budget or the argument memory_budget."));
}

int64 read_integer(Datum value, Oid type) {
    return type == INT2OID   ? DatumGetInt16(value)
           : type == INT4OID ? DatumGetInt32(value)
                             : DatumGetInt64(value);
}

static bool is_cancelled(void) {
    return (QueryCancelPending || ProcDiePending) && INTERRUPTS_CAN_BE_PROCESSED();
}

static uint64_t number_name(vertex_ids *ids, const void *name, size_t size) {
    uint32_t number;
    ids->names.gives_up = is_cancelled;
    if (!names_add(&ids->names, name, size, &number)) {
        CHECK_FOR_INTERRUPTS();
        raise_out_of_memory();
    }
    if (names_memory(&ids->names) > ids->memory_budget) {
        raise_over_budget("the vertices' ids would pass the memory budget");
    }
    return number;
}

uint64_t read_vertex(vertex_ids *ids, Datum value, Oid type) {
    if (ids->kind == INT8OID) {
        return id_to_dsw(read_integer(value, type));
    }
    if (ids->kind == UUIDOID) {
        return number_name(ids, DatumGetUUIDP(value)->data, UUID_LEN);
    }
    text *name = DatumGetTextPP(value);
    int size = (int)VARSIZE_ANY_EXHDR(name);
    /* The spaces that pad a char(n) are no part of its value. */
    size = type == BPCHAROID ? bpchartruelen(VARDATA_ANY(name), size) : size;
    return number_name(ids, VARDATA_ANY(name), (size_t)size);
}

uint64_t read_end_point(vertex_ids *ids, Datum value, Oid type) {
    if (type != ids->kind) {
        value = DirectFunctionCall1(ids->kind == INT8OID ? int8in : uuid_in,
                                    CStringGetDatum(TextDatumGetCString(value)));
    }
    return read_vertex(ids, value, ids->kind);
}

Datum vertex_value(const vertex_ids *ids, uint64_t vertex, Oid type) {
    Datum value = Int64GetDatum(id_from_dsw(vertex));
    if (ids->kind != INT8OID) {
        size_t size;
        const char *name = names_get(&ids->names, (uint32_t)vertex, &size);
        value = ids->kind == TEXTOID ? PointerGetDatum(cstring_to_text_with_len(name, (int)size))
                                     : PointerGetDatum(memcpy(palloc(size), name, size));
    }
    if (type == ids->kind) {
        return value;
    }
    return CStringGetTextDatum(
        DatumGetCString(DirectFunctionCall1(ids->kind == INT8OID ? int8out : uuid_out, value)));
}

Datum make_array(Datum *values, size_t count, Oid type) {
    int16 size;
    bool is_by_value;
    char alignment;
    get_typlenbyvalalign(type, &size, &is_by_value, &alignment);
    return PointerGetDatum(construct_array(values, (int)count, type, size, is_by_value, alignment));
}

/* With the column's own type on both sides of =, a scan can hash the array. */
Oid key_type(const table_column *column) {
    return column->type == VARCHAROID ? TEXTOID : column->type;
}

static bool to_key(const vertex_ids *ids, uint64_t vertex, Oid type, Datum *key) {
    int64 integer = id_from_dsw(vertex);
    switch (type) {
    case INT2OID:
        *key = Int16GetDatum((int16)integer);
        return integer == (int16)integer;
    case INT4OID:
        *key = Int32GetDatum((int32)integer);
        return integer == (int32)integer;
    case BPCHAROID: {
        size_t size;
        const char *name = names_get(&ids->names, (uint32_t)vertex, &size);
        *key = vertex_value(ids, vertex, TEXTOID);
        return size == 0 || name[size - 1] != ' ';
    }
    default:
        *key = vertex_value(ids, vertex, ids->kind);
        return true;
    }
}

Datum key_array(const vertex_ids *ids, const table_column *column, const uint64_t *vertices, size_t count) {
    Datum *keys = palloc(count * sizeof *keys);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        kept += to_key(ids, vertices[i], column->type, &keys[kept]);
    }
    return make_array(keys, kept, key_type(column));
}

Datum parse_numeric(const char *digits) {
    return DirectFunctionCall3(numeric_in, CStringGetDatum(digits), ObjectIdGetDatum(InvalidOid),
                               Int32GetDatum(-1));
}

static int compare_numeric(Datum value, int64 integer) {
    return DatumGetInt32(DirectFunctionCall2(numeric_cmp, value, NumericGetDatum(int64_to_numeric(integer))));
}

/* A double has too few digits, so this rounds in decimal. */
static row_cost cost_from_numeric(Datum cost, uint32_t decimals) {
    if (numeric_is_nan(DatumGetNumeric(cost))) {
        return (row_cost){COST_NOT_A_NUMBER, 0};
    }
    int sign = compare_numeric(cost, 0);
    int64 scale = (int64)cost_scale(decimals);
    if (sign < 0 || compare_numeric(cost, PG_INT64_MAX / scale) > 0) {
        return (row_cost){sign < 0 ? COST_NEGATIVE : COST_TOO_LARGE, 0};
    }
    Datum scaled = DirectFunctionCall2(numeric_mul, cost, NumericGetDatum(int64_to_numeric(scale)));
    int64 units = DatumGetInt64(DirectFunctionCall1(numeric_int8, scaled));
    return (row_cost){units == 0 && sign > 0 ? COST_TOO_SMALL : COST_OK, (uint64_t)units};
}

row_cost read_cost(NullableDatum cost, Oid type, uint32_t decimals) {
    if (cost.isnull) {
        return (row_cost){COST_NULL, 0};
    }
    switch (type) {
    case NUMERICOID:
        return cost_from_numeric(cost.value, decimals);
    case FLOAT8OID:
        return cost_from_double(DatumGetFloat8(cost.value), decimals);
    case FLOAT4OID: {
        /* A real counts as it prints. Widened, 1234.56 would be 1234.560059. */
        char digits[FLOAT_SHORTEST_DECIMAL_LEN];
        float_to_shortest_decimal_buf(DatumGetFloat4(cost.value), digits);
        return cost_from_double(strtod(digits, NULL), decimals);
    }
    default:
        return cost_from_integer(read_integer(cost.value, type), decimals);
    }
}

Datum distance_value(uint64_t units, uint32_t decimals) {
    for (; decimals > 0 && units % 10 == 0; decimals--) {
        units /= 10;
    }
    if (decimals == 0 && units <= PG_INT64_MAX) {
        return NumericGetDatum(int64_to_numeric((int64)units));
    }
    return parse_numeric(psprintf(UINT64_FORMAT "e-%u", (uint64)units, decimals));
}
