// The encodings in which spreadsheets and editors save text, and how to tell a file that is in none of them.
#ifndef EXPR_TABLES_ENCODING_H
#define EXPR_TABLES_ENCODING_H

#include "base/arena.h"
#include "base/text.h"

typedef struct Decoded {
    const char *encoding; // "UTF-8", "UTF-16" or "Windows-1252"
    const char *refusal;  // NULL; or why there is no text, and how to save the file
    uint32_t line;        // that the refusal is about; 0 for the whole file
    Text text; // UTF-8. It is the file's own bytes if those are, with any mark; if refused, those before the fault.
} Decoded;

// UTF-16 needs its mark. With `may_be_western`, what is not UTF-8 is taken for Windows-1252, if it then looks like
// Western text: any bytes at all would decode, and a name that is read wrongly would silently match nothing.
Decoded file_decode(Arena *arena, Text bytes, bool may_be_western);

#endif
