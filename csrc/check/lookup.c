#include "check/lookup.h"

#include "notation/address.h"
#include "notation/web.h"
#include "operations/numbers.h"
#include "value/keys.h"

enum {
    // Fewer than this are compared as quickly as one is hashed.
    FEWEST_HASHED = 4,
    LONGEST_DOMAIN = 253,
    // In steps.
    SEARCH_COST = 4,
    FRACTION_COST = 6,
};

// Its Keys follow it.
typedef struct Table {
    Prepared prepared;
    const Operator *original;
    // The first of the node's operands, as many as a complaint names: how many, and the kinds of the constants.
    uint32_t count;
    Kinds kinds[MOST_OPERAND_MASKS - 1];
    bool is_listed; // the constants are in an array
} Table;

static const Table *table_of(const Call *call) { return (const Table *)call->operands[1].prepared; }
static const Keys *keys_of(const Call *call) { return (const Keys *)(table_of(call) + 1); }

// ---- Looking up

// For a subject that no constant could match, because of its type or its form. What comes of that depends only on the
// constants' type, so the original operator is given stand-ins for them, and words any error itself.
static COLD bool ask_original(Call *call) {
    const Table *table = table_of(call);
    Text text = text_of(table->original->test == TEST_NETWORK ? "::" : "a");
    Value stand_ins[MOST_OPERAND_MASKS - 1];
    Value operands[MOST_OPERAND_MASKS] = {call->operands[0]};
    for (size_t i = 0; i + 1 < table->count; i++) {
        stand_ins[i] = table->kinds[i] == KIND_STRING ? value_string(text) : (Value){.kind = table->kinds[i]};
        operands[i + 1] = table->is_listed ? value_array(stand_ins, 1) : stand_ins[i];
    }
    Call original = {call->run, table->original, operands, table->count, call->traits, call->source, {0}};
    return operator_apply(&original) && answer(call, original.result);
}

static bool answer_found(Call *call, bool is_found) {
    value_set_boolean(&call->result, is_found == (table_of(call)->original->relation == EQUAL));
    return true;
}

static bool find_string(Call *call) {
    Text text = call->operands[0].kind == KIND_STRING ? call->operands[0].text : text_of("");
    return run_charge(call->run, 1 + text.length / (BYTES_PER_STEP / 2)) &&
           answer_found(call, keys_find(keys_of(call), text) != NO_KEY);
}

typedef struct NumberKey {
    int64_t whole; // or the sign and the place of the point
    char digits[MOST_DIGITS];
} NumberKey;

// Equal numbers have the same key, whichever kinds hold them. Only one that is no 64-bit integer has digits in it.
static Text key_of_number(const Value *number, NumberKey *key) {
    if (number_clamp(number, &key->whole) && number_order(number, &(Value){KIND_INTEGER, .integer = key->whole}) == 0)
        return (Text){(const char *)key, sizeof key->whole};
    Digits digits = number_digits(number);
    key->whole = 2 * (int64_t)digits.point + digits.negative;
    memcpy(key->digits, digits.digits, (size_t)digits.count);
    return (Text){(const char *)key, sizeof key->whole + (size_t)digits.count};
}

static bool find_number(Call *call) {
    NumberKey key;
    return run_charge(call->run, call->operands[0].kind & KINDS_WHOLE ? 1 : FRACTION_COST) &&
           answer_found(call, keys_find(keys_of(call), key_of_number(call->operands, &key)) != NO_KEY);
}

// The keys are where each run of addresses starts and ends, so an address with an odd number before it is inside one.
static bool find_address(Call *call) {
    Address address;
    if (!address_read(call->operands[0].text, &address)) return ask_original(call);
    return run_charge(call->run, SEARCH_COST) &&
           answer_found(call, keys_rank(keys_of(call), (Text){address.bytes, ADDRESS_SIZE}) % 2 == 1);
}

// Tries "a.b.c", "b.c" and "c".
static bool find_domain(Call *call) {
    Text host;
    if (!run_charge(call->run, 2 + call->operands[0].text.length / 2)) return false;
    if (!hostname_find(call->operands[0].text, &host)) return ask_original(call);
    char lowered[LONGEST_DOMAIN];
    for (size_t length = 1; length <= size_least(host.length, LONGEST_DOMAIN); length++) {
        size_t start = host.length - length;
        char *suffix = lowered + LONGEST_DOMAIN - length;
        *suffix = ascii_lower(host.bytes[start]);
        if (start > 0 && host.bytes[start - 1] != '.') continue;
        if (keys_find(keys_of(call), (Text){suffix, length}) != NO_KEY) return answer_found(call, true);
    }
    return answer_found(call, false);
}

// clang-format off
#define TAKING(kinds, operation) {{(kinds), KIND_PREPARED}, KIND_BOOLEAN, .run = (operation)}
static const Operator among_strings = {
    ROWS(TAKING(KIND_STRING, find_string),
         {{KIND_NULL, KIND_PREPARED}, KIND_BOOLEAN, .run = find_string, .needs = NULL_IS_EMPTY}),
    .refuse = ask_original,
};
static const Operator among_numbers = {ROWS(TAKING(KINDS_NUMBER, find_number)), .refuse = ask_original};
static const Operator among_networks = {ROWS(TAKING(KIND_STRING, find_address)), .refuse = ask_original};
static const Operator among_domains = {ROWS(TAKING(KIND_STRING, find_domain)), .refuse = ask_original};
// clang-format on

