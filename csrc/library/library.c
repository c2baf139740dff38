#include "library/library.h"

// Each is defined as library_NAME. The manual has them in this order.
#define GROUPS(X) X(text) X(choice) X(listed) X(amounts) X(extremes) X(dates) X(patterns) X(lists) X(releases) X(web)

#define DECLARE(name) extern const Builtin library_##name[];
#define LIST(name) library_##name,

GROUPS(DECLARE)
const Builtin *const library[] = {GROUPS(LIST) NULL};

bool library_offers(const Options *options, const Builtin *group, const Builtin *function) {
    return function->op.rows && (group != library_lists || (options->semantics->kinds & KIND_ARRAY));
}
