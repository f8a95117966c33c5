/* Times shortest_walks against recursive CTEs on one table, and checks that their answers agree.
 *
 *     sqlite_bench [EDGES [PAIRS]]
 *
 * The table is in memory and made from a seed: ten edges a vertex, uniform ends, four labels, and a
 * covering index on each end. Every statement is prepared once and run once untimed. Times are
 * CPU time. Each contender gets ten seconds, and its ratio is over the queries that it finished.
 *
 * A CTE cannot stop at the end of the level that holds the target, so a user must guess a depth or
 * find it with another search. Here the CTEs are told the exact depth, at no charge. */
#define _POSIX_C_SOURCE 200809L

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "tests/harness.h"

enum { DEGREE = 10, SECONDS_FOR_EACH_CONTENDER = 10 };

#define STEP_LABEL " label IN ('a', 'b') "

/* Statements take ?1 the source, ?2 the target and ?3 the depth. The first contender is dsw. */
typedef struct {
    const char *question;
    int most_pairs;
    struct {
        const char *name, *sql;
    } contenders[3];
} workload;

static const workload WORKLOADS[] = {
    {"All shortest walks of a pair",
     0,
     {{"shortest_walks", "SELECT edges FROM shortest_walks('edge', '(a|b)*', ?1, ?2) ORDER BY 1"},
      {"CTE that extends every walk",
       "WITH RECURSIVE walk(vertex, depth, edges) AS (SELECT ?1, 0, '' UNION ALL"
       "  SELECT target, depth + 1, edges || ',' || id FROM walk JOIN edge ON source = vertex"
       "  WHERE depth < ?3 AND" STEP_LABEL ")"
       "SELECT '[' || substr(edges, 2) || ']' FROM walk WHERE vertex = ?2 ORDER BY 1"},
      {"CTE that finds levels, then walks back",
       "WITH RECURSIVE level(vertex, depth) AS (SELECT ?1, 0 UNION"
       "  SELECT target, depth + 1 FROM level JOIN edge ON source = vertex"
       "  WHERE depth + 1 < ?3 AND" STEP_LABEL "),"
       "back(vertex, depth, edges) AS (SELECT ?2, ?3, '' UNION ALL"
       "  SELECT source, depth - 1, ',' || id || edges FROM back JOIN edge ON target = vertex"
       "  WHERE" STEP_LABEL "AND (+source, depth - 1) IN level)"
       "SELECT '[' || substr(edges, 2) || ']' FROM back WHERE depth = 0 ORDER BY 1"}}},
    /* Searching from both ends is no help here, and dsw also works out a walk to each vertex. */
    {"Every vertex that one reaches",
     3,
     {{"shortest_walks",
       "SELECT count(*), sum(target) FROM shortest_walks('edge', '(a|b)*', ?1) WHERE walks_per_pair = 1"},
      {"CTE that keeps a set of vertices",
       "WITH RECURSIVE reach(vertex) AS (SELECT ?1 UNION"
       "  SELECT target FROM reach JOIN edge ON source = vertex WHERE" STEP_LABEL ")"
       "SELECT count(*), sum(vertex) FROM reach"}}},
};

typedef struct {
    int source, target, depth;
    char *answer;   /* dsw's */
    double seconds; /* dsw's */
} pair;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static int is_past(void *deadline) {
    return now() > *(double *)deadline;
}

static void fill_table(sqlite3 *db, int edges, uint64_t *state) {
    run(db, "PRAGMA temp_store = MEMORY;"
            "CREATE TABLE edge(id INTEGER PRIMARY KEY, source INTEGER, target INTEGER, label TEXT); BEGIN");
    sqlite3_stmt *insert = prepare(db, "INSERT INTO edge VALUES (NULL, ?, ?, ?)");
    for (int edge = 0; edge < edges; edge++) {
        sqlite3_bind_int(insert, 1, draw(state, edges / DEGREE));
        sqlite3_bind_int(insert, 2, draw(state, edges / DEGREE));
        sqlite3_bind_text(insert, 3, &"abcd"[draw(state, 4)], 1, SQLITE_STATIC);
        CHECK(sqlite3_step(insert) == SQLITE_DONE && sqlite3_reset(insert) == SQLITE_OK);
    }
    sqlite3_finalize(insert);
    run(db, "CREATE INDEX edge_out ON edge(source, label, target);"
            "CREATE INDEX edge_in ON edge(target, label, source); COMMIT; ANALYZE");
}

