// A source as a list of lexemes: its tokens as an editor sees them, with the comments, and with each literal split
// where a tag or a substitution stands in it.
#ifndef EXPR_EDITING_LEXEMES_H
#define EXPR_EDITING_LEXEMES_H

#include "syntax/lexer.h"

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

#endif
