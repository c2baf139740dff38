// Works out a pattern's needs. It reads only the syntax that means the same in every release of PCRE2. At anything
// else, such as (?x), a verb or a reference to a group, it gives up, and the pattern needs nothing.
#include "patterns/pattern.h"

#include "base/number_text.h"

enum {
    MOST_NEEDS = 6,
    LONGEST_LITERAL = 32,
    // Choices multiply: [ab][cd] is four texts. That is worth it only while they are short, and few.
    TELLING_LENGTH = 5,
    MOST_PRODUCTS = 16,
    LARGEST_CLASS = 4,
    BASE_MEMORY = 8 * 1024,
    MEMORY_PER_BYTE = 32,
    NO_CHARACTER = -1,
};

// A set of texts. With none, it says nothing.
typedef struct Texts {
    const Text *items;
    uint32_t count;
    uint16_t shortest;
    uint16_t longest;
} Texts;

// What is known of a part of the pattern: all the texts that it can match, or else its needs.
typedef struct Part {
    Texts exact;
    Texts needs[MOST_NEEDS]; // the best first
    bool has_group;
} Part;

typedef struct Reader {
    Text rest;
    Arena *arena;
    size_t memory_left;
    PatternFacts facts;
    bool is_quoting; // between \Q and \E
    bool is_picky;   // it may refuse a text that it is made of, as \bfox or (?>a|ab)c does
    bool has_given_up;
} Reader;

static void give_up(Reader *reader) {
    reader->has_given_up = true;
    reader->rest.length = 0;
}

// ---- Sets of texts

static const Texts unknown = {0};
static const Texts only_empty = {&(const Text){"", 0}, 1, 0, 0};

// NULL if the pattern has had its share.
static void *allocate(Reader *reader, uint64_t size) {
    if (size > reader->memory_left) {
        give_up(reader);
        return NULL;
    }
    reader->memory_left -= size_least(arena_rounded((size_t)size), reader->memory_left);
    return arena_allocate(reader->arena, (size_t)size);
}

static Texts texts_of(Reader *reader, Text text) {
    Text *item = allocate(reader, sizeof text + text.length);
    if (!item) return unknown;
    *item = (Text){memcpy(item + 1, text.bytes, text.length), text.length};
    return (Texts){item, 1, (uint16_t)text.length, (uint16_t)text.length};
}

// Adds to a set that has been made only by this function, and so has room up to the next power of two.
static void unite(Reader *reader, Texts *set, Texts more) {
    set->shortest = set->count && set->shortest < more.shortest ? set->shortest : more.shortest;
    set->longest = set->longest > more.longest ? set->longest : more.longest;
    for (uint32_t i = 0; i < more.count; i++) {
        if ((set->count & (set->count - 1)) == 0) {
            Text *larger = allocate(reader, count_greatest(2 * (uint64_t)set->count, 1) * sizeof *larger);
            if (!larger) return;
            set->items = set->count ? memcpy(larger, set->items, set->count * sizeof *larger) : larger;
        }
        ((Text *)set->items)[set->count++] = more.items[i];
    }
}

// Each of `a` followed by each of `b`; unknown if that is not worth having.
static Texts multiply(Reader *reader, Texts a, Texts b) {
    if (a.count == 1 && a.longest == 0) return b;
    if (b.count == 1 && b.longest == 0) return a;
    uint64_t count = (uint64_t)a.count * b.count;
    size_t longest = (size_t)a.longest + b.longest;
    bool is_wasted = (a.shortest >= TELLING_LENGTH && b.count > 1) || (b.shortest >= TELLING_LENGTH && a.count > 1);
    bool are_many = a.count > 1 && b.count > 1 && count > MOST_PRODUCTS;
    if (count == 0 || longest > LONGEST_LITERAL || is_wasted || are_many) return unknown;
    Text *items = allocate(reader, count * (sizeof *items + longest));
    if (!items) return unknown;
    char *bytes = (char *)(items + count);
    for (size_t i = 0; i < count; i++, bytes += longest) {
        Text head = a.items[i / b.count];
        Text tail = b.items[i % b.count];
        items[i] = (Text){memcpy(bytes, head.bytes, head.length), head.length + tail.length};
        memcpy(bytes + head.length, tail.bytes, tail.length);
    }
    return (Texts){items, (uint32_t)count, (uint16_t)(a.shortest + b.shortest), (uint16_t)longest};
}