static void bind_pair(sqlite3_stmt *statement, const pair *ends) {
    const int values[] = {ends->source, ends->target, ends->depth};
    for (int i = 0; i < sqlite3_bind_parameter_count(statement); i++) {
        sqlite3_bind_int(statement, i + 1, values[i]);
    }
}

/* Only pairs that have a walk, since no depth would do for the others. */
static void choose_pairs(sqlite3 *db, int vertices, pair *pairs, int count, uint64_t *state) {
    sqlite3_stmt *depth = prepare(db, "SELECT length FROM shortest_walks('edge', '(a|b)*', ?1, ?2)");
    for (int found = 0, tries = 0; found < count; tries++) {
        CHECK(tries < 100 * count);
        pairs[found].source = draw(state, vertices);
        pairs[found].target = draw(state, vertices);
        bind_pair(depth, &pairs[found]);
        if (sqlite3_step(depth) == SQLITE_ROW) {
            pairs[found++].depth = sqlite3_column_int(depth, 0);
        }
        CHECK(sqlite3_reset(depth) == SQLITE_OK);
    }
    sqlite3_finalize(depth);
}

/* NULL if time ran out. */
static char *answer_of(sqlite3_stmt *statement, const pair *ends) {
    bind_pair(statement, ends);
    char *answer = rows_unless_failed(statement);
    CHECK(answer || sqlite3_errcode(sqlite3_db_handle(statement)) == SQLITE_INTERRUPT);
    return answer;
}

/* Prints one row of the table, over the pairs that were finished in time, and returns their number. */
static int measure(sqlite3 *db, const workload *work, int contender, pair *pairs, int count) {
    sqlite3_stmt *statement = prepare(db, "%s", work->contenders[contender].sql);
    double deadline = now() + SECONDS_FOR_EACH_CONTENDER, seconds = 0, dsw_seconds = 0;
    sqlite3_progress_handler(db, 100000, is_past, &deadline);
    sqlite3_free(answer_of(statement, pairs));
    int done = 0;
    for (; done < count; done++) {
        pair *ends = &pairs[done];
        double start = now();
        char *answer = answer_of(statement, ends);
        double taken = now() - start;
        if (!answer) {
            break;
        }
        if (contender == 0) {
            sqlite3_free(ends->answer);
            ends->answer = answer;
            ends->seconds = taken;
        } else if (strcmp(answer, ends->answer) == 0) {
            sqlite3_free(answer);
        } else {
            die("from %d to %d, dsw gave %s\nand the CTE gave %s", ends->source, ends->target, ends->answer,
                answer);
        }
        seconds += taken;
        dsw_seconds += ends->seconds;
    }
    sqlite3_progress_handler(db, 0, NULL, NULL);
    sqlite3_finalize(statement);
    printf("| %s | %s | %d | ", work->question, work->contenders[contender].name, done);
    if (done > 0) {
        printf("%.2f | %.1f |\n", seconds * 1000 / done, seconds / dsw_seconds);
    } else {
        puts("out of time | |");
    }
    return done;
}

static int argument(int argc, char **argv, int place, int least, int fallback) {
    char *end = "";
    long value = place < argc ? strtol(argv[place], &end, 10) : fallback;
    if (argc > 3 || *end || value < least || value > 20000000) {
        die("usage: sqlite_bench [EDGES [PAIRS]], with 100 to 20000000 edges and at least one pair");
    }
    return (int)value;
}

int main(int argc, char **argv) {
    int edges = argument(argc, argv, 1, 100, 1000000), count = argument(argc, argv, 2, 1, 20);
    uint64_t state = 1;
    pair *pairs = calloc((size_t)count, sizeof *pairs);
    CHECK(pairs);
    sqlite3 *db = open_database(":memory:");
    fill_table(db, edges, &state);
    choose_pairs(db, edges / DEGREE, pairs, count, &state);
    printf("SQLite %s, %d edges, %d vertices, `(a|b)*`\n\n", sqlite3_libversion(), edges, edges / DEGREE);
    puts("| Question | Statement | Queries | Mean ms | Time / dsw's |\n|---|---|--:|--:|--:|");
    for (const workload *work = WORKLOADS; work < WORKLOADS + sizeof WORKLOADS / sizeof *work; work++) {
        int done = measure(db, work, 0, pairs,
                           work->most_pairs && work->most_pairs < count ? work->most_pairs : count);
        for (int contender = 1; contender < 3 && work->contenders[contender].sql; contender++) {
            measure(db, work, contender, pairs, done);
        }
    }
    for (int i = 0; i < count; i++) {
        sqlite3_free(pairs[i].answer);
    }
    free(pairs);
    close_database(db);
    return 0;
}
