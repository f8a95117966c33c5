#include "store.h"

#include "catalog/pg_type.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "../common/host.h"
#include "indexes.h"

enum { CALLBACK_FAILED = -1 };

/* The most end points in one statement. The planner cannot be interrupted while it weighs an array. */
enum { MAX_KEYS = 4096 };

/* The arguments of a callback. Each uses some of them. */
typedef struct {
    table_store *store;
    const uint64_t *vertices;
    size_t vertex_count;
    const uint32_t *labels;
    size_t label_count;
    dsw_direction direction;
    uint32_t flags;
    const char *name;
    void *out;
    column_role key;     /* The column that is being looked in. */
    bool label_is_array; /* Of the label column that is being read. */
    dsw_status status;   /* The sink's. */
} request;

static void process_interrupts(request *asked) {
    (void)asked;
    CHECK_FOR_INTERRUPTS();
}

static int32_t guarded(void (*work)(request *), request *asked) {
    table_store *store = asked->store;
    if (store->has_caught_error) {
        return CALLBACK_FAILED;
    }
    MemoryContext outer = CurrentMemoryContext;
    PG_TRY();
    {
        MemoryContextSwitchTo(store->request_memory);
        work(asked);
        /* A sink may poll for interrupts, in the middle of another request. */
        if (work != process_interrupts) {
            MemoryContextReset(store->request_memory);
        }
    }
    PG_CATCH();
    {
        store->has_caught_error = true;
    }
    PG_END_TRY();
    MemoryContextSwitchTo(outer);
    return store->has_caught_error ? CALLBACK_FAILED : asked->status;
}

void store_rethrow(const table_store *store) {
    if (store->has_caught_error) {
        PG_RE_THROW();
    }
}

static const graph_layout *layout_of(const table_store *store) {
    return &store->statements.graph.given->layout;
}

static Oid type_of(table_store *store, column_role role) {
    return column_of(&store->statements.graph, role)->type;
}

static uint64_t vertex_of(table_store *store, const NullableDatum *row, column_role role) {
    return read_vertex(&store->statements.ids, row[role].value, type_of(store, role));
}

static column_role last_key(const table_store *store) {
    return OidIsValid(store->statements.graph.given->vertex_table) ? VERTEX_ID : TARGET;
}

static uint64_t unindexed_rows(table_store *store, column_role key) {
    if (!store->has_checked_index[key]) {
        store->unindexed_rows[key] = check_index(column_of(&store->statements.graph, key));
        store->has_checked_index[key] = true;
    }
    return store->unindexed_rows[key];
}

static void set_frontier(table_store *store, const uint64_t *vertices, size_t count) {
    if (!frontier_set(&store->asked, vertices, count)) {
        raise_out_of_memory();
    }
}

/* Notes what the sink returned, and says whether to read on. The sink may have polled for interrupts. */
static bool note_status(request *asked, dsw_status status) {
    store_rethrow(asked->store);
    asked->status = status;
    return status == DSW_OK;
}

static void note_label(table_store *store, Datum value) {
    text *label = DatumGetTextPP(value);
    labels_note(&store->labels, VARDATA_ANY(label), VARSIZE_ANY_EXHDR(label),
                layout_of(store)->label_separator);
}

static void read_labels(const request *asked, NullableDatum labels) {
    asked->store->labels.carried_count = 0;
    if (labels.isnull) {
        return;
    }
    if (!asked->label_is_array) {
        note_label(asked->store, labels.value);
        return;
    }
    ArrayIterator items = array_create_iterator(DatumGetArrayTypeP(labels.value), 0, NULL);
    for (NullableDatum item; array_iterate(items, &item.value, &item.isnull);) {
        CHECK_FOR_INTERRUPTS();
        if (!item.isnull) {
            note_label(asked->store, item.value);
        }
    }
}

static void number_label(request *asked) {
    const char *name = pg_any_to_server(asked->name, (int)strlen(asked->name), PG_UTF8);
    if (!labels_add(&asked->store->labels, name, asked->out)) {
        raise_out_of_memory();
    }
}

static int32_t find_label(void *store, const char *name, uint32_t *label) {
    return guarded(number_label, &(request){store, .name = name, .out = label}) ? CALLBACK_FAILED : 1;
}

