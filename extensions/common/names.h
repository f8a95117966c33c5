/* Numbers strings from 0, in the order in which they are first seen. */
#ifndef NAMES_H
#define NAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* All zeros is an empty table. */
typedef struct {
    char *bytes; /* The names, end to end. */
    size_t byte_room;
    size_t *ends;    /* Where each name ends in `bytes`; there is room for slot_count / 2. */
    uint32_t *slots; /* A hash table of numbers plus one. 0 marks a free slot. */
    size_t slot_count;
    uint32_t count;
    bool (*gives_up)(void); /* May be NULL. It is polled while a large table grows. */
} name_table;

bool names_find(const name_table *names, const void *name, size_t size, uint32_t *number);

/* Finds the name, or else adds it. False if memory has run out, or if `gives_up` said so. */
bool names_add(name_table *names, const void *name, size_t size, uint32_t *number);

/* The name has no closing NUL, and moves when another is added. */
const char *names_get(const name_table *names, uint32_t number, size_t *size);

size_t names_memory(const name_table *names);

/* Frees the memory, and leaves the table empty. */
void names_clear(name_table *names);

#endif
