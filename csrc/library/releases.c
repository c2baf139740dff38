// Releases: which version is later, and who gets a feature.
#include "check/checker.h"
#include "library/arguments.h"
#include "notation/version.h"
#include "operations/numbers.h"
#include "operations/strings.h"

static bool version(Call *call) {
    Run *run = call->run;
    Text text = text_argument(call, 0);
    char *key = run_charge(run, 1 + text.length / 2) ? run_allocate(run, version_key_room(text.length), 1) : NULL;
    if (!key) return false;
    size_t length = version_key(text, key);
    return length > 0 ? answer_text(call, (Text){key, length})
                      : run_fail(run, ERROR_VALUE, "%s is not a version, such as 4.9.0 or v2.1-rc.1",
                                 run_show_text(run, text).text);
}

// ---- Choosing by a hash
//
// These choose as Unleash does, so that a flag that moves from there keeps its users. The hash and its seeds are thus
// fixed for good.

enum { ROLLOUT_SEED = 0, VARIANT_SEED = 86028157, BUCKETS = 100, FIRST_VARIANT = 2 };

static uint32_t rotated(uint32_t word, int bits) { return word << bits | word >> (32 - bits); }
static uint32_t scrambled(uint32_t block) { return rotated(block * 0xCC9E2D51U, 15) * 0x1B873593U; }

// MurmurHash3, x86-32, of some texts that are taken as one.
static uint32_t murmur_hash(const Text *texts, size_t count, uint32_t seed) {
    uint32_t hash = seed;
    uint32_t block = 0;
    uint32_t length = 0;
    for (const Text *text = texts; text < texts + count; text++) {
        for (size_t i = 0; i < text->length; i++) {
            block |= (uint32_t)(unsigned char)text->bytes[i] << (length % 4 * 8);
            if (++length % 4 != 0) continue;
            hash = rotated(hash ^ scrambled(block), 13) * 5 + 0xE6546B64U;
            block = 0;
        }
    }
    hash ^= scrambled(block) ^ length;
    hash = (hash ^ hash >> 16) * 0x85EBCA6BU;
    hash = (hash ^ hash >> 13) * 0xC2B2AE35U;
    return hash ^ hash >> 16;
}

// A number stands for its digits. Everyone with no id would get one answer, so a blank key is refused.
static bool key_argument(Call *call, NumberText *room, Text *key) {
    const Value *given = &call->operands[0];
    if (given->kind == KIND_STRING) {
        *key = given->text;
        return run_charge_decoding(call->run, key->length) &&
               (text_trim_lines(*key).length > 0 ||
                run_fail(call->run, ERROR_VALUE, "the key is blank; test it with present, or give it a default"));
    }
    int64_t whole = 0;
    if (!number_clamp(given, &whole) || number_order(given, &(Value){KIND_INTEGER, .integer = whole}) != 0)
        return run_fail(call->run, ERROR_VALUE, "the key must be a string, or a whole number that fits in 64 bits");
    *key = integer_text(room, whole);
    return true;
}

// Of "flag:key".
static bool hash_arguments(Call *call, uint32_t seed, uint32_t *hash) {
    NumberText room;
    Text texts[] = {text_argument(call, 1), text_of(":"), text_of("")};
    if (!run_charge(call->run, 1 + texts[0].length / DECODED_BYTES_PER_STEP) || !key_argument(call, &room, &texts[2]))
        return false;
    *hash = murmur_hash(texts, COUNT_OF(texts), seed);
    return true;
}

// A dialect with no fractions gives one as text.
static bool percent_argument(Call *call, int64_t *hundredths) {
    const Value *percent = &call->operands[2];
    bool is_text = percent->kind == KIND_STRING;
    if (!run_charge(call->run, DIGITS_COST + (is_text ? percent->text.length / 2 : 0))) return false;
    Digits digits = is_text ? (Digits){.count = 0} : number_digits(percent);
    if (!is_text || text_spells_digits(percent->text, &digits)) {
        digits_round(&digits, 2, HALVES_AWAY_FROM_ZERO);
        if (digits.count > 0) digits.point += 2;
        if (!digits.negative && digits_to_integer(&digits, hundredths) && *hundredths <= (int64_t)BUCKETS * BUCKETS)
            return true;
    }
    return run_fail(call->run, ERROR_VALUE, "the percentage must be a number from 0 to 100");
}

