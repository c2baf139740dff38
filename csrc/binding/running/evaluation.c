#include "binding/running/evaluation.h"

#include <limits.h>
#include <math.h>

#include "binding/errors.h"
#include "books/book.h"
#include "tables/list.h"

const char program_seal[] = "expr.program";
const char rules_seal[] = "expr.rules";

bool check_other_env(lua_State *L) {
    if (is_object(L, SLOT_ARGUMENT)) return true;
    luaL_argexpected(L, lua_isnoneornil(L, SLOT_ARGUMENT), SLOT_ARGUMENT, "table");
    if (lua_isnone(L, SLOT_ARGUMENT)) lua_pushnil(L);
    lua_copy(L, lua_upvalueindex(UPVALUE_EMPTY_ENV), SLOT_ARGUMENT);
    return false;
}

void locate_in_book(lua_State *L, uint32_t source) {
    lua_rawgeti(L, -1, BOOK_LOCATE);
    lua_remove(L, -2);
    lua_insert(L, -2);
    lua_pushinteger(L, (lua_Integer)source);
    lua_call(L, 2, 1);
}

void set_fault_fields(Evaluation *evaluation, const Fault *fault) {
    lua_State *L = evaluation->chunks.L;
    if (fault->error.kind == ERROR_HOST) {
        push_held(evaluation, fault->cause);
        lua_setfield(L, -2, "cause");
    } else if (fault->error.kind == ERROR_EXCEPTION) {
        push_text(L, fault->exception);
        lua_setfield(L, -2, "exception");
    }
}

void push_fault(Evaluation *evaluation) {
    Position position = position_at_start(text_of(""));
    push_fault_from(evaluation, &evaluation->machine.run.fault, &position);
}

void push_fault_from(Evaluation *evaluation, const Fault *fault, Position *position) {
    lua_State *L = evaluation->chunks.L;
    const Program *program = evaluation->machine.now.program;
    const Entry *entry = fault->entry ? fault->entry : activation_entry(&evaluation->machine.now);
    if (position->source.bytes != entry->source.bytes) *position = position_at_start(entry->source);
    push_problem(L, &fault->error, position, evaluation->machine.run.options, false);
    set_fault_fields(evaluation, fault);
    if (!program->book) return;
    push_kept(L, KEPT_SOURCE);
    locate_in_book(L, book_source_of(program, entry));
}

// ---- Holding

static int store_key(size_t count) { return STORE_OVERFLOW + (int)(count - MOST_ON_STACK); }

void make_holding_room(Evaluation *evaluation, size_t room) {
    evaluation->room = room;
    luaL_checkstack(evaluation->chunks.L, (int)(room - size_least(room, evaluation->held)) + LUA_MINSTACK, NULL);
}

// Held values must be the topmost of the stack, with nothing between them: release_held pops them by their count.
Handle hold(Evaluation *evaluation) {
    lua_State *L = evaluation->chunks.L;
    size_t count = ++evaluation->held;
    if (count > MOST_ON_STACK) {
        lua_rawseti(L, chunks_store(&evaluation->chunks), store_key(count));
        evaluation->chunks.size += sizeof(Value);
        return -store_key(count);
    }
    if (count >= evaluation->room) make_holding_room(evaluation, size_least(2 * count, MOST_ON_STACK));
    return lua_gettop(L);
}

void push_held(Evaluation *evaluation, Handle handle) {
    if (handle > -STORE_OVERFLOW) {
        lua_pushvalue(evaluation->chunks.L, handle > 0 ? handle : -handle);
    } else {
        lua_rawgeti(evaluation->chunks.L, evaluation->chunks.slot, -handle);
    }
}

void release_held(Evaluation *evaluation, size_t count) {
    lua_State *L = evaluation->chunks.L;
    for (; evaluation->held > count && evaluation->held > MOST_ON_STACK; evaluation->held--) {
        lua_pushnil(L);
        lua_rawseti(L, evaluation->chunks.slot, store_key(evaluation->held));
    }
    lua_pop(L, (int)(evaluation->held - count));
    evaluation->held = count;
}

