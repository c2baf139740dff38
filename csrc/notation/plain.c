#include "notation/plain.h"

#include <utf8proc.h>

enum { SOFT_HYPHEN = 0xAD, FIRST_ACCENTED = 0xC0, MOST_PARTS = 4 };

static bool is_between(int32_t code, int32_t first, int32_t last) { return code >= first && code <= last; }

bool is_accent(int32_t code) {
    return (is_between(code, 0x300, 0x6FF) || is_between(code, 0x1AB0, 0x1AFF) || is_between(code, 0x1DC0, 0x1DFF) ||
            is_between(code, 0xFE20, 0xFE2F)) &&
           utf8proc_category(code) == UTF8PROC_CATEGORY_MN;
}

int32_t letter_without_accents(int32_t code) {
    // Unicode takes "≠" apart too.
    if (code < FIRST_ACCENTED || !is_letter(code)) return code;
    int32_t parts[MOST_PARTS];
    utf8proc_ssize_t count = utf8proc_decompose_char(code, parts, MOST_PARTS, UTF8PROC_DECOMPOSE, NULL);
    return count > 1 && is_accent(parts[1]) ? parts[0] : code;
}

static bool is_blank(Text character) { return text_trim_lines(character).length == 0; }

size_t plain_write(Text text, char *into) {
    size_t length = 0;
    bool owes_blank = false;
    for (Character next; text.length > 0; text = text_from(text, next.length)) {
        next = text_decode(text, 0);
        bool is_ordinary = is_between(next.code, '!', '~');
        if (!is_ordinary && (next.code == SOFT_HYPHEN || is_accent(next.code))) continue;
        if (!is_ordinary && is_blank(text_between(text, 0, next.length))) {
            owes_blank = length > 0;
            continue;
        }
        if (owes_blank) into[length++] = ' ';
        owes_blank = false;
        int32_t letter = letter_without_accents(next.code);
        if (letter != next.code) {
            length += character_encode(letter, into + length);
        } else {
            for (uint32_t i = 0; i < next.length; i++) into[length++] = text.bytes[i];
        }
    }
    return length;
}
