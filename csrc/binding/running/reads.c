// The log is a Lua table that has a list for each host table: a key, its value, the next key, and so on. Under 0 the
// list has the set of those keys. So the log keeps all that it names alive, and no later change to a table alters it.
#include "binding/running/reads.h"

#include <inttypes.h>

#include "data/input.h"

// The most bytes that a read takes in the log. Past limits.memory of them, later reads go unlogged, and so unshown.
enum { READ_SIZE = 400, LONGEST_SHOWN = 50, DEEPEST_SHOWN = 8, DEEPEST_LISTED = 32 };

void reads_start(Evaluation *evaluation) {
    lua_newtable(evaluation->chunks.L);
    evaluation->reads = lua_gettop(evaluation->chunks.L);
    evaluation->reads_left = limits_tool_memory(&evaluation->machine.run.options->limits) / READ_SIZE;
    make_holding_room(evaluation, evaluation->room);
}

// Pushes the table's list, and gives how many reads it has. If there are none, it pushes nil.
static size_t push_reads_of(Evaluation *evaluation, Handle table) {
    lua_State *L = evaluation->chunks.L;
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    push_held(evaluation, table);
    return lua_rawget(L, evaluation->reads) == LUA_TNIL ? 0 : (size_t)lua_rawlen(L, -1) / 2;
}

void reads_note(Evaluation *evaluation, Handle table, const Value *key) {
    lua_State *L = evaluation->chunks.L;
    int value = lua_gettop(L);
    int list = value + 1;
    int seen = value + 2;
    size_t count = push_reads_of(evaluation, table);
    if (count == 0) {
        lua_createtable(L, 2, 1);
        lua_replace(L, list);
        push_held(evaluation, table);
        lua_pushvalue(L, list);
        lua_rawset(L, evaluation->reads);
        lua_newtable(L);
        lua_rawseti(L, list, 0);
    }
    lua_rawgeti(L, list, 0);
    push_key(L, key);
    lua_pushvalue(L, -1);
    if (lua_rawget(L, seen) == LUA_TNIL) {
        evaluation->reads_left--;
        lua_pushvalue(L, seen + 1);
        lua_rawseti(L, list, 2 * (lua_Integer)count + 1);
        lua_pushvalue(L, value);
        lua_rawseti(L, list, 2 * (lua_Integer)count + 2);
        lua_pop(L, 1);
        lua_pushboolean(L, true);
        lua_rawset(L, seen);
    }
    lua_settop(L, value);
}

// One element of a container, as the rule saw it.
typedef struct Part {
    Value key; // a string, or an index from 0
    Value value;
    bool is_secret;
} Part;

// A record or a list is marked as secret if any of its parts is, and those are then masked one by one.
static bool is_secret_throughout(const Type *declared) {
    return declared && declared->is_secret && !declared->fields && !declared->element;
}

// The part that was read `number`th, from 0, of a table whose list is in a slot. Its value is left on the stack, where
// the log keeps it alive without its being held.
static Part push_part_read(Evaluation *evaluation, const Value *table, int list, size_t number) {
    lua_State *L = evaluation->chunks.L;
    const Type *declared = table->table.declared;
    Part part = {.is_secret = is_secret_throughout(declared)};
    int64_t position = 0;
    if (lua_rawgeti(L, list, 2 * (lua_Integer)number + 1) == LUA_TSTRING) {
        part.key = value_string(to_text(L, -1));
        if (declared) declared = type_member(declared, part.key.text);
    } else {
        to_whole(L, -1, &position);
        part.key = value_integer(position - 1);
        if (declared) declared = declared->element;
    }
    lua_rawgeti(L, list, 2 * (lua_Integer)number + 2);
    part.is_secret |= is_secret_throughout(declared);
    Value raw = part.value = look_at_value(evaluation);
    if (admit_data(&evaluation->machine.run, declared, &part.value) != FITS) {
        part.value = raw;
        if (admit_value(&evaluation->machine.run, NULL, &part.value) != FITS) part.value = raw;
    }
    return part;
}

// ---- Drawing

