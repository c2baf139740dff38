// The module's functions for editors: tokens, parse and format.
#include <math.h>

#include "binding/api/meter.h"
#include "binding/api/methods.h"
#include "binding/errors.h"
#include "binding/options.h"
#include "editing/layout.h"
#include "editing/outline.h"
#include "syntax/parser.h"

enum { SLOT_SOURCE = 1, SLOT_OPTIONS, PLACED_FIELD_COUNT = 3 };

// Each tool leaves a value and nil on top of the stack, or nil and an error.
static void push_failure(lua_State *L, const Error *error, const Options *options) {
    lua_pushnil(L);
    push_error(L, error, to_text(L, SLOT_SOURCE), options);
}

// Pushes a table with a kind, an offset and a length, and with room for more.
static void push_placed(lua_State *L, Meter *meter, const char *kind, Span span, uint32_t elements, uint32_t fields) {
    meter_push_table(meter, elements, PLACED_FIELD_COUNT + fields);
    set_string_field(L, "kind", kind);
    set_integer_field(L, "offset", span.start + 1);
    set_integer_field(L, "length", span.end - span.start);
}

static void push_tokens(lua_State *L, Meter *meter, const Options *options) {
    Lexemes lexemes = lexemes_of(to_text(L, SLOT_SOURCE), options, &meter->workspace.arena);
    meter_push_table(meter, lexemes.count, 0);
    for (uint32_t i = 0; i < lexemes.count; i++) {
        push_placed(L, meter, lexeme_kind_name(lexemes.items[i].kind), lexemes.items[i].span, 0, 0);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    lua_pushnil(L);
}

// If the source cannot be parsed, the tree has no root, and the failure has been pushed.
static Tree parse_with_notes(lua_State *L, Meter *meter, const Options *options, Notes *notes) {
    Diagnostics diagnostics = {&meter->workspace.arena, .wanted = ERROR_SYNTAX | ERROR_LIMIT, .notes = notes};
    Tree tree = parse(to_text(L, SLOT_SOURCE), SOURCE_WRITTEN, options, &diagnostics);
    if (tree.root) return tree;
    Error error;
    diagnostics_first_error(&diagnostics, &error);
    push_failure(L, &error, options);
    return tree;
}

// Pushes what `eval` would give for the constant; false, with nothing pushed, for a number that this Lua cannot hold.
static bool push_constant(lua_State *L, Meter *meter, const Value *constant, const Options *options) {
    Value value = constant->kind & KINDS_NUMBER ? semantics_export_number(options->semantics, constant) : *constant;
    if (value.kind == KIND_STRING) {
        meter_push_text(meter, value.text);
    } else if (value.kind == KIND_BOOLEAN) {
        lua_pushboolean(L, value.boolean);
    } else if (value.kind == KIND_NULL) {
        lua_pushlightuserdata(L, NULL);
    } else if (value.kind == KIND_FLOAT && isfinite(value.real)) {
        lua_pushnumber(L, value.real);
    } else if (value.kind != KIND_FLOAT && lua_holds_whole(value.integer)) {
        push_whole(L, value.integer);
    } else {
        return false;
    }
    return true;
}

static void push_item(lua_State *L, Meter *meter, const Item *item, const Options *options) {
    push_placed(L, meter, role_name(item->role), item->span, item->count, 1 + (item->role == ROLE_METHOD));
    if (item->role == ROLE_METHOD) {
        set_boolean_field(L, "method", true);
    }
    if (item->value && push_constant(L, meter, item->value, options)) {
        lua_setfield(L, -2, "value");
    } else if (item->value || item->name.length > 0) {
        meter_push_text(meter, item->value ? span_text(to_text(L, SLOT_SOURCE), item->span) : item->name);
        lua_setfield(L, -2, "name");
    }
}

// A chain makes a tree of any depth, so the nodes wait for their operands in a table, and not on a stack.
static void push_tree(lua_State *L, Meter *meter, const Options *options) {
    Notes notes = {0};
    Tree tree = parse_with_notes(L, meter, options, &notes);
    if (!tree.root) return;
    Outline outline = outline_of(&tree, &notes, options, &meter->workspace.arena);
    meter_push_table(meter, outline.count, 0);
    int nodes = lua_gettop(L);
    for (uint32_t i = 0; i < outline.count; i++) {
        const Item *item = &outline.items[i];
        push_item(L, meter, item, options);
        if (i > 0) {
            lua_rawgeti(L, nodes, (lua_Integer)item->parent + 1);
            lua_pushvalue(L, -2);
            lua_rawseti(L, -2, (lua_Integer)item->position + 1);
            lua_pop(L, 1);
        }
        lua_rawseti(L, nodes, (lua_Integer)i + 1);
    }
    lua_rawgeti(L, nodes, 1);
    lua_pushnil(L);
}

static void push_formatted(lua_State *L, Meter *meter, const Options *options) {
    Notes notes = {0};
    Tree tree = parse_with_notes(L, meter, options, &notes);
    if (!tree.root) return;
    if (options->is_template || tree.root->form == FORM_PASTE) {
        // Every blank in these may matter.
        lua_pushvalue(L, SLOT_SOURCE);
    } else {
        Words words = words_of(tree.source, &notes, options, &meter->workspace.arena);
        meter_push_text(meter, layout_of(&words, &meter->workspace.arena));
    }
    lua_pushnil(L);
}

static int run_tool(lua_State *L, void (*tool)(lua_State *L, Meter *meter, const Options *options)) {
    Options options;
    Error error;
    Text source = check_source(L);
    read_options(L, SLOT_OPTIONS, &options);
    if (!source_is_within_limit(source, &options, &error)) {
        push_failure(L, &error, &options);
    } else if (!meter_run(L, &options, tool)) {
        error_set_too_large(&error, span_of(0, 0), &options.limits);
        push_failure(L, &error, &options);
    }
    if (!lua_isnil(L, -1)) return 2;
    lua_pop(L, 1);
    return 1;
}

int module_tokens(lua_State *L) { return run_tool(L, push_tokens); }
int module_parse(lua_State *L) { return run_tool(L, push_tree); }
int module_format(lua_State *L) { return run_tool(L, push_formatted); }
