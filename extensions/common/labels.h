/* The labels that a query names, and which of them the row in hand carries. */
#ifndef LABELS_H
#define LABELS_H

#include "names.h"

/* All zeros is an empty set. */
typedef struct {
    name_table names;
    uint32_t *carried;
    size_t carried_count; /* Set it to 0 before each row. */
} label_set;

/* A table has no list of labels to consult, so every name gets a number. False if memory has run out. */
bool labels_add(label_set *labels, const char *name, uint32_t *label);

/* Notes the labels in one value of the row. With a NULL separator, the value is one label. */
void labels_note(label_set *labels, const char *value, size_t size, const char *separator);

/* Answers a dsw_vertex_labels_fn for one vertex: sets carries[i] if the row carries asked[i]. */
void labels_mark(const label_set *labels, const uint32_t *asked, size_t asked_count, uint8_t *carries);

void labels_clear(label_set *labels);

#endif
