#include "index/requirement.h"

#include "operations/numbers.h"

int plain_order(const Value *a, const Value *b) {
    if (a->kind == KIND_STRING) return text_compare(a->text, b->text);
    return a->kind == KIND_BOOLEAN ? a->boolean - b->boolean : number_order(a, b);
}

// `inward` is 1 for low bounds and -1 for high ones.
static void tighten(Bound *bound, const Bound *other, int inward) {
    if (other->value.kind == KIND_UNREAD) return;
    int order = bound->value.kind == KIND_UNREAD ? inward : plain_order(&other->value, &bound->value);
    if (order == 0 ? other->is_open : (order > 0) == (inward > 0)) *bound = *other;
}

bool interval_intersect(Interval *interval, const Interval *other) {
    tighten(&interval->low, &other->low, 1);
    tighten(&interval->high, &other->high, -1);
    if (interval->low.value.kind == KIND_UNREAD || interval->high.value.kind == KIND_UNREAD) return true;
    int order = plain_order(&interval->low.value, &interval->high.value);
    return order < 0 || (order == 0 && !interval->low.is_open && !interval->high.is_open);
}

Interval interval_of_prefix(Arena *arena, Text prefix) {
    Interval interval = {.low = {value_string(prefix), false}};
    while (prefix.length > 0 && (uint8_t)prefix.bytes[prefix.length - 1] == UINT8_MAX) prefix.length--;
    if (prefix.length == 0) return interval;
    uint8_t *following = arena_copy(arena, prefix.bytes, prefix.length);
    following[prefix.length - 1]++;
    interval.high = (Bound){value_string((Text){(const char *)following, prefix.length}), true};
    return interval;
}

static Bound address_bound(Arena *arena, const Address *address) {
    return (Bound){value_string((Text){arena_copy(arena, address->bytes, ADDRESS_SIZE), ADDRESS_SIZE}), false};
}

Interval interval_of_network(Arena *arena, const Network *network) {
    return (Interval){address_bound(arena, &network->first), address_bound(arena, &network->last)};
}

Requirement requirement_copy(Requirement requirement, Arena *arena) {
    Packer packer = {arena, 0};
    if (requirement.demand == DEMAND_VALUES) {
        requirement.values = PACK_ARRAY(&packer, requirement.values, requirement.count);
        for (uint32_t i = 0; i < requirement.count; i++) constant_pack(&requirement.values[i], &packer);
    } else if (requirement.demand == DEMAND_RANGES) {
        requirement.intervals = PACK_ARRAY(&packer, requirement.intervals, requirement.count);
        for (uint32_t i = 0; i < requirement.count; i++) {
            constant_pack(&requirement.intervals[i].low.value, &packer);
            constant_pack(&requirement.intervals[i].high.value, &packer);
        }
    }
    return requirement;
}
