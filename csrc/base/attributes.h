// Hints for gcc and clang. None of them changes what the code means.
#ifndef EXPR_BASE_ATTRIBUTES_H
#define EXPR_BASE_ATTRIBUTES_H

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

// Keeps a function's locals out of its callers, which are hot or recursive.
#define OUT_OF_LINE __attribute__((noinline))
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define COLD __attribute__((cold, noinline))

// To gcc for Windows, plain `printf` means Microsoft's, but C11 code gets MinGW's own.
#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_STYLE gnu_printf
#else
#define PRINTF_STYLE printf
#endif
#define PRINTF_LIKE(format_position) __attribute__((format(PRINTF_STYLE, format_position, (format_position) + 1)))

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif
