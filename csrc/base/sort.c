#include "base/sort.h"

#include <string.h>

static void merge(char *into, const char *left, const char *middle, const char *end, size_t size, Ordering order) {
    const char *right = middle;
    for (; left < middle && right < end; into += size) {
        const char **next = order(left, right) <= 0 ? &left : &right;
        memcpy(into, *next, size);
        *next += size;
    }
    memcpy(into, left, (size_t)(middle - left));
    memcpy(into + (middle - left), right, (size_t)(end - right));
}

void sort_stably(Arena *arena, void *items, size_t count, size_t item_size, Ordering order) {
    if (count < 2) return;
    size_t total = count * item_size;
    char *from = items;
    char *into = arena_allocate(arena, total);
    for (size_t width = item_size; width < total; width *= 2) {
        for (size_t start = 0; start < total; start += 2 * width) {
            size_t middle = start + width < total ? start + width : total;
            size_t end = middle + width < total ? middle + width : total;
            merge(into + start, from + start, from + middle, from + end, item_size, order);
        }
        char *merged = into;
        into = from;
        from = merged;
    }
    if (from != items) memcpy(items, from, total);
}
