#define _GNU_SOURCE // NOLINT: glibc declares memmem only under this name
#include "base/text.h"

#include <utf8proc.h>

enum { BYTE_ORDER_MARK = 0xFEFF, ZERO_WIDTH_SPACE = 0x200B, LONGEST_FOLDING = 4, END_OF_TEXT = -1 };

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

int character_width(int32_t code) { return code < 0x80 ? 1 : utf8proc_charwidth(code); }

Character text_decode(Text text, size_t offset) {
    const uint8_t *bytes = (const uint8_t *)text.bytes + offset;
    if (*bytes < 0x80) return (Character){*bytes, 1};
    int32_t code = 0;
    utf8proc_ssize_t length = utf8proc_iterate(bytes, (utf8proc_ssize_t)(text.length - offset), &code);
    return length > 0 ? (Character){code, (uint32_t)length} : (Character){STRAY_BYTE + *bytes, 1};
}

size_t character_encode(int64_t code, char bytes[LONGEST_CHARACTER]) {
    if (code >= STRAY_BYTE || !utf8proc_codepoint_valid((int32_t)code)) return 0;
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

// The last character of a text that is not empty.
static Character last_character(Text text) {
    for (size_t length = 1; length <= LONGEST_CHARACTER && length <= text.length; length++) {
        Character character = text_decode(text, text.length - length);
        if (character.length == length && character.code < STRAY_BYTE) return character;
    }
    return text_decode(text, text.length - 1);
}

Text text_trim(Text text) {
    for (Character first; text.length > 0 && is_space((first = text_decode(text, 0)).code);)
        text = text_from(text, first.length);
    for (Character last; text.length > 0 && is_space((last = last_character(text)).code);) text.length -= last.length;
    return text;
}

int text_compare(Text a, Text b) {
    int order = memcmp(a.bytes, b.bytes, a.length < b.length ? a.length : b.length);
    return order != 0 ? order : (a.length > b.length) - (a.length < b.length);
}

size_t text_find(Text text, Text needle, size_t start) {
    if (start > text.length) return NOT_FOUND;
    if (needle.length == 0) return start;
    const char *match = memmem(text.bytes + start, text.length - start, needle.bytes, needle.length);
    return match ? (size_t)(match - text.bytes) : NOT_FOUND;
}

bool text_equal_ignoring_ascii_case(Text a, Text b) {
    if (a.length != b.length) return false;
    for (size_t i = 0; i < a.length; i++) {
        if (ascii_lower(a.bytes[i]) != ascii_lower(b.bytes[i])) return false;
    }
    return true;
}

// Hands out a text's folded characters one at a time. One character can fold to several, as ß does.
typedef struct Folder {
    Text text;
    size_t offset;
    int32_t pending[LONGEST_FOLDING];
    int next;
    int count;
} Folder;

static int32_t fold_beyond_ascii(Folder *folder) {
    Character character = text_decode(folder->text, folder->offset);
    folder->offset += character.length;
    if (character.code >= STRAY_BYTE) return character.code;
    folder->count =
        (int)utf8proc_decompose_char(character.code, folder->pending, LONGEST_FOLDING, UTF8PROC_CASEFOLD, NULL);
    folder->next = 1;
    return folder->pending[0];
}

static inline int32_t next_folded(Folder *folder) {
    if (folder->next < folder->count) return folder->pending[folder->next++];
    if (folder->offset == folder->text.length) return END_OF_TEXT;
    if (!is_ascii(folder->text.bytes[folder->offset])) return fold_beyond_ascii(folder);
    return (unsigned char)ascii_lower(folder->text.bytes[folder->offset++]);
}

bool text_equal_folded(Text a, Text b) {
    size_t same = 0;
    for (; same < a.length && same < b.length && is_ascii((char)(a.bytes[same] | b.bytes[same])); same++) {
        if (ascii_lower(a.bytes[same]) != ascii_lower(b.bytes[same])) return false;
    }
    if (same == a.length || same == b.length) return a.length == b.length;

    Folder left = {.text = a, .offset = same};
    Folder right = {.text = b, .offset = same};
    for (;;) {
        int32_t code = next_folded(&left);
        if (code != next_folded(&right)) return false;
        if (code == END_OF_TEXT) return true;
    }
}

uint64_t text_hash_folded(Text text, uint64_t seed) {
    Folder folder = {.text = text};
    for (int32_t code; (code = next_folded(&folder)) != END_OF_TEXT;) seed = hash_mix(seed, (uint32_t)code);
    return seed;
}

uint64_t text_hash(Text text, uint64_t seed) {
    for (size_t i = 0; i < text.length; i++) seed = hash_mix(seed, (unsigned char)text.bytes[i]);
    return seed;
}
