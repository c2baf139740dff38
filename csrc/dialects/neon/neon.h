// Neon expressions: statically typed, with decimal numbers, containers and exceptions. This is what the files of the
// folder share. Each uses only those that are listed before it.
#ifndef EXPR_DIALECTS_NEON_NEON_H
#define EXPR_DIALECTS_NEON_NEON_H

#include "check/checker.h"
#include "syntax/parser.h"

// The masks that the tables are written in.
enum {
    NUMBER = KIND_INTEGER | KIND_DECIMAL,
    ANYTHING = KIND_NULL | KIND_BOOLEAN | NUMBER | KIND_STRING | KINDS_CONTAINER,
};

// Traits.
enum {
    IS_TYPED = 1,      // the container's elements have a static type, and so are not Objects
    IS_TOLERANT = 2,   // a step of a path that may be missing
    IS_LEFT_TYPED = 4, // of two operands that must be alike, the left one is no Object
};

#define CONVERSION_EXCEPTION "DynamicConversionException"
#define SUBSCRIPT_EXCEPTION "ObjectSubscriptException"

// ---- printing.c

bool neon_print(Call *call);
bool neon_quote(Call *call);  // a string as a literal in ASCII, the way it prints inside a container
bool neon_format(Call *call); // a text and a format

// Whether a format has a precision but no f, and is for a number: either it says so itself, or `is_number` does and it
// does not ask for text with s. `stem` is the format without its type.
bool neon_format_cuts_number(Text written, bool is_number, Text *stem);

// ---- containers.c

// Raises DynamicConversionException, with "to Number" or its like for the kinds that were wanted.
COLD bool neon_raise_mismatch(Run *run, Kinds wanted, const char *message);

// The `refuse` hooks of operators: one that takes a container first, a subscript or a field, and one whose two operands
// must be alike.
COLD bool neon_refuse_receiver(Call *call);
COLD bool neon_refuse_subscript(Call *call);
COLD bool neon_refuse_unlike(Call *call);

bool neon_make_array(Call *call);
bool neon_make_dictionary(Call *call); // keys and values in turn
bool neon_make_range(Call *call);      // first, last and step
bool neon_concatenate(Call *call);
bool neon_reversed(Call *call);
bool neon_size(Call *call);
bool neon_keys(Call *call);
bool neon_find(Call *call);
bool neon_length(Call *call); // of a string or a list, less the operator's `variant`
bool neon_element(Call *call);
bool neon_slice(Call *call);
bool neon_look_up(Call *call);

// These answer as comparisons do: alike, or found, counts as EQUAL.
bool neon_compare_contents(Call *call);
bool neon_in_container(Call *call);
bool neon_in_string(Call *call);

// ---- typing.c

// The constant for a type that the source writes, from the kinds of its levels, outermost first.
Value neon_written_type(Arena *arena, const Kinds *levels, size_t count);

// Each takes a value and a written type, which a LET may leave out.
bool neon_is_a(Call *call);
bool neon_declare(Call *call);

const char *advise_on_field(Kinds base, Kinds name);
void refine_pair(Checker *checker, Node *node, Type *result);
void refine_equality(Checker *checker, Node *node, Type *result);
void refine_concatenation(Checker *checker, Node *node, Type *result);
void refine_search(Checker *checker, Node *node, Type *result);
void refine_array(Checker *checker, Node *node, Type *result);
void refine_dictionary(Checker *checker, Node *node, Type *result);
void refine_subscript(Checker *checker, Node *node, Type *result);
void refine_field(Checker *checker, Node *node, Type *result);
void refine_declaration(Checker *checker, Node *node, Type *result);
void refine_branches(Checker *checker, Node *node, Type *result);
void refine_join(Checker *checker, Node *node, Type *result);
void refine_to_same_elements(Checker *checker, Node *node, Type *result);
void refine_to_numbers(Checker *checker, Node *node, Type *result);
void refine_to_strings(Checker *checker, Node *node, Type *result);
void refine_to_never(Checker *checker, Node *node, Type *result);

// ---- warnings.c

void refine_round(Checker *checker, Node *node, Type *result);  // math.round(total, 2)
void refine_format(Checker *checker, Node *node, Type *result); // "\(total:.2)"
void refine_membership(Checker *checker, Node *node, Type *result);

// ---- operators.c and functions.c

typedef struct NeonOperators {
    Operator add, subtract, multiply, divide, divide_whole, modulo, power, plus, negate, concatenate;
    Operator equal, unequal, less, at_most, greater, at_least, in, not_in;
    Operator array, dictionary, range, subscript, slice, last, field, dereference;
    Operator is_a, declare, branches, raise, next_for, exit_for, print, format;
} NeonOperators;

extern const NeonOperators neon;
extern const Builtin neon_functions[], neon_methods[], neon_math_module[], neon_string_module[];
extern const Module neon_modules[];
extern const NameHint neon_name_hints[];
Phrase neon_spell_call(Text name);

// ---- literals.c

Node *neon_parse_number(Parser *parser);
Node *neon_parse_raw_string(Parser *parser);
Node *neon_parse_array(Parser *parser);
Node *neon_parse_dictionary(Parser *parser);
size_t neon_read_escape(Text source, size_t start, char bytes[LONGEST_CHARACTER], size_t *length);
Node *neon_parse_substitution(Parser *parser, size_t start, size_t *end);

// ---- declarations.c

Node *neon_parse_source(Parser *parser); // the declarations, and then the expression
Node *neon_parse_try(Parser *parser);    // from TRY, inside its brackets
Node *neon_parse_type(Parser *parser);   // gives a hidden constant
Node *neon_parse_prefix(Parser *parser); // a sign or a NOT

// Remembers that an input is read, in case a LET of that name follows.
void neon_note_input(Parser *parser, Node *input);

// Whether the current token, a bracket, opens a line and so ends the LET before it.
bool neon_ends_let(const Parser *parser);

#endif
