// What a spreadsheet has probably done to a cell. Each gives words for a message, or "" if it sees nothing.
#ifndef EXPR_TABLES_MISHAPS_H
#define EXPR_TABLES_MISHAPS_H

#include "base/text.h"

#define SHORTENED_NUMBER                                                                                           \
    "is probably a long number that the spreadsheet has shortened, so that digits are lost; format the column as " \
    "text, and enter it again"

// Whether it is like 1.23457E+11, as a spreadsheet shows a number of twelve digits or more.
bool is_shortened_number(Text text);

// What would be a mishap in a cell of any kind, such as #N/A. The words follow the cell's text.
const char *mishap_in(Text cell);

// These go at the end of a message that says that the text cannot be read, and so start with a semicolon.
const char *advice_on_number(Text text);
const char *advice_on_date(Text text);

#endif
