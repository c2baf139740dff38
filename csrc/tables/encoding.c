#include "tables/encoding.h"

// clang-format off
#define SIGNATURE(bytes) {(bytes), sizeof(bytes) - 1}
#define A_WORKBOOK "this is a workbook, not text; in the spreadsheet, choose Save As and then CSV UTF-8"
#define UTF_32 "the file is UTF-32; save it as UTF-8"

// What files that are not text start with.
static const struct { Text start; const char *refusal; } signatures[] = {
    {SIGNATURE("PK\3\4"),                   A_WORKBOOK},
    {SIGNATURE("\xD0\xCF\x11\xE0"),         A_WORKBOOK},
    {SIGNATURE("<?xml"),                    "this is XML, not plain text; in the spreadsheet, choose Save As and then CSV UTF-8"},
    {SIGNATURE("%PDF-"),                    "this is a PDF, not text; save the sheet that it was made from as CSV UTF-8"},
    {SIGNATURE("\x1F\x8B"),                 "the file is compressed with gzip; unpack it first"},
    {SIGNATURE("\xFF\xFE\0\0"),             UTF_32},
    {SIGNATURE("\0\0\xFE\xFF"),             UTF_32},
};

// The characters 0x80 to 0x9F of Windows-1252, with 0 for the five that it leaves out. Above them it is Latin-1.
static const uint16_t windows_1252[] = {
    0x20AC, 0,      0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0, 0x017D, 0,
    0,      0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0, 0x017E, 0x0178,
};
// clang-format on

enum { FIRST_SURROGATE = 0xD800, SECOND_SURROGATE = 0xDC00, SURROGATE_COUNT = 0x400, LONGEST_WESTERN_RUN = 3 };

// Refuses the file for what stands at `offset` in `text`.
static Decoded refuse(const char *refusal, Text text, size_t offset) {
    uint32_t line = 1;
    for (size_t i = 0; i < offset; i++)
        line += text.bytes[i] == '\n' || (text.bytes[i] == '\r' && text_at(text, i + 1) != '\n');
    return (Decoded){.refusal = refusal, .line = line, .text = text_between(text, 0, offset)};
}

// ---- UTF-16

static int32_t unit_at(Text bytes, size_t offset, bool is_big_endian) {
    if (offset + 2 > bytes.length) return 0;
    const unsigned char *pair = (const unsigned char *)bytes.bytes + offset;
    return pair[!is_big_endian] << 8 | pair[is_big_endian];
}

static bool is_surrogate(int32_t unit, int32_t first) { return unit >= first && unit < first + SURROGATE_COUNT; }

static Decoded from_utf16(Arena *arena, Text bytes, bool is_big_endian) {
    char *into = arena_allocate(arena, bytes.length / 2 * 3 + LONGEST_CHARACTER);
    Text text = {into, 0};
    for (size_t offset = 2; offset < bytes.length; offset += 2) {
        int32_t code = unit_at(bytes, offset, is_big_endian);
        int32_t next = unit_at(bytes, offset + 2, is_big_endian);
        if (is_surrogate(code, FIRST_SURROGATE) && is_surrogate(next, SECOND_SURROGATE)) {
            code = 0x10000 + (code - FIRST_SURROGATE) * SURROGATE_COUNT + (next - SECOND_SURROGATE);
            offset += 2;
        }
        size_t length = code ? character_encode(code, into + text.length) : 0;
        if (length == 0) return refuse("this line is not UTF-16; save the file as UTF-8", text, text.length);
        text.length += length;
    }
    return (Decoded){"UTF-16", .text = text};
}

// ---- Windows-1252

static int32_t western_code(char byte) {
    unsigned char code = (unsigned char)byte;
    return code >= 0x80 && code < 0x80 + COUNT_OF(windows_1252) ? windows_1252[code - 0x80] : code;
}

static bool is_small_letter(char byte) { return byte >= 'a' && byte <= 'z'; }