// ---- Parts

// A guess at how seldom a need is met. It is 0 for one that always is.
static unsigned worth(Texts need) {
    if (need.count == 0 || need.shortest == 0) return 0;
    return (unsigned)(size_least(need.shortest, 2 * (size_t)TELLING_LENGTH) * MOST_PRODUCTS + 1 -
                      size_least(need.count, MOST_PRODUCTS));
}

static void add_need(Part *part, Texts need) {
    for (size_t i = 0; i < MOST_NEEDS; i++) {
        if (worth(need) <= worth(part->needs[i])) continue;
        Texts displaced = part->needs[i];
        part->needs[i] = need;
        need = displaced;
    }
}

// Keeps of the exact texts only that one of them must be there.
static void loosen(Part *part) {
    add_need(part, part->exact);
    part->exact = unknown;
}

// ---- Characters

static char peek(const Reader *reader, size_t distance) { return text_at(reader->rest, distance); }

static void skip(Reader *reader, size_t length) {
    reader->rest = text_from(reader->rest, size_least(length, reader->rest.length));
}

static bool take(Reader *reader, const char *text) {
    if (peek(reader, 0) != text[0] || !text_starts_with(reader->rest, text_of(text))) return false;
    skip(reader, strlen(text));
    return true;
}

static void skip_past(Reader *reader, const char *closing) {
    while (reader->rest.length > 0 && !take(reader, closing)) skip(reader, 1);
}

// In newer releases, {,3} and { 1 } count too.
static bool is_at_quantifier(const Reader *reader) {
    char next = peek(reader, 1);
    return !reader->is_quoting &&
           (is_among(peek(reader, 0), "?*+") || (peek(reader, 0) == '{' && (is_digit(next) || is_among(next, ", \t"))));
}

// Takes a character that stands for itself, or an escape for one. `special` are those that do not.
static int32_t take_character(Reader *reader, const char *special) {
    static const char controls[] = "a\ae\033f\fn\nr\rt\t";
    if (reader->rest.length == 0) return NO_CHARACTER;
    Character character = text_decode(reader->rest, 0);
    if (!reader->is_quoting && character.code == '\\') {
        char letter = peek(reader, 1);
        const char *control = is_ascii_letter(letter) ? strchr(controls, letter) : NULL;
        if (!control && (is_ascii_letter(letter) || is_digit(letter) || !is_ascii(letter))) return NO_CHARACTER;
        character = (Character){control ? control[1] : letter, 2};
    } else if (!reader->is_quoting && is_among(peek(reader, 0), special)) {
        return NO_CHARACTER;
    }
    skip(reader, character.length);
    if (reader->is_quoting && take(reader, "\\E")) reader->is_quoting = false;
    return character.code;
}

// Whether a subject can have this character only as these bytes, or as those of its other ASCII case.
static bool is_reliable(const Reader *reader, int32_t code) {
    bool is_han_or_kana = code >= 0x3040 && code <= 0x9FFF;
    return code != STRAY_BYTE_STAND_IN && (code < 0x80 || is_han_or_kana || !reader->facts.ignores_case);
}

// Takes an escape for any of several characters, or for one by its number.
static void skip_escape(Reader *reader) {
    char letter = peek(reader, 1);
    skip(reader, 2);
    if (is_among(letter, "pPx") && take(reader, "{")) {
        skip_past(reader, "}");
    } else if (is_among(letter, "pP")) {
        skip(reader, 1);
    } else if (letter == 'x' && digit_value(peek(reader, 0)) < 16 && digit_value(peek(reader, 1)) < 16) {
        skip(reader, 2);
    } else if (!is_among(letter, "dDhHRsSvVwWX")) {
        give_up(reader);
    }
}

