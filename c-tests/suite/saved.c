/* Names, undirected edges and saved graphs. */
#define _XOPEN_SOURCE 700
#include "towns.h"

#include <stdio.h>
#include <unistd.h>

/* Beside the program, and not shared with another run of it. */
static char path[4096];

static void save(dsw_db *db) {
    OK(dsw_db_save(db, path, why));
    dsw_db_free(db);
}

static dsw_db *opened(uint32_t flags) {
    dsw_db *db;
    OK(dsw_db_open(path, flags, &db, why));
    return db;
}

static void a_saved_graph_is_the_built_one(void) {
    check_towns(towns());
    save(towns());
    check_towns(opened(0));
    check_towns(opened(DSW_OPEN_UNCHECKED));
}

static void saving_over_an_open_file_harms_no_reader(void) {
    uint64_t edges;
    save(towns());
    dsw_db *old = opened(0);
    dsw_db *bank = db_of(BANK);
    dsw_status status = dsw_db_save(bank, path, why);
#ifdef _WIN32
    /* Windows may refuse until the file is closed. The old graph must then be whole. */
    if (status == DSW_ERR_IO) {
        check_towns(opened(0));
        check_towns(old);
        old = NULL;
        status = dsw_db_save(bank, path, why);
    }
#endif
    OK(status);
    dsw_db_free(bank);
    dsw_db *fresh = opened(0);
    if (old) check_towns(old);
    OK(dsw_db_count(fresh, DSW_EDGE, &edges, why));
    EQUAL(edges, 8);
    dsw_db_free(fresh);
}

