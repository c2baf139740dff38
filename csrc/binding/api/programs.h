// A program as a userdata.
#ifndef EXPR_BINDING_API_PROGRAMS_H
#define EXPR_BINDING_API_PROGRAMS_H

#include "binding/running/evaluation.h"

// Pushes a userdata with a copy of the program. `kept` has the slot of each value that it keeps, or 0 for none.
void push_program(lua_State *L, Program *program, const int kept[FIRST_KEY]);

#endif