// Whether a character that is not ASCII may stand between a letter and a small one: as a letter of Latin-1, a small
// letter, an apostrophe, a dash, a dot or a blank may.
static bool may_be_in_word(char byte) {
    return (unsigned char)byte >= 0xC0 ||
           is_among(byte, "\x85\x91\x92\x95\x96\x97\x9A\x9C\x9E\xA0\xAD\xAE\xB0\xB4\xB7");
}

// Other alphabets show as long runs of such bytes: Cyrillic "Иванов" reads as "Èâàíîâ". Other code pages of the Latin
// one put signs inside words: Polish "Wrocław" reads as "Wroc³aw", and "Müller" from an old Mac as "MŸller".
static bool looks_western_at(Text bytes, size_t offset) {
    char byte = bytes.bytes[offset];
    if (!western_code(byte)) return false;
    if (offset > 0 && is_ascii_letter(bytes.bytes[offset - 1]) && is_small_letter(text_at(bytes, offset + 1)) &&
        !may_be_in_word(byte))
        return false;
    size_t changes = 0;
    for (size_t i = offset + 1; i <= offset + LONGEST_WESTERN_RUN; i++) {
        char next = text_at(bytes, i);
        if (is_ascii(next) || western_code(next) == 0xA0) return true;
        changes += next != bytes.bytes[i - 1];
    }
    return changes < 2;
}

// UTF-8 for an accent, a quote or the euro sign. Western text hardly ever has these bytes by chance.
static bool is_utf8_at(Text bytes, size_t offset) {
    return is_among(bytes.bytes[offset], "\xC2\xC3\xE2\xEF") && text_decode(bytes, offset).code < STRAY_BYTE;
}

static Decoded from_windows_1252(Arena *arena, Text bytes, size_t first_stray) {
    size_t size = bytes.length + LONGEST_CHARACTER;
    for (size_t i = 0; i < bytes.length; i++) {
        if (is_ascii(bytes.bytes[i])) continue;
        if (is_utf8_at(bytes, i)) {
            return refuse("this line is not UTF-8, though others are; type it again, and save the file as UTF-8", bytes,
                          first_stray);
        }
        if (!looks_western_at(bytes, i)) {
            return refuse("this line is neither UTF-8 nor Western text in Windows-1252; save the file as CSV UTF-8",
                          bytes, i);
        }
        size += 2;
    }
    char *into = arena_allocate(arena, size);
    Text text = {into, 0};
    for (size_t i = 0; i < bytes.length; i++)
        text.length += character_encode(western_code(bytes.bytes[i]), into + text.length);
    return (Decoded){"Windows-1252", .text = text};
}

// ---- Any file

static size_t find_stray_byte(Text text) {
    for (size_t offset = 0; offset < text.length;) {
        Character character = text_decode(text, offset);
        if (character.code >= STRAY_BYTE) return offset;
        offset += character.length;
    }
    return NOT_FOUND;
}

Decoded file_decode(Arena *arena, Text bytes, bool may_be_western) {
    for (size_t i = 0; i < COUNT_OF(signatures); i++) {
        if (text_starts_with(bytes, signatures[i].start)) return (Decoded){.refusal = signatures[i].refusal};
    }
    bool is_big_endian = text_starts_with(bytes, text_of("\xFE\xFF"));
    if (is_big_endian || text_starts_with(bytes, text_of("\xFF\xFE"))) return from_utf16(arena, bytes, is_big_endian);
    const char *nul = memchr(bytes.bytes, '\0', bytes.length);
    size_t start = nul ? (size_t)(nul - bytes.bytes) : NOT_FOUND;
    if (start < 2)
        return (Decoded){.refusal = "the file has NUL bytes, as UTF-16 with no byte-order mark has; save it as UTF-8"};
    if (nul)
        return refuse("this line has a NUL byte, which text never does; take it out, or save the file as UTF-8", bytes,
                      start);
    size_t stray = text_is_ascii(bytes) ? NOT_FOUND : find_stray_byte(bytes);
    if (stray == NOT_FOUND) return (Decoded){"UTF-8", .text = bytes};
    return may_be_western ? from_windows_1252(arena, bytes, stray)
                          : refuse("this line is not UTF-8; save the file as UTF-8", bytes, stray);
}