static void check_refused(const char *bytes, size_t size, const char *cause) {
    dsw_db *db;
    FILE *file = fopen(path, "wb");
    CHECK(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
    FAILS(DSW_ERR_BAD_FILE, cause, dsw_db_open(path, 0, &db, why));
    CHECK(db == NULL);
}

static void a_bad_file_is_refused_with_its_cause(void) {
    static char bytes[1 << 16];
    save(towns());
    FILE *file = fopen(path, "rb");
    CHECK(file);
    size_t size = fread(bytes, 1, sizeof bytes, file);
    CHECK(feof(file) && fclose(file) == 0);
    check_refused(bytes, size - 1, "truncated");
    check_refused("source,target\n1,2\n", 18, "not a saved graph");
    check_refused(bytes, 0, "");
    bytes[size - 1] ^= 1;
    check_refused(bytes, size, "damaged");
}

static void bad_arguments_for_files(void) {
    char nowhere[sizeof path + 16];
    dsw_db *db = towns(), *other;
    sprintf(nowhere, "%s.absent/graph", path);
    FAILS(DSW_ERR_IO, "", dsw_db_save(db, nowhere, why));
    FAILS(DSW_ERR_IO, "", dsw_db_open(nowhere, 0, &other, why));
    REFUSED("`db` is NULL", dsw_db_save(NULL, path, why));
    REFUSED("`path` is NULL", dsw_db_save(db, NULL, why));
    REFUSED("UTF-8", dsw_db_save(db, "\xff", why));
    REFUSED("`path` is NULL", dsw_db_open(NULL, 0, &other, why));
    REFUSED("`flags`", dsw_db_open(path, 2, &other, why));
    REFUSED("`db` is NULL", dsw_db_open(path, 0, NULL, why));
    dsw_db_free(db);
}

static void bad_arguments_for_look_ups(void) {
    dsw_db *db = towns();
    uint64_t number;
    uint32_t label;
    const char *name;
    size_t size;
    REFUSED("`item`", dsw_db_count(db, 3, &number, why));
    REFUSED("`count` is NULL", dsw_db_count(db, DSW_EDGE, NULL, why));
    REFUSED("`db` is NULL", dsw_db_name(NULL, DSW_VERTEX, 1, &name, &size, why));
    REFUSED("`name` is NULL", dsw_db_name(db, DSW_VERTEX, 1, NULL, &size, why));
    REFUSED("`name` is NULL", dsw_db_find(db, DSW_VERTEX, NULL, 1, &number, why));
    FAILS(DSW_ERR_BUFFER_TOO_SMALL, "2", dsw_db_edge(db, 5, NULL, NULL, NULL, NULL, &label, 1, &size, why));
    EQUAL(size, 2);
    EQUAL(dsw_db_cost_decimals(NULL), 0);
    check_towns(db);
}

static void bad_names_are_refused_and_can_be_mended(void) {
    const size_t offsets[] = {0, 1, 2}, falling[] = {0, 2, 1};
    const uint64_t second = 1;
    dsw_db_builder *builder = dsw_db_builder_new();
    dsw_db *db;
    uint64_t id;
    REFUSED("", dsw_db_builder_set_names(builder, DSW_LABEL, 2, NULL, "ab", offsets, why));
    REFUSED("name offset 1", dsw_db_builder_set_names(builder, DSW_VERTEX, 2, NULL, "ab", falling, why));
    REFUSED("inside a character", dsw_db_builder_set_names(builder, DSW_VERTEX, 2, NULL, "\xc3\xa9", offsets, why));
    REFUSED("UTF-8", dsw_db_builder_set_names(builder, DSW_VERTEX, 1, NULL, "\xff", offsets, why));
    REFUSED("`text` is NULL", dsw_db_builder_set_names(builder, DSW_VERTEX, 2, NULL, NULL, offsets, why));
    REFUSED("`offsets` is NULL", dsw_db_builder_set_names(builder, DSW_VERTEX, 2, NULL, "ab", NULL, why));
    FAILS(DSW_ERR_LIMIT, "400", dsw_db_builder_set_cost_decimals(builder, 401, why));
    OK(dsw_db_builder_set_names(builder, DSW_VERTEX, 2, NULL, "aa", offsets, why));
    REFUSED("name", dsw_db_builder_finish(builder, &db, why));
    OK(dsw_db_builder_set_names(builder, DSW_VERTEX, 1, &second, "b", offsets, why));
    db = built(builder);
    OK(dsw_db_find(db, DSW_VERTEX, "b", 1, &id, why));
    EQUAL(id, second);
    dsw_db_free(db);
}

static void an_undirected_edge_is_one_edge(void) {
    const uint64_t edge = 1, s = 's', t = 't';
    const size_t no_labels[] = {0, 0};
    dsw_db_builder *builder = dsw_db_builder_new();
    OK(dsw_db_builder_add_undirected_edges(builder, 1, &edge, &s, &t, no_labels, NULL, NULL, why));
    FAILS(DSW_ERR_DUPLICATE_EDGE, "1", dsw_db_builder_add_edge(builder, edge, t, s, NULL, 0, why));
    REFUSED("`targets` is NULL",
            dsw_db_builder_add_undirected_edges(builder, 1, NULL, &s, NULL, no_labels, NULL, NULL, why));
    dsw_db *db = built(builder);
    dsw_nfa *nfa = parsed("(.|^.)+");
    dsw_options *trails = dsw_options_new();
    dsw_enum *walks;
    OK(dsw_options_set_path_mode(trails, DSW_TRAIL, why));
    OK(try_search(db, nfa, "t", "t", NULL, &walks));
    TEXT(drain(walks), "1 1");
    OK(try_search(db, nfa, "t", "t", trails, &walks));
    TEXT(drain(walks), "");
    dsw_options_free(trails);
    dsw_nfa_free(nfa);
    dsw_db_free(db);
}

int main(int count, char **arguments) {
    CHECK(count == 1);
    snprintf(path, sizeof path, "%s-%ld.dsw", arguments[0], (long)getpid());
    RUN(a_saved_graph_is_the_built_one);
    RUN(saving_over_an_open_file_harms_no_reader);
    RUN(a_bad_file_is_refused_with_its_cause);
    RUN(bad_arguments_for_files);
    RUN(bad_arguments_for_look_ups);
    RUN(bad_names_are_refused_and_can_be_mended);
    RUN(an_undirected_edge_is_one_edge);
    return remove(path) != 0;
}
