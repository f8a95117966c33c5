#include "query.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host.h"

/* `word` is in capitals, and the case of `text` does not matter. The locale plays no part. */
static bool starts_with(const char *text, const char *word) {
    for (; *word; text++, word++) {
        if (*text != *word && *text != *word + ('a' - 'A')) {
            return false;
        }
    }
    return true;
}

static bool mentions(const char *text, const char *word) {
    for (; text && *text; text++) {
        if (starts_with(text, word)) {
            return true;
        }
    }
    return false;
}

bool query_may_be_cheapest(const query_arguments *query) {
    return query->cheapest || mentions(query->selector, "CHEAPEST") ||
           mentions(query->expression, "CHEAPEST");
}

static bool set_path_mode(dsw_options *options, const char *name) {
    static const char *const NAMES[] = {
        [DSW_WALK] = "WALK", [DSW_TRAIL] = "TRAIL", [DSW_ACYCLIC] = "ACYCLIC", [DSW_SIMPLE] = "SIMPLE"};
    for (dsw_path_mode mode = DSW_WALK; mode <= DSW_SIMPLE; mode++) {
        if (starts_with(name, NAMES[mode]) && strlen(name) == strlen(NAMES[mode])) {
            return dsw_options_set_path_mode(options, mode, NULL) == DSW_OK;
        }
    }
    return false;
}

/* A selector is the prefix of a GQL pattern, so the library's parser reads it before an empty one. */
static dsw_status set_selector(dsw_options *options, const char *selector) {
    static const char WORDS[] = " 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    char pattern[100];
    selector += strspn(selector, " ");
    if (!(starts_with(selector, "A") || starts_with(selector, "SHORTEST") ||
          starts_with(selector, "CHEAPEST")) ||
        selector[strspn(selector, WORDS)] != '\0' || strlen(selector) + sizeof " ()" > sizeof pattern) {
        return DSW_ERR_SYNTAX;
    }
    strcat(strcpy(pattern, selector), " ()");
    dsw_nfa *nfa = NULL;
    dsw_status status = dsw_nfa_parse_gql(pattern, options, &nfa, NULL);
    dsw_nfa_free(nfa);
    return status;
}

static bool has_arrow(const char *text) {
    return strstr(text, "-[") || strstr(text, "->") || strstr(text, "<-") || strstr(text, ")-");
}

/* Text is a GQL pattern if it is no expression. Text that is neither gets the likelier one's error. */
static dsw_status parse(const char *text, dsw_options *options, dsw_nfa **nfa, bool *is_gql,
                        dsw_error *error) {
    /* An expression would take the whole of <-[:a]-> for one label. */
    *is_gql = strncmp(text, "<-[", 3) == 0;
    dsw_status status = *is_gql ? DSW_ERR_SYNTAX : dsw_nfa_parse(text, nfa, error);
    if (status != DSW_ERR_SYNTAX) {
        return status;
    }
    *is_gql = true;
    status = dsw_nfa_parse_gql(text, options, nfa, has_arrow(text) ? error : NULL);
    return status == DSW_OK || has_arrow(text) ? status : DSW_ERR_SYNTAX;
}

static dsw_status refuse(const char **complaint, const char *text) {
    *complaint = text;
    return DSW_ERR_INVALID_ARGUMENT;
}

dsw_status query_prepare(const query_arguments *query, const graph_layout *layout, dsw_options *options,
                         dsw_nfa **nfa, const char **complaint, dsw_error *error) {
    *complaint = NULL;
    bool is_gql;
    dsw_status status = parse(query->expression, options, nfa, &is_gql, error);
    if (status != DSW_OK) {
        return status;
    }
    if (is_gql && (query->selector || query->path_mode)) {
        return refuse(complaint, "a GQL pattern takes its selector and path mode as a prefix, such as "
                                 "SHORTEST 3 TRAIL, and not as arguments");
    }
    if (query->selector && (status = set_selector(options, query->selector)) != DSW_OK) {
        return status == DSW_ERR_OUT_OF_MEMORY
                   ? status
                   : refuse(complaint, "selector must be ALL SHORTEST, ANY SHORTEST, SHORTEST k, "
                                       "SHORTEST k GROUPS, ANY, ANY k or ALL, where k is 1 or more");
    }
    if (query->path_mode && !set_path_mode(options, query->path_mode)) {
        return refuse(complaint, "path_mode must be WALK, TRAIL, ACYCLIC or SIMPLE");
    }
    /* The library gives a step one cost. Here it might be a row's cost read one way, or its reverse cost
     * read the other. */
    bool is_ambiguous = false;
    if (layout->reverse_cost_column && !layout->undirected && query_may_be_cheapest(query) &&
        (status = mixes_directions(*nfa, &is_ambiguous, error)) != DSW_OK) {
        return status;
    }
    if (is_ambiguous) {
        return refuse(complaint,
                      "with reverse_cost_column, a query for cheapest paths cannot take edges both "
                      "forwards and backwards; give undirected, or search a view with a row for each way");
    }
    /* These fail only on a bad argument. */
    if (query->cheapest) {
        dsw_options_set_mode(options, DSW_CHEAPEST, NULL);
    }
    if (query->walks_per_pair != DSW_NO_LIMIT) {
        dsw_options_set_walks_per_pair(options, query->walks_per_pair, NULL);
    }
    dsw_options_set_max_length(options, query->max_length, NULL);
    dsw_options_set_memory_budget(options, query->memory_budget, NULL);
    return DSW_OK;
}

void query_explain(dsw_status status, const dsw_error *error, char *text, size_t room) {
    const char *message = dsw_error_message(error);
    /* A syntax error quotes the caller's own text, which must stay as it is. */
    const char *id = status == DSW_ERR_SYNTAX ? NULL : strstr(message, "edge ");
    id = id ? id + strlen("edge ") : NULL;
    if (id && *id >= '0' && *id <= '9') {
        char *rest;
        int64_t edge = id_from_dsw(strtoull(id, &rest, 10));
        snprintf(text, room, "%.*s%" PRId64 "%s", (int)(id - message), message, edge, rest);
        return;
    }
    /* Cut a long message between two characters. */
    size_t size = strlen(message) < room ? strlen(message) : room - 1;
    while (size > 0 && (message[size] & 0xC0) == 0x80) {
        size--;
    }
    snprintf(text, room, "%.*s", (int)size, message);
}
