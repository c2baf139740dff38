// Templates: text with tags in it, whose values the option `escape` keeps in their places.
#ifndef EXPR_SYNTAX_TEMPLATE_H
#define EXPR_SYNTAX_TEMPLATE_H

#include "syntax/parser.h"

// The whole source, as text with its tags replaced.
Node *parse_template(Parser *parser);

#endif
