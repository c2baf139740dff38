#include "dialects/gambas/bits.h"

#include "dialects/gambas/arguments.h"

// The number stands in the lowest `width` bits. Whatever lies above them in the result is the caller's to drop.
static uint64_t change_bits(BitOperation operation, uint64_t bits, unsigned count, unsigned width) {
    uint64_t sign = 1ULL << (width - 1);
    unsigned rest = (width - count) % width;
    switch (operation) {
    case BIT_CLEAR:
        return bits & ~(1ULL << count);
    case BIT_SET:
        return bits | 1ULL << count;
    case BIT_FLIP:
        return bits ^ 1ULL << count;
    case BIT_TEST:
        return bits & 1ULL << count;
    case SHIFT_LEFT_SIGNED:
        return (bits << count & ~sign) | (bits & sign);
    case SHIFT_RIGHT_SIGNED:
        return bits >> count | (0 - ((bits & sign) >> count));
    case SHIFT_LEFT:
        return bits << count;
    case SHIFT_RIGHT:
        return bits >> count;
    case ROTATE_LEFT:
        return bits << count | bits >> rest;
    default:
        return bits >> count | bits << rest;
    }
}

bool gambas_bits(Call *call) {
    bool is_long = call->operands[0].kind == KIND_LONG;
    unsigned width = is_long ? 64 : 32;
    int64_t count = call->operands[1].integer;
    if (count < 0 || count >= width)
        return fail_argument(call, "bit", count, is_long ? "from 0 to 63 in a Long" : "from 0 to 31 in an Integer");
    uint64_t bits = (uint64_t)call->operands[0].integer & UINT64_MAX >> (64 - width);
    bits = change_bits(call->op->variant, bits, (unsigned)count, width);
    if (call->op->variant == BIT_TEST) return answer(call, value_boolean(bits != 0));
    return answer(call, is_long ? value_long((int64_t)bits) : value_integer((int32_t)(uint32_t)bits));
}