bool is_readable_object(const Evaluation *evaluation) {
    return evaluation->machine.run.options->reads_objects && is_object(evaluation->chunks.L, -1);
}

bool is_any_null(const Evaluation *evaluation) {
    lua_State *L = evaluation->chunks.L;
    const Declarations *declarations = evaluation->machine.run.options->declarations;
    for (uint32_t i = 0; i < declarations->null_count; i++) {
        // expr.null has no address, and neither has a scalar.
        if (declarations->nulls[i] && lua_topointer(L, -1) == declarations->nulls[i]) return true;
    }
    return is_null(L, -1);
}

bool read_list(lua_State *L, Value *value) {
    const Prepared *list = lua_touserdata(L, -1);
    if (lua_rawlen(L, -1) < sizeof *list || list->type != &list_type) return false;
    *value = value_prepared(list);
    return true;
}

Value look_at_value(const Evaluation *evaluation) {
    lua_State *L = evaluation->chunks.L;
    int type = lua_type(L, -1);
    Value value = {.kind = KIND_MISSING};
    if (type == LUA_TNIL || read_scalar(evaluation, type, &value)) return value;
    if (is_any_null(evaluation)) return value_null();
    if (type == LUA_TTABLE) return (Value){KIND_TABLE, .table = {NULL, lua_gettop(L)}};
    if (type == LUA_TUSERDATA && read_list(L, &value)) return value;
    if (is_readable_object(evaluation)) return (Value){KIND_TABLE, .table = {NULL, object_handle(lua_gettop(L))}};
    return (Value){KIND_FOREIGN, .foreign = lua_typename(L, type)};
}

void take_value(Evaluation *evaluation, Value *value) {
    *value = look_at_value(evaluation);
    if (!(value->kind & (KIND_STRING | KIND_TABLE | KIND_PREPARED))) {
        lua_pop(evaluation->chunks.L, 1);
        return;
    }
    Handle handle = hold(evaluation);
    if (value->kind == KIND_TABLE && handle < 0) value->table.handle = handle;
}

// ---- Export

// About what Lua allocates, in bytes; and the steps that allocating takes.
enum { TABLE_SIZE = 64, SLOT_SIZE = 24, STRING_SIZE = 32, ALLOCATION_COST = 2 };

void push_key(lua_State *L, const Value *key) {
    if (key->kind == KIND_INTEGER) {
        push_whole(L, key->integer);
    } else {
        push_text(L, key->text);
    }
}

static bool push_number(Evaluation *evaluation, const Value *value) {
    Run *run = &evaluation->machine.run;
    Value number = semantics_export_number(run->options->semantics, value);
    if (number.kind != KIND_FLOAT) {
        if (lua_holds_whole(number.integer)) return push_value(evaluation, &number);
        return run_fail(run, ERROR_VALUE,
                        "this Lua has no integers, and a float cannot hold this one exactly; take it as text");
    }
    if (!isfinite(number.real))
        return run_fail(run, ERROR_VALUE, "the number is too large for a Lua float; take it as text");
    lua_pushnumber(evaluation->chunks.L, number.real);
    return true;
}

static bool push_container(Evaluation *evaluation, const Value *container, uint32_t depth) {
    lua_State *L = evaluation->chunks.L;
    Run *run = &evaluation->machine.run;
    size_t count = value_item_count(container);
    if (!run_descend(run, depth) || !run_charge(run, ALLOCATION_COST + count) ||
        !run_charge_memory(run, 1, TABLE_SIZE + count * SLOT_SIZE))
        return false;
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    bool is_array = container->kind == KIND_ARRAY;
    int size = (int)size_least(container->list.count, INT32_MAX);
    lua_createtable(L, is_array ? size : 0, is_array ? 0 : size);
    for (size_t i = 0; i < count; i++) {
        const Value *item = &container->list.items[i];
        if (item->kind == KIND_STRING &&
            !(run_charge(run, ALLOCATION_COST) && run_charge_memory(run, 1, STRING_SIZE + item->text.length)))
            return false;
        if (item->kind & (KIND_ARRAY | KIND_DICTIONARY) ? !push_container(evaluation, item, depth + 1)
                                                        : !push_value(evaluation, item))
            return false;
        if (is_array) {
            lua_rawseti(L, -2, (lua_Integer)i + 1);
        } else if (i % 2 == 1) {
            lua_rawset(L, -3);
        }
    }
    return true;
}

