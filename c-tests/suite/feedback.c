/* What a query tells its host besides the walks: the walk in hand, unknown labels, and progress. */
#include "answer.h"

static void check_in_hand(dsw_enum *walks, const walk *expected) {
    walk found = *expected;
    size_t count;
    OK(dsw_enum_vertices(walks, found.vertices, LONGEST + 1, &count, why));
    EQUAL(count, expected->length + 1);
    OK(dsw_enum_multiplicity(walks, &found.multiplicity, why));
    OK(dsw_enum_pair(walks, &found.source, &found.target, &found.distance, why));
    check_same_walk(&found, expected);
}

/* A batch ends because it has no row left, or too few edges, or because the answer does. */
static void check_after_each_batch(const scenario *s) {
    enum { ROWS = 7 };
    uint64_t edges[ROWS * LONGEST];
    size_t offsets[ROWS + 1], count;
    for (size_t room = LONGEST; room <= COUNT(edges); room *= ROWS) {
        dsw_enum *walks = start(s);
        size_t read = 0;
        while (MORE(dsw_enum_next_batch(walks, edges, room, offsets, ROWS, NULL, NULL, NULL, NULL, NULL, &count, why))) {
            read += count;
            check_in_hand(walks, &s->walks[read - 1]);
        }
        EQUAL(read, s->count);
        dsw_enum_free(walks);
    }
}

static void the_last_walk_of_a_batch_is_in_hand(void) { for_each_scenario(check_after_each_batch); }

static int32_t always(void *context, uint64_t edge, uint64_t from, uint64_t to) {
    (void)context, (void)edge, (void)from, (void)to;
    return 1;
}

static void unknown_labels_are_listed_once(void) {
    dsw_options *options = dsw_options_new();
    OK(dsw_options_set_predicate(options, "large", always, NULL, NULL, why));
    dsw_enum *walks = search(BANK, "h|typo|large|[s&!typo]", "A", "C", options);
    char name[5];
    size_t size;
    FAILS(DSW_ERR_BUFFER_TOO_SMALL, "5", dsw_enum_unknown_label(walks, 0, name, 4, &size, why));
    FAILS(DSW_ERR_BUFFER_TOO_SMALL, "5", dsw_enum_unknown_label(walks, 0, NULL, 0, &size, why));
    EQUAL(size, 5);
    OK(dsw_enum_unknown_label(walks, 0, name, size, &size, why));
    TEXT(name, "typo");
    DONE(dsw_enum_unknown_label(walks, 1, name, 5, &size, why));
    DONE(dsw_enum_unknown_label(walks, SIZE_MAX, name, 5, &size, why));
    REFUSED("`walks` is NULL", dsw_enum_unknown_label(NULL, 0, name, 5, &size, why));
    REFUSED("`text` is NULL", dsw_enum_unknown_label(walks, 0, NULL, 5, &size, why));
    REFUSED("`size` is NULL", dsw_enum_unknown_label(walks, 0, name, 5, NULL, why));
    TEXT(drain(walks), "1");
    dsw_options_free(options);

    walks = search(BANK, BANK_QUERY, "A", "B", NULL);
    DONE(dsw_enum_unknown_label(walks, 0, name, 5, &size, why));
    dsw_enum_free(walks);
}

typedef struct {
    int stops, released;
    uint64_t work;
} watcher;

static int32_t watch(void *context, uint64_t work) {
    watcher *w = context;
    CHECK(work >= w->work);
    w->work = work;
    return w->stops;
}

static void release(void *context) { ((watcher *)context)->released++; }

static void progress_stops_a_query_and_loses_nothing(void) {
    enum { STEPS = 60 };
    watcher w = {0, 0, 0};
    dsw_options *options = dsw_options_new();
    OK(dsw_options_set_progress(options, watch, &w, release, why));
    dsw_enum *walks = climb(STEPS, 2, "a+", options);
    dsw_options_free(options);
    w.stops = 1;
    uint64_t edges[STEPS], read = 0;
    size_t length;
    for (int stops = 0; stops < 3;) {
        dsw_status status = dsw_enum_next(walks, edges, STEPS, &length, why);
        if (status == DSW_ERR_CANCELLED) {
            stops++;
            continue;
        }
        OK(status);
        /* The bits of a walk's number choose between the two edges of each step. */
        for (size_t i = 0; i < STEPS; i++) EQUAL(edges[i], 2 * i + (read >> i & 1));
        CHECK(++read < 10000000);
    }
    CHECK(w.work > 0 && w.released == 0);
    dsw_enum_free(walks);
    EQUAL(w.released, 1);
}

static void a_refused_progress_callback_is_released(void) {
    watcher w = {0, 0, 0};
    dsw_options *options = dsw_options_new();
    REFUSED("`callback` is NULL", dsw_options_set_progress(options, NULL, &w, release, why));
    REFUSED("`options` is NULL", dsw_options_set_progress(NULL, watch, &w, release, why));
    EQUAL(w.released, 2);
    dsw_options_free(options);
}

int main(void) {
    RUN(the_last_walk_of_a_batch_is_in_hand);
    RUN(unknown_labels_are_listed_once);
    RUN(progress_stops_a_query_and_loses_nothing);
    RUN(a_refused_progress_callback_is_released);
    return 0;
}
