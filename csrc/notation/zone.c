#include "notation/zone.h"

#include "base/number_text.h"
#include "notation/date.h"

enum {
    SECONDS_PER_HOUR = MINUTES_PER_HOUR * SECONDS_PER_MINUTE,
    // The greatest that ISO 8601 can write.
    LARGEST_OFFSET = HOURS_PER_DAY * SECONDS_PER_HOUR - SECONDS_PER_MINUTE,
    LONGEST_NAME = 64,
};

static bool is_offset(int64_t seconds) { return seconds >= -LARGEST_OFFSET && seconds <= LARGEST_OFFSET; }

bool is_zone_name(Text name) {
    char previous = '/';
    for (size_t i = 0; i < name.length && name.length <= LONGEST_NAME; previous = name.bytes[i++]) {
        char byte = name.bytes[i];
        if (!is_ascii_letter(byte) && (previous == '/' || !(is_digit(byte) || is_among(byte, "_+-/")))) return false;
    }
    // That one is a link to the machine's own setting.
    return previous != '/' && !text_equal_ignoring_ascii_case(name, text_of("localtime"));
}

// ---- The footer

static bool take_number(Text *rest, uint32_t least, uint32_t most, int32_t *number) {
    Magnitude digits = magnitude_read(*rest, 0, 10);
    *rest = text_from(*rest, digits.end);
    *number = (int32_t)(digits.value & INT32_MAX);
    return digits.end > 0 && !digits.overflowed && digits.value >= least && digits.value <= most;
}

// [+-]h[:mm[:ss]], of less than a week.
static bool take_duration(Text *rest, int32_t *seconds) {
    bool is_negative = take_one_of(rest, "+-") == '-';
    int32_t parts[3] = {0};
    if (!take_number(rest, 0, DAYS_PER_WEEK * HOURS_PER_DAY - 1, &parts[0])) return false;
    for (size_t i = 1; i < 3 && take_one_of(rest, ":"); i++) {
        if (!take_number(rest, 0, SECONDS_PER_MINUTE - 1, &parts[i])) return false;
    }
    *seconds = (parts[0] * SECONDS_PER_HOUR + parts[1] * SECONDS_PER_MINUTE + parts[2]) * (is_negative ? -1 : 1);
    return true;
}

// A footer counts west from Greenwich, so "EET-2" is two hours ahead.
static bool take_offset(Text *rest, int32_t *offset) {
    if (!take_duration(rest, offset)) return false;
    *offset = -*offset;
    return true;
}

// "EET" or "<+03>".
static bool take_abbreviation(Text *rest) {
    bool is_quoted = take_one_of(rest, "<");
    size_t length = 0;
    for (char byte;
         is_ascii_letter(byte = text_at(*rest, length)) || (is_quoted && (is_digit(byte) || is_among(byte, "+-")));)
        length++;
    *rest = text_from(*rest, length);
    return length > 0 && (!is_quoted || take_one_of(rest, ">"));
}

// ",M3.5.0/3", ",J60" or ",59".
static bool take_yearly_change(Text *rest, YearlyChange *change) {
    enum { LAST_WEEK = 5, DAYS_IN_COMMON_YEAR = 365 };
    if (!take_one_of(rest, ",")) return false;
    char letter = take_one_of(rest, "MJ");
    change->form = letter == 'M' ? ON_WEEKDAY : letter == 'J' ? ON_DAY_OF_COMMON_YEAR : ON_DAY_FROM_0;
    change->time = 2 * SECONDS_PER_HOUR;
    bool has_day = letter != 'M' ? take_number(rest, letter == 'J', DAYS_IN_COMMON_YEAR, &change->day)
                                 : take_number(rest, 1, MONTHS_PER_YEAR, &change->month) && take_one_of(rest, ".") &&
                                       take_number(rest, 1, LAST_WEEK, &change->week) && take_one_of(rest, ".") &&
                                       take_number(rest, 0, DAYS_PER_WEEK - 1, &change->day);
    return has_day && (!take_one_of(rest, "/") || take_duration(rest, &change->time));
}

