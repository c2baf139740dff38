#include "dialects/neon/advice.h"

#include "dialects/neon/library.h"

const NameHint neon_name_hints[] = {
    {"first", "in a subscript, write FIRST"},
    {"last", "in a subscript, write LAST"},
    {"pi", "did you mean 'math.Pi'?"},
    {"math", "the module has only math.Pi and calls such as math.abs(x)"},
    {"string", "the module has calls such as string.upper(s); a method follows its value: s.length(), array.find(x)"},
    {NULL, NULL},
};

static bool is_named(Text name, const char *known) { return text_equal_ignoring_ascii_case(name, text_of(known)); }

Phrase neon_spell_call(Text name) {
    // Those for which the name alone would mislead, and other languages' names.
    static const NameHint particular[] = {
        {"round", "math.round(places, x)"},
        {"Pi", "math.Pi"},
        {"find", "the method array.find(x), or part IN text to search a string"},
        {"length", "the method text.length(), or array.size()"},
        {"size", "the method array.size(), or text.length()"},
        {"startsWith", "string.hasPrefix(...)"},
        {"endsWith", "string.hasSuffix(...)"},
        {"contains", "x IN y"},
        {"includes", "x IN y"},
    };
    static const struct {
        const Builtin *builtins;
        const char *prefix;
    } homes[] = {{neon_math_module, "math."},
                 {neon_string_module, "string."},
                 {neon_methods, "the method x."},
                 {neon_functions, ""}};

    for (size_t i = 0; i < COUNT_OF(particular); i++) {
        if (is_named(name, particular[i].name)) return phrase_format("%s", particular[i].hint);
    }
    for (size_t i = 0; i < COUNT_OF(homes); i++) {
        for (const Builtin *builtin = homes[i].builtins; builtin->name; builtin++) {
            if (is_named(name, builtin->name))
                return phrase_format("%s%s(%s)", homes[i].prefix, builtin->name, builtin->most ? "..." : "");
        }
    }
    return (Phrase){""};
}

const char *advise_on_membership(Kinds sought, Kinds container) {
    if (container == KIND_DICTIONARY) return "; IN looks at its keys, which are strings";
    if (container == KIND_STRING && !(sought & (KINDS_CONTAINER | KIND_NULL)))
        return "; make it a string with .toString()";
    return (container & KINDS_CONTAINER) || !(sought & KINDS_CONTAINER) ? NULL : "; the container comes after IN";
}

const char *advise_on_find(Kinds container, Kinds sought) {
    (void)sought;
    return container == KIND_STRING || container == KIND_DICTIONARY ? "; find is for arrays, so test with IN" : NULL;
}

const char *advise_on_field(Kinds base, Kinds name) {
    (void)name;
    return base == KIND_STRING       ? "; a method needs its brackets, as in .length()"
           : base == KIND_ARRAY      ? "; a method needs its brackets, as in .size()"
           : base == KIND_DICTIONARY ? "; write [\"key\"] to look up a key"
                                     : NULL;
}