// ---- Preparing

static int order_texts(const void *a, const void *b) { return text_compare(*(const Text *)a, *(const Text *)b); }

// False for a constant that is no domain: that is left for evaluation to report.
static bool key_of_domain(Arena *arena, Text text, Text *key) {
    if (!domain_read(text, key) || key->length > LONGEST_DOMAIN) return false;
    *key = name_in_lower_case(arena, *key);
    return true;
}

static const Keys *hash_constants(Arena *arena, const Value *constants, uint32_t count, Test test) {
    Text *texts = arena_allocate(arena, count * sizeof *texts);
    for (uint32_t i = 0; i < count; i++) {
        if (constants[i].kind != KIND_STRING) {
            NumberKey room;
            Text key = key_of_number(&constants[i], &room);
            texts[i] = (Text){arena_copy(arena, key.bytes, key.length), key.length};
        } else if (test != TEST_DOMAIN) {
            texts[i] = constants[i].text;
        } else if (!key_of_domain(arena, constants[i].text, &texts[i])) {
            return NULL;
        }
    }
    sort_stably(arena, texts, count, sizeof *texts, order_texts);
    uint32_t distinct = 1;
    for (uint32_t i = 1; i < count; i++) {
        if (!text_equal(texts[i], texts[distinct - 1])) texts[distinct++] = texts[i];
    }
    // Where the table lies differs from one process to the next.
    return keys_hashed(arena, texts, distinct, (uint32_t)(uintptr_t)texts);
}

// An address with one byte more comes after it, and before the next.
typedef struct Bounds {
    Network network;
    char beyond;
} Bounds;

static int order_bounds(const void *a, const void *b) { return memcmp(a, b, ADDRESS_SIZE); }

static const Keys *sort_networks(Arena *arena, const Value *constants, uint32_t count) {
    Bounds *bounds = arena_allocate(arena, count * sizeof *bounds);
    for (uint32_t i = 0; i < count; i++) {
        if (!network_read(constants[i].text, &bounds[i].network)) return NULL;
        bounds[i].beyond = 0;
    }
    sort_stably(arena, bounds, count, sizeof *bounds, order_bounds);
    Text *ends = arena_allocate(arena, (size_t)2 * count * sizeof *ends);
    uint32_t used = 0;
    for (const Bounds *next = bounds; next < bounds + count; next++) {
        Text first = {next->network.first.bytes, ADDRESS_SIZE};
        Text after = {(const char *)next + offsetof(Network, last), ADDRESS_SIZE + 1};
        if (used == 0 || text_compare(first, ends[used - 1]) > 0) {
            ends[used++] = first;
            ends[used++] = after;
        } else if (text_compare(after, ends[used - 1]) > 0) {
            ends[used - 1] = after;
        }
    }
    return keys_sorted(arena, ends, used);
}

// The operands after the first, or the elements of the only one. NULL unless all are strings, or all numbers.
static const Value *gather_constants(const Node *node, Arena *arena, uint32_t *count) {
    for (const Node *other = node->first->next; other; other = other->next) {
        if (!other->is_folded) return NULL;
    }
    const Value *constants = NULL;
    if (node->count == 2 && node_is_known(node->last, KIND_ARRAY)) {
        constants = node->last->known->list.items;
        *count = (uint32_t)node->last->known->list.count;
    } else if (node->op->test != TEST_MEMBER) {
        Value *copies = arena_allocate(arena, node->count * sizeof *copies);
        for (const Node *other = node->first->next; other; other = other->next) copies[(*count)++] = *other->known;
        constants = copies;
    }
    for (uint32_t i = 0; i < *count; i++) {
        if (!(constants[i].kind & (constants->kind == KIND_STRING ? KIND_STRING : KINDS_NUMBER))) return NULL;
    }
    return *count > 0 ? constants : NULL;
}

const Operator *lookup_prepare(const Node *node, Arena *arena, Value *table) {
    static const PreparedType table_type = {.noun = "a table of constants"};
    Test test = node->op->test;
    if (test != TEST_MEMBER && test != TEST_AMONG && test != TEST_NETWORK && test != TEST_DOMAIN) return NULL;
    uint32_t count = 0;
    const Value *constants = gather_constants(node, arena, &count);
    if (!constants || (test != TEST_NETWORK && count < FEWEST_HASHED)) return NULL;
    bool are_strings = constants->kind == KIND_STRING;
    if (!are_strings && (test == TEST_NETWORK || test == TEST_DOMAIN)) return NULL;
    const Keys *keys =
        test == TEST_NETWORK ? sort_networks(arena, constants, count) : hash_constants(arena, constants, count, test);
    if (!keys) return NULL;

    size_t size = sizeof(Table) + keys->prepared.size;
    Table *made = arena_allocate(arena, size);
    *made = (Table){{&table_type, size},
                    node->op,
                    (uint32_t)size_least(node->count, MOST_OPERAND_MASKS),
                    .is_listed = node_is_known(node->last, KIND_ARRAY)};
    for (uint32_t i = 0; i + 1 < made->count; i++) made->kinds[i] = constants[i].kind;
    memcpy(made + 1, keys, keys->prepared.size);
    *table = value_prepared(&made->prepared);
    if (test == TEST_NETWORK) return &among_networks;
    return test == TEST_DOMAIN ? &among_domains : are_strings ? &among_strings : &among_numbers;
}
