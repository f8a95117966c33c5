/* Cancellation, timeouts, memory budgets and statistics. */
#define _XOPEN_SOURCE 700
#include "fixtures.h"

#include <pthread.h>
#include <signal.h>
#include <sys/time.h>
#include <time.h>

static dsw_cancel_token *token;

static dsw_options *cancellable(void) {
    dsw_options *options = dsw_options_new();
    token = dsw_cancel_token_new();
    OK(dsw_options_set_cancel_token(options, token, why));
    return options;
}

/* Reads 2^60 walks, so only an error ends it. */
static dsw_status read_for_ever(const dsw_options *options) {
    dsw_db *db = ladder(60, 2);
    dsw_nfa *nfa = parsed("a+");
    dsw_enum *walks;
    uint64_t edges[60];
    size_t length;
    dsw_status status = dsw_enum_new(db, nfa, 0, 60, options, &walks, why);
    while (status == DSW_OK) status = dsw_enum_next(walks, edges, 60, &length, why);
    dsw_enum_free(walks);
    dsw_nfa_free(nfa);
    dsw_db_free(db);
    return status;
}

static void a_cancelled_query_never_says_that_it_finished(void) {
    dsw_options *options = cancellable();
    dsw_db *db = db_of(BANK);
    dsw_nfa *nfa = parsed(BANK_QUERY);
    dsw_enum *walks, *other;
    uint64_t edges[3];
    size_t length;
    OK(try_search(db, nfa, "A", "B", options, &walks));
    TEXT(next_text(walks), "2 3 7");
    dsw_cancel_token_fire(token);
    for (int i = 0; i < 5; i++) FAILS(DSW_ERR_CANCELLED, "cancelled", dsw_enum_next(walks, edges, 3, &length, why));
    FAILS(DSW_ERR_CANCELLED, "cancelled", dsw_enum_count(walks, edges, why));
    FAILS(DSW_ERR_CANCELLED, "cancelled", try_search(db, nfa, "A", "B", options, &other));

    OK(try_search(db, nfa, "A", "B", NULL, &other));
    TEXT(drain(other), BANK_WALKS);
    dsw_cancel_token_reset(token);
    dsw_cancel_token_free(token);
    dsw_options_free(options);
    TEXT(drain(walks), "2 4 8, 1 5 8, 1 6 8");
    dsw_nfa_free(nfa);
    dsw_db_free(db);
}

static int32_t count_then_fire(void *calls, uint64_t vertex) {
    (void)vertex;
    if (++*(int *)calls == 100) dsw_cancel_token_fire(token);
    return 1;
}

static void a_search_stops_part_of_the_way(void) {
    enum { STEPS = 100000 };
    dsw_options *options = cancellable();
    dsw_db *db = ladder(STEPS, 1);
    dsw_nfa *nfa = parsed("a+");
    dsw_enum *walks;
    int calls = 0;
    OK(dsw_options_set_vertex_filter(options, count_then_fire, &calls, NULL, why));
    FAILS(DSW_ERR_CANCELLED, "cancelled", dsw_enum_new(db, nfa, 0, STEPS, options, &walks, why));
    CHECK(calls < STEPS / 4);
    dsw_db_free(db);
    dsw_nfa_free(nfa);
    dsw_options_free(options);
    dsw_cancel_token_free(token);
}

#ifndef _WIN32
static void fire_on_signal(int number) {
    (void)number;
    dsw_cancel_token_fire(token);
}

static void a_signal_handler_cancels(void) {
    dsw_options *options = cancellable();
    const struct itimerval soon = {{0, 0}, {0, 50000}};
    CHECK(signal(SIGALRM, fire_on_signal) != SIG_ERR);
    EQUAL(setitimer(ITIMER_REAL, &soon, NULL), 0);
    FAILS(DSW_ERR_CANCELLED, "cancelled", read_for_ever(options));
    dsw_options_free(options);
    dsw_cancel_token_free(token);
}
#endif

static void *fire_soon(void *unused) {
    const struct timespec pause = {0, 20000000};
    nanosleep(&pause, NULL);
    dsw_cancel_token_fire(token);
    return unused;
}

static void another_thread_cancels(void) {
    dsw_options *options = cancellable();
    pthread_t thread;
    EQUAL(pthread_create(&thread, NULL, fire_soon, NULL), 0);
    FAILS(DSW_ERR_CANCELLED, "cancelled", read_for_ever(options));
    EQUAL(pthread_join(thread, NULL), 0);
    dsw_cancel_token_free(token);
    dsw_options_free(options);
}

