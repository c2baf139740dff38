// Tables, lists and CSV files, for Lua. lua/expr/book/tables.lua and lua/expr/csv.lua say what goes in and comes out.
#ifndef EXPR_BINDING_API_TABLES_H
#define EXPR_BINDING_API_TABLES_H

#include "binding/stack.h"
#include "tables/list.h"
#include "tables/table.h"

// Each is NULL if the value is something else. The userdata keeps alive all that the result points to.
const Table *table_at(lua_State *L, int index);
const Prepared *list_at(lua_State *L, int index);

// Adds `list`, and what books use, to the module's table, which is on top.
void tables_open(lua_State *L);

#endif
