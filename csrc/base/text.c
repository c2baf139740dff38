#include "base/text.h"

#include <utf8proc.h>

#include "base/attributes.h"

enum {
    BYTE_ORDER_MARK = 0xFEFF,
    ZERO_WIDTH_SPACE = 0x200B,
    FIRST_ACCENT = 0x300,
    LAST_ACCENT = 0x36F,
    LONGEST_DECOMPOSITION = 4
};

bool text_is_ascii(Text text) {
    uint64_t bits = 0;
    size_t i = 0;
    for (uint64_t word = 0; i + sizeof word <= text.length; i += sizeof word) {
        memcpy(&word, text.bytes + i, sizeof word);
        bits |= word;
    }
    for (; i < text.length; i++) bits |= (unsigned char)text.bytes[i];
    return !(bits & 0x8080808080808080U);
}

bool text_is_utf8(Text text) {
    for (size_t offset = 0; offset < text.length;) {
        Character character = text_decode(text, offset);
        if (character.code >= STRAY_BYTE) return false;
        offset += character.length;
    }
    return true;
}

bool is_letter(int32_t code) {
    utf8proc_category_t category = utf8proc_category(code);
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_MC;
}

bool is_space(int32_t code) {
    if (code < 0x80) return code == ' ' || (code >= '\t' && code <= '\r');
    return code == BYTE_ORDER_MARK || code == ZERO_WIDTH_SPACE || utf8proc_category(code) == UTF8PROC_CATEGORY_ZS;
}

bool is_unprintable(int32_t code) {
    if (code < 0x80) return code < ' ' || code == 0x7F;
    utf8proc_category_t category = utf8proc_category(code);
    return code >= STRAY_BYTE || (category >= UTF8PROC_CATEGORY_ZL && category <= UTF8PROC_CATEGORY_CS);
}

static bool composes_to(int32_t *parts, utf8proc_ssize_t count, int32_t whole) {
    return utf8proc_normalize_utf32(parts, count, UTF8PROC_COMPOSE | UTF8PROC_STABLE) == 1 && parts[0] == whole;
}

bool is_deceptive(int32_t previous, int32_t code) {
    if (code < 0x80) return false;
    if (is_space(code) || (code >= FIRST_ACCENT && code <= LAST_ACCENT) || utf8proc_get_property(code)->ignorable)
        return true;
    int32_t parts[LONGEST_DECOMPOSITION] = {previous, code};
    if (utf8proc_normalize_utf32(parts, 2, UTF8PROC_COMPOSE | UTF8PROC_STABLE) == 1) return true;
    // The sign for an ohm, say, is only another code for an omega.
    return !composes_to(parts, utf8proc_decompose_char(code, parts, LONGEST_DECOMPOSITION, UTF8PROC_DECOMPOSE, NULL),
                        code);
}

int character_width(int32_t code) { return code < 0x80 ? 1 : utf8proc_charwidth(code); }

Character text_decode_beyond_ascii(Text text, size_t offset) {
    const uint8_t *bytes = (const uint8_t *)text.bytes + offset;
    int32_t code = 0;
    utf8proc_ssize_t length = utf8proc_iterate(bytes, (utf8proc_ssize_t)(text.length - offset), &code);
    return length > 0 ? (Character){code, (uint32_t)length} : (Character){STRAY_BYTE + *bytes, 1};
}

size_t character_encode(int64_t code, char bytes[LONGEST_CHARACTER]) {
    if (code < 0 || code >= STRAY_BYTE || !utf8proc_codepoint_valid((int32_t)code)) return 0;
    return (size_t)utf8proc_encode_char((int32_t)code, (uint8_t *)bytes);
}

size_t text_count_characters(Text text) {
    size_t count = 0;
    for (size_t offset = 0; offset < text.length; offset += text_decode(text, offset).length) count++;
    return count;
}

size_t text_skip_characters(Text text, size_t count) {
    size_t offset = 0;
    for (; count > 0 && offset < text.length; count--) offset += text_decode(text, offset).length;
    return offset;
}

Text text_characters(Text text, size_t start, size_t count) {
    Text rest = text_from(text, text_skip_characters(text, start));
    return text_between(rest, 0, text_skip_characters(rest, count));
}

