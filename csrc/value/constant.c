#include "value/constant.h"

size_t constant_size(const Value *constant) {
    if (constant->kind == KIND_STRING) return arena_rounded(constant->text.length);
    size_t count = value_item_count(constant);
    size_t size = count * sizeof(Value);
    for (size_t i = 0; i < count; i++) size += constant_size(&constant->list.items[i]);
    return size;
}

const Value *constants_copy(const Value *constants, size_t count, Arena *arena) {
    Value *copies = arena_copy(arena, constants, count * sizeof *copies);
    for (size_t i = 0; i < count; i++) constant_move(&copies[i], arena);
    return copies;
}

void constant_move(Value *constant, Arena *arena) {
    constant->marks = 0;
    if (constant->kind == KIND_STRING) {
        constant->text.bytes = arena_copy(arena, constant->text.bytes, constant->text.length);
    } else if (constant->kind & (KIND_ARRAY | KIND_DICTIONARY)) {
        constant->list.items = constants_copy(constant->list.items, value_item_count(constant), arena);
    }
}
