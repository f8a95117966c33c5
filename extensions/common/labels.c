#include "labels.h"

#include <stdlib.h>
#include <string.h>

bool labels_add(label_set *labels, const char *name, uint32_t *label) {
    uint32_t *carried = realloc(labels->carried, ((size_t)labels->names.count + 1) * sizeof *carried);
    if (!carried) {
        return false;
    }
    labels->carried = carried;
    return names_add(&labels->names, name, strlen(name), label);
}

static bool is_carried(const label_set *labels, uint32_t label) {
    for (size_t i = 0; i < labels->carried_count; i++) {
        if (labels->carried[i] == label) {
            return true;
        }
    }
    return false;
}

static void note_one(label_set *labels, const char *name, size_t size) {
    uint32_t label;
    if (names_find(&labels->names, name, size, &label) && !is_carried(labels, label)) {
        labels->carried[labels->carried_count++] = label;
    }
}

void labels_note(label_set *labels, const char *value, size_t size, const char *separator) {
    size_t start = 0, gap = separator ? strlen(separator) : 0;
    for (size_t end = 0; gap > 0 && end + gap <= size;) {
        if (memcmp(value + end, separator, gap) == 0) {
            note_one(labels, value + start, end - start);
            start = end += gap;
        } else {
            end++;
        }
    }
    note_one(labels, value + start, size - start);
}

void labels_mark(const label_set *labels, const uint32_t *asked, size_t asked_count, uint8_t *carries) {
    for (size_t i = 0; i < asked_count; i++) {
        carries[i] |= is_carried(labels, asked[i]);
    }
}

void labels_clear(label_set *labels) {
    names_clear(&labels->names);
    free(labels->carried);
    *labels = (label_set){0};
}
