// What a cell of a `when` or `key` column, or a line of a list, asks of its subject.
#ifndef EXPR_TABLES_ITEMS_H
#define EXPR_TABLES_ITEMS_H

#include "tables/kinds.h"

typedef enum ItemForm {
    ITEM_BLANK, // the item ""
    ITEM_RANGE, // the keys from `key` to just before `past`, of which an empty one is no bound
    ITEM_KEY,   // of a kind that is not sorted
    // These are sought in the subject's key.
    ITEM_PREFIX,
    ITEM_SUFFIX,
    ITEM_INFIX,
    ITEM_WORDS,
    ITEM_PATTERN,
} ItemForm;

typedef struct CellItem {
    ItemForm form;
    Text key;
    Text past;
    // What each key was read from.
    Text written;
    Text written_past;
} CellItem;

// A subject must match one of the items; or, if they are negated, none. So "-" is no items, negated.
typedef struct CellItems {
    CellItem *items;
    uint32_t count;
    bool is_negated;
    const char *doubt; // why the cell is unlikely to mean what it says, in words that follow its text; or NULL
} CellItems;

typedef enum CellSyntax {
    SYNTAX_WHEN, // items split at commas, perhaps in not(...)
    SYNTAX_LINE, // one item
    SYNTAX_KEY,  // one item, in which a star is just a star
} CellSyntax;

bool items_read(const CellReader *reader, CellSyntax syntax, Text cell, CellItems *items);

#endif
