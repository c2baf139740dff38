#include "operations/joining.h"

// Stands just before the contents of a growable value. Both are in bytes.
typedef struct Room {
    size_t used;
    size_t capacity;
} Room;

// Returns contents that start with the `used` bytes of `contents`, and have `extra` bytes free after them.
static char *extend(Run *run, const void *contents, bool growable, size_t used, size_t extra) {
    Room *room = growable ? (Room *)contents - 1 : NULL;
    if (growable && room->used == used && extra <= room->capacity - used) {
        if (!run_charge_bytes(run, extra)) return NULL;
        room->used += extra;
        return (char *)(room + 1);
    }

    size_t needed = extra > SIZE_MAX - used ? SIZE_MAX : used + extra;
    if (!run_charge_memory(run, needed, 1) || !run_charge_bytes(run, needed)) return NULL;
    // Only a value that is appended to twice gets spare room, and never so much that it starves the evaluation.
    size_t spare = growable ? size_least(used, size_clamp(run->memory_left / 2)) : 0;
    spare = size_least(spare, LARGEST_ALLOCATION - needed);
    run->memory_left -= spare;

    room = arena_allocate(&run->scratch, sizeof *room + needed + spare);
    *room = (Room){needed, needed + spare};
    memcpy(room + 1, contents, used);
    return (char *)(room + 1);
}

char *string_extend(Run *run, Value *string, size_t length) {
    size_t used = string->text.length;
    char *bytes = extend(run, string->text.bytes, string->marks & MARK_GROWABLE, used, length);
    if (!bytes) return NULL;
    *string = (Value){.kind = KIND_STRING, .marks = MARK_GROWABLE, .text = {bytes, used + length}};
    return bytes + used;
}

static size_t saturating_product(size_t a, size_t b) {
    size_t product = 0;
    return __builtin_mul_overflow(a, b, &product) ? SIZE_MAX : product;
}

Value *array_extend(Run *run, Value *array, size_t count) {
    size_t used = array->list.count;
    void *contents = extend(run, array->list.items, array->marks & MARK_GROWABLE, used * sizeof(Value),
                            saturating_product(count, sizeof(Value)));
    if (!contents) return NULL;
    *array = (Value){.kind = KIND_ARRAY, .marks = MARK_GROWABLE, .list = {contents, used + count}};
    return (Value *)contents + used;
}

size_t room_in_use(const Value *value) {
    if (!(value->kind & (KIND_STRING | KIND_ARRAY)) || !(value->marks & MARK_GROWABLE)) return 0;
    const void *contents = value->kind == KIND_STRING ? (const void *)value->text.bytes : value->list.items;
    return ((const Room *)contents - 1)->used;
}

bool string_append(Run *run, Value *string, Text text) {
    char *end = string_extend(run, string, text.length);
    if (end) memcpy(end, text.bytes, text.length);
    return end != NULL;
}

bool string_append_character(Run *run, Value *string, int32_t code) {
    char bytes[LONGEST_CHARACTER] = {(char)code};
    return string_append(run, string,
                         (Text){bytes, code < 0x80 || code >= STRAY_BYTE ? 1 : character_encode(code, bytes)});
}

bool string_append_copies(Run *run, Value *string, Text text, size_t count) {
    size_t total = saturating_product(text.length, count);
    if (total == 0) return true;
    char *end = string_extend(run, string, total);
    if (!end) return false;
    memcpy(end, text.bytes, text.length);
    for (size_t done = text.length; done < total; done *= 2)
        memcpy(end + done, end, done < total - done ? done : total - done);
    return true;
}
