// A scale numbers all the subjects that a column or a list could meet, so that those with one "code" are alike to every
// cell. Searching and reviewing then deal only in small integers.
//
// For a sorted kind, the cells' bounds cut the values into stretches. For the others, each item has a code:
//
//     cells: <5   5..20   not(7)             below 5: 0   5 to 6: 1   7: 2   8 to 20: 3   above 20: 4   blank: 5
//     cells: FI, SE   DE   F*                fi: 0   se: 1   de: 2   f*: 3   any other: 4   blank: 5
//
// As "FI" shows there, a subject may have several codes if items are sought in it, or are domains.
#ifndef EXPR_TABLES_SCALE_H
#define EXPR_TABLES_SCALE_H

#include "index/boxes.h"
#include "tables/finder.h"
#include "value/keys.h"

typedef struct Scale {
    CellKind kind;
    uint32_t blank; // the last code
    const Keys *keys;
    const Finder *finder; // or NULL. Its items' codes follow those of the keys.
} Scale;

static inline bool scale_gives_one_code(const Scale *scale) { return !scale->finder && scale->kind != CELL_DOMAIN; }

// The codes of a subject. There is at least one, and one alone needs no memory.
typedef struct Codes {
    Numbers several; // empty if there is only one
    uint32_t first;
} Codes;

// May stop once it has `most`. A subject of the wrong type, or text that the kind cannot read, fails the run.
bool scale_find(Run *run, const Scale *scale, const Value *subject, uint32_t most, Codes *codes);

// What a cell matches: a subject that has one of these codes or, if it is negated, none.
typedef struct CodeSet {
    const Range *ranges; // in order, and apart
    uint32_t count;
    bool is_negated;
} CodeSet;

// Whether it is in the ranges, negated or not.
bool code_set_lists(const CodeSet *set, uint32_t code);

// ---- Making one
//
// Codes are known only once all the cells have been seen. So each is added in turn, and they are finished together.

typedef struct ScaleDraft {
    CellKind kind;
    Arena *home;           // gets the scale
    Arena *work;           // gets the rest
    uint64_t pattern_room; // what compiled patterns may still take
    NameMap keys;
    NameMap sought; // of Sought, by its form and its key
    struct Stretch *stretches;
    uint32_t stretch_count;
    // If it is to be reviewed: what each key was read from, and likewise each item that is sought. Once the scale is
    // finished, `written` has all of them, in the order of their codes.
    bool keeps_written;
    Text *written;
    Text *written_sought;
} ScaleDraft;

// Adds a cell's items after those that it has, so `stretch_count` says where each cell's start. A bad pattern fails the
// run.
bool scale_add(ScaleDraft *draft, Run *run, const CellItems *items);

// Also gives the codes of each item, in the order in which they were added.
Scale scale_finish(ScaleDraft *draft, Range **ranges);

#endif
