// A compiled pattern, and the literal text that it needs of a subject.
//
// Most patterns cannot match without some text, and looking for that is far quicker than running them. A *need* is a
// set of literals of which every subject that the pattern matches has at least one. `(Chrome|CriOS)/\d+ Mobile` has two
// needs: " Mobile", and one of "Chrome/" and "CriOS/". A pattern with no needs may match anything.
#ifndef EXPR_PATTERNS_PATTERN_H
#define EXPR_PATTERNS_PATTERN_H

#include "patterns/searcher.h"
#include "value/run.h"

// PCRE2 is shown this in place of each byte of a subject that is not UTF-8.
enum { STRAY_BYTE_STAND_IN = 0x1A };

// What is learnt of a pattern from its source alone.
typedef struct PatternFacts {
    uint8_t need_count;
    bool is_ordinary;        // all of it was understood, and no group looks around, is atomic or is possessive
    bool ignores_case;       // the needs do
    bool is_literal;         // it has one need, and matches whatever meets that
    bool has_optional_group; // a group in round brackets may be repeated no times
} PatternFacts;

// The start of the block. The rest is patterns/pcre.c's.
typedef struct Pattern {
    Prepared prepared;
    PatternFacts facts;
    uint32_t group_count;
    uint32_t needs; // their offset. Each literal follows a byte that gives its length, and a zero ends each need.
} Pattern;

static inline const Pattern *pattern_in(const Value *value) { return (const Pattern *)value->prepared; }

typedef struct Need {
    const Literal *literals; // their bytes lie in the pattern
    uint32_t count;
} Need;

// The need that is likely to be met least often comes first. They hold for any bytes as a subject: under (?i), the long
// s and the Kelvin sign are among the literals.
static inline uint32_t pattern_need_count(const Pattern *pattern) { return pattern->facts.need_count; }
Need pattern_need(const Pattern *pattern, uint32_t position, Arena *arena);

// Reads the source of a pattern that PCRE2 has taken. `needs` become as a Pattern holds them, in `arena`, of which it
// uses at most 8 KiB and 32 bytes for each of the source's.
PatternFacts pattern_study(Text source, Arena *arena, Text *needs);

typedef enum Prospect { CANNOT_MATCH, MAY_MATCH, MUST_MATCH } Prospect;

// Looks for the pattern's needs in a subject, as far as that takes a small part of the run's steps.
bool pattern_prospect(Run *run, const Pattern *pattern, Text subject, Prospect *prospect);

// These two are only in a build that has PCRE2. A bad pattern is a value error, and gives NULL. One that is compiled
// with no host, as a constant is, gets more care.
const Pattern *pattern_compile(Run *run, Text source);
bool pattern_matches(Run *run, const Pattern *pattern, Text subject, bool *is_found);

#endif
