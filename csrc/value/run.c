#include "value/run.h"

#include <inttypes.h>

bool run_fail(Run *run, ErrorKind kind, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    error_format(&run->fault.error, kind, run->span, format, arguments);
    va_end(arguments);
    run->fault.entry = NULL;
    run->fault.signal = SIGNAL_NONE;
    run->fault.cause = 0;
    return false;
}

bool run_raise(Run *run, Text exception, const char *detail) {
    run->fault.exception = exception;
    run->fault.info = value_null();
    return run_fail(run, ERROR_EXCEPTION, "%s%s%s", phrase_plain(exception).text, *detail ? ": " : " was raised",
                    detail);
}

bool run_out_of_steps(Run *run) {
    return run_fail(run, ERROR_LIMIT, "the evaluation takes more than %" PRIu64 " steps (limits.steps)",
                    run->options->limits.steps);
}

bool run_out_of_memory(Run *run) {
    return run_fail(run, ERROR_LIMIT, "the evaluation needs more than %" PRIu64 " bytes of memory (limits.memory)",
                    run->options->limits.memory);
}

bool run_out_of_addresses(Run *run) {
    return run_fail(run, ERROR_LIMIT, "the evaluation needs a value larger than this machine can hold");
}

bool run_mismatch(Run *run, Kinds wanted, const char *message) {
    const Semantics *semantics = run->options->semantics;
    return semantics->raise_mismatch ? semantics->raise_mismatch(run, wanted, message)
                                     : run_fail(run, ERROR_TYPE, "%s", message);
}

bool run_blame(Run *run, const Value *operands, size_t count) {
    const Semantics *semantics = run->options->semantics;
    if (semantics->blame && run->inputs) semantics->blame(run, operands, count);
    return false;
}

void *run_prepare(Run *run, const PreparedType *type, size_t size) {
    Prepared *block = run_allocate(run, size, 1);
    if (block) *(Prepared *)memset(block, 0, size) = (Prepared){type, size};
    return block;
}

bool run_descend(Run *run, uint32_t depth) {
    if (depth <= run->options->limits.depth) return true;
    return run_fail(run, ERROR_LIMIT,
                    "the data is nested more than %" PRIu32 " deep, or contains itself (limits.depth)",
                    run->options->limits.depth);
}

Phrase run_show_text(const Run *run, Text text) {
    return run->conceals ? (Phrase){SECRET_MASK} : phrase_quoted(text, '"');
}

Phrase run_show_integer(const Run *run, int64_t integer) {
    return run->conceals ? (Phrase){SECRET_MASK} : phrase_format("%" PRId64, integer);
}
