// Each kind proposes a few subjects near the code's bounds, plainest first. The scale itself says which has the code.
#include "tables/samples.h"

#include <float.h>

#include "data/input.h"
#include "notation/date.h"
#include "operations/numbers.h"
#include "operations/strings.h"

typedef struct Quest {
    Run *run;
    const Scale *scale;
    uint32_t code;
    Sample *sample;
} Quest;

static bool try_subject(const Quest *quest, Value subject, Phrase shown) {
    Codes codes;
    if (admit_value(quest->run, NULL, &subject) != FITS ||
        !scale_find(quest->run, quest->scale, &subject, UINT32_MAX, &codes))
        return false;
    *quest->sample = (Sample){subject, shown};
    bool has_code = codes.first == quest->code;
    for (uint32_t i = 0; i < codes.several.count; i++) has_code |= codes.several.items[i] == quest->code;
    return has_code;
}

static bool try_text(const Quest *quest, Text start, const char *end) {
    Value text = value_empty_string();
    return string_append(quest->run, &text, start) && string_append(quest->run, &text, text_of(end)) &&
           try_subject(quest, value_string(text.text), phrase_quoted(text.text, '"'));
}

// ---- Numbers

static bool try_digits(const Quest *quest, Digits digits) {
    enum { LONGEST_PLAIN = 30 };
    NumberText room;
    Text text = digits_text(&room, &digits, digits.point > LONGEST_PLAIN || digits.point < -LONGEST_PLAIN, 'e');
    return try_subject(quest, raw_number(quest->run->options->semantics, &digits), phrase_plain(text));
}

static bool try_float(const Quest *quest, double real, int most_digits) {
    return isfinite(real) && try_digits(quest, float_digits(real, most_digits));
}

// Either key may be NULL, where the stretch has no end.
static bool find_number(const Quest *quest, const Text *low, const Text *high) {
    Digits least = key_digits(low ? *low : *high);
    Digits greatest = key_digits(high ? *high : *low);
    double from = digits_to_float(&least);
    double to = digits_to_float(&greatest);
    if (try_digits(quest, least) || (low && try_float(quest, floor(from) + 1, DBL_DIG)) || try_digits(quest, greatest))
        return true;
    if (!low || !high)
        return try_float(quest, ceil(to) - 1, DBL_DIG) ||
               try_float(quest, from + (low ? fabs(from) : -fabs(from)), DBL_DIG);
    for (int most = 1; most <= DBL_DECIMAL_DIG; most++) {
        if (try_float(quest, from / 2 + to / 2, most)) return true;
    }
    return false;
}

static bool try_whole(const Quest *quest, int64_t whole) {
    if (quest->scale->kind == CELL_BOOLEAN)
        return try_subject(quest, value_boolean(whole > 0), phrase_format("%s", whole > 0 ? "true" : "false"));
    if (quest->scale->kind == CELL_DATE) {
        Date date = {1, 1, 1};
        char iso[ISO_DATE_LENGTH];
        if (!date_add_days(&date, whole - date_day_number(date))) return false;
        date_write(date, iso);
        return try_text(quest, (Text){iso, sizeof iso}, "");
    }
    NumberText room;
    return try_subject(quest, value_integer(whole), phrase_plain(integer_text(&room, whole)));
}

// ---- Addresses and versions

static bool try_address(const Quest *quest, Text key) {
    enum { IPV4_SIZE = 4 };
    Text address = key_address(key);
    const unsigned char *bytes = (const unsigned char *)address.bytes;
    if (address.length == IPV4_SIZE)
        return try_text(quest, text_of(phrase_format("%d.%d.%d.%d", bytes[0], bytes[1], bytes[2], bytes[3]).text), "");
    size_t end = address.length;
    while (end > 2 && bytes[end - 1] == 0 && bytes[end - 2] == 0) end -= 2;
    Phrase text = {""};
    for (size_t i = 0; i < end; i += 2)
        text = phrase_format("%s%s%x", text.text, i ? ":" : "", (unsigned)(bytes[i] << 8 | bytes[i + 1]));
    return try_text(quest, text_of(text.text), end < address.length ? "::" : "");
}

static bool find_version(const Quest *quest, const Text *low, const Text *high) {
    static const char *const endings[] = {"", ".1", ".0.1", ".0.0.1"};
    for (size_t i = 0; low && i < COUNT_OF(endings); i++) {
        if (try_text(quest, *low, endings[i])) return true;
    }
    return (high && try_text(quest, *high, "")) || try_text(quest, text_of("0.0.0"), "") ||
           (high && try_text(quest, *high, "-0"));
}

// ---- Any kind

static bool find_in_stretch(const Quest *quest, const Text *written) {
    const Keys *keys = quest->scale->keys;
    uint32_t code = quest->code;
    if (keys->count == 0) return false;
    bool has_low = code > 0;
    bool has_high = code < keys->count;
    Text low = keys_at(keys, code - has_low);
    Text high = keys_at(keys, code - !has_high);
    switch (quest->scale->kind) {
    case CELL_NUMBER:
        return find_number(quest, has_low ? &low : NULL, has_high ? &high : NULL);
    case CELL_VERSION:
        return find_version(quest, has_low ? &written[code - 1] : NULL, has_high ? &written[code] : NULL);
    case CELL_NETWORK:
        return has_low ? try_address(quest, low) : try_text(quest, text_of("0.0.0.0"), "");
    default:
        return has_low ? try_whole(quest, key_whole(low))
                       : key_whole(high) > INT64_MIN && try_whole(quest, key_whole(high) - 1);
    }
}

// "AB*" is shown by "ABx", which is less likely than "AB" to be an item too.
static bool find_like_item(const Quest *quest, Text item) {
    if (quest->code < quest->scale->keys->count || quest->scale->kind != CELL_STRING)
        return try_text(quest, text_trim(item), "") || try_text(quest, item, "");
    char *bytes = arena_copy(&quest->run->scratch, item.bytes, item.length);
    if (bytes[0] == '*') bytes[0] = 'x';
    if (bytes[item.length - 1] == '*') bytes[item.length - 1] = 'x';
    return try_text(quest, (Text){bytes, item.length}, "");
}

bool sample_find(Run *run, const Scale *scale, const Text *written, uint32_t code, Sample *sample) {
    Quest quest = {run, scale, code, sample};
    if (code == scale->blank) {
        *sample = (Sample){value_null(), {"blank"}};
        return true;
    }
    if (kind_is_sorted(scale->kind)) return find_in_stretch(&quest, written);
    if (code == scale->blank - 1) return try_text(&quest, text_of("other"), "") || try_text(&quest, text_of("zq7"), "");
    return scale->kind != CELL_PATTERN && find_like_item(&quest, written[code]);
}