// Takes the longest row of characters to which no quantifier applies; or else one character, to which it does.
static bool read_characters(Reader *reader, Part *part) {
    char bytes[LONGEST_LITERAL];
    size_t length = 0;
    while (length + LONGEST_CHARACTER <= sizeof bytes && !is_at_quantifier(reader)) {
        Reader ahead = *reader;
        int32_t code = take_character(&ahead, "^$.[|()");
        if (code == NO_CHARACTER || (length > 0 && (is_at_quantifier(&ahead) || !is_reliable(reader, code)))) break;
        *reader = ahead;
        if (!is_reliable(reader, code)) return true;
        length += character_encode(code, bytes + length);
    }
    if (length > 0) part->exact = texts_of(reader, (Text){bytes, length});
    return length > 0;
}

// After its opening bracket. Only a few plain characters, as in [Bb], are exact.
static Texts read_class(Reader *reader) {
    Texts members = unknown;
    bool is_exact = !take(reader, "^");
    for (bool is_first = true; reader->rest.length > 0 && (is_first || !take(reader, "]")); is_first = false) {
        if (peek(reader, 0) == '-' && !is_first && peek(reader, 1) != ']') is_exact = false;
        if (peek(reader, 0) == '[' && is_among(peek(reader, 1), ":.=")) {
            skip(reader, 2 + (peek(reader, 2) == '^'));
            if (!is_ascii_letter(peek(reader, 0))) give_up(reader);
            while (is_ascii_letter(peek(reader, 0))) skip(reader, 1);
            if (!take(reader, ":]")) give_up(reader);
            is_exact = false;
            continue;
        }
        int32_t code = take_character(reader, "");
        if (code == NO_CHARACTER) skip_escape(reader);
        is_exact &= code != NO_CHARACTER && is_reliable(reader, code) && members.count < LARGEST_CLASS;
        char bytes[LONGEST_CHARACTER];
        if (is_exact) unite(reader, &members, texts_of(reader, (Text){bytes, character_encode(code, bytes)}));
    }
    return is_exact ? members : unknown;
}

// ---- The grammar

static void read_choices(Reader *reader, Part *whole);

// After "(?". Once case is ignored anywhere, it is taken to be ignored from there on, which can only let more through.
static void read_options(Reader *reader) {
    for (char letter = 0; (letter = take_one_of(&reader->rest, "imnsJU^-"));)
        reader->facts.ignores_case |= letter == 'i';
    if (!is_among(peek(reader, 0), ":)")) give_up(reader);
}

// After its opening bracket.
static void read_group(Reader *reader, Part *part) {
    bool looks_around = take(reader, "?=") || take(reader, "?!") || take(reader, "?<=") || take(reader, "?<!");
    bool captures = false;
    if (looks_around || take(reader, "?>")) {
        reader->is_picky = true;
        reader->facts.is_ordinary = false;
    } else if (take(reader, "?<") || take(reader, "?P<")) {
        if (peek(reader, 0) == '*') give_up(reader);
        skip_past(reader, ">");
        captures = true;
    } else if (take(reader, "?")) {
        read_options(reader);
        take(reader, ":");
    } else {
        captures = true;
    }
    read_choices(reader, part);
    if (!take(reader, ")")) give_up(reader);
    part->has_group |= captures;
    if (looks_around) *part = (Part){.exact = only_empty, .has_group = part->has_group};
}

static void read_item(Reader *reader, Part *part) {
    *part = (Part){.exact = unknown};
    if (!reader->is_quoting && take(reader, "\\Q")) reader->is_quoting = true;
    // A quantifier here, or after an empty \Q\E, would reach back to what has been dealt with.
    if (is_at_quantifier(reader) || text_starts_with(reader->rest, text_of("\\E"))) give_up(reader);
    if (read_characters(reader, part) || take(reader, ".")) return;
    if (take(reader, "(")) {
        read_group(reader, part);
    } else if (take(reader, "[")) {
        part->exact = read_class(reader);
    } else if (is_among(peek(reader, 0), "^$") || (peek(reader, 0) == '\\' && is_among(peek(reader, 1), "AbBzZ"))) {
        skip(reader, peek(reader, 0) == '\\' ? 2 : 1);
        part->exact = only_empty;
        reader->is_picky = true;
    } else {
        skip_escape(reader);
    }
}

