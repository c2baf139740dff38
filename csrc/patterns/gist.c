#include "patterns/gist.h"

#include "base/number_text.h"

bool pattern_is_ascii(Text source) {
    for (size_t i = 0; i < source.length; i++) {
        char next = text_at(source, i + 1);
        if (source.bytes[i] == '[' && next == ':') return false;
        if (source.bytes[i] == '\\' && (is_digit(next) || is_among(next, "oxpPNX"))) return false;
    }
    return text_is_ascii(source);
}

// It has only plain groups, and only escapes of two characters that refer to nothing.
static bool is_plain(Text rest) {
    while (rest.length > 0) {
        if (take_text(&rest, "(?:")) continue;
        if (take_text(&rest, "(?") || take_text(&rest, "(*")) return false;
        if (take_text(&rest, "\\") && is_among(text_at(rest, 0), "cgkEGKQ")) return false;
        rest = text_from(rest, rest.length > 0);
    }
    return true;
}

// A character, an escape or a class. A bracket that comes first in a class is a member: []a] and [^]a].
static void skip_item(Text *rest) {
    if (take_text(rest, "[")) {
        take_text(rest, "^");
        do {
            take_text(rest, "\\");
            *rest = text_from(*rest, rest->length > 0);
        } while (rest->length > 0 && !take_text(rest, "]"));
    } else {
        take_text(rest, "\\");
        *rest = text_from(*rest, rest->length > 0);
    }
}

// An item or a whole group. Returns whether it is a group whose last choice is empty, as in (a|).
static bool skip_atom(Text *rest) {
    char before = 0;
    char last = 0;
    size_t depth = 0;
    do {
        before = last;
        last = rest->bytes[0];
        depth += (size_t)(last == '(') - (size_t)(last == ')');
        skip_item(rest);
    } while (depth > 0 && rest->length > 0);
    return before == '|' && last == ')';
}

// Takes a repeat that may be of no times, and says how many times it may be.
static bool take_optional_repeat(Text *rest, uint32_t *most) {
    if (take_text(rest, "{0")) {
        bool has_comma = take_text(rest, ",");
        Magnitude count = has_comma ? magnitude_read(*rest, 0, 10) : (Magnitude){0};
        *rest = text_from(*rest, count.end);
        *most = has_comma && count.end == 0 ? UINT32_MAX : (uint32_t)count.value;
        if (!take_text(rest, "}")) return false;
    } else {
        char sign = take_one_of(rest, "*?");
        *most = sign == '*' ? UINT32_MAX : 1;
        if (!sign) return false;
    }
    return take_one_of(rest, "?+") != '+';
}

Gist pattern_gist(Text source, char *room) {
    Text rest = source;
    size_t length = take_text(&rest, "(?i)") ? strlen("(?i)") : 0;
    memcpy(room, source.bytes, length);
    if (!is_plain(rest)) return (Gist){0};

    // Within its bound, ^.{0,200} only says "anywhere".
    Text after = rest;
    uint32_t most = 0;
    uint32_t longest_line = take_text(&after, "^.") && take_optional_repeat(&after, &most) ? most : 0;
    if (longest_line > 0) rest = after;
    while (rest.length > 0 && !is_among(rest.bytes[0], "|)")) {
        after = rest;
        bool may_be_empty = skip_atom(&after);
        bool is_repeated = is_among(text_at(after, 0), "*+?{");
        if (is_repeated ? take_optional_repeat(&after, &most) : may_be_empty) {
            rest = after;
        } else if (!is_repeated && rest.bytes[0] == '(') {
            // The start of its first choice is a start of the pattern too.
            size_t opening = text_at(rest, 1) == '?' ? strlen("(?:") : 1;
            memcpy(room + length, rest.bytes, opening);
            length += opening;
            rest = text_from(rest, opening);
        } else {
            break;
        }
    }
    memcpy(room + length, rest.bytes, rest.length);
    length += rest.length;
    return (Gist){length < source.length ? (uint32_t)length : 0, longest_line};
}
