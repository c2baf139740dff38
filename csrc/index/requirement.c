#include "index/requirement.h"

#include "notation/web.h"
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
    } else if (requirement.demand == DEMAND_TEXT) {
        requirement.needs = PACK_ARRAY(&packer, requirement.needs, requirement.count);
        for (Need *need = requirement.needs; need < requirement.needs + requirement.count; need++) {
            Literal *literals = PACK_ARRAY(&packer, need->literals, need->count);
            for (uint32_t i = 0; i < need->count; i++)
                literals[i].text.bytes = PACK_ARRAY(&packer, literals[i].text.bytes, literals[i].text.length);
            need->literals = literals;
        }
    }
    return requirement;
}

// ---- Tests

static Kinds class_of(const Value *value) {
    return value->kind & KINDS_NUMBER ? KINDS_NUMBER : value->kind & (KIND_STRING | KIND_BOOLEAN);
}

static void add_value(Requirement *requirement, Value value, Arena *arena) {
    requirement->demand = DEMAND_VALUES;
    requirement->values = arena_make_room(arena, requirement->values, requirement->count, sizeof value);
    requirement->values[requirement->count++] = value;
}

static void add_interval(Requirement *requirement, Interval interval, Arena *arena) {
    requirement->demand = DEMAND_RANGES;
    requirement->intervals = arena_make_room(arena, requirement->intervals, requirement->count, sizeof interval);
    requirement->intervals[requirement->count++] = interval;
}

static void add_need(Requirement *requirement, Need need, Arena *arena) {
    requirement->demand = DEMAND_TEXT;
    requirement->needs = arena_make_room(arena, requirement->needs, requirement->count, sizeof need);
    requirement->needs[requirement->count++] = need;
}

// A searcher grows with its literals, and the end of a long one tells about as much as all of it.
static Literal literal_of(Text text, bool ignores_case) {
    enum { LONGEST_LITERAL = 48 };
    return (Literal){text_from(text, text.length - size_least(text.length, LONGEST_LITERAL)), ignores_case};
}

static void need_text(Requirement *requirement, Text text, bool ignores_case, Arena *arena) {
    Literal literal = literal_of(text, ignores_case);
    if (text.length > 0) add_need(requirement, (Need){arena_copy(arena, &literal, sizeof literal), 1}, arena);
}

// Any of a test's domains will do, so they make one need.
static bool accept_domain(Requirement *requirement, Text text, Arena *arena) {
    Text domain;
    if (!domain_read(text, &domain)) return false;
    requirement->view = VIEW_HOST;
    if (requirement->count == 0) add_need(requirement, (Need){NULL, 0}, arena);
    Need *need = requirement->needs;
    Literal *literals = arena_make_room(arena, (Literal *)need->literals, need->count, sizeof *literals);
    literals[need->count++] = literal_of(domain, true);
    need->literals = literals;
    return true;
}

// "/repos/{owner}/issues/{rest...}" needs "/repos/" and "/issues/".
static bool accept_route(Requirement *requirement, Text route, Arena *arena) {
    if (route_examine(route) != ROUTE_SOUND) return false;
    requirement->view = VIEW_PATH;
    for (size_t start = 0, end = 0; start < route.length; start = end + 1) {
        end = start;
        while (end < route.length && route.bytes[end] != '{') end++;
        Text piece = text_between(route, start, end);
        while (end < route.length && route.bytes[end] != '}') end++;
        if (piece.length > 1) need_text(requirement, piece, false, arena);
    }
    return true;
}

// "scan ??_*.pdf" needs "scan" and ".pdf". One that has brackets or escapes is not looked into.
static bool accept_wildcards(Requirement *requirement, Text pattern, Arena *arena) {
    size_t start = 0;
    for (size_t end = 0; end <= pattern.length; end++) {
        if (is_among(text_at(pattern, end), "[]{}\\")) return false;
        if (end < pattern.length && !is_among(pattern.bytes[end], "*? ")) continue;
        if (end - start > 1) need_text(requirement, text_between(pattern, start, end), true, arena);
        start = end + 1;
    }
    return true;
}

