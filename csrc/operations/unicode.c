#include "operations/unicode.h"

#include <utf8proc.h>

#include "operations/strings.h"

// ---- Letter case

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

// ---- Normal form
//
// utf8proc has the tables. Its own functions for whole strings call malloc, and sort marks in quadratic time.

enum {
    LONGEST_EXPANSION = 4, // of one character, by decomposing or by folding
    SHORT_RUN = 32,
    CLASS_COUNT = 256,
    // A byte expands to at most two characters, and a character takes at most four bytes.
    MOST_LENGTH_RATIO = 8,
    END_OF_TEXT = -1,
};

// A mark has a class, by which the marks on one letter are put in order. Any other character, a starter, has 0.
static int class_of(int32_t code) { return code < 0x80 ? 0 : utf8proc_get_property(code)->combining_class; }

// What one character has expanded to, and how much of that has been taken.
typedef struct Expansion {
    int32_t codes[LONGEST_EXPANSION];
    int count;
    int next;
} Expansion;

static void expand(Expansion *expansion, int32_t code, utf8proc_option_t how) {
    expansion->codes[0] = code < 0x80 && how == UTF8PROC_CASEFOLD ? ascii_lower((char)code) : code;
    expansion->count = code < 0x80 || code >= STRAY_BYTE
                           ? 1
                           : (int)utf8proc_decompose_char(code, expansion->codes, LONGEST_EXPANSION, how, NULL);
    expansion->next = 0;
}

// A place in a text's decomposed characters, with the marks still in the order of the text.
typedef struct Cursor {
    Text rest;
    Expansion parts;
} Cursor;

static int32_t cursor_peek(Cursor *cursor) {
    if (cursor->parts.next == cursor->parts.count) {
        if (cursor->rest.length == 0) return END_OF_TEXT;
        Character character = text_decode(cursor->rest, 0);
        cursor->rest = text_from(cursor->rest, character.length);
        expand(&cursor->parts, character.code, UTF8PROC_DECOMPOSE);
    }
    return cursor->parts.codes[cursor->parts.next];
}

static int32_t cursor_take(Cursor *cursor) {
    int32_t code = cursor_peek(cursor);
    cursor->parts.next += code != END_OF_TEXT;
    return code;
}

// Hands out a text's decomposed form (NFD), folded if need be, a character at a time.
typedef struct Decomposer {
    Run *run;
    Cursor cursor;
    bool folds;
    bool has_failed;
    const int32_t *marks; // of the run in hand, in order
    size_t marks_left;
    Expansion folded;
    int32_t short_run[SHORT_RUN];
} Decomposer;

static void decomposer_start(Decomposer *decomposer, Run *run, Text text, bool folds) {
    memset(decomposer, 0, offsetof(Decomposer, short_run));
    decomposer->run = run;
    decomposer->cursor.rest = text;
    decomposer->folds = folds;
}

// A counting sort: one pass finds where each class starts, and a second puts the marks there.
OUT_OF_LINE static void sort_long_run(Decomposer *decomposer) {
    size_t places[CLASS_COUNT] = {0};
    size_t count = 0;
    for (Cursor scout = decomposer->cursor; class_of(cursor_peek(&scout)); count++)
        places[class_of(cursor_take(&scout))]++;
    for (size_t class = CLASS_COUNT, end = count; class -- > 0;) places[class] = end -= places[class];

    int32_t *marks = run_allocate(decomposer->run, count, sizeof *marks);
    decomposer->has_failed = marks == NULL;
    for (size_t i = 0; marks && i < count; i++) {
        int32_t mark = cursor_take(&decomposer->cursor);
        marks[places[class_of(mark)]++] = mark;
    }
    decomposer->marks = marks;
    decomposer->marks_left = marks ? count : 0;
}

static void sort_run(Decomposer *decomposer) {
    Cursor scout = decomposer->cursor;
    int32_t *marks = decomposer->short_run;
    size_t count = 0;
    for (int class; (class = class_of(cursor_peek(&scout))); count++) {
        if (count == SHORT_RUN) {
            sort_long_run(decomposer);
            return;
        }
        size_t place = count;
        for (; place > 0 && class_of(marks[place - 1]) > class; place--) marks[place] = marks[place - 1];
        marks[place] = cursor_take(&scout);
    }
    decomposer->cursor = scout;
    decomposer->marks = marks;
    decomposer->marks_left = count;
}

// Folding a decomposed text leaves it decomposed and in order, so one pass of each is enough.
static int32_t decomposer_next(Decomposer *decomposer) {
    Expansion *folded = &decomposer->folded;
    if (folded->next < folded->count) return folded->codes[folded->next++];
    if (decomposer->marks_left == 0 && class_of(cursor_peek(&decomposer->cursor))) sort_run(decomposer);
    if (decomposer->has_failed) return END_OF_TEXT;

    int32_t code = decomposer->marks_left > 0 ? *decomposer->marks++ : cursor_take(&decomposer->cursor);
    decomposer->marks_left -= decomposer->marks_left > 0;
    if (!decomposer->folds || code == END_OF_TEXT) return code;
    expand(folded, code, UTF8PROC_CASEFOLD);
    return folded->codes[folded->next++];
}