// Applies the quantifier, if there is one, to the item before it.
static void read_quantifier(Reader *reader, Part *part, bool is_group) {
    if (!is_at_quantifier(reader)) return;
    char sign = take_one_of(&reader->rest, "?*+{");
    bool is_optional = sign != '+';
    if (sign == '{') {
        Magnitude least = magnitude_read(reader->rest, 0, 10);
        is_optional = least.value == 0;
        skip(reader, least.end);
        take(reader, ",");
        while (is_digit(peek(reader, 0))) skip(reader, 1);
        if (least.end == 0 || !take(reader, "}")) give_up(reader);
    }
    if (take_one_of(&reader->rest, "?+") == '+') {
        reader->is_picky = true;
        reader->facts.is_ordinary &= !is_group;
    }
    if (!is_optional) {
        loosen(part);
        return;
    }
    reader->facts.has_optional_group |= part->has_group;
    Texts with_empty = unknown;
    if (sign == '?' && part->exact.count > 0) {
        unite(reader, &with_empty, part->exact);
        unite(reader, &with_empty, only_empty);
    }
    *part = (Part){.exact = with_empty, .has_group = part->has_group};
}

// The items up to a bar or a closing bracket. Exact neighbours are multiplied for as long as that works, and each such
// stretch becomes a need: `[Bb]ot/\d+ x` gives {"Bot/", "bot/"} and {" x"}.
static void read_sequence(Reader *reader, Part *whole) {
    *whole = (Part){.exact = only_empty};
    bool is_exact = true;
    while (reader->rest.length > 0 && (reader->is_quoting || !is_among(peek(reader, 0), "|)"))) {
        Part item;
        bool is_group = peek(reader, 0) == '(';
        read_item(reader, &item);
        read_quantifier(reader, &item, is_group);
        whole->has_group |= item.has_group;
        for (size_t i = 0; i < MOST_NEEDS && item.needs[i].count > 0; i++) add_need(whole, item.needs[i]);
        Texts product = multiply(reader, whole->exact, item.exact);
        if (product.count == 0) {
            loosen(whole);
            is_exact = false;
        }
        whole->exact = product.count > 0 ? product : item.exact;
    }
    if (!is_exact) loosen(whole);
}

// Of several choices, one must be taken: so the best need of each, all together, make one need.
static void read_choices(Reader *reader, Part *whole) {
    read_sequence(reader, whole);
    if (peek(reader, 0) != '|') return;
    Texts all = unknown;
    bool is_exact = true;
    bool has_group = false;
    for (bool is_last = false; !is_last;) {
        is_exact &= whole->exact.count > 0;
        has_group |= whole->has_group;
        unite(reader, &all,
              whole->exact.count > 0      ? whole->exact
              : whole->needs[0].count > 0 ? whole->needs[0]
                                          : only_empty);
        is_last = !take(reader, "|");
        if (!is_last) read_sequence(reader, whole);
    }
    *whole = (Part){.exact = all, .has_group = has_group};
    if (!is_exact) loosen(whole);
}

// ---- Needs as a pattern holds them

static char *write_literal(char *into, Text literal) {
    *into++ = (char)literal.length;
    return (char *)memcpy(into, literal.bytes, literal.length) + literal.length;
}

// Two ASCII letters have a third case. A subject that has one of those meets the need, and is left to PCRE2.
static char *write_need(char *into, Texts need, bool ignores_case) {
    bool has_s = false;
    bool has_k = false;
    for (uint32_t i = 0; i < need.count; i++) {
        Text literal = need.items[i];
        into = write_literal(into, literal);
        for (size_t j = 0; ignores_case && j < literal.length; j++) {
            has_s |= ascii_lower(literal.bytes[j]) == 's';
            has_k |= ascii_lower(literal.bytes[j]) == 'k';
        }
    }
    if (has_s) into = write_literal(into, text_of("\xC5\xBF"));
    if (has_k) into = write_literal(into, text_of("\xE2\x84\xAA"));
    *into++ = '\0';
    return into;
}