typedef struct Drawing {
    Evaluation *evaluation;
    Phrase (*show_scalar)(Evaluation *evaluation, Value value);
    size_t length;
    char text[2 * PHRASE_SIZE]; // more than a phrase shows, so that one can tell when it is cut short
} Drawing;

static void draw_text(Drawing *drawing, const char *text) {
    size_t length = size_least(strlen(text), sizeof drawing->text - drawing->length);
    memcpy(drawing->text + drawing->length, text, length);
    drawing->length += length;
}

// Whether the table has more than `count` elements. With metamethods, it may have any number.
static bool has_more(Evaluation *evaluation, Handle table, size_t count) {
    lua_State *L = evaluation->chunks.L;
    int top = lua_gettop(L);
    push_held(evaluation, table);
    bool has = has_metafield(L, -1, "__index") || has_metafield(L, -1, "__len") || !lua_istable(L, -1);
    if (!has) {
        size_t found = 0;
        for (lua_pushnil(L); found <= count && lua_next(L, top + 1); lua_pop(L, 1)) found++;
        has = found > count;
    }
    lua_settop(L, top);
    return has;
}

// Whether a host table is to be written as an array. Its list is on top of the stack.
static bool is_array(Evaluation *evaluation, const Value *table) {
    lua_State *L = evaluation->chunks.L;
    int top = lua_gettop(L);
    bool is_one = false;
    if (lua_istable(L, -1)) {
        is_one = lua_rawgeti(L, -1, 1) == LUA_TNUMBER;
    } else if (table->table.declared) {
        is_one = table->table.declared->kinds == KIND_ARRAY;
    } else {
        push_held(evaluation, table->table.handle);
        is_one = !has_more(evaluation, table->table.handle, 0) || has_metafield(L, -1, "__len") ||
                 (lua_istable(L, -1) && lua_rawlen(L, -1) > 0);
    }
    lua_settop(L, top);
    return is_one;
}

static void draw_value(Drawing *drawing, Value value, int depth);

// An element of an array has its index beside it only if that is not its place in the drawing.
static void draw_part(Drawing *drawing, const Part *part, size_t place, int depth) {
    if (place > 0) draw_text(drawing, ", ");
    if (part->key.kind == KIND_STRING || part->key.integer != (int64_t)place) {
        draw_text(drawing, part->key.kind == KIND_STRING ? phrase_quoted(part->key.text, '"').text
                                                         : phrase_format("%" PRId64, part->key.integer).text);
        draw_text(drawing, ": ");
    }
    if (part->is_secret) {
        draw_text(drawing, SECRET_MASK);
    } else {
        draw_value(drawing, part->value, depth + 1);
    }
}

static bool has_room(const Drawing *drawing, int depth) {
    return drawing->length < sizeof drawing->text && depth < DEEPEST_SHOWN;
}

static void draw_table(Drawing *drawing, const Value *table, int depth) {
    Evaluation *evaluation = drawing->evaluation;
    lua_State *L = evaluation->chunks.L;
    size_t count = push_reads_of(evaluation, table->table.handle);
    int list = lua_gettop(L);
    const char *brackets = is_array(evaluation, table) ? "[]" : "{}";
    draw_text(drawing, (char[]){brackets[0], 0});
    size_t drawn = 0;
    for (; drawn < count && has_room(drawing, depth); drawn++) {
        Part part = push_part_read(evaluation, table, list, drawn);
        draw_part(drawing, &part, drawn, depth);
        lua_settop(L, list);
    }
    if (has_more(evaluation, table->table.handle, drawn)) draw_text(drawing, drawn ? ", ..." : "...");
    draw_text(drawing, brackets + 1);
    lua_pop(L, 1);
}

// The evaluation's own containers are drawn whole, but may have the host's tables in them.
static void draw_own(Drawing *drawing, const Value *container, int depth) {
    const Value *items = container->list.items;
    bool has_keys = container->kind == KIND_DICTIONARY;
    draw_text(drawing, has_keys ? "{" : "[");
    size_t i = 0;
    for (; i < container->list.count && has_room(drawing, depth); i++) {
        Part part = {has_keys ? items[2 * i] : value_integer((int64_t)i), has_keys ? items[2 * i + 1] : items[i],
                     false};
        draw_part(drawing, &part, i, depth);
    }
    if (i < container->list.count) draw_text(drawing, "...");
    draw_text(drawing, has_keys ? "}" : "]");
}

