// The module's functions for editors: tokens, parse and format, and what completion must know of a dialect.
#include <math.h>

#include "binding/api/methods.h"
#include "binding/errors.h"
#include "binding/options.h"
#include "editing/editing.h"
#include "syntax/parser.h"

enum { SLOT_SOURCE = 1, SLOT_OPTIONS, PLACED_FIELD_COUNT = 3 };

// The most that any Lua takes, in bytes. A string's includes its share of the string table.
enum { TABLE_SIZE = 64, ELEMENT_SIZE = 16, STRING_SIZE = 64, ERROR_SIZE = 4096 };

// A tool's result counts as its memory. The table has room for so many elements and so many fields.
static void push_paid_table(Workspace *work, uint32_t elements, uint32_t fields) {
    uint32_t room = fields > 0;
    while (room < fields) room *= 2;
    chunks_charge(&work->chunks, TABLE_SIZE + (uint64_t)elements * ELEMENT_SIZE + (uint64_t)room * TABLE_FIELD_SIZE);
    lua_createtable(work->chunks.L, (int)elements, (int)fields);
}

static void push_paid_text(Workspace *work, Text text) {
    chunks_charge(&work->chunks, STRING_SIZE + (uint64_t)text.length);
    push_text(work->chunks.L, text);
}

// Each tool leaves a value and nil on top of the stack, or nil and an error.
static void push_failure(lua_State *L, const Error *error, const Options *options) {
    lua_pushnil(L);
    push_error(L, error, to_text(L, SLOT_SOURCE), options);
}

// Pushes a table with a kind, an offset and a length, and with room for more.
static void push_placed(lua_State *L, Workspace *work, const char *kind, Span span, uint32_t elements,
                        uint32_t fields) {
    push_paid_table(work, elements, PLACED_FIELD_COUNT + fields);
    set_string_field(L, "kind", kind);
    set_integer_field(L, "offset", span.start + 1);
    set_integer_field(L, "length", span.end - span.start);
}

