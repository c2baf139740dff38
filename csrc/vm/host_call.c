#include "vm/host_call.h"

#include "data/container.h"
#include "data/input.h"

COLD static bool fail_argument(Run *run, const HostFunction *function, size_t position, const Value *argument) {
    const Semantics *semantics = run->options->semantics;
    const Type *parameter = &function->parameters[position];
    bool is_right_kind = (argument->kind & parameter->kinds) != 0;
    const char *near_miss = argument->kind & KINDS_NUMBER ? "a fraction" : "one with other elements";
    Error error;
    error_set(&error, ERROR_VALUE, run->span, "argument %zu of %s must be %s, not %s", position + 1,
              phrase_quoted(function->name, '\'').text, type_noun(semantics, parameter).text,
              is_right_kind ? near_miss : kinds_noun(semantics, argument->kind).text);
    // The checker cannot rule these two out, so they are faults of the data and not of its type.
    bool is_bad_value = (is_right_kind && (argument->kind & KINDS_NUMBER)) ||
                        (argument->kind == KIND_NULL && semantics->not_finite_is_null);
    if (is_bad_value) return run_fail(run, ERROR_VALUE, "%s", error.message);
    run_mismatch(run, parameter->kinds, error.message);
    return run_blame(run, argument, 1);
}

static bool check_arguments(Run *run, const HostFunction *function, const Value *arguments, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const Type *parameter = &function->parameters[i];
        bool fits = type_admits(run->options->semantics, parameter, &arguments[i]);
        // The host's own table goes back to it unread.
        if (fits && (arguments[i].kind & (KIND_ARRAY | KIND_DICTIONARY)) &&
            !value_conforms(run, &arguments[i], parameter, 0, &fits))
            return false;
        if (!fits) return fail_argument(run, function, i, &arguments[i]);
    }
    return true;
}

bool call_host_function(Run *run, const HostFunction *function, const Value *arguments, size_t count, Value *result) {
    if (count == 1 && arguments[0].kind == KIND_ABSENT) count = 0;
    if (function->parameters && !run->has_result && !check_arguments(run, function, arguments, count)) return false;
    Value value;
    if (!run->host->call(run, function, arguments, count, &value)) return false;
    Fit fit = admit_value(run, function->result, &value);
    *result = value;
    return fit == FITS ||
           fail_unfit(run, fit, phrase_format("the result of %s", phrase_quoted(function->name, '\'').text).text,
                      function->result, &value);
}