static bool add_edge(void *context, const NullableDatum *values) {
    request *asked = context;
    table_store *store = asked->store;
    const graph_layout *layout = layout_of(store);
    read_labels(asked, values[LABEL]);
    /* NULL joins with nothing, so a row that lacks an end is no edge. */
    if (values[SOURCE].isnull || values[TARGET].isnull ||
        (store->labels.carried_count == 0 && !(asked->flags & DSW_WANT_ALL_EDGES))) {
        return true;
    }
    if (values[EDGE_ID].isnull) {
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                errmsg("an edge has NULL for its id, in column \"%s\"", layout->id_column));
    }
    int64 id = read_integer(values[EDGE_ID].value, type_of(store, EDGE_ID));
    edge_row row = {.id = id_to_dsw(id)};
    row.ends[0] = vertex_of(store, values, SOURCE);
    row.ends[1] = vertex_of(store, values, TARGET);
    int cost_count = layout->reverse_cost_column ? 2 : reads_costs(layout, asked->flags);
    for (int way = 0; way < cost_count; way++) {
        row.costs[way] = read_cost(values[COST + way], type_of(store, COST + way), layout->cost_decimals);
    }
    const char *fault = edge_row_fault(&row, layout, asked->flags);
    if (fault) {
        ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
                errmsg("the cost of edge " INT64_FORMAT " %s", id, fault));
    }
    return note_status(asked,
                       edge_row_add(&row, layout, &store->labels, asked->key, asked->direction, asked->out));
}

static Datum label_array(const request *asked) {
    Datum *names = palloc(asked->label_count * sizeof *names);
    for (size_t i = 0; i < asked->label_count; i++) {
        size_t size;
        const char *name = names_get(&asked->store->labels.names, asked->labels[i], &size);
        names[i] = PointerGetDatum(cstring_to_text_with_len(name, (int)size));
    }
    return make_array(names, asked->label_count, TEXTOID);
}

static void select_edges(request *asked) {
    table_store *store = asked->store;
    const graph_layout *layout = layout_of(store);
    selection wanted = {.columns = ROLE_BIT(SOURCE) | ROLE_BIT(TARGET) | ROLE_BIT(EDGE_ID),
                        .vertices = asked->vertices,
                        .vertex_count = asked->vertex_count};
    wanted.columns |= reads_costs(layout, asked->flags) ? ROLE_BIT(COST) : 0;
    wanted.columns |= layout->reverse_cost_column ? ROLE_BIT(REVERSE_COST) : 0;
    if (asked->label_count > 0) {
        wanted.columns |= ROLE_BIT(LABEL);
        asked->label_is_array = type_is_array(type_of(store, LABEL));
        wanted.labels =
            (asked->flags & DSW_WANT_ALL_EDGES) || layout->label_separator ? 0 : label_array(asked);
    }
    store->has_read_costs |= (asked->flags & DSW_WANT_COSTS) != 0;
    for (column_role key = SOURCE; key <= TARGET && asked->status == DSW_OK; key++) {
        if ((dsw_direction)key != asked->direction && !is_two_way(layout)) {
            continue;
        }
        unindexed_rows(store, key);
        wanted.key = asked->key = key;
        select_rows(&store->statements, &wanted, add_edge, asked);
    }
}

static int32_t read_edges(void *store, const uint64_t *vertices, size_t vertex_count, dsw_direction direction,
                          const uint32_t *labels, size_t label_count, uint32_t flags, dsw_edge_sink *sink) {
    return guarded(select_edges, &(request){store, vertices, vertex_count, labels, label_count, direction,
                                            flags, .out = sink});
}

/* Steers a search from both ends away from a column that has no index. */
static void weigh_request(request *asked) {
    bool reads_both_columns = is_two_way(layout_of(asked->store));
    *(uint64_t *)asked->out =
        asked->vertex_count + (reads_both_columns ? 0 : unindexed_rows(asked->store, asked->direction));
}

static int32_t estimate_edges(void *store, const uint64_t *vertices, size_t vertex_count,
                              dsw_direction direction, const uint32_t *labels, size_t label_count,
                              uint32_t flags, uint64_t *estimate) {
    return guarded(weigh_request, &(request){store, vertices, vertex_count, labels, label_count, direction,
                                             flags, .out = estimate});
}

static bool mark_labels(void *context, const NullableDatum *row) {
    request *asked = context;
    const frontier_entry *entry =
        frontier_find(&asked->store->asked, vertex_of(asked->store, row, VERTEX_ID));
    if (entry) {
        read_labels(asked, row[VERTEX_LABEL]);
        labels_mark(&asked->store->labels, asked->labels, asked->label_count,
                    (uint8_t *)asked->out + entry->place * asked->label_count);
    }
    return true;
}

static void select_vertex_labels(request *asked) {
    table_store *store = asked->store;
    if (last_key(store) != VERTEX_ID) {
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("the query tests the labels of vertices, so give vertex_table"));
    }
    unindexed_rows(store, VERTEX_ID);
    asked->label_is_array = type_is_array(type_of(store, VERTEX_LABEL));
    set_frontier(store, asked->vertices, asked->vertex_count);
    selection wanted = {ROLE_BIT(VERTEX_ID) | ROLE_BIT(VERTEX_LABEL), VERTEX_ID, asked->vertices,
                        asked->vertex_count, 0};
    select_rows(&store->statements, &wanted, mark_labels, asked);
}

