#include "operations/letter_case.h"

#include <utf8proc.h>

#include "operations/joining.h"
#include "operations/string_operations.h"

enum { LONGEST_FOLD = 3, DOTTED_CAPITAL_I = 0x130, DOT_ABOVE = 0x307, CAPITAL_SIGMA = 0x3A3, FINAL_SIGMA = 0x3C2 };

// utf8proc maps one character to one. The letters whose capitals are several are those that fold to several.
static bool append_upper(Run *run, int32_t code, Value *string) {
    int32_t codes[LONGEST_FOLD];
    utf8proc_ssize_t count = code >= STRAY_BYTE || utf8proc_category(code) == UTF8PROC_CATEGORY_LU
                                 ? 1
                                 : utf8proc_decompose_char(code, codes, LONGEST_FOLD, UTF8PROC_CASEFOLD, NULL);
    if (count == 1) return string_append_character(run, string, utf8proc_toupper(code));
    for (utf8proc_ssize_t i = 0; i < count; i++) {
        if (!string_append_character(run, string, utf8proc_toupper(codes[i]))) return false;
    }
    return true;
}

bool string_to_upper(Run *run, Text text, Value *string) {
    if (text_is_ascii(text)) return string_map(run, text, ascii_upper, string);
    if (!run_charge(run, text.length)) return false;
    *string = value_empty_string();
    for (Character next; text.length > 0; text = text_from(text, next.length)) {
        next = text_decode(text, 0);
        if (!append_upper(run, next.code, string)) return false;
    }
    return true;
}

static bool has_case(int32_t code) {
    utf8proc_category_t category = utf8proc_category(code);
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LT;
}

// Accents, apostrophes and the like, which neither start a word nor end one.
static bool is_inside_words(int32_t code) {
    enum { MIDDLE_DOT = 0xB7, APOSTROPHE = 0x2019 };
    utf8proc_category_t category = utf8proc_category(code);
    return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_ME || category == UTF8PROC_CATEGORY_CF ||
           category == UTF8PROC_CATEGORY_LM || category == UTF8PROC_CATEGORY_SK || code == '\'' || code == '.' ||
           code == ':' || code == MIDDLE_DOT || code == APOSTROPHE;
}

static bool continues_word(Text rest) {
    for (Character next; rest.length > 0; rest = text_from(rest, next.length)) {
        next = text_decode(rest, 0);
        if (!is_inside_words(next.code)) return has_case(next.code);
    }
    return false;
}

bool string_to_lower(Run *run, Text text, Value *string) {
    if (text_is_ascii(text)) return string_map(run, text, ascii_lower, string);
    if (!run_charge(run, text.length)) return false;
    *string = value_empty_string();
    for (bool is_in_word = false; text.length > 0;) {
        Character next = text_decode(text, 0);
        text = text_from(text, next.length);
        bool is_final_sigma = next.code == CAPITAL_SIGMA && is_in_word && !continues_word(text);
        if (!string_append_character(run, string, is_final_sigma ? FINAL_SIGMA : utf8proc_tolower(next.code)) ||
            (next.code == DOTTED_CAPITAL_I && !string_append_character(run, string, DOT_ABOVE)))
            return false;
        if (!is_inside_words(next.code)) is_in_word = has_case(next.code);
    }
    return true;
}

static bool map_characters(Run *run, Text text, int32_t (*change)(int32_t), Value *string) {
    if (!run_charge(run, text.length)) return false;
    *string = value_empty_string();
    for (Character next; text.length > 0; text = text_from(text, next.length)) {
        next = text_decode(text, 0);
        if (!string_append_character(run, string, change(next.code))) return false;
    }
    return true;
}

static int32_t simple_upper(int32_t code) {
    enum { SHARP_S = 0xDF }; // Unicode gives it no single capital, though utf8proc does
    return code == SHARP_S ? code : utf8proc_toupper(code);
}

bool string_upper_simply(Run *run, Value *string) {
    Text text = string->text;
    return text_is_ascii(text) ? string_map(run, text, ascii_upper, string)
                               : map_characters(run, text, simple_upper, string);
}

bool string_lower_simply(Run *run, Value *string) {
    Text text = string->text;
    return text_is_ascii(text) ? string_map(run, text, ascii_lower, string)
                               : map_characters(run, text, utf8proc_tolower, string);
}
