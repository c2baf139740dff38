// A time zone's rules, from a TZif file (RFC 8536). Times are seconds since 1970, and offsets are seconds ahead of UTC.
#ifndef EXPR_NOTATION_ZONE_H
#define EXPR_NOTATION_ZONE_H

#include "base/text.h"

// When a change comes in each year, by the clock as it is before the change.
typedef struct YearlyChange {
    enum { ON_WEEKDAY, ON_DAY_FROM_0, ON_DAY_OF_COMMON_YEAR } form;
    int32_t month, week; // for ON_WEEKDAY; week 5 is the last
    int32_t day;         // or the weekday, with 0 for Sunday
    int32_t time;        // from that day's start; it may be negative, or days later
} YearlyChange;

// What holds after a file's last change: its footer, such as "EET-2EEST,M3.5.0/3,M10.5.0/4".
typedef struct ZoneRule {
    enum { RULE_NONE, RULE_FIXED, RULE_SEASONAL } form;
    int32_t standard, seasonal; // in Dublin, the season is winter
    YearlyChange start, end;
} ZoneRule;

typedef struct ZoneChange {
    int64_t time;
    int32_t before, after;
} ZoneChange;

// It has no pointers. A zeroed one is UTC.
typedef struct Zone {
    int32_t first_offset;
    uint32_t count;
    ZoneRule rule;
    ZoneChange changes[];
} Zone;

// Whether it is safe to look for under a folder: parts such as "America" and "Port-au-Prince", between slashes.
bool is_zone_name(Text name);

// The room that zone_read needs for a file.
size_t zone_size(Text file);

// Fills in zeroed room. False if the file is damaged, or counts leap seconds as those under right/ do.
bool zone_read(Text file, Zone *zone);

int32_t zone_offset_at(const Zone *zone, int64_t time);

// For what a local clock shows. A time that is skipped, or that comes twice, has the offset from before the change.
int32_t zone_offset_at_local(const Zone *zone, int64_t local);

#endif
