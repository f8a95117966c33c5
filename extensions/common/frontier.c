#include "frontier.h"

#include <stdlib.h>

static int compare_entries(const void *left, const void *right) {
    uint64_t a = ((const frontier_entry *)left)->vertex, b = ((const frontier_entry *)right)->vertex;
    return (a > b) - (a < b);
}

bool frontier_set(frontier *asked, const uint64_t *vertices, size_t count) {
    if (count > asked->room) {
        frontier_clear(asked);
        if (!(asked->entries = calloc(count, sizeof *asked->entries))) {
            return false;
        }
        asked->room = count;
    }
    asked->count = count;
    for (size_t place = 0; place < count; place++) {
        asked->entries[place] = (frontier_entry){vertices[place], place};
    }
    if (count > 1) {
        qsort(asked->entries, count, sizeof *asked->entries, compare_entries);
    }
    return true;
}

const frontier_entry *frontier_find(const frontier *asked, uint64_t vertex) {
    size_t low = 0, high = asked->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (asked->entries[middle].vertex < vertex) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < asked->count && asked->entries[low].vertex == vertex ? &asked->entries[low] : NULL;
}

void frontier_clear(frontier *asked) {
    free(asked->entries);
    *asked = (frontier){0};
}