uint64_t folded_longest_match(size_t length) { return MOST_LENGTH_RATIO * ((uint64_t)length + 1); }

bool string_compare_folded(Call *call) {
    Run *run = call->run;
    Text a = call->operands[0].text;
    Text b = call->operands[1].text;
    size_t shorter = size_least(a.length, b.length);
    size_t longer = a.length + b.length - shorter;
    if (!run_charge(run, shorter / FOLDED_BYTES_PER_STEP)) return false;
    unsigned found = longer / MOST_LENGTH_RATIO > shorter ? UNEQUAL : compare_folded_ascii(a, b);
    if (found) return answer_order(call, found != EQUAL);
    if (!run_charge(run, count_least(longer, (uint64_t)MOST_LENGTH_RATIO * shorter) / FOLDED_BYTES_PER_STEP))
        return false;

    Checkpoint before = run_checkpoint(run);
    Decomposer left;
    Decomposer right;
    decomposer_start(&left, run, a, true);
    decomposer_start(&right, run, b, true);
    int32_t code = 0;
    bool is_same = true;
    while (is_same && code != END_OF_TEXT) is_same = (code = decomposer_next(&left)) == decomposer_next(&right);
    run_go_back(run, &before);
    return !left.has_failed && !right.has_failed && answer_order(call, !is_same);
}

// Marks are summed, so that their order does not count and they need no sorting.
uint64_t text_hash_folded(Text text, uint64_t seed) {
    uint64_t hash = seed;
    uint64_t marks = 0;
    for (; text.length > 0 && is_ascii(text.bytes[0]); text = text_from(text, 1))
        hash = hash_mix(hash, (uint32_t)ascii_lower(text.bytes[0]));
    for (Cursor cursor = {.rest = text}; cursor_peek(&cursor) != END_OF_TEXT;) {
        Expansion folded;
        for (expand(&folded, cursor_take(&cursor), UTF8PROC_CASEFOLD); folded.next < folded.count; folded.next++) {
            int32_t code = folded.codes[folded.next];
            if (class_of(code)) {
                marks += hash_mix(seed, (uint32_t)code);
            } else {
                hash = hash_mix(hash, (uint32_t)code);
            }
        }
    }
    return hash + marks;
}

// The one character that two compose to, or 0.
static int32_t compose_pair(int32_t starter, int32_t code) {
    // Some releases of utf8proc take this Hangul vowel for a final consonant, and drop it.
    enum { VOWEL_BEFORE_THE_FINALS = 0x11A7 };
    int32_t pair[] = {starter, code};
    if (code < 0x80 || code == VOWEL_BEFORE_THE_FINALS) return 0;
    return utf8proc_normalize_utf32(pair, 2, UTF8PROC_COMPOSE | UTF8PROC_STABLE) == 1 ? pair[0] : 0;
}

// Puts a starter in front of the marks that were written, from `place` on, while it might still compose.
static bool insert_starter(Run *run, Value *string, size_t place, int32_t starter) {
    if (starter == END_OF_TEXT) return true;
    size_t marks = string->text.length - place;
    if (!string_append_character(run, string, starter)) return false;
    char *start = (char *)string->text.bytes + place;
    size_t length = string->text.length - place - marks;
    char bytes[LONGEST_CHARACTER];
    memcpy(bytes, start + marks, length);
    memmove(start + length, start, marks);
    memcpy(start, bytes, length);
    return true;
}

// A character joins the last starter unless one that stands between them has as high a class.
static bool compose(Run *run, Text text, bool folds, Value *string) {
    if (!run_charge(run, text.length)) return false;
    Decomposer decomposer;
    decomposer_start(&decomposer, run, text, folds);
    *string = value_empty_string();
    int32_t starter = END_OF_TEXT;
    size_t place = 0;
    int class_between = -1;
    for (int32_t code; (code = decomposer_next(&decomposer)) != END_OF_TEXT;) {
        int class = class_of(code);
        int32_t composed = starter != END_OF_TEXT && class_between < class ? compose_pair(starter, code) : 0;
        if (composed) {
            starter = composed;
        } else if (class) {
            if (!string_append_character(run, string, code)) return false;
            class_between = class;
        } else {
            if (!insert_starter(run, string, place, starter)) return false;
            starter = code;
            place = string->text.length;
            class_between = -1;
        }
    }
    return !decomposer.has_failed && insert_starter(run, string, place, starter);
}

bool string_compose(Run *run, Text text, Value *string) {
    *string = value_string(text);
    return run_charge_bytes(run, text.length) && (text_is_ascii(text) || compose(run, text, false, string));
}

bool string_fold(Run *run, Text text, Value *string) {
    return text_is_ascii(text) ? string_map(run, text, ascii_lower, string) : compose(run, text, true, string);
}