static void draw_value(Drawing *drawing, Value value, int depth) {
    if (value.kind == KIND_TABLE) {
        draw_table(drawing, &value, depth);
    } else if (value.kind == KIND_ARRAY && value.list.count > LONGEST_SHOWN) {
        draw_text(drawing, phrase_format("(an array of %zu)", value.list.count).text);
    } else if (value.kind & KINDS_CONTAINER) {
        draw_own(drawing, &value, depth);
    } else {
        draw_text(drawing, value.kind == KIND_FOREIGN ? phrase_format("(a %s)", value.foreign).text
                                                      : drawing->show_scalar(drawing->evaluation, value).text);
    }
}

Phrase reads_show(Evaluation *evaluation, Value container, Phrase (*show_scalar)(Evaluation *evaluation, Value value)) {
    Drawing drawing = {evaluation, show_scalar, .length = 0};
    draw_value(&drawing, container, 0);
    return phrase_plain((Text){drawing.text, drawing.length});
}

// ---- Paths

typedef struct Paths {
    Evaluation *evaluation;
    void (*push_scalar)(Evaluation *evaluation, Value value);
    int into;
    int listed; // the slot of the set of lists that have been gone through, since a table may contain itself
} Paths;

static bool is_identifier(Text name) {
    for (size_t i = 0; i < name.length; i++) {
        char byte = name.bytes[i];
        if (!is_ascii_letter(byte) && (i == 0 || !(is_digit(byte) || byte == '_'))) return false;
    }
    return name.length > 0;
}

static void push_longer_path(lua_State *L, int path, const Value *key) {
    lua_pushvalue(L, path);
    if (key->kind != KIND_STRING) {
        lua_pushstring(L, phrase_format("[%" PRId64 "]", key->integer).text);
    } else if (is_identifier(key->text)) {
        lua_pushfstring(L, ".%s", key->text.bytes);
    } else {
        lua_pushfstring(L, "[%s]", phrase_quoted(key->text, '"').text);
    }
    lua_concat(L, 2);
}

// [the table's path]
static void list_table(const Paths *paths, const Value *table, int depth) {
    Evaluation *evaluation = paths->evaluation;
    lua_State *L = evaluation->chunks.L;
    int path = lua_gettop(L);
    int list = path + 1;
    size_t count = push_reads_of(evaluation, table->table.handle);
    lua_pushvalue(L, list);
    if (count == 0 || depth == DEEPEST_LISTED || lua_rawget(L, paths->listed) != LUA_TNIL) {
        lua_settop(L, list);
        bool is_one = is_array(evaluation, table);
        lua_pop(L, 1);
        lua_pushstring(L, is_one ? "[...]" : "{...}");
        lua_rawset(L, paths->into);
        return;
    }
    lua_pushvalue(L, list);
    lua_pushboolean(L, true);
    lua_rawset(L, paths->listed);
    for (size_t i = 0; i < count; i++) {
        lua_settop(L, list);
        Part part = push_part_read(evaluation, table, list, i);
        push_longer_path(L, path, &part.key);
        if (part.value.kind == KIND_TABLE && !part.is_secret) {
            list_table(paths, &part.value, depth + 1);
            continue;
        }
        if (part.is_secret) {
            lua_pushliteral(L, SECRET_MASK);
        } else if (part.value.kind == KIND_FOREIGN) {
            lua_pushfstring(L, "(a %s)", part.value.foreign);
        } else {
            paths->push_scalar(evaluation, part.value);
        }
        lua_rawset(L, paths->into);
    }
    lua_settop(L, path - 1);
}

void reads_list(Evaluation *evaluation, int into, Text name, Value table,
                void (*push_scalar)(Evaluation *evaluation, Value value)) {
    lua_State *L = evaluation->chunks.L;
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    lua_newtable(L);
    Paths paths = {evaluation, push_scalar, into, lua_gettop(L)};
    push_text(L, name);
    list_table(&paths, &table, 0);
    lua_pop(L, 1);
}