Character text_last_character(Text text) {
    for (size_t length = 1; length <= LONGEST_CHARACTER && length <= text.length; length++) {
        Character character = text_decode(text, text.length - length);
        if (character.length == length && character.code < STRAY_BYTE) return character;
    }
    return text_decode(text, text.length - 1);
}

static inline Text trim_where(Text text, bool (*is_blank)(int32_t)) {
    for (Character first; text.length > 0 && is_blank((first = text_decode(text, 0)).code);)
        text = text_from(text, first.length);
    for (Character last; text.length > 0 && is_blank((last = text_last_character(text)).code);)
        text.length -= last.length;
    return text;
}

static bool is_space_or_line_end(int32_t code) {
    enum { NEXT_LINE = 0x85, LINE_SEPARATOR = 0x2028, PARAGRAPH_SEPARATOR = 0x2029 };
    return is_space(code) || code == NEXT_LINE || code == LINE_SEPARATOR || code == PARAGRAPH_SEPARATOR;
}

Text text_trim(Text text) { return trim_where(text, is_space); }
Text text_trim_lines(Text text) { return trim_where(text, is_space_or_line_end); }

int text_compare(Text a, Text b) {
    int order = memcmp(a.bytes, b.bytes, a.length < b.length ? a.length : b.length);
    return order != 0 ? order : (a.length > b.length) - (a.length < b.length);
}

bool text_equal_ignoring_ascii_case(Text a, Text b) {
    if (a.length != b.length) return false;
    for (size_t i = 0; i < a.length; i++) {
        if (ascii_lower(a.bytes[i]) != ascii_lower(b.bytes[i])) return false;
    }
    return true;
}

uint64_t text_hash(Text text, uint64_t seed) {
    uint32_t unit = 0;
    for (; text.length >= sizeof unit; text = text_from(text, sizeof unit)) {
        memcpy(&unit, text.bytes, sizeof unit);
        seed = hash_mix(seed, unit);
    }
    unit = 1;
    for (size_t i = 0; i < text.length; i++) unit = unit << 8 | (unsigned char)text.bytes[i];
    return hash_mix(seed, unit);
}

// ---- Text search
//
// Finds one text in another in linear time and constant space. memmem promises neither, and some systems lack it.
//
// The method is Crochemore and Perrin's two-way search. The needle is cut in two at a place chosen so that a mismatch
// in the right part lets it move on by all that matched, and a mismatch in the left part by a whole period.

// A text, read from either end.
typedef struct Strand {
    const unsigned char *first;
    ptrdiff_t step;
    size_t length;
} Strand;

static Strand forward(Text text) { return (Strand){(const unsigned char *)text.bytes, 1, text.length}; }

// For a text that is not empty.
static Strand backward(Text text) {
    return (Strand){(const unsigned char *)text.bytes + text.length - 1, -1, text.length};
}

static inline int byte_at(Strand strand, size_t place) { return strand.first[(ptrdiff_t)place * strand.step]; }

typedef struct Cut {
    size_t place;  // where the right part starts
    size_t period; // of the right part
} Cut;

// Cuts before the suffix that sorts last, or with a `sense` of -1 would in the reversed alphabet.
// For "banana" that is "nana": place 2, period 2.
static Cut greatest_suffix(Strand needle, int sense) {
    Cut best = {0, 1};
    for (size_t rival = 1, alike = 0; rival + alike < needle.length;) {
        int order = sense * (byte_at(needle, rival + alike) - byte_at(needle, best.place + alike));
        if (order == 0 && ++alike < best.period) continue;
        if (order > 0) {
            best = (Cut){rival++, 1};
        } else if (order < 0) {
            rival += alike + 1;
            best.period = rival - best.place;
        } else {
            rival += best.period;
        }
        alike = 0;
    }
    return best;
}

// Whether the left part keeps to the period of the right.
static bool is_periodic(Strand needle, Cut cut) {
    for (size_t i = 0; i < cut.place; i++) {
        if (byte_at(needle, i) != byte_at(needle, i + cut.period)) return false;
    }
    return true;
}