static int32_t read_vertex_labels(void *store, const uint64_t *vertices, size_t vertex_count,
                                  const uint32_t *labels, size_t label_count, uint8_t *carries) {
    return guarded(select_vertex_labels,
                   &(request){store, vertices, vertex_count, labels, label_count, .out = carries});
}

static bool add_vertex(void *context, const NullableDatum *row) {
    request *asked = context;
    if (row[asked->key].isnull) {
        return true;
    }
    uint64_t vertex = vertex_of(asked->store, row, asked->key);
    return note_status(asked, dsw_vertex_sink_add(asked->out, &vertex, 1, NULL));
}

/* The vertices are the ends of the edges, and the ids in the vertex table. */
static void select_vertices(request *asked) {
    for (asked->key = SOURCE; asked->key <= last_key(asked->store) && asked->status == DSW_OK; asked->key++) {
        selection wanted = {.columns = ROLE_BIT(asked->key), .key = asked->key};
        select_rows(&asked->store->statements, &wanted, add_vertex, asked);
    }
}

static int32_t list_vertices(void *store, dsw_vertex_sink *sink) {
    return guarded(select_vertices, &(request){store, .out = sink});
}

static int32_t check_for_interrupts(void *store, uint64_t work) {
    (void)work;
    return guarded(process_interrupts, &(request){.store = store});
}

/* `out` has a flag for each vertex that was asked for, and `vertex_count` says how many are still unset. */
static bool mark_known(void *context, const NullableDatum *row) {
    request *asked = context;
    const frontier_entry *entry =
        frontier_find(&asked->store->asked, vertex_of(asked->store, row, asked->key));
    bool *is_known = asked->out;
    if (entry && !is_known[entry->place]) {
        is_known[entry->place] = true;
        asked->vertex_count--;
    }
    return asked->vertex_count > 0;
}

/* Moves those of up to MAX_KEYS vertices that the column has to the front, and returns how many they are. */
static size_t sift_known(table_store *store, column_role key, uint64_t *vertices, size_t count) {
    bool is_known[MAX_KEYS] = {0};
    set_frontier(store, vertices, count);
    selection wanted = {ROLE_BIT(key), key, vertices, count, 0};
    select_rows(&store->statements, &wanted, mark_known,
                &(request){store, .vertex_count = count, .out = is_known, .key = key});
    size_t known = 0;
    for (size_t i = 0; i < count; i++) {
        if (is_known[i]) {
            uint64_t vertex = vertices[i];
            vertices[i] = vertices[known];
            vertices[known++] = vertex;
        }
    }
    return known;
}

size_t store_keep_known(table_store *store, uint64_t *vertices, size_t count) {
    size_t kept = 0;
    for (size_t done = 0; done < count; done += MAX_KEYS) {
        size_t piece = Min(count - done, (size_t)MAX_KEYS), known = 0;
        for (column_role key = SOURCE; key <= last_key(store) && known < piece; key++) {
            known += sift_known(store, key, vertices + done + known, piece - known);
        }
        memmove(vertices + kept, vertices + done, known * sizeof *vertices);
        kept += known;
    }
    return kept;
}

void store_begin(table_store *store, const arguments *given) {
    statement_set *set = &store->statements;
    set->graph.given = given;
    set->graph.memory = CurrentMemoryContext;
    set->row_memory = AllocSetContextCreate(CurrentMemoryContext, "dsw row", ALLOCSET_DEFAULT_SIZES);
    store->request_memory =
        AllocSetContextCreate(CurrentMemoryContext, "dsw request", ALLOCSET_DEFAULT_SIZES);
    /* Even a search that reads no row reports these columns if they are missing. */
    column_of(&set->graph, EDGE_ID);
    for (column_role key = SOURCE; key <= last_key(store); key++) {
        column_of(&set->graph, key);
    }
    set->ids.kind = vertex_kind(type_of(store, SOURCE));
    set->ids.memory_budget = given->query.memory_budget;
}

dsw_status store_open(table_store *store, dsw_options *options, dsw_db **db, dsw_error *error) {
    static const host_callbacks CALLBACKS = {find_label,    read_edges,         estimate_edges,
                                             list_vertices, read_vertex_labels, check_for_interrupts};
    return host_open(&CALLBACKS, store, options, db, error);
}

void store_clear(table_store *store) {
    statements_clear(&store->statements);
    names_clear(&store->statements.ids.names);
    labels_clear(&store->labels);
    frontier_clear(&store->asked);
}
