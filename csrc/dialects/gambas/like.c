#include "dialects/gambas/like.h"

#include <limits.h>

enum { OFFSETS_PER_STEP = 8, STEPS_PER_RANGE = 4, BITS_PER_WORD = 64 };

// The offsets in the text that the pattern so far can reach. All lie from `low` up to, but not including, `end`.
typedef struct Matcher {
    Run *run;
    Text text;
    bool *reached;
    size_t low;
    size_t end;
} Matcher;

typedef struct ByteSet {
    uint64_t words[(UCHAR_MAX + 1) / BITS_PER_WORD];
} ByteSet;

static void set_add(ByteSet *set, char first, char last) {
    for (unsigned byte = (unsigned char)first; byte <= (unsigned char)last; byte++)
        set->words[byte / BITS_PER_WORD] |= 1ULL << byte % BITS_PER_WORD;
}

static bool set_has(const ByteSet *set, unsigned char byte) {
    return set->words[byte / BITS_PER_WORD] >> byte % BITS_PER_WORD & 1;
}

static void set_invert(ByteSet *set) {
    for (size_t i = 0; i < COUNT_OF(set->words); i++) set->words[i] = ~set->words[i];
}

// Pays for `passes` over the offsets up to `end`, and makes those that are new unreached.
static bool widen(Matcher *matcher, size_t end, uint64_t passes) {
    end = size_least(end, matcher->text.length + 1);
    if (!run_charge(matcher->run, passes * (1 + (end - matcher->low) / OFFSETS_PER_STEP))) return false;
    while (matcher->end < end) matcher->reached[matcher->end++] = false;
    return true;
}

static bool take_byte(Matcher *matcher, const ByteSet *set) {
    if (!widen(matcher, matcher->end + 1, 1)) return false;
    for (size_t i = matcher->end - 1; i > matcher->low; i--) {
        matcher->reached[i] = matcher->reached[i - 1] && set_has(set, (unsigned char)matcher->text.bytes[i - 1]);
    }
    matcher->low++;
    return true;
}

static bool take_anything(Matcher *matcher) {
    if (!widen(matcher, SIZE_MAX, 1)) return false;
    memset(matcher->reached + matcher->low, true, matcher->end - matcher->low);
    return true;
}

// A run of spaces stands for a whole run of blanks, however long either is.
static bool take_blanks(Matcher *matcher) {
    ByteSet blanks = {{0}};
    set_add(&blanks, '\0', ' ');
    if (!take_byte(matcher, &blanks)) return false;
    for (size_t i = matcher->low; i < matcher->end && i < matcher->text.length; i++) {
        if (!matcher->reached[i] || !set_has(&blanks, (unsigned char)matcher->text.bytes[i])) continue;
        if (!run_charge(matcher->run, 1)) return false;
        matcher->reached[i] = false;
        matcher->reached[i + 1] = true;
        matcher->end += matcher->end == i + 1;
    }
    return true;
}

static bool ends_a_choice(const Matcher *matcher, Text choices, size_t offset) {
    for (size_t start = 0, stop = 0; start <= choices.length; start = ++stop) {
        while (stop < choices.length && choices.bytes[stop] != ',') stop++;
        size_t length = stop - start;
        if (length > offset - matcher->low || !matcher->reached[offset - length]) continue;
        if (text_equal_ignoring_ascii_case(text_between(matcher->text, offset - length, offset),
                                           text_between(choices, start, stop)))
            return true;
    }
    return false;
}

// {one,two} stands for any one of its choices.
static bool take_choices(Matcher *matcher, Text choices) {
    if (!widen(matcher, matcher->end + choices.length, 1 + choices.length)) return false;
    for (size_t i = matcher->end; i-- > matcher->low;) matcher->reached[i] = ends_a_choice(matcher, choices, i);
    return true;
}

// `members` is what stands between [ and ].
static bool take_class(Matcher *matcher, Text members) {
    if (!run_charge(matcher->run, (uint64_t)members.length * STEPS_PER_RANGE)) return false;
    ByteSet set = {{0}};
    bool is_inverted = text_at(members, 0) == '^';
    for (size_t i = is_inverted; i < members.length; i++) {
        char first = members.bytes[i];
        if (i + 2 < members.length && members.bytes[i + 1] == '-') i += 2;
        set_add(&set, first, members.bytes[i]);
    }
    if (is_inverted) set_invert(&set);
    return take_byte(matcher, &set);
}

// Takes the element at the start of `pattern`, and removes it.
static bool take_element(Matcher *matcher, Text *pattern) {
    char byte = pattern->bytes[0];
    *pattern = text_from(*pattern, 1);
    if (byte == '*') return take_anything(matcher);
    if (byte == ' ') {
        size_t more = 0;
        while (text_at(*pattern, more) == ' ') more++;
        *pattern = text_from(*pattern, more);
        return run_charge_decoding(matcher->run, more) && take_blanks(matcher);
    }
    if (byte == '[' || byte == '{') {
        // A ] that comes first is a member.
        size_t skipped = byte == '{' ? 0 : 1 + (text_at(*pattern, 0) == '^');
        size_t closing = text_find(*pattern, text_of(byte == '[' ? "]" : "}"), skipped);
        if (closing == NOT_FOUND)
            return run_fail(matcher->run, ERROR_VALUE, "a %c in the pattern is never closed", byte);
        Text inside = text_between(*pattern, 0, closing);
        *pattern = text_from(*pattern, closing + 1);
        return byte == '[' ? take_class(matcher, inside) : take_choices(matcher, inside);
    }
    ByteSet set = {{0}};
    if (byte == '?') {
        set_invert(&set);
        return take_byte(matcher, &set);
    }
    if (byte == '\\' && pattern->length > 0) {
        byte = pattern->bytes[0];
        *pattern = text_from(*pattern, 1);
    }
    set_add(&set, ascii_lower(byte), ascii_lower(byte));
    set_add(&set, ascii_upper(byte), ascii_upper(byte));
    return take_byte(matcher, &set);
}

bool gambas_match(Run *run, Text text, Text pattern, bool *matches) {
    // The working space is given back afterwards, so that many matches need no more than one.
    Checkpoint before = run_checkpoint(run);
    Matcher matcher = {run, text, run_allocate(run, text.length + 1, sizeof(bool)), 0, 1};
    if (!matcher.reached || !run_charge_bytes(run, text.length)) return false;
    matcher.reached[0] = true;
    while (pattern.length > 0 && matcher.low < matcher.end) {
        if (!take_element(&matcher, &pattern)) return false;
        while (matcher.low < matcher.end && !matcher.reached[matcher.low]) matcher.low++;
        while (matcher.low < matcher.end && !matcher.reached[matcher.end - 1]) matcher.end--;
    }
    run_go_back(run, &before);
    *matches = matcher.low < matcher.end && matcher.end == text.length + 1;
    return true;
}

bool gambas_like(Call *call) {
    bool matches = false;
    return gambas_match(call->run, call->operands[0].text, call->operands[1].text, &matches) &&
           answer_order(call, !matches);
}