// The first match at or after `start`, for a needle that is neither empty nor longer than the text.
OUT_OF_LINE static size_t search_two_ways(Strand text, Strand needle, size_t start) {
    Cut cut = greatest_suffix(needle, 1);
    Cut other = greatest_suffix(needle, -1);
    if (other.place > cut.place) cut = other;

    // After the right part has matched: how far the needle moves, and how much of it is then known to match.
    size_t right_length = needle.length - cut.place;
    bool overlaps = is_periodic(needle, cut);
    size_t move = overlaps ? cut.period : 1 + (cut.place > right_length ? cut.place : right_length);
    size_t kept = overlaps ? needle.length - cut.period : 0;

    for (size_t known = 0; start <= text.length - needle.length;) {
        size_t right = known > cut.place ? known : cut.place;
        while (right < needle.length && byte_at(needle, right) == byte_at(text, start + right)) right++;
        if (right < needle.length) {
            start += right - cut.place + 1;
            known = 0;
            continue;
        }
        size_t left = cut.place;
        while (left > known && byte_at(needle, left - 1) == byte_at(text, start + left - 1)) left--;
        if (left <= known) return start;
        start += move;
        known = kept;
    }
    return NOT_FOUND;
}

enum { LANES = 16, BLOCK = 2 * LANES, BLOCKS_PER_STRETCH = 32 };

// The compiler uses SSE2 or NEON for these, or else plain words.
typedef char Lanes __attribute__((vector_size(LANES)));
typedef uint64_t LanesAsWords __attribute__((vector_size(LANES)));

static inline Lanes lanes_with_byte(const char *places, Text needle, size_t index) {
    Lanes bytes;
    memcpy(&bytes, places + index, LANES);
    return (Lanes)(bytes == needle.bytes[index]);
}

// A lane is zero unless its place has the needle's first, middle and last bytes.
static inline Lanes likely_lanes(const char *places, Text needle) {
    return lanes_with_byte(places, needle, 0) & lanes_with_byte(places, needle, needle.length / 2) &
           lanes_with_byte(places, needle, needle.length - 1);
}

// Passes over blocks of places at which the needle cannot start; the last place is just before `end`. It stops after a
// stretch, since memchr is faster still where the first byte is rare.
static const char *skip_blocks(const char *at, const char *end, Text needle) {
    for (size_t blocks = size_least((size_t)(end - at) / BLOCK, BLOCKS_PER_STRETCH); blocks > 0;
         blocks--, at += BLOCK) {
        LanesAsWords likely = (LanesAsWords)(likely_lanes(at, needle) | likely_lanes(at + LANES, needle));
        if (likely[0] | likely[1]) break;
    }
    return at;
}

// Most searches are over before the needle could be studied. So this just tries each place that has the first byte,
// for as long as the failed tries have cost no more than the text that has been passed.
size_t text_find_with_effort(Text text, Text needle, size_t start, size_t *effort) {
    enum { COST_OF_A_TRY = 4, FREE_COST = 64 };
    *effort = 0;
    if (start > text.length || needle.length > text.length - start) return NOT_FOUND;
    if (needle.length == 0) return start;
    size_t last = needle.length - 1;
    const char *end = text.bytes + text.length - last;
    for (const char *at = text.bytes + start; (at = memchr(at, needle.bytes[0], (size_t)(end - at)));
         at = skip_blocks(at + 1, end, needle)) {
        size_t offset = (size_t)(at - text.bytes);
        *effort += COST_OF_A_TRY;
        if (at[last] == needle.bytes[last]) {
            *effort += last;
            if (last <= 1 || memcmp(at, needle.bytes, last) == 0) return offset;
        }
        if (start + *effort <= offset + FREE_COST) continue;
        size_t found = search_two_ways(forward(text), forward(needle), offset + 1);
        *effort += needle.length + size_least(found, text.length) - offset;
        return found;
    }
    return NOT_FOUND;
}

size_t text_find(Text text, Text needle, size_t start) {
    return text_find_with_effort(text, needle, start, &(size_t){0});
}

size_t text_find_last(Text text, Text needle) {
    if (needle.length > text.length) return NOT_FOUND;
    if (needle.length == 0) return text.length;
    size_t from_end = search_two_ways(backward(text), backward(needle), 0);
    return from_end == NOT_FOUND ? NOT_FOUND : text.length - needle.length - from_end;
}
