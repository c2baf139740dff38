#include "syntax/diagnostics.h"

#include <inttypes.h>

#include "base/collections.h"

enum { MOST_HINTS = 50 };

static void add(Diagnostics *diagnostics, const Error *error, bool is_warning) {
    Arena *arena = diagnostics->arena;
    const char *message = arena_copy(arena, error->message, strlen(error->message) + 1);
    diagnostics->problems = arena_make_room(arena, diagnostics->problems, diagnostics->count, sizeof(Problem));
    diagnostics->problems[diagnostics->count++] = (Problem){error->kind, is_warning, error->span, message};
    diagnostics->error_count += !is_warning;
}

void diagnose(Diagnostics *diagnostics, ErrorKind kind, Span span, const char *format, ...) {
    if (!(diagnostics->wanted & kind)) return;
    Error error;
    va_list arguments;
    va_start(arguments, format);
    error_format(&error, kind, span, format, arguments);
    va_end(arguments);
    add(diagnostics, &error, false);
}

void warn(Diagnostics *diagnostics, ErrorKind kind, Span span, const char *format, ...) {
    if (!diagnostics->wants_warnings) return;
    Error warning;
    va_list arguments;
    va_start(arguments, format);
    error_format(&warning, kind, span, format, arguments);
    va_end(arguments);
    add(diagnostics, &warning, true);
}

void error_set_too_large(Error *error, Span span, const Limits *limits) {
    error_set(error, ERROR_LIMIT, span, "working through this source takes more than %" PRIu64 " bytes (limits.memory)",
              limits->memory);
}

bool diagnostics_allow_hint(Diagnostics *diagnostics) { return diagnostics->hint_count++ < MOST_HINTS; }

static int by_place(const void *a, const void *b) {
    uint32_t left = ((const Problem *)a)->span.start;
    uint32_t right = ((const Problem *)b)->span.start;
    return (left > right) - (left < right);
}

void diagnostics_sort(Diagnostics *diagnostics) {
    sort_stably(diagnostics->arena, diagnostics->problems, diagnostics->count, sizeof(Problem), by_place);
}

void diagnostics_first_error(const Diagnostics *diagnostics, Error *error) {
    const Problem *first = diagnostics->problems;
    for (const Problem *problem = first; problem < diagnostics->problems + diagnostics->count; problem++) {
        if (by_place(problem, first) < 0) first = problem;
    }
    error_set(error, first->kind, first->span, "%s", first->message);
}
