#include "syntax/quoting.h"

// Besides the three quotes and two brackets: $'…', a comment, $((…)), and what is not followed to its end.
enum { DOLLAR_QUOTE = '$', COMMENT = '#', ARITHMETIC = '+', UNKNOWN = '?' };

static char innermost(const Quoting *quoting) {
    return (char)(quoting->depth ? quoting->open[quoting->depth - 1] : '\0');
}

static void open_quote(Quoting *quoting, char what) {
    quoting->open[quoting->depth] = (char)(quoting->depth + 1 < DEEPEST_QUOTING ? what : UNKNOWN);
    quoting->depth++;
}

static void follow_json(Quoting *quoting, char byte) {
    if (byte != '"') return;
    quoting->open[0] = '"';
    quoting->depth = !quoting->depth;
}

// Outside quotes, or inside the $(…) that starts the quoting afresh.
static void follow_command(Quoting *quoting, char byte) {
    char previous = quoting->previous;
    if (byte == '\'' || byte == '"' || byte == '`') {
        open_quote(quoting, (char)(byte == '\'' && previous == '$' ? DOLLAR_QUOTE : byte));
    } else if (byte == '(' || (byte == '[' && previous == '$')) {
        open_quote(quoting, (char)(byte == '[' ? UNKNOWN : previous == '(' ? ARITHMETIC : '('));
    } else if (byte == ')' && quoting->depth > 0) {
        quoting->depth--;
    } else if (byte == '#' && strchr(" \t\n;&|()<>", previous)) {
        open_quote(quoting, COMMENT);
    } else if (byte == '<' && previous == '<') {
        quoting->awaits_document = true;
    } else if (byte == '\n' && quoting->awaits_document) {
        open_quote(quoting, UNKNOWN);
    }
}

static void follow_shell(Quoting *quoting, char byte) {
    char inside = innermost(quoting);
    if (inside == '\0' || inside == '(' || inside == ARITHMETIC) {
        follow_command(quoting, byte);
    } else if (inside == COMMENT && byte == '\n') {
        quoting->depth--;
        follow_command(quoting, byte);
    } else if (inside == '"' && (byte == '`' || (quoting->previous == '$' && (byte == '(' || byte == '{')))) {
        open_quote(quoting, byte);
    } else if (inside == '{') {
        // Shells disagree on what a quote means in "${…}".
        if (byte == '}') quoting->depth--;
        if (strchr("'\"`({", byte)) open_quote(quoting, UNKNOWN);
    } else if (inside != COMMENT && inside != UNKNOWN) {
        quoting->depth -= byte == (inside == DOLLAR_QUOTE ? '\'' : inside);
    }
}

void quoting_follow(Quoting *quoting, Escape escape, Text text) {
    for (size_t i = 0; i < text.length && (escape == ESCAPE_JSON || escape == ESCAPE_SHELL); i++) {
        char inside = innermost(quoting);
        if (quoting->previous == '\\' && inside != '\'' && inside != COMMENT) {
            quoting->previous = '_';
            continue;
        }
        (escape == ESCAPE_JSON ? follow_json : follow_shell)(quoting, text.bytes[i]);
        quoting->previous = text.bytes[i];
    }
}

Escape quoting_escape(const Quoting *quoting, Escape escape, const char **refusal) {
    if (quoting->previous == '\\') *refusal = "after a backslash";
    if (escape == ESCAPE_JSON) return quoting->depth ? ESCAPE_JSON : ESCAPE_JSON_VALUE;
    if (quoting->previous == '$') *refusal = "after a $";
    for (size_t i = 0; i < quoting->depth; i++) {
        char inside = quoting->open[i];
        if (inside == '(') continue;
        *refusal = inside == COMMENT || inside == ARITHMETIC || inside == UNKNOWN
                       ? "in a comment, a here-document or arithmetic"
                       : "inside the template's own quotes; leave them out, as each value gets its own";
    }
    return escape;
}
