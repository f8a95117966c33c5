#include "names.h"

#include <stdlib.h>
#include <string.h>

/* FNV-1a, with its high bits folded into the low ones, which choose the slot. */
static size_t hash(const unsigned char *name, size_t size) {
    uint64_t state = UINT64_C(14695981039346656037);
    for (size_t i = 0; i < size; i++) {
        state = (state ^ name[i]) * UINT64_C(1099511628211);
    }
    return (size_t)(state ^ state >> 32);
}

static size_t start_of(const name_table *names, uint32_t number) {
    return number > 0 ? names->ends[number - 1] : 0;
}

const char *names_get(const name_table *names, uint32_t number, size_t *size) {
    *size = names->ends[number] - start_of(names, number);
    return names->bytes + start_of(names, number);
}

/* The slot that holds the name, or else the free one where it belongs. */
static uint32_t *slot_of(const name_table *names, const void *name, size_t size) {
    for (size_t place = hash(name, size);; place++) {
        uint32_t *slot = &names->slots[place & (names->slot_count - 1)];
        if (*slot == 0) {
            return slot;
        }
        size_t held_size;
        const char *held = names_get(names, *slot - 1, &held_size);
        if (held_size == size && memcmp(held, name, size) == 0) {
            return slot;
        }
    }
}

bool names_find(const name_table *names, const void *name, size_t size, uint32_t *number) {
    uint32_t held = names->count > 0 ? *slot_of(names, name, size) : 0;
    *number = held - 1;
    return held != 0;
}

static bool grow_slots(name_table *names) {
    if (names->slot_count > UINT32_MAX / 2 || names->slot_count > SIZE_MAX / 16) {
        return false;
    }
    size_t slot_count = names->slot_count ? 2 * names->slot_count : 16;
    size_t *ends = realloc(names->ends, slot_count / 2 * sizeof *ends);
    if (!ends) {
        return false;
    }
    names->ends = ends;
    uint32_t *slots = calloc(slot_count, sizeof *slots);
    if (!slots) {
        return false;
    }
    for (uint32_t number = 0; number < names->count; number++) {
        if (number % 65536 == 65535 && names->gives_up && names->gives_up()) {
            free(slots);
            return false;
        }
        size_t size;
        const char *name = names_get(names, number, &size);
        size_t place = hash((const unsigned char *)name, size);
        while (slots[place & (slot_count - 1)] != 0) {
            place++;
        }
        slots[place & (slot_count - 1)] = number + 1;
    }
    free(names->slots);
    names->slots = slots;
    names->slot_count = slot_count;
    return true;
}

bool names_add(name_table *names, const void *name, size_t size, uint32_t *number) {
    if (names_find(names, name, size, number)) {
        return true;
    }
    if (names->count == names->slot_count / 2 && !grow_slots(names)) {
        return false;
    }
    size_t start = start_of(names, names->count);
    if (size >= names->byte_room - start) {
        size_t room = size < SIZE_MAX / 4 && start < SIZE_MAX / 4 ? 2 * (start + size) + 64 : 0;
        char *bytes = room ? realloc(names->bytes, room) : NULL;
        if (!bytes) {
            return false;
        }
        names->bytes = bytes;
        names->byte_room = room;
    }
    memcpy(names->bytes + start, name, size);
    *number = names->count++;
    names->ends[*number] = start + size;
    *slot_of(names, name, size) = *number + 1;
    return true;
}

size_t names_memory(const name_table *names) {
    return names->byte_room + names->slot_count * (sizeof *names->slots + sizeof *names->ends / 2);
}

void names_clear(name_table *names) {
    free(names->bytes);
    free(names->ends);
    free(names->slots);
    *names = (name_table){0};
}