// It stands between two line ends, and may be empty.
static bool read_footer(Text rest, ZoneRule *rule) {
    if (!take_one_of(&rest, "\n")) return false;
    if (take_one_of(&rest, "\n")) return true;
    if (!take_abbreviation(&rest) || !take_offset(&rest, &rule->standard) || !is_offset(rule->standard)) return false;
    rule->form = RULE_FIXED;
    if (take_one_of(&rest, "\n")) return true;
    rule->form = RULE_SEASONAL;
    rule->seasonal = rule->standard + SECONDS_PER_HOUR;
    return take_abbreviation(&rest) && (text_at(rest, 0) == ',' || take_offset(&rest, &rule->seasonal)) &&
           is_offset(rule->seasonal) && take_yearly_change(&rest, &rule->start) &&
           take_yearly_change(&rest, &rule->end) && take_one_of(&rest, "\n");
}

// ---- The file

// The header ends with these counts, in this order.
enum { UT_FLAGS, STANDARD_FLAGS, LEAP_SECONDS, CHANGES, TYPES, NAME_BYTES, COUNT_OF_COUNTS };
enum { VERSION_AT = 4, COUNTS_AT = 20, HEADER_SIZE = COUNTS_AT + 4 * COUNT_OF_COUNTS, TYPE_SIZE = 6 };

// A header and the data after it, all of which is known to lie inside the file.
typedef struct Block {
    uint64_t counts[COUNT_OF_COUNTS];
    size_t time_size;
    const char *times; // then a type's number for each, and then the types
    Text rest;
} Block;

// Signed, with the high byte first.
static int64_t integer_at(const char *bytes, size_t size) {
    uint64_t bits = (unsigned char)bytes[0] >= 0x80 ? UINT64_MAX : 0;
    for (size_t i = 0; i < size; i++) bits = bits << 8 | (unsigned char)bytes[i];
    return (int64_t)bits;
}

static bool read_block(Text file, size_t time_size, Block *block) {
    if (file.length < HEADER_SIZE || !text_starts_with(file, text_of("TZif"))) return false;
    uint64_t *counts = block->counts;
    for (size_t i = 0; i < COUNT_OF_COUNTS; i++) counts[i] = (uint32_t)integer_at(file.bytes + COUNTS_AT + 4 * i, 4);
    uint64_t size = HEADER_SIZE + counts[CHANGES] * (time_size + 1) + counts[TYPES] * TYPE_SIZE + counts[NAME_BYTES] +
                    counts[LEAP_SECONDS] * (time_size + 4) + counts[STANDARD_FLAGS] + counts[UT_FLAGS];
    if (size > file.length) return false;
    block->time_size = time_size;
    block->times = file.bytes + HEADER_SIZE;
    block->rest = text_from(file, (size_t)size);
    return true;
}

// From version 2 on, a block with times of 32 bits comes first, for old readers.
static bool find_block(Text file, Block *block) {
    return read_block(file, 4, block) && (file.bytes[VERSION_AT] == 0 || read_block(block->rest, 8, block));
}

size_t zone_size(Text file) {
    Block block;
    return sizeof(Zone) + (find_block(file, &block) ? (size_t)block.counts[CHANGES] * sizeof(ZoneChange) : 0);
}

static bool read_type(const Block *block, unsigned char number, int32_t *offset) {
    if (number >= block->counts[TYPES]) return false;
    const char *types = block->times + block->counts[CHANGES] * (block->time_size + 1);
    *offset = (int32_t)integer_at(types + (size_t)number * TYPE_SIZE, 4);
    return is_offset(*offset);
}

