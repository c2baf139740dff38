// Neon's numbers, strings, arrays and dictionaries, as the source writes them.
#ifndef EXPR_DIALECTS_NEON_LITERALS_H
#define EXPR_DIALECTS_NEON_LITERALS_H

#include "syntax/parser.h"

Node *neon_parse_number(Parser *parser);
Node *neon_parse_raw_string(Parser *parser);
Node *neon_parse_array(Parser *parser);
Node *neon_parse_dictionary(Parser *parser);

// For the dialect's StringStyle.
size_t neon_read_escape(Text source, size_t start, char bytes[LONGEST_CHARACTER], size_t *length);
Node *neon_parse_substitution(Parser *parser, size_t start, size_t *end);

#endif
