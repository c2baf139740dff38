// listed: whether any item of a prepared list matches.
#include "library/arguments.h"
#include "tables/list.h"

static bool listed(Call *call) {
    const Prepared *list = call->operands[1].prepared;
    bool is_listed = false;
    if (list->type != &list_type) return call_mismatch(call);
    if (!list_has(call->run, (const List *)list, &call->operands[0], &is_listed)) return false;
    value_set_boolean(&call->result, is_listed);
    return true;
}

static const char *advise(Kinds first, Kinds last) {
    (void)first;
    return last & KIND_PREPARED ? NULL : "; the list comes last, and is a [list] of a book or what expr.list makes";
}

// Null is an ordinary subject, which no item matches, whatever the dialect makes of it elsewhere.
// clang-format off
const Builtin library_listed[] = {
    {"listed", 2, 2, {ROWS({{KIND_NULL | KIND_BOOLEAN | KINDS_NUMBER | KIND_STRING, KIND_PREPARED}, KIND_BOOLEAN, .run = listed}),
                      .advise = advise},
     "listed(x, list)", "Whether any item of a prepared list matches `x`", "listed(\"Ana\", staff) => TRUE"},
    END_OF_BUILTINS,
};
// clang-format on
