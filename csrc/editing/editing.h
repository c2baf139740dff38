// What editors need of a source: its lexemes, its tree as it was written, and its one layout.
#ifndef EXPR_EDITING_EDITING_H
#define EXPR_EDITING_EDITING_H

#include "syntax/diagnostics.h"
#include "syntax/lexer.h"
#include "syntax/tree.h"

typedef struct Lexeme {
    Span span;
    uint8_t kind;   // a LexemeKind
    uint8_t symbol; // its number in the dialect, from 1; or 0
    bool follows_operand : 1;
    bool continues_literal : 1; // it is part of the same outermost literal as the lexeme before it
    bool opens_literal : 1;
    bool closes_literal : 1;
} Lexeme;

typedef struct Lexemes {
    Lexeme *items;
    uint32_t count;
} Lexemes;

// They are in order, and cover everything but blanks, however broken the source is. It must be within limits.source.
Lexemes lexemes_of(Text source, const Options *options, Arena *arena);

// The name that the API gives to a kind.
const char *lexeme_kind_name(LexemeKind kind);

// As the dialect spells it, but with a plain dash.
Text symbol_spelling(const Symbol *symbol);

static inline bool symbol_opens_brackets(const Symbol *symbol) {
    return symbol->text[0] == '(' || symbol->text[0] == '[' || symbol->text[0] == '{';
}

static inline bool symbol_closes_brackets(const Symbol *symbol) {
    return symbol->text[0] == ')' || symbol->text[0] == ']' || symbol->text[0] == '}';
}

typedef struct Item {
    Role role;
    uint32_t parent;   // an earlier item's index; 0 for the root too
    uint32_t position; // among its parent's operands, from 0
    uint32_t count;    // of operands
    Span span;
    Text name;          // empty if it has none
    const Value *value; // of a constant
} Item;

// Each item comes before its operands, and those are in source order.
typedef struct Outline {
    Item *items;
    uint32_t count;
} Outline;

Outline outline_of(const Tree *tree, const Notes *notes, const Options *options, Arena *arena);

// The name that the API gives to an item's role.
const char *role_name(Role role);

// For a source that has been parsed, and has left these notes.
Text format_source(Text source, const Notes *notes, const Options *options, Arena *arena);

#endif
