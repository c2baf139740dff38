// Byte strings, read as UTF-8 where characters matter. No function here depends on the C locale.
#ifndef EXPR_BASE_TEXT_H
#define EXPR_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

// Borrowed bytes: any bytes, with no terminator. `bytes` is never NULL.
typedef struct Text {
    const char *bytes;
    size_t length;
} Text;

// The arguments for "%.*s".
#define TEXT_ARGUMENTS(text) (int)(text).length, (text).bytes

// What text_find gives when there is no match.
#define NOT_FOUND SIZE_MAX

enum {
    // A byte that is not UTF-8 decodes to itself plus this, so it equals no character and no other byte.
    STRAY_BYTE = 0x110000,
    LONGEST_CHARACTER = 4,
};

typedef struct Character {
    int32_t code;
    uint32_t length;
} Character;

static inline size_t size_least(size_t a, size_t b) { return a < b ? a : b; }
static inline uint64_t count_least(uint64_t a, uint64_t b) { return a < b ? a : b; }
static inline uint64_t count_greatest(uint64_t a, uint64_t b) { return a > b ? a : b; }

// The nearest size. A size_t may have only 32 bits, so a number from the data never becomes one by a cast.
static inline size_t size_clamp(uint64_t count) { return (size_t)count_least(count, SIZE_MAX); }
static inline size_t size_of_count(int64_t count) { return count < 0 ? 0 : size_clamp((uint64_t)count); }

static inline Text text_of(const char *string) { return (Text){string, strlen(string)}; }
static inline Text text_between(Text text, size_t start, size_t end) { return (Text){text.bytes + start, end - start}; }
static inline Text text_from(Text text, size_t start) { return text_between(text, start, text.length); }

// The byte at `offset`, or 0 past the end.
static inline char text_at(Text text, size_t offset) {
    if (offset >= text.length) return '\0';
    return text.bytes[offset];
}

static inline bool text_equal(Text a, Text b) {
    return a.length == b.length && memcmp(a.bytes, b.bytes, a.length) == 0;
}

// The same, without a call: quicker where they are short, or differ early.
static inline bool text_equal_short(Text a, Text b) {
    if (a.length != b.length) return false;
    for (size_t i = 0; i < a.length; i++) {
        if (a.bytes[i] != b.bytes[i]) return false;
    }
    return true;
}

static inline bool text_starts_with(Text text, Text start) {
    return text.length >= start.length && memcmp(text.bytes, start.bytes, start.length) == 0;
}

static inline bool is_digit(int32_t code) { return code >= '0' && code <= '9'; }
static inline bool is_ascii_letter(int32_t code) { return (code | 0x20) >= 'a' && (code | 0x20) <= 'z'; }
static inline bool is_line_end(int32_t code) { return code == '\n' || code == '\r'; }
static inline bool is_ascii(char byte) { return (unsigned char)byte < 0x80; }
static inline char ascii_lower(char byte) { return (char)(byte >= 'A' && byte <= 'Z' ? byte + ('a' - 'A') : byte); }
static inline char ascii_upper(char byte) { return (char)(byte >= 'a' && byte <= 'z' ? byte - ('a' - 'A') : byte); }

static inline bool is_control(int32_t code) { return code < ' ' || (code >= 0x7F && code <= 0x9F); }

// Whether a byte is one of those in a C string. A NUL never is.
static inline bool is_among(char byte, const char *set) {
    while (*set && *set != byte) set++;
    return *set != '\0';
}

// Takes `start` off `rest`, if that begins with it.
static inline bool take_text(Text *rest, const char *start) {
    bool has = text_starts_with(*rest, text_of(start));
    if (has) *rest = text_from(*rest, strlen(start));
    return has;
}

// Takes the first byte off `rest` and returns it, if it is one of `set`; otherwise 0.
static inline char take_one_of(Text *rest, const char *set) {
    char first = text_at(*rest, 0);
    if (!is_among(first, set)) return '\0';
    *rest = text_from(*rest, 1);
    return first;
}

bool text_is_ascii(Text text);
bool text_is_utf8(Text text);

// Any Unicode letter or combining mark.
bool is_letter(int32_t code);

// White space, no-break spaces and the byte-order mark included.
bool is_space(int32_t code);

// Whether a terminal would obey this character, or garble it, rather than show it.
bool is_unprintable(int32_t code);

// Whether the eye would miss this character, or take it for another: a no-break space, or an accent that is not
// composed with its letter. `previous` is the character before it.
bool is_deceptive(int32_t previous, int32_t code);

// The columns that a character takes on a terminal.
int character_width(int32_t code);

// The slow half of text_decode.
Character text_decode_beyond_ascii(Text text, size_t offset);

// The character at `offset`, which must be inside `text`.
static inline Character text_decode(Text text, size_t offset) {
    return is_ascii(text.bytes[offset]) ? (Character){text.bytes[offset], 1} : text_decode_beyond_ascii(text, offset);
}

// The last character of a text that is not empty.
Character text_last_character(Text text);

// Writes a character as UTF-8 and returns its length: 0 if no character has this code.
size_t character_encode(int64_t code, char bytes[LONGEST_CHARACTER]);

size_t text_count_characters(Text text);

// The offset after the first `count` characters, or the length if there are fewer.
size_t text_skip_characters(Text text, size_t count);

// Up to `count` characters, after the first `start`.
Text text_characters(Text text, size_t start, size_t count);

// Without the white space at either end.
Text text_trim(Text text);

// The same, but Unicode's other line ends count as white space too.
Text text_trim_lines(Text text);

// Orders by bytes: negative, zero or positive.
int text_compare(Text a, Text b);

// The offset of the first `needle` at or after `start`, or NOT_FOUND. Takes linear time.
size_t text_find(Text text, Text needle, size_t start);

// The same. `effort` is about how many bytes it had to compare one by one; it skips the rest far faster.
size_t text_find_with_effort(Text text, Text needle, size_t start, size_t *effort);

// The same for the last one.
size_t text_find_last(Text text, Text needle);

bool text_equal_ignoring_ascii_case(Text a, Text b);

// The odd constant nearest to 2^64 over the golden ratio spreads each bit upward; the shift brings it back.
static inline uint64_t hash_mix(uint64_t hash, uint32_t unit) {
    hash = (hash ^ unit) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 32);
}

// Vary `seed`, so that nobody can prepare collisions.

uint64_t text_hash(Text text, uint64_t seed);

#endif