static void a_timeout_ends_an_endless_query(void) {
    dsw_options *options = dsw_options_new();
    OK(dsw_options_set_timeout_us(options, 20000, why));
    FAILS(DSW_ERR_TIMEOUT, "timed out", read_for_ever(options));
    OK(dsw_options_set_timeout_us(options, 3600000000u, why));
    TEXT(drain(search(BANK, BANK_QUERY, "A", "B", options)), BANK_WALKS);
    dsw_options_free(options);
}

static void a_budget_bounds_the_peak(void) {
    enum { STEPS = 5000 };
    dsw_options *options = dsw_options_new();
    dsw_db *db = ladder(STEPS, 2);
    dsw_nfa *nfa = parsed("a+");
    dsw_enum *walks;
    OK(dsw_enum_new(db, nfa, 0, STEPS, options, &walks, why));
    uint64_t peak = stat_of(walks, DSW_STAT_PEAK_BYTES);
    CHECK(peak > STEPS);
    dsw_enum_free(walks);

    OK(dsw_options_set_memory_budget(options, STEPS, why));
    FAILS(DSW_ERR_MEMORY_BUDGET, "budget is 5000", dsw_enum_new(db, nfa, 0, STEPS, options, &walks, why));
    OK(dsw_options_set_memory_budget(options, peak, why));
    OK(dsw_enum_new(db, nfa, 0, STEPS, options, &walks, why));
    CHECK(stat_of(walks, DSW_STAT_PEAK_BYTES) <= peak);
    dsw_enum_free(walks);
    dsw_db_free(db);
    dsw_nfa_free(nfa);
    dsw_options_free(options);
}

/* Any two steps that are 20 apart may be the matching pair, so counting meets 2^20 sets of states. */
static void a_hard_count_is_refused_and_the_walks_still_come(void) {
    dsw_db_builder *builder = dsw_db_builder_new();
    uint32_t labels[2];
    OK(dsw_db_builder_label(builder, "a", &labels[0], why));
    OK(dsw_db_builder_label(builder, "b", &labels[1], why));
    for (uint64_t edge = 0; edge < 120; edge++) {
        OK(dsw_db_builder_add_edge(builder, edge, edge / 2, edge / 2 + 1, &labels[edge % 2], 1, why));
    }
    dsw_db *db = built(builder);
    dsw_nfa *nfa = parsed(".*/a/.{19}/a/.*");
    dsw_options *options = dsw_options_new();
    dsw_enum *walks;
    uint64_t count, edges[60];
    size_t length;
    OK(dsw_options_set_memory_budget(options, 1 << 20, why));
    OK(dsw_enum_new(db, nfa, 0, 60, options, &walks, why));
    FAILS(DSW_ERR_MEMORY_BUDGET, "budget is 1048576", dsw_enum_count(walks, &count, why));
    OK(dsw_enum_next(walks, edges, 60, &length, why));
    for (size_t i = 0; i < 60; i++) EQUAL(edges[i], 2 * i);
    dsw_enum_free(walks);
    dsw_options_free(options);
    dsw_db_free(db);
    dsw_nfa_free(nfa);
}

static void statistics_follow_the_search_and_are_shared_by_clones(void) {
    dsw_enum *small = climb(10, 2, "a+", NULL), *large = climb(1000, 2, "a+", NULL), *clone;
    OK(dsw_enum_clone(large, &clone, why));
    CHECK(stat_of(large, DSW_STAT_EDGES_SCANNED) >= 2000);
    CHECK(stat_of(large, DSW_STAT_STATES_REACHED) >= 1001);
    for (dsw_stat stat = DSW_STAT_EDGES_SCANNED; stat <= DSW_STAT_PEAK_BYTES; stat++) {
        CHECK(stat_of(small, stat) < stat_of(large, stat));
        EQUAL(stat_of(clone, stat), stat_of(large, stat));
    }
    dsw_enum_free(small);
    dsw_enum_free(large);
    dsw_enum_free(clone);
}

int main(void) {
    RUN(a_cancelled_query_never_says_that_it_finished);
    RUN(a_search_stops_part_of_the_way);
#ifndef _WIN32
    RUN(a_signal_handler_cancels);
#endif
    RUN(another_thread_cancels);
    RUN(a_timeout_ends_an_endless_query);
    RUN(a_budget_bounds_the_peak);
    RUN(a_hard_count_is_refused_and_the_walks_still_come);
    RUN(statistics_follow_the_search_and_are_shared_by_clones);
    return 0;
}
