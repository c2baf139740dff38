// Variables, and calls to host functions and built-in ones.
#ifndef EXPR_SYNTAX_NAMES_H
#define EXPR_SYNTAX_NAMES_H

#include "syntax/parser.h"

// The usual `parse_name` hook: a call if a round bracket follows, and otherwise a variable.
Node *parse_variable_or_call(Parser *parser);

// A node that reads the variable spelt at `name`.
Node *node_variable(Parser *parser, Span name, const Reading *reading);

// The book's name or the parameter that is spelt so, or NULL.
Name *find_name(const Options *options, Text spelling);

// Makes a FORM_NAME of each variable that a book's name hides. That is left until the end, so that a dialect's hooks
// need know only variables.
void resolve_names(Parser *parser, Node *root);

// Whether the host has a function with a dotted name such as math.abs. That is looked up as it is written, so
// `math . abs` is not the host's "math.abs"; the formatter is told to keep such blanks.
bool is_dotted_host_function(Parser *parser, Span module, Span member);

const Builtin *find_builtin(const Parser *parser, const Builtin *builtins, Text name);

// Parses a call to the function spelt at `name`, from its opening bracket. A book's name wins over a host function,
// that over the dialect's own, and that over the library's. An unknown name or a wrong number of arguments gives a
// FORM_FAULT.
Node *parse_call(Parser *parser, Span name);

// The same for one of `builtins`. A method takes a `receiver` before its arguments. The call's text began at `start`.
Node *parse_builtin_call(Parser *parser, const Builtin *builtins, Span name, Node *receiver, uint32_t start);

// The FORM_FAULT for a name that `builtins` lacks. A function's whole name begins at `start`, with any module's.
COLD Node *node_unknown_call(Parser *parser, Span name, const Builtin *builtins, bool is_method, uint32_t start);

// Parses a call to a function that has been found, taking it as no special form. A `parse` hook may build on this.
Node *parse_plain_call(Parser *parser, const Builtin *builtin, Span name);

// Given that the current token was unexpected: true, with `error` filled in, if it is a function's name written as an
// operator, as in s contains "x".
COLD bool find_infix_call(Parser *parser, Error *error);

#endif
