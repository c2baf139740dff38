// Splits a source into tokens, one at a time, as its dialect describes them.
//
// For a literal the token is only its first character. The hook that parses it reads the rest from the source, and
// then says where it ended.
#ifndef EXPR_SYNTAX_LEXER_H
#define EXPR_SYNTAX_LEXER_H

#include "syntax/diagnostics.h"
#include "syntax/dialect.h"

typedef enum TokenKind { TOKEN_END, TOKEN_SYMBOL, TOKEN_NAME, TOKEN_NUMBER, TOKEN_UNKNOWN } TokenKind;

typedef struct Token {
    TokenKind kind;
    bool is_word;
    Span span;
    const Symbol *symbol; // never NULL: other tokens have one with no text and no role
} Token;

enum { MOST_SYMBOLS = 127, INITIAL_COUNT = 128 };

// Chains a dialect's symbols by their first byte, in either case. Each holds a symbol's number from 1, or 0 for none.
typedef struct Lexicon {
    uint8_t first[INITIAL_COUNT];
    uint8_t next[MOST_SYMBOLS + 1];
} Lexicon;

void lexicon_fill(Lexicon *lexicon, const Dialect *dialect);

typedef enum LexemeKind {
    LEXEME_NUMBER,
    LEXEME_STRING,
    LEXEME_TAG,
    LEXEME_NAME,
    LEXEME_KEYWORD,
    LEXEME_OPERATOR,
    LEXEME_PUNCTUATION,
    LEXEME_COMMENT,
    LEXEME_TEXT,
    LEXEME_ERROR,
} LexemeKind;

// Listens while a source is read for its tokens alone, by editing/lexemes.c.
// A bad escape or an unclosed comment then ends nothing.
typedef struct Splitter {
    // Hears of a piece of a literal that is not its plain text, such as the tag in "a~B::c~".
    void (*split)(struct Splitter *splitter, LexemeKind kind, Span span);
    // Takes the tokens of an expression inside a literal, up to a colon or the round bracket that closes it.
    void (*skim)(struct Splitter *splitter);
} Splitter;

typedef struct Lexer {
    const Dialect *dialect;
    const Lexicon *lexicon;
    Diagnostics *diagnostics;
    Text source;
    Token token;
    Span previous;
    // After the first error every token is TOKEN_END, so the parser unwinds with no checks of its own.
    bool has_failed;
    Splitter *splitter; // or NULL
} Lexer;

// Takes the current token as ending at `end`, and scans the next one.
void lexer_resume(Lexer *lexer, size_t end);

static inline void lexer_advance(Lexer *lexer) { lexer_resume(lexer, lexer->token.span.end); }

// The token after the current one.
Token lexer_peek(const Lexer *lexer);

// Reports an error, unless there has been one, and ends the tokens.
COLD PRINTF_LIKE(4) void lexer_fail(Lexer *lexer, ErrorKind kind, Span span, const char *format, ...);

// For a literal that is never closed, and has been read up to `end`: call it before failing.
static inline void lexer_reach(Lexer *lexer, size_t end) { lexer->token.span.end = (uint32_t)end; }

static inline void lexer_split(const Lexer *lexer, LexemeKind kind, Span span) {
    if (lexer->splitter) lexer->splitter->split(lexer->splitter, kind, span);
}

// Where the comment at `offset` ends; `offset` if there is none. One that is never closed clears `is_closed`.
size_t lexer_comment_end(Lexer *lexer, size_t offset, bool *is_closed);

// The plain character for a typographic one that arrives by pasting from a manual; 0 for any other.
char plain_form(int32_t code);

// Warns of such a character.
void lexer_note_pasted(Lexer *lexer, size_t offset);

// Where the name that starts at `start` ends. It is `start` if there is none.
size_t name_end(Text source, size_t start);

static inline bool token_is(const Token *token, const char *text) {
    return token->symbol->text[0] == text[0] &&
           (text[1] ? strcmp(token->symbol->text, text) == 0 : !token->symbol->text[1]);
}

#endif
