#include "value/type.h"

#include "base/bounds.h"

// Names and nouns stop at this depth: a declared type can contain itself.
enum { DEEPEST_NAMED = 4 };

const Type *type_member(const Type *type, Text name) {
    if (type->fields) return name_map_get(type->fields, name);
    return type->dynamic && !type->element ? type : type->element;
}

Type type_or_null(const Semantics *semantics, const Type *type) {
    Type widened = *type;
    widened.kinds |= semantics->kinds & KIND_NULL;
    // Such a dialect has no way to rule null out first, so it is left for evaluation to find.
    widened.dynamic |= semantics->raise_mismatch != NULL;
    return widened;
}

Type type_union(const Type *a, const Type *b) {
    Type both = a->element || a->fields ? *a : *b;
    if (a->fields != b->fields && (a->kinds & b->kinds & KINDS_CONTAINER)) both.fields = NULL;
    both.kinds = a->kinds | b->kinds;
    both.dynamic = a->dynamic || b->dynamic;
    both.optional = a->optional || b->optional;
    both.whole = a->whole && b->whole;
    both.is_secret = a->is_secret || b->is_secret;
    both.notation = !(a->kinds & KIND_STRING)                                 ? b->notation
                    : !(b->kinds & KIND_STRING) || a->notation == b->notation ? a->notation
                                                                              : NOTATION_UNKNOWN;
    return both;
}

bool types_overlap(const Type *a, const Type *b) {
    for (int depth = 0; a && b && a != b && depth < HIGHEST_DEPTH_LIMIT; depth++, a = a->element, b = b->element) {
        Kinds shared = a->kinds & b->kinds;
        if (shared == 0) return false;
        if (shared & ~(Kinds)KINDS_CONTAINER) return true;
    }
    return true;
}

bool type_admits(const Semantics *semantics, const Type *type, const Value *value) {
    if (value->kind == KIND_NULL && type->optional) return true;
    if (value->kind == KIND_TABLE) return (type->kinds & KINDS_CONTAINER) != 0;
    if (!(value->kind & type->kinds)) return false;
    return !type->whole || (semantics_export_number(semantics, value).kind & KINDS_WHOLE);
}

static bool are_integers(const Semantics *semantics, Kinds kinds) {
    return !semantics->has_one_number_type && !(kinds & KINDS_NUMBER & ~(Kinds)KINDS_WHOLE);
}

static Phrase name_within(const Semantics *semantics, const Type *type, int depth) {
    if (!type || depth == DEEPEST_NAMED) return (Phrase){"any"};
    Kinds kinds = type->kinds & ~(Kinds)(KIND_NULL | KIND_ABSENT);
    const char *mark = type->optional ? "?" : "";
    if (kinds == KIND_BOOLEAN) return phrase_format("boolean%s", mark);
    if (kinds == KIND_STRING) return phrase_format("string%s", mark);
    if (kinds == KIND_PREPARED) return phrase_format("list%s", mark);
    if (kinds == KIND_ARRAY)
        return phrase_format("%s[]%s", name_within(semantics, type->element, depth + 1).text, mark);
    if (kinds == KIND_DICTIONARY) {
        return phrase_format("table<string, %s>%s", name_within(semantics, type->element, depth + 1).text, mark);
    }
    if (kinds == 0 || (kinds & ~(Kinds)KINDS_NUMBER)) return (Phrase){"any"};
    return phrase_format("%s%s", type->whole || are_integers(semantics, kinds) ? "integer" : "number", mark);
}

Phrase type_name(const Semantics *semantics, const Type *type) { return name_within(semantics, type, 0); }

static const char *number_noun(const Semantics *semantics, Kinds kinds) {
    if (are_integers(semantics, kinds)) return "an integer";
    return semantics->has_one_number_type || (kinds & KINDS_WHOLE) ? "a number" : "a float";
}

Phrase kinds_noun(const Semantics *semantics, Kinds kinds) {
    if (kinds == semantics->kinds) return (Phrase){"a value of any type"};
    const struct {
        Kinds kinds;
        const char *noun;
    } nouns[] = {
        {KIND_BOOLEAN, "a Boolean"},
        {KINDS_NUMBER, number_noun(semantics, kinds)},
        {KIND_STRING, "a string"},
        {KIND_ARRAY, "an array"},
        {KIND_DICTIONARY, "a dictionary"},
        {kinds & (KIND_ARRAY | KIND_DICTIONARY) ? 0 : KIND_TABLE, "a table"},
        {KIND_PREPARED, "a list"},
        // Where any number may turn out null, saying so each time is noise.
        {semantics->not_finite_is_null && kinds != KIND_NULL ? 0 : KIND_NULL, semantics->null_name},
    };
    Phrase phrase = {{0}};
    for (size_t i = 0; i < COUNT_OF(nouns); i++) {
        if (kinds & nouns[i].kinds)
            phrase = phrase_format("%s%s%s", phrase.text, phrase.text[0] ? " or " : "", nouns[i].noun);
    }
    return phrase;
}

// Such as "arrays of strings". Empty if that would say nothing.
static Phrase plural_within(const Semantics *semantics, const Type *type, int depth) {
    if (!type || depth == DEEPEST_NAMED) return (Phrase){""};
    if (type->fields) return (Phrase){"records"};
    Kinds kinds = type->kinds & ~(Kinds)(KIND_NULL | KIND_ABSENT);
    if (kinds == KIND_BOOLEAN) return (Phrase){"Booleans"};
    if (kinds == KIND_STRING) return (Phrase){"strings"};
    if (kinds == KIND_ARRAY || kinds == KIND_DICTIONARY) {
        Phrase inner = plural_within(semantics, type->element, depth + 1);
        return phrase_format("%s%s%s", kinds == KIND_ARRAY ? "arrays" : "dictionaries", inner.text[0] ? " of " : "",
                             inner.text);
    }
    if (kinds == KIND_TABLE) return (Phrase){"tables"};
    if (kinds == 0 || (kinds & ~(Kinds)KINDS_NUMBER)) return (Phrase){""};
    return phrase_format("%s", type->whole || are_integers(semantics, kinds) ? "integers" : "numbers");
}

Phrase type_noun(const Semantics *semantics, const Type *type) {
    if (type->whole) return (Phrase){"an integer"};
    if (type->fields) return (Phrase){"a record"};
    // The author wrote a pattern or a zone as a string.
    if ((type->kinds & KIND_PREPARED) && !type->from_host && !type->dynamic) return (Phrase){"a string"};
    Phrase noun = kinds_noun(semantics, type->kinds);
    Phrase elements = plural_within(semantics, type->element, 0);
    if (!elements.text[0]) return noun;
    Phrase container = kinds_noun(semantics, type->kinds & ~(Kinds)KIND_NULL);
    if (!(type->kinds & KIND_NULL)) return phrase_format("%s of %s", container.text, elements.text);
    return phrase_format("%s of %s, or %s", container.text, elements.text, semantics->null_name);
}