bool zone_read(Text file, Zone *zone) {
    Block block;
    if (!find_block(file, &block) || block.counts[LEAP_SECONDS] > 0 || !read_type(&block, 0, &zone->first_offset))
        return false;
    zone->count = (uint32_t)block.counts[CHANGES];
    const char *numbers = block.times + zone->count * block.time_size;
    for (uint32_t i = 0; i < zone->count; i++) {
        ZoneChange *change = &zone->changes[i];
        change->time = integer_at(block.times + i * block.time_size, block.time_size);
        change->before = i > 0 ? change[-1].after : zone->first_offset;
        if (!read_type(&block, (unsigned char)numbers[i], &change->after) || (i > 0 && change->time <= change[-1].time))
            return false;
    }
    return block.time_size == 4 || read_footer(block.rest, &zone->rule);
}

// ---- Looking up

// By a local clock, a change is over only once both offsets agree that it is. If 03:00 becomes 04:00, or 04:00 becomes
// 03:00, then 03:30 is before the change and 04:00 is after it.
static bool is_over(const ZoneChange *change, int64_t time, bool is_local) {
    return change->time <= time - (!is_local ? 0 : change->before > change->after ? change->before : change->after);
}

// In days from the start of that year.
static int day_of_change(const YearlyChange *change, int year) {
    enum { FIRST_OF_MARCH = 60 };
    if (change->form == ON_DAY_FROM_0) return change->day;
    if (change->form == ON_DAY_OF_COMMON_YEAR) {
        if (change->day < FIRST_OF_MARCH) return change->day - 1;
        return date_day_of_year((Date){year, 3, 1}) - 1 + change->day - FIRST_OF_MARCH;
    }
    Date date = {year, change->month, 1};
    date.day += (change->day + DAYS_PER_WEEK - date_weekday(date)) % DAYS_PER_WEEK + (change->week - 1) * DAYS_PER_WEEK;
    if (!date_exists(date)) date.day -= DAYS_PER_WEEK;
    return date_day_of_year(date) - 1;
}

static ZoneChange change_in_year(const YearlyChange *change, int year, int32_t before, int32_t after) {
    int64_t midnight = moment_to_unix(&(Moment){.date = {year, 1, 1}}) +
                       (int64_t)day_of_change(change, year) * HOURS_PER_DAY * SECONDS_PER_HOUR;
    return (ZoneChange){midnight + change->time - before, before, after};
}

// Finds the last change that is over. A change may fall a week outside its own year, so the years around are tried too.
// Where one season ends just as the next starts, the start wins: that is how "all year" is written.
static int32_t seasonal_offset(const ZoneRule *rule, int64_t time, bool is_local) {
    Moment now;
    if (!moment_from_unix(time, 0, &now)) now.date.year = time < 0 ? 1 : LAST_YEAR;
    ZoneChange last = {INT64_MIN, .after = rule->standard};
    for (int year = now.date.year - 1; year <= now.date.year + 1; year++) {
        if (year < 1 || year > LAST_YEAR) continue;
        ZoneChange end = change_in_year(&rule->end, year, rule->seasonal, rule->standard);
        ZoneChange start = change_in_year(&rule->start, year, rule->standard, rule->seasonal);
        if (is_over(&end, time, is_local) && end.time > last.time) last = end;
        if (is_over(&start, time, is_local) && start.time >= last.time) last = start;
    }
    return last.after;
}

static int32_t find_offset(const Zone *zone, int64_t time, bool is_local) {
    uint32_t over = 0;
    for (uint32_t high = zone->count; over < high;) {
        uint32_t middle = over + (high - over) / 2;
        if (is_over(&zone->changes[middle], time, is_local)) {
            over = middle + 1;
        } else {
            high = middle;
        }
    }
    if (over < zone->count || zone->rule.form == RULE_NONE)
        return over > 0 ? zone->changes[over - 1].after : zone->first_offset;
    return zone->rule.form == RULE_FIXED ? zone->rule.standard : seasonal_offset(&zone->rule, time, is_local);
}

int32_t zone_offset_at(const Zone *zone, int64_t time) { return find_offset(zone, time, false); }
int32_t zone_offset_at_local(const Zone *zone, int64_t local) { return find_offset(zone, local, true); }
