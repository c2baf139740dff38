// A dialect is a description: its tokens and their precedence, its operator tables, and hooks for its special forms.
// No shared stage asks which dialect it serves.
#ifndef EXPR_SYNTAX_DIALECT_H
#define EXPR_SYNTAX_DIALECT_H

#include "syntax/tree.h"

struct Parser;
struct Symbol;

// Parses the operand that starts at the current token.
typedef Node *(*PrefixParser)(struct Parser *parser);

// Parses what the current token makes of `left`, whose text began at `start`. Returns NULL, having taken nothing, if
// the token does not continue the expression after all.
typedef Node *(*InfixParser)(struct Parser *parser, Node *left, uint32_t start);

enum { LONGEST_SYMBOL = 10 };

// What the editing tools must know of a symbol, where its other fields do not say.
typedef enum SymbolPart {
    SYMBOL_OPENS_STRING = 1, // its prefix hook reads a literal, as that of a double quote does
    SYMBOL_OPENS_NAME,
    SYMBOL_OPENS_TAG,
    SYMBOL_VALUE,        // it is a whole operand, as a constant is
    SYMBOL_MEMBER,       // the name of a member follows
    SYMBOL_ASSIGNS,      // it is written as an operator, though it is none
    SYMBOL_FIRST_CLAUSE, // it opens a form that a SYMBOL_LAST_CLAUSE closes
    SYMBOL_CLAUSE,       // it goes on with a form, and a long line breaks before it
    SYMBOL_LAST_CLAUSE,
} SymbolPart;

// A keyword or a punctuation mark. One with no role is reserved, or belongs to a special form.
typedef struct Symbol {
    char text[LONGEST_SYMBOL + 1];
    // Between two operands, or after one. A higher precedence binds tighter, and 0 not at all.
    uint8_t precedence;
    uint8_t form; // FORM_APPLY; or FORM_AND or FORM_OR, for which `binary` tests each operand
    uint8_t part; // a SymbolPart, or 0
    const Operator *binary;
    InfixParser infix; // NULL for an ordinary operator that groups to the left
    // Before an operand.
    uint8_t unary_precedence;
    const Operator *unary;
    PrefixParser prefix; // NULL for an ordinary operator
} Symbol;

// clang-format off
#define MARK(spelling) {spelling, .precedence = 0} // NOLINT(bugprone-macro-parentheses): it must stay a literal
#define CLAUSE(spelling) {spelling, .part = SYMBOL_CLAUSE} // NOLINT(bugprone-macro-parentheses)
#define END_OF_SYMBOLS MARK("")
#define ESCAPES(pairs) .escapes = {(pairs), sizeof(pairs) - 1}
// clang-format on

// What an operator from another language may have been meant as.
typedef enum Meaning {
    MEANS_AND,
    MEANS_OR,
    MEANS_NOT,
    MEANS_EQUAL,
    MEANS_UNEQUAL,
    MEANS_AT_MOST,
    MEANS_AT_LEAST,
    MEANS_REMAINDER,
    MEANS_POWER,
    MEANS_JOIN,
    MEANS_CHOICE,
    MEANS_MEMBER,
    MEANS_LENGTH,
    MEANS_STRING,
    MEANS_OTHER,
    MEANING_COUNT,
} Meaning;

typedef struct StringStyle {
    // Pairs of bytes: what follows a backslash, and what that stands for. Without any, a backslash is plain text and a
    // doubled quote stands for one.
    Text escapes;
    // Reads any other escape, at `start`, into `bytes`. Returns its end, or 0 if there is no such escape.
    size_t (*read_escape)(Text source, size_t start, char bytes[LONGEST_CHARACTER], size_t *length);
    // Parses a substitution at `start`, if there is one, and sets `end`.
    Node *(*parse_substitution)(struct Parser *parser, size_t start, size_t *end);
} StringStyle;

typedef struct Dialect {
    const char *name;
    Semantics semantics;

    const Symbol *symbols; // up to one with no text
    bool keywords_ignore_case;
    bool functions_ignore_case;
    char name_suffix;         // may end a name
    const char *line_comment; // or NULL
    bool has_block_comments;
    bool has_tags;
    StringStyle strings;
    // The dialect's own way to write each meaning, for the message when someone uses another's.
    const char *spellings[MEANING_COUNT];

    PrefixParser parse_source; // NULL for one expression
    PrefixParser parse_number;
    PrefixParser parse_name;
    // Sees each binary operator and host call once its operands are parsed.
    void (*finish)(struct Parser *parser, Node *node);

    // Makes each step of a path such as a.b[1] give null where it finds nothing, and returns what the path starts from.
    Node *(*tolerate_path)(Node *path);

    const Builtin *functions; // up to one with no name
    const Module *modules;    // up to one with no prefix; may be NULL
    Traits library_traits;    // NULL_SPREADS, NULL_IS_EMPTY or neither
    // For a message: how to call the method, or the function of a module, that has this name. Empty if there is none.
    Phrase (*spell_call)(Text name);
    const Operator *print;
    const Operator *condition;
    // The kinds of error that `compile` refuses without being given `types`, besides bad syntax.
    unsigned refuses;
} Dialect;

#endif
