// A number has a letter for its length before it, so that 9 is "a9" and 10 is "b10". The marks are chosen for their
// order in ASCII, which is  #  +  ,  -  .  and then digits and letters:
//
//     1.2.3-7         a1.a2.a3+#a7         a number is below any word
//     1.2.3-rc        a1.a2.a3+rc          a pre-release is below its release
//     1.2.3-rc.10     a1.a2.a3+rc,#b10     a word that ends is below one that goes on
//     1.2.3-rc-1      a1.a2.a3+rc-1
//     1.2.3           a1.a2.a3-            a release is below one with more parts
//     1.2.3.4         a1.a2.a3.a4-
#include "notation/version.h"

#include "base/number_text.h"

enum { LEAST_PARTS = 3, LONGEST_NUMBER = 'z' - 'a' + 1 };

static Text take_identifier(Text *rest) {
    size_t end = 0;
    for (char byte; is_digit(byte = text_at(*rest, end)) || is_ascii_letter(byte) || byte == '-';) end++;
    Text identifier = text_between(*rest, 0, end);
    *rest = text_from(*rest, end);
    return identifier;
}

// These three move `*end` past what they write.
static void put(char **end, Text text) { *end = (char *)memcpy(*end, text.bytes, text.length) + text.length; }

static bool put_number(char **end, Text digits) {
    while (digits.length > 1 && digits.bytes[0] == '0') digits = text_from(digits, 1);
    if (digits.length == 0 || digits.length > LONGEST_NUMBER) return false;
    *(*end)++ = (char)('a' + digits.length - 1);
    put(end, digits);
    return true;
}

static bool put_identifier(char **end, Text identifier) {
    bool is_number = magnitude_read(identifier, 0, 10).end == identifier.length;
    put(end, is_number ? text_of("#") : identifier);
    return !is_number || put_number(end, identifier);
}

// Zeros after the third part are dropped, so that 1.2.3.0 is 1.2.3.
static bool take_parts(Text *rest, char **end) {
    char *cursor = *end;
    size_t count = 0;
    do {
        size_t length = magnitude_read(*rest, 0, 10).end;
        if (count++ > 0) *cursor++ = '.';
        if (!put_number(&cursor, text_between(*rest, 0, length))) return false;
        if (count <= LEAST_PARTS || cursor[-2] != 'a' || cursor[-1] != '0') *end = cursor;
        *rest = text_from(*rest, length);
    } while (take_one_of(rest, "."));
    for (; count < LEAST_PARTS; count++) put(end, text_of(".a0"));
    return true;
}

size_t version_key(Text text, char *into) {
    char *end = into;
    Text rest = text_trim(text);
    take_one_of(&rest, "vV");
    if (!take_parts(&rest, &end)) return 0;
    if (text_at(rest, 0) != '-') *end++ = '-';
    for (char mark = take_one_of(&rest, "-"); mark; mark = take_one_of(&rest, ".")) {
        *end++ = mark == '-' ? '+' : ',';
        if (!put_identifier(&end, take_identifier(&rest))) return 0;
    }
    for (char mark = take_one_of(&rest, "+"); mark; mark = take_one_of(&rest, ".")) {
        if (take_identifier(&rest).length == 0) return 0;
    }
    return rest.length == 0 ? (size_t)(end - into) : 0;
}
