#include "search.h"

#include "catalog/pg_type.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"

static int sql_state(dsw_status status) {
    switch (status) {
    case DSW_ERR_SYNTAX:
        return ERRCODE_SYNTAX_ERROR;
    case DSW_ERR_INVALID_ARGUMENT:
        return ERRCODE_INVALID_PARAMETER_VALUE;
    case DSW_ERR_LIMIT:
        return ERRCODE_PROGRAM_LIMIT_EXCEEDED;
    case DSW_ERR_OVERFLOW:
        return ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE;
    case DSW_ERR_UNSUPPORTED:
        return ERRCODE_FEATURE_NOT_SUPPORTED;
    case DSW_ERR_INTERNAL:
        return ERRCODE_INTERNAL_ERROR;
    default:
        return ERRCODE_DATA_EXCEPTION;
    }
}

/* Raises an error for a failure, except that a buffer which is too small is left to the caller. */
static dsw_status check(path_search *search, dsw_status status) {
    search->is_in_library = false;
    store_rethrow(&search->store);
    if (status >= 0 || status == DSW_ERR_BUFFER_TOO_SMALL) {
        return status;
    }
    if (status == DSW_ERR_OUT_OF_MEMORY) {
        raise_out_of_memory();
    }
    char utf8[EXPLANATION_ROOM];
    query_explain(status, search->error, utf8, sizeof utf8);
    const char *message = pg_any_to_server(utf8, (int)strlen(utf8), PG_UTF8);
    if (status == DSW_ERR_MEMORY_BUDGET) {
        raise_over_budget(message);
    }
    ereport(ERROR, errcode(sql_state(status)), errmsg("%s", message));
}

/* Every call that may run a callback goes through this. */
#define CALL(search, call) ((search)->is_in_library = true, check(search, call))

static void free_handles(void *context) {
    path_search *search = context;
    /* A backend that is terminated within a callback exits from there, with the handles still in use. */
    if (search->is_in_library) {
        return;
    }
    dsw_enum_free(search->walks);
    dsw_db_free(search->db);
    dsw_nfa_free(search->nfa);
    dsw_options_free(search->options);
    dsw_error_free(search->error);
    store_clear(&search->store);
}

typedef struct {
    uint64_t *vertices;
    size_t count; /* Or DSW_ALL_VERTICES. */
} end_points;

/* NULL is no vertex, so it finds no rows, as in a join. */
static end_points read_end_points(path_search *search, const end_argument *given) {
    vertex_ids *ids = &search->store.statements.ids;
    Oid type = search->given.vertex_type;
    if (given->value.isnull) {
        return (end_points){NULL, given->is_every_vertex ? DSW_ALL_VERTICES : 0};
    }
    if (!given->is_array) {
        end_points one = {palloc(sizeof *one.vertices), 1};
        one.vertices[0] = read_end_point(ids, given->value.value, type);
        return one;
    }
    ArrayType *array = DatumGetArrayTypeP(given->value.value);
    end_points ends = {palloc((size_t)ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array)) * sizeof(uint64_t)),
                       0};
    ArrayIterator items = array_create_iterator(array, 0, NULL);
    for (NullableDatum item; array_iterate(items, &item.value, &item.isnull);) {
        CHECK_FOR_INTERRUPTS();
        if (!item.isnull) {
            ends.vertices[ends.count++] = read_end_point(ids, item.value, type);
        }
    }
    return ends;
}

/* The library takes any id for a vertex, and would give it the empty path. That needs the id at both
 * ends, so it is enough to check the shorter list, and a pair of two ids needs no check. */
static void drop_unknown(table_store *store, end_points ends[2]) {
    end_points *shorter = &ends[ends[1].count < ends[0].count];
    bool is_pair = ends[0].count == 1 && ends[1].count == 1 && ends[0].vertices[0] != ends[1].vertices[0];
    if (!is_pair && shorter->count != DSW_ALL_VERTICES) {
        shorter->count = store_keep_known(store, shorter->vertices, shorter->count);
    }
}

static void prepare_query(path_search *search) {
    search->error = dsw_error_new();
    search->options = dsw_options_new();
    if (!search->error || !search->options) {
        raise_out_of_memory();
    }
    const char *complaint;
    dsw_status status = query_prepare(&search->given.query, &search->given.layout, search->options,
                                      &search->nfa, &complaint, search->error);
    if (complaint) {
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("%s", complaint));
    }
    check(search, status);
}

path_search *search_begin(FunctionCallInfo fcinfo, bool wants_paths) {
    path_search *search = palloc0(sizeof *search);
    search->cleanup = (MemoryContextCallback){.func = free_handles, .arg = search};
    MemoryContextRegisterResetCallback(CurrentMemoryContext, &search->cleanup);

    arguments *given = &search->given;
    arguments_read(given, fcinfo);
    given->query.walks_per_pair = wants_paths ? given->query.walks_per_pair : 0;
    prepare_query(search);
    store_begin(&search->store, given);
    Oid kind = search->store.statements.ids.kind;
    if (given->vertex_type != kind && given->vertex_type != TEXTOID) {
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("the end points have type %s, but the vertices of %s have type %s",
                       format_type_be(given->vertex_type), table_sql(given->edge_table),
                       format_type_be(kind)));
    }
    check(search, store_open(&search->store, search->options, &search->db, search->error));

    end_points ends[2];
    for (int side = 0; side < 2; side++) {
        ends[side] = read_end_points(search, &given->ends[side]);
    }
    drop_unknown(&search->store, ends);
    if (ends[0].count > 0 && ends[1].count > 0 && given->max_rows > 0) {
        CALL(search,
             dsw_enum_new_between(search->db, search->nfa, ends[0].vertices, ends[0].count, ends[1].vertices,
                                  ends[1].count, search->options, &search->walks, search->error));
    }
    return search;
}

static void make_room(path_search *search, size_t length) {
    if (search->edges) {
        pfree(search->edges);
    }
    search->capacity = 2 * length;
    search->edges = MemoryContextAlloc(search->store.statements.graph.memory,
                                       (2 * search->capacity + 1) * sizeof(uint64_t));
    search->vertices = search->edges + search->capacity;
}

bool search_next_path(path_search *search) {
    if (!search->walks) {
        return false;
    }
    if (!search->edges) {
        make_room(search, 8);
    }
    dsw_status status;
    while ((status = CALL(search, dsw_enum_next(search->walks, search->edges, search->capacity,
                                                &search->length, search->error))) ==
           DSW_ERR_BUFFER_TOO_SMALL) {
        make_room(search, search->length);
    }
    if (status == DSW_DONE) {
        return false;
    }
    size_t count;
    check(search,
          dsw_enum_vertices(search->walks, search->vertices, search->capacity + 1, &count, search->error));
    check(search,
          dsw_enum_pair(search->walks, &search->ends[0], &search->ends[1], &search->distance, search->error));
    return true;
}

bool search_next_pair(path_search *search) {
    return search->walks && CALL(search, dsw_enum_next_pair(search->walks, &search->ends[0], &search->ends[1],
                                                            &search->distance, search->error)) == DSW_OK;
}

char *search_count(path_search *search) {
    size_t size = 32;
    char *digits = strcpy(palloc(size), "0");
    while (search->walks && CALL(search, dsw_enum_count_decimal(search->walks, digits, size, &size,
                                                                search->error)) == DSW_ERR_BUFFER_TOO_SMALL) {
        digits = repalloc(digits, size);
    }
    return digits;
}