static bool accept(Requirement *requirement, Test test, Relation relation, const Value *constant, Arena *arena) {
    if (!requirement->kinds) requirement->kinds = class_of(constant);
    if (!requirement->kinds || requirement->kinds != class_of(constant)) return false;
    requirement->is_negated = relation == UNEQUAL;
    bool is_text = constant->kind == KIND_STRING;
    Interval interval = interval_of_value(*constant);
    Network network;
    switch (test) {
    case TEST_ORDER:
        interval.low.is_open = interval.high.is_open = !(relation & EQUAL);
        (relation & LESS ? &interval.low : &interval.high)->value.kind = KIND_UNREAD;
        add_interval(requirement, interval, arena);
        return constant->kind != KIND_BOOLEAN;
    case TEST_PREFIX:
        if (is_text) add_interval(requirement, interval_of_prefix(arena, constant->text), arena);
        return is_text;
    case TEST_NETWORK:
        if (!is_text || !network_read(constant->text, &network)) return false;
        requirement->view = VIEW_ADDRESS;
        add_interval(requirement, interval_of_network(arena, &network), arena);
        return true;
    case TEST_SUFFIX:
    case TEST_CONTAINS:
        if (is_text) need_text(requirement, constant->text, false, arena);
        return is_text;
    case TEST_LIKE:
        return is_text && accept_wildcards(requirement, constant->text, arena);
    case TEST_DOMAIN:
        return is_text && accept_domain(requirement, constant->text, arena);
    case TEST_PATH:
        return is_text && accept_route(requirement, constant->text, arena);
    case TEST_EQUAL:
    case TEST_EQUAL_FOLDED:
    case TEST_EQUAL_TEXT:
    case TEST_MEMBER:
    case TEST_AMONG:
        if (test == TEST_EQUAL_TEXT) requirement->view = VIEW_LOWERED;
        if (test == TEST_EQUAL_FOLDED && is_text) requirement->view = VIEW_FOLDED;
        add_value(requirement, *constant, arena);
        return is_text || test != TEST_EQUAL_TEXT;
    default:
        return false;
    }
}

static Relation mirrored(Relation relation) {
    return (relation & EQUAL) | (relation & LESS ? GREATER : 0) | (relation & GREATER ? LESS : 0);
}

bool requirement_add(Requirement *requirement, const Operator *op, const Value *constant, bool is_first, Arena *arena) {
    Test test = op->test;
    if (test == TEST_PATTERN) {
        if (constant->kind != KIND_PREPARED) return false;
        requirement->kinds = KIND_STRING;
        for (uint32_t i = 0; i < pattern_need_count(pattern_in(constant)); i++)
            add_need(requirement, pattern_need(pattern_in(constant), i, arena), arena);
        return true;
    }
    if (constant->kind != KIND_ARRAY) {
        // Between strings, IN looks for a part. The parts of a constant have nothing in common.
        if (test == TEST_MEMBER && !is_first) return (requirement->kinds = constant->kind) == KIND_STRING;
        if (test == TEST_MEMBER) test = TEST_CONTAINS;
        return accept(requirement, test, is_first ? mirrored(op->relation) : op->relation, constant, arena);
    }
    if (is_first) return false;
    if (test != TEST_MEMBER && test != TEST_AMONG && test != TEST_NETWORK && test != TEST_DOMAIN) return false;
    for (size_t i = 0; i < constant->list.count; i++) {
        if (!accept(requirement, test, op->relation, &constant->list.items[i], arena)) return false;
    }
    return constant->list.count > 0;
}

bool requirement_merge(Requirement *a, const Requirement *b, bool is_either, Arena *arena) {
    if (a->subject != b->subject || a->kinds != b->kinds || a->view != b->view || a->demand != b->demand ||
        a->is_negated != b->is_negated || a->on_null != b->on_null || !requirement_is_exact(a))
        return false;
    if (is_either == a->is_negated) {
        if (a->demand != DEMAND_RANGES || a->count != 1 || b->count != 1) return false;
        a->count = interval_intersect(a->intervals, b->intervals);
        return true;
    }
    for (uint32_t i = 0; i < b->count; i++) {
        if (b->demand == DEMAND_VALUES) add_value(a, b->values[i], arena);
        if (b->demand == DEMAND_RANGES) add_interval(a, b->intervals[i], arena);
    }
    return true;
}
