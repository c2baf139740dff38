// A program's instructions as text, for whoever works on the generator. A line has an instruction's number, its opcode,
// what it does, and the source at its site with the offset from 1:
//
//        0  LOAD                   $qty                                ; qty @1
//        1  ORDER_CONSTANT         if $qty < 3 goto 3                  ; >= @5
//
// $qty and ~A::b~ are inputs, r0 is a register, and t0 is a term that rules share. Long texts and lists are cut short.
// What p:bind has fixed is among the constants, secrets too, so a listing is no part of the API.
#ifndef EXPR_CODEGEN_LISTING_H
#define EXPR_CODEGEN_LISTING_H

#include "vm/program.h"

typedef void (*ListingWriter)(void *context, Text line);

// Hands each line to `write`, with no line end. In a rule set, a heading comes before each rule's code.
void listing_write(const Program *program, ListingWriter write, void *context);

#endif