static void push_tokens(lua_State *L, Workspace *work, const Options *options) {
    Lexemes lexemes = lexemes_of(to_text(L, SLOT_SOURCE), options, &work->arena);
    push_paid_table(work, lexemes.count, 0);
    for (uint32_t i = 0; i < lexemes.count; i++) {
        push_placed(L, work, lexeme_kind_name(lexemes.items[i].kind), lexemes.items[i].span, 0, 0);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    lua_pushnil(L);
}

// If the source cannot be parsed, the tree has no root, and the failure has been pushed.
static Tree parse_with_notes(lua_State *L, Workspace *work, const Options *options, Notes *notes) {
    Diagnostics diagnostics = {&work->arena, .wanted = ERROR_SYNTAX | ERROR_LIMIT, .notes = notes};
    Tree tree = parse(to_text(L, SLOT_SOURCE), SOURCE_WRITTEN, options, &diagnostics);
    if (tree.root) return tree;
    Error error;
    diagnostics_first_error(&diagnostics, &error);
    push_failure(L, &error, options);
    return tree;
}

// Pushes what `eval` would give for the constant; false, with nothing pushed, for a number that this Lua cannot hold.
static bool push_constant(lua_State *L, Workspace *work, const Value *constant, const Options *options) {
    Value value = constant->kind & KINDS_NUMBER ? semantics_export_number(options->semantics, constant) : *constant;
    if (value.kind == KIND_STRING) {
        push_paid_text(work, value.text);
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

static void push_item(lua_State *L, Workspace *work, const Item *item, const Options *options) {
    push_placed(L, work, role_name(item->role), item->span, item->count, 1 + (item->role == ROLE_METHOD));
    if (item->role == ROLE_METHOD) {
        set_boolean_field(L, "method", true);
    }
    if (item->value && push_constant(L, work, item->value, options)) {
        lua_setfield(L, -2, "value");
    } else if (item->value || item->name.length > 0) {
        push_paid_text(work, item->value ? span_text(to_text(L, SLOT_SOURCE), item->span) : item->name);
        lua_setfield(L, -2, "name");
    }
}

// A chain makes a tree of any depth, so the nodes wait for their operands in a table, and not on a stack.
static void push_tree(lua_State *L, Workspace *work, const Options *options) {
    Notes notes = {0};
    Tree tree = parse_with_notes(L, work, options, &notes);
    if (!tree.root) return;
    Outline outline = outline_of(&tree, &notes, options, &work->arena);
    push_paid_table(work, outline.count, 0);
    int nodes = lua_gettop(L);
    for (uint32_t i = 0; i < outline.count; i++) {
        const Item *item = &outline.items[i];
        push_item(L, work, item, options);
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

static void push_formatted(lua_State *L, Workspace *work, const Options *options) {
    Notes notes = {0};
    Tree tree = parse_with_notes(L, work, options, &notes);
    if (!tree.root) return;
    if (options->is_template || tree.root->form == FORM_PASTE) {
        // Every blank in these may matter.
        lua_pushvalue(L, SLOT_SOURCE);
    } else {
        push_paid_text(work, format_source(tree.source, &notes, options, &work->arena));
    }
    lua_pushnil(L);
}

typedef struct Job {
    void (*tool)(lua_State *L, Workspace *work, const Options *options);
    Options options;
    Workspace work;
} Job;

static void do_job(void *context) {
    Job *job = context;
    job->tool(job->work.chunks.L, &job->work, &job->options);
}

static int run_tool(lua_State *L, void (*tool)(lua_State *L, Workspace *work, const Options *options)) {
    Job job;
    Error error;
    Text source = check_source(L);
    job.tool = tool;
    read_options(L, SLOT_OPTIONS, &job.options);
    workspace_open(&job.work, L);
    const Limits *limits = &job.options.limits;
    if (!source_is_within_limit(source, &job.options, &error)) {
        push_failure(L, &error, &job.options);
    } else if (!chunks_run_capped(&job.work.chunks, limits_tool_memory(limits) - ERROR_SIZE, do_job, &job)) {
        error_set_too_large(&error, span_of(0, 0), limits);
        push_failure(L, &error, &job.options);
    }
    if (!lua_isnil(L, -1)) return 2;
    lua_pop(L, 1);
    return 1;
}

int module_tokens(lua_State *L) { return run_tool(L, push_tokens); }
int module_parse(lua_State *L) { return run_tool(L, push_tree); }
int module_format(lua_State *L) { return run_tool(L, push_formatted); }

// A keyword of a special form, such as LET, is taken to suit either place.
static void push_keywords(lua_State *L, const Dialect *dialect, bool follows_operand) {
    lua_newtable(L);
    for (const Symbol *symbol = dialect->symbols; symbol->text[0]; symbol++) {
        bool can_start = symbol->prefix || symbol->unary || symbol->part == SYMBOL_VALUE;
        bool can_follow = symbol->precedence || symbol->part == SYMBOL_CLAUSE || symbol->part == SYMBOL_LAST_CLAUSE;
        if (!is_ascii_letter(symbol->text[0]) || (can_start != can_follow && can_follow != follows_operand)) continue;
        lua_pushstring(L, symbol->text);
        lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
    }
}

// core.lexicon(options): { first_keywords, following_keywords, has_tags, functions_ignore_case }.
int module_lexicon(lua_State *L) {
    Options options;
    read_options(L, 1, &options);
    lua_newtable(L);
    push_keywords(L, options.dialect, false);
    lua_setfield(L, -2, "first_keywords");
    push_keywords(L, options.dialect, true);
    lua_setfield(L, -2, "following_keywords");
    set_boolean_field(L, "has_tags", options.dialect->has_tags);
    set_boolean_field(L, "functions_ignore_case", options.dialect->functions_ignore_case);
    return 1;
}
