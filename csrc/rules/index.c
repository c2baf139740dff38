#include "rules/index.h"

#include "operations/unicode.h"

Text index_key(const Semantics *semantics, const Value *value, KeyRoom *room) {
    if (value->kind == KIND_STRING) return value->text;
    Value number = value->kind == KIND_BOOLEAN   ? value_integer(value->boolean)
                   : value->kind == KIND_DECIMAL ? semantics_export_number(semantics, value)
                                                 : *value;
    // Adding zero turns a negative zero into the ordinary one.
    double real = (number.kind == KIND_FLOAT ? number.real : (double)number.integer) + 0.0;
    uint64_t bits = 0;
    memcpy(&bits, &real, sizeof bits);
    // The bits of positive floats are in order already, and those of negative ones backwards.
    bits = real < 0 ? ~bits : bits | (uint64_t)1 << 63;
    for (size_t i = 0; i < sizeof bits; i++) room->bytes[i] = (char)(bits >> (56 - 8 * i));
    return (Text){room->bytes, sizeof bits};
}

uint32_t index_hash(Text key, View view, uint32_t seed) {
    uint32_t hash = (uint32_t)(view == VIEW_PLAIN ? text_hash(key, seed) : text_hash_folded(key, seed));
    return hash ? hash : 1;
}
