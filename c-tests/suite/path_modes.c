/* Path modes and selectors, against a search that tries every path. */
#include "answer.h"

#include <stdio.h>
#include <string.h>

enum { EDGES = 8, BOUND = 4 };
/* Parallel edges, a loop, and cycles of two and three. Edge i has the id i + 1. */
static const char graph[] = "s-a:1>m s-a:2>m m-a:1>m m-a:1>s m-a:2>t t-a:1>n n-a:1>m s-a:4>t";
static const char *edge_text(size_t edge) { return graph + 8 * edge; }

typedef struct {
    dsw_mode mode;
    dsw_path_mode path_mode;
    int either_way;
    uint64_t target;
    size_t count;
    walk found[MOST_WALKS];
} oracle;

static int is_legal(const walk *path, dsw_path_mode mode) {
    for (size_t j = 1; j <= path->length; j++) {
        for (size_t i = 0; i < j; i++) {
            int closes = mode == DSW_SIMPLE && i == 0 && j == path->length;
            if (mode == DSW_TRAIL && i > 0 && path->edges[i - 1] == path->edges[j - 1]) return 0;
            if (mode >= DSW_ACYCLIC && !closes && path->vertices[i] == path->vertices[j]) return 0;
        }
    }
    return 1;
}

static void try_every_path(oracle *o, const walk *path) {
    uint64_t at = path->vertices[path->length];
    if (at == o->target && is_legal(path, o->path_mode)) o->found[o->count++] = *path;
    for (size_t edge = 0; edge < EDGES && path->length < BOUND; edge++) {
        uint64_t from = edge_text(edge)[0], to = edge_text(edge)[6];
        if (at != from && !(o->either_way && at == to)) continue;
        walk longer = *path;
        longer.edges[longer.length++] = edge + 1;
        longer.vertices[longer.length] = at == from ? to : from;
        longer.distance += o->mode == DSW_CHEAPEST ? edge_text(edge)[4] - '0' : 1;
        try_every_path(o, &longer);
    }
}

/* How many paths lie at the `groups` least distances. */
static size_t in_groups(const oracle *o, uint64_t groups) {
    size_t total = 0;
    for (uint64_t distance = 0; distance <= 4 * BOUND && groups > 0; distance++) {
        size_t before = total;
        for (size_t i = 0; i < o->count; i++) total += o->found[i].distance == distance;
        groups -= total > before;
    }
    return total;
}

/* Crosses the path off the oracle's list, which must have none that is nearer. */
static void cross_off(oracle *o, const walk *path) {
    size_t place = o->count;
    for (size_t i = 0; i < o->count; i++) {
        const walk *other = &o->found[i];
        CHECK(other->distance >= path->distance);
        if (other->length == path->length && !memcmp(other->edges, path->edges, path->length * sizeof(uint64_t)))
            place = i;
    }
    CHECK(place < o->count);
    EQUAL(path->distance, o->found[place].distance);
    for (size_t i = 0; i <= path->length; i++) EQUAL(path->vertices[i], o->found[place].vertices[i]);
    o->found[place] = o->found[--o->count];
}

static void check_selector(oracle *o, uint64_t groups, uint64_t limit) {
    const walk empty = {.vertices = {'s'}};
    o->count = 0;
    try_every_path(o, &empty);
    uint64_t expected = in_groups(o, groups) < limit ? in_groups(o, groups) : limit;

    dsw_options *options = options_for(o->mode);
    OK(dsw_options_set_path_mode(options, o->path_mode, why));
    OK(dsw_options_set_groups(options, groups, why));
    OK(dsw_options_set_walks_per_pair(options, limit, why));
    OK(dsw_options_set_max_length(options, BOUND, why));
    const char target[] = {(char)o->target, '\0'};
    dsw_enum *walks = search(graph, o->either_way ? "(a|^a)*" : "a*", "s", target, options);
    EQUAL(count_of(walks), expected);
    for (walk path; read_walk(walks, &path); expected--) cross_off(o, &path);
    EQUAL(expected, 0);
    dsw_enum_free(walks);
    dsw_options_free(options);
}

static void every_selector_in_every_mode(void) {
    static const uint64_t selectors[][2] = {
        {1, DSW_NO_LIMIT}, {1, 1}, {DSW_NO_LIMIT, 3}, {2, DSW_NO_LIMIT}, {DSW_NO_LIMIT, DSW_NO_LIMIT},
    };
    static oracle o;
    for (int n = 0; n < 2 * 4 * 2 * 3; n++) {
        o.mode = n % 2;
        o.path_mode = n / 2 % 4;
        o.either_way = n / 8 % 2;
        o.target = "stn"[n / 16];
        for (size_t i = 0; i < COUNT(selectors); i++) {
            sprintf(check_context, "mode %d, path mode %d, either way %d, to %c, selector %d", (int)o.mode,
                    (int)o.path_mode, o.either_way, (int)o.target, (int)i);
            check_selector(&o, selectors[i][0], selectors[i][1]);
        }
    }
}

static void all_walks_round_a_cycle_stream_and_have_no_total(void) {
    dsw_options *options = dsw_options_new();
    OK(dsw_options_set_groups(options, DSW_NO_LIMIT, why));
    dsw_enum *walks = search("s-a>s", "a+", "s", "s", options);
    uint64_t count;
    TEXT(next_text(walks), "1");
    FAILS(DSW_ERR_INFINITE, "infinite", dsw_enum_count(walks, &count, why));
    TEXT(next_text(walks), "1 1");
    dsw_enum_free(walks);
    dsw_options_free(options);
}

static void bad_settings_change_nothing(void) {
    dsw_options *options = dsw_options_new();
    OK(dsw_options_set_path_mode(options, DSW_TRAIL, why));
    REFUSED("`mode`", dsw_options_set_path_mode(options, 4, why));
    REFUSED("`mode`", dsw_options_set_path_mode(options, -1, why));
    REFUSED("group", dsw_options_set_groups(options, 0, why));
    REFUSED("`options` is NULL", dsw_options_set_path_mode(NULL, DSW_WALK, why));
    REFUSED("`options` is NULL", dsw_options_set_groups(NULL, 1, why));
    TEXT(drain(search("s-a>s s-a>m m-a>s", "a{2,}", "s", "s", options)), "2 3");
    dsw_options_free(options);
}

int main(void) {
    RUN(every_selector_in_every_mode);
    RUN(all_walks_round_a_cycle_stream_and_have_no_total);
    RUN(bad_settings_change_nothing);
    return 0;
}
