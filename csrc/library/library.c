#include "library/library.h"

// Each is defined as library_NAME.
#define GROUPS(X) X(text) X(patterns) X(amounts) X(dates) X(addresses) X(choice) X(lists)

#define DECLARE(name) extern const Builtin library_##name[];
#define LIST(name) library_##name,

GROUPS(DECLARE)
const Builtin *const library[] = {GROUPS(LIST) NULL};
