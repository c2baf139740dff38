#include "library/arguments.h"

#include "data/input.h"
#include "operations/numbers.h"
#include "operations/strings.h"

bool null_to_text(Run *run, Value *value) {
    (void)run;
    if (value->kind == KIND_NULL) *value = value_empty_string();
    return true;
}

const char *advise_on_list(Kinds first, Kinds last) {
    (void)first;
    bool is_list = (last & KINDS_LIST) && !(last & ~(Kinds)(KINDS_CONTAINER | KIND_NULL));
    return is_list ? "; list the values as arguments, with no square brackets, or go through the list with any()"
                   : NULL;
}

bool whole_argument(Call *call, size_t position, const char *what, int64_t *whole) {
    return number_clamp(&call->operands[position], whole) ||
           run_fail(call->run, ERROR_VALUE, "%s must be a whole number", what);
}

bool answer_number(Call *call, Value number) {
    Fit fit = admit_value(call->run, NULL, &number);
    if (fit == FITS) return answer(call, number);
    // Where all numbers are floats, a result rounds as arithmetic does.
    if (fit == UNFIT_PRECISION) return answer(call, value_float((double)number.integer));
    if (fit == UNFIT_NOT_FINITE) return run_fail(call->run, ERROR_VALUE, "the result is too large");
    return fail_unfit(call->run, UNFIT_RANGE, "the result", NULL, &number);
}