PatternFacts pattern_study(Text source, Arena *arena, Text *needs) {
    enum { ROOM_FOR_THIRD_CASES = 8 };
    Reader reader = {source, arena, .facts.is_ordinary = true,
                     .memory_left = BASE_MEMORY + MEMORY_PER_BYTE * source.length};
    Part whole;
    read_choices(&reader, &whole);
    PatternFacts *facts = &reader.facts;
    facts->is_literal = worth(whole.exact) > 0 && !reader.is_picky && !facts->ignores_case;
    loosen(&whole);
    // Beside a better need, one for a single byte costs more than it saves.
    uint64_t room = 0;
    for (const Texts *need = whole.needs; need < whole.needs + MOST_NEEDS && need->shortest > (need > whole.needs);
         need++) {
        room += need->count * (need->longest + (uint64_t)1) + ROOM_FOR_THIRD_CASES;
        facts->need_count++;
    }
    char *bytes = allocate(&reader, room);
    *needs = text_of("");
    if (reader.has_given_up) return (PatternFacts){0};
    char *end = bytes;
    for (size_t i = 0; i < facts->need_count; i++) end = write_need(end, whole.needs[i], facts->ignores_case);
    *needs = (Text){bytes, (size_t)(end - bytes)};
    return *facts;
}

// Takes the next literal of a need; at its end, false.
static bool take_literal(const Pattern *pattern, const char **cursor, Literal *literal) {
    size_t length = (unsigned char)*(*cursor)++;
    *literal = (Literal){{*cursor, length}, pattern->facts.ignores_case};
    *cursor += length;
    return length > 0;
}

Need pattern_need(const Pattern *pattern, uint32_t position, Arena *arena) {
    const char *cursor = (const char *)pattern + pattern->needs;
    Literal literal;
    while (position > 0) position -= !take_literal(pattern, &cursor, &literal);
    uint32_t count = 0;
    for (const char *ahead = cursor; take_literal(pattern, &ahead, &literal);) count++;
    Literal *literals = arena_allocate(arena, count * sizeof *literals);
    for (uint32_t i = 0; i < count; i++) take_literal(pattern, &cursor, &literals[i]);
    return (Need){literals, count};
}

// In a short subject, running the pattern is as quick as looking for more than a few literals of its best need; and
// where an index has looked for them, they are likely to be there.
bool pattern_prospect(Run *run, const Pattern *pattern, Text subject, Prospect *prospect) {
    enum { SHARE_OF_STEPS = 4, LONGEST_SHORT_SUBJECT = 256, MOST_TRIES_IF_SHORT = 4 };
    const char *cursor = (const char *)pattern + pattern->needs;
    bool is_short = subject.length <= LONGEST_SHORT_SUBJECT;
    size_t tries_left = !is_short ? SIZE_MAX : run->has_sifted && !pattern->facts.is_literal ? 0 : MOST_TRIES_IF_SHORT;
    uint64_t steps = 0;
    *prospect = pattern->facts.is_literal ? MUST_MATCH : MAY_MATCH;
    for (size_t left = size_least(pattern->facts.need_count, is_short ? 1 : MOST_NEEDS);
         left > 0 && *prospect != CANNOT_MATCH; left--) {
        bool is_met = false;
        for (Literal literal; (!is_met || left > 1) && take_literal(pattern, &cursor, &literal);) {
            if (is_met) continue;
            if (tries_left-- == 0 || steps + subject.length / BYTES_PER_STEP > run->steps_left / SHARE_OF_STEPS) {
                *prospect = MAY_MATCH;
                return run_charge(run, steps);
            }
            is_met = literal_is_in(literal, subject, &steps);
        }
        if (!is_met) *prospect = CANNOT_MATCH;
    }
    return run_charge(run, steps);
}