// Each key has a fixed rank from 0 to 9999, so a higher percentage only adds keys. The rank's hundreds are Unleash's
// bucket, and the next two digits of the hash order the keys within that: the hash ...3412 has the rank 1234.
static bool rollout(Call *call) {
    uint32_t hash = 0;
    int64_t hundredths = 0;
    return percent_argument(call, &hundredths) && hash_arguments(call, ROLLOUT_SEED, &hash) &&
           answer(call, value_boolean(hash % BUCKETS * BUCKETS + hash / BUCKETS % BUCKETS < hundredths));
}

static bool vet_rollout(Call *call, size_t position) {
    if (position == 0) return key_argument(call, &(NumberText){{0}}, &(Text){0});
    return position == 1 || percent_argument(call, &(int64_t){0});
}

// Names and weights take turns.
static Kinds kinds_of_variant(size_t position) { return position % 2 == 0 ? KIND_STRING : KINDS_NUMBER; }

static bool weight_argument(Call *call, size_t position, int64_t *weight) {
    return whole_argument(call, position, "a weight", weight) &&
           ((*weight >= 0 && *weight <= INT32_MAX) ||
            run_fail(call->run, ERROR_VALUE, "a weight must be from 0 to %d", INT32_MAX));
}

static bool variant(Call *call) {
    int64_t total = 0;
    int64_t weight = 0;
    if (!run_charge(call->run, call->count)) return false;
    for (size_t i = FIRST_VARIANT; i < call->count; i++) {
        if (call->count % 2 != 0 || !(call->operands[i].kind & kinds_of_variant(i))) return call_mismatch(call);
        if (i % 2 != 0 && !weight_argument(call, i, &weight)) return false;
        if (i % 2 != 0) total += weight;
    }
    uint32_t hash = 0;
    if (total == 0) return run_fail(call->run, ERROR_VALUE, "every weight is 0");
    if (!hash_arguments(call, VARIANT_SEED, &hash)) return false;
    size_t chosen = FIRST_VARIANT;
    for (int64_t rest = hash % total; number_clamp(&call->operands[chosen + 1], &weight) && rest >= weight;
         rest -= weight)
        chosen += 2;
    return answer_text(call, text_argument(call, chosen));
}

static bool vet_variant(Call *call, size_t position) {
    if (position == 0) return vet_rollout(call, 0);
    return call->operands[position].kind == KIND_STRING || weight_argument(call, position, &(int64_t){0});
}

static void refine_variant(Checker *checker, Node *node, Type *result) {
    bool is_sound = node->count % 2 == 0;
    for (const Node *operand = node->first->next->next; operand; operand = operand->next) {
        const Type *type = type_of(checker, operand);
        Kinds wanted = kinds_of_variant(operand->position);
        if (wanted == KIND_STRING || (node->traits & NULL_SPREADS)) wanted |= KIND_NULL;
        is_sound &= type->dynamic ? (type->kinds & wanted) != 0 : !(type->kinds & ~wanted);
    }
    if (!is_sound) checker_refuse(checker, node, result);
}

// clang-format off
#define SCALAR (KIND_STRING | KINDS_NUMBER)

const Builtin library_releases[] = {
    {"version", 1, 1, {ROWS(TAKING(KIND_STRING, version, KIND_STRING)), .variant = NOTATION_VERSION,
                       .refine = refine_to_notation},
     "version(s)", "Text that orders as Semantic Versioning does; compare it only with another `version`",
     "version(\"v2.10\") => \"a2.b10.a0-\""},
    {"rollout", 3, 3, VETTED(vet_rollout, KIND_BOOLEAN, rollout, SCALAR, KIND_STRING, SCALAR),
     "rollout(key, flag, percent)", "Whether the key is among that percentage of all keys, for this flag",
     "rollout(\"ana\", \"search\", 50) => TRUE"},
    {"variant", 4, ANY_COUNT, {ROWS(TAKING(KIND_STRING, variant, SCALAR, KIND_STRING, SCALAR)),
                               "%o takes a key, a flag, and then pairs of a name and a weight, not %*",
                               .vet = vet_variant, .refine = refine_variant},
     "variant(key, flag, name, weight, ...)", "One of the names, each for its weight's share of the keys",
     "variant(\"ana\", \"search\", \"old\", 3, \"new\", 1) => \"new\""},
    END_OF_BUILTINS,
};
// clang-format on
