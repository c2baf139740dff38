#include "value/value.h"

void constant_pack(Value *constant, Packer *packer) {
    constant->marks = 0;
    if (constant->kind & (KIND_STRING | KIND_UNDECIDED)) {
        constant->text.bytes = PACK_ARRAY(packer, constant->text.bytes, constant->text.length);
    } else if (constant->kind == KIND_PREPARED && !constant->prepared->type->is_shared) {
        constant->prepared = packer_copy(packer, constant->prepared, constant->prepared->size);
    } else if (constant->kind & (KIND_ARRAY | KIND_DICTIONARY)) {
        constant->list.items = constants_pack(constant->list.items, value_item_count(constant), packer);
    }
}

const Value *constants_pack(const Value *constants, size_t count, Packer *packer) {
    Value *copies = PACK_ARRAY(packer, constants, count);
    for (size_t i = 0; i < count; i++) {
        Value measured = constants[i];
        constant_pack(copies ? &copies[i] : &measured, packer);
    }
    return copies;
}

uint64_t constant_size(Value constant) {
    Packer measure = {0};
    constant_pack(&constant, &measure);
    return measure.size;
}
