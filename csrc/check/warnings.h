// Warnings of a constant operand that cannot work, whatever the inputs beside it are.
#ifndef EXPR_CHECK_WARNINGS_H
#define EXPR_CHECK_WARNINGS_H

#include "check/folding.h"

// For a FORM_APPLY that folding has left unknown. `trials` has budgets of its own, so that asking for warnings does not
// change what is folded.
void warn_of_constants(Folding *trials, const Node *node);

#endif
