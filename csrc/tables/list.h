// A list that is ready to be searched. It is a scale, and a bit for each code that one of its items has.
#ifndef EXPR_TABLES_LIST_H
#define EXPR_TABLES_LIST_H

#include "tables/scale.h"

// It is shared, and never changes.
typedef struct List {
    Prepared prepared;
    uint32_t size; // how many items it was made of
    Scale scale;
    const uint8_t *members;
} List;

extern const PreparedType list_type;

static inline uint32_t list_size(const Prepared *list) { return ((const List *)list)->size; }

// Whether any item matches. A subject of the wrong type, or text that the list's kind cannot read, fails the run.
bool list_has(Run *run, const List *list, const Value *subject, bool *is_listed);

// Adds a string, a raw number or a Boolean. A blank string adds nothing.
bool list_add(ScaleDraft *draft, const CellReader *reader, const Value *item);

// It points into the draft's home.
List list_finish(ScaleDraft *draft);

#endif
