/* The vertices of one request from the library, sorted so that a row's vertex can be found among them. */
#ifndef FRONTIER_H
#define FRONTIER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t vertex;
    size_t place; /* In the request. */
} frontier_entry;

/* All zeros is an empty frontier. */
typedef struct {
    frontier_entry *entries;
    size_t count, room;
} frontier;

/* False if memory has run out. */
bool frontier_set(frontier *asked, const uint64_t *vertices, size_t count);

/* NULL if the vertex was not asked for. */
const frontier_entry *frontier_find(const frontier *asked, uint64_t vertex);

void frontier_clear(frontier *asked);

#endif