bool push_other_value(Evaluation *evaluation, const Value *value) {
    lua_State *L = evaluation->chunks.L;
    if (value->kind & KINDS_NUMBER) return push_number(evaluation, value);
    if (value->kind == KIND_PREPARED)
        return run_fail(&evaluation->machine.run, ERROR_TYPE,
                        "a list is no value of its own; search it with listed(x, list)");
    if (value->kind == KIND_TABLE) {
        push_held(evaluation, value->table.handle);
    } else if (value->kind == KIND_NULL) {
        lua_pushlightuserdata(L, NULL);
    } else {
        int top = lua_gettop(L);
        if (push_container(evaluation, value, 1)) return true;
        lua_settop(L, top);
        return false;
    }
    return true;
}

// ---- Programs

// Gives each name its place among the user values, while there are any left. Returns how many that makes.
static int assign_keys(Program *program) {
    program->field_key = FIRST_KEY;
    int next = FIRST_KEY + program->field_count;
    for (Input *input = program->inputs; input < program->inputs + program->input_count; input++) {
        input->key = input->variable_key = 0;
        if (input->is_bound || input->is_unreached || next + input_part_count(input) >= SHRT_MAX) continue;
        input->key = (uint16_t)next;
        if (!input_is_tag(input) && !input->is_row_number) input->variable_key = input->key;
        next += input_part_count(input);
    }
    return next - 1;
}

// [the program's userdata]
static void keep_user_values(lua_State *L, const Program *program, const int kept[FIRST_KEY]) {
    for (int i = KEPT_SOURCE; i < FIRST_KEY; i++) {
        if (!kept[i]) continue;
        lua_pushvalue(L, kept[i]);
        lua_setiuservalue(L, -2, i);
    }
    for (const Input *input = program->inputs; input < program->inputs + program->input_count; input++) {
        for (int part = 0; input->key && part < input_part_count(input); part++) {
            push_text(L, input_part(input, (NamePart)part));
            lua_setiuservalue(L, -2, input->key + part);
        }
    }
    for (int field = 0; field < program->field_count; field++) {
        push_text(L, program->fields[field].text);
        lua_setiuservalue(L, -2, program->field_key + field);
    }
    lua_pushvalue(L,
                  lua_upvalueindex(program->seal == rules_seal ? UPVALUE_RULES_METATABLE : UPVALUE_PROGRAM_METATABLE));
    lua_setmetatable(L, -2);
}

void push_program(lua_State *L, Program *program, const int kept[FIRST_KEY]) {
    size_t size = program_size(program);
    int user_values = assign_keys(program);
    if (!program->seal) program->seal = program_seal;
    program_copy(program, lua_newuserdatauv(L, size, user_values), size);
    keep_user_values(L, program, kept);
}

void push_book_program(lua_State *L, Program *program, const int kept[FIRST_KEY]) {
    size_t inputs_size = program->input_count * sizeof(Input);
    size_t asked_size = program->asked_count * sizeof(Asked);
    size_t size = arena_rounded(sizeof *program) + arena_rounded(inputs_size) + arena_rounded(asked_size);
    int user_values = assign_keys(program);
    Arena block = arena_over(lua_newuserdatauv(L, size, user_values), size, NULL);
    Program *copy = arena_copy(&block, program, sizeof *program);
    copy->seal = program_seal;
    copy->inputs = arena_copy(&block, program->inputs, inputs_size);
    copy->asked = arena_copy(&block, program->asked, asked_size);
    keep_user_values(L, copy, kept);
}

void push_new_program(lua_State *L, Program *program, int options_slot) {
    push_program(L, program, (int[FIRST_KEY]){[KEPT_SOURCE] = 1, options_slot + 1, options_slot + 2});
}
