// The functions that Lua calls. All have the upvalues that binding/running/evaluation.h lists.
#ifndef EXPR_BINDING_API_METHODS_H
#define EXPR_BINDING_API_METHODS_H

#include "binding/running/evaluation.h"
#include "check/folding.h"

// binding/api/compiling.c
int module_compile(lua_State *L);
int module_template(lua_State *L);
int module_eval(lua_State *L);
int module_expand(lua_State *L);

// binding/api/checking.c
int module_check(lua_State *L);
// core.check_books_with(fn): `check` leaves a call that has the option `book` to fn. A Lua function around `check`
// would do as well, but be blamed for the caller's bad arguments.
int module_check_books_with(lua_State *L);
int module_checked_rules(lua_State *L); // module_rules, once the list has passed the option `strict`

// With the option `strict`, checks the source in the first argument. True if that has pushed nil and an error.
bool refuse_strictly(lua_State *L, const Options *options);

// binding/api/editing.c
int module_tokens(lua_State *L);
int module_parse(lua_State *L);
int module_format(lua_State *L);
int module_lexicon(lua_State *L);

// binding/api/evaluating.c
int program_eval(lua_State *L);
int program_test(lua_State *L);
int program_text(lua_State *L);
int program_inputs(lua_State *L);
int program_filter(lua_State *L);
int program_map(lua_State *L);
int program_bind(lua_State *L);

// What p:bind has fixed, from the table at `index`, which has it by the inputs' names; NULL for nil. It borrows the
// table's strings.
const Bindings *read_bindings(Evaluation *evaluation, int index, Arena *arena);

// binding/api/explaining.c
int program_trace(lua_State *L);

// binding/api/auditing.c
int program_audit(lua_State *L);

// binding/api/books.c
int module_book(lua_State *L);
int module_book_program(lua_State *L);

// binding/api/functions.c
int module_functions(lua_State *L);

// binding/api/rule_sets.c
int module_rules(lua_State *L);
int rules_first(lua_State *L);
int rules_all(lua_State *L);

// For a call whose arguments are a list of rules and options: reads those as read_options does, and counts the items.
lua_Integer open_rule_list(lua_State *L, Options *options);

// Pushes an item of that list and then its source. False if that is not a string.
bool push_rule(lua_State *L, lua_Integer number);

// Puts the `name` of an item of that list, if it has one, before the error's message.
void name_rule_in(lua_State *L, int item, Error *error);

#define RULE_WANTED "must be a source, or a table with one under 'when'"

#endif
