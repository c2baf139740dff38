// Collects a program's instructions, constants and inputs, and links its jumps.
#ifndef EXPR_CODEGEN_EMITTER_H
#define EXPR_CODEGEN_EMITTER_H

#include "vm/program.h"

// A place in the code that jumps can name before it is known. 0 is none.
typedef uint32_t Label;

// One input as one reading gives it, shared by every source in the program.
typedef struct Slot {
    const Reading *reading;
    bool is_tolerant;
    uint32_t number;
    uint32_t sure_in;  // the count of entries when it was last read on every path; later reads there need no LOAD
    struct Slot *next; // with the same name
} Slot;

typedef struct Emitter {
    Arena *arena;
    Program program; // its counts are kept up as the arrays below grow
    Instruction *code;
    Site *sites;
    Value *constants;
    Operand *lists;
    Value *fields;
    Entry *entries;
    uint32_t *labels;
    uint32_t label_count;
    uint32_t longest_list;
    NameMap slots;
    NameMap field_numbers;
    const struct Compiler *compiler; // for pasted text
    const struct Bindings *bindings; // or NULL
    uint32_t stretch; // counts the places where a run may start: each source, and each term, which a probe runs alone
    bool is_unreachable; // no path leads here, so nothing is emitted until a label that has been jumped to
    bool outlives_trees; // so it cannot borrow their constants
} Emitter;

void emitter_start(Emitter *emitter, const Options *options, Arena *arena);

// Starts the code of another source. The entry is valid until the next one starts.
Entry *emitter_add_entry(Emitter *emitter, Text source);

// What a label holds until it is placed.
enum { LABEL_UNUSED, LABEL_AWAITED };

// For an opcode that jumps, `to` is a label.
static inline void emit(Emitter *emitter, Instruction instruction, Site site) {
    if (emitter->is_unreachable) return;
    if (opcode_jumps(instruction.op) && instruction.to && emitter->labels[instruction.to - 1] == LABEL_UNUSED)
        emitter->labels[instruction.to - 1] = LABEL_AWAITED;
    uint32_t count = emitter->program.code_count++;
    emitter->code = arena_make_room(emitter->arena, emitter->code, count, sizeof instruction);
    emitter->sites = arena_make_room(emitter->arena, emitter->sites, count, sizeof site);
    emitter->code[count] = instruction;
    emitter->sites[count] = site;
}

Label emitter_new_label(Emitter *emitter);

// Puts a label at the next instruction.
static inline void emitter_place(Emitter *emitter, Label label) {
    emitter->is_unreachable &= emitter->labels[label - 1] == LABEL_UNUSED;
    emitter->labels[label - 1] = emitter->program.code_count;
}

// An operand for a register that is about to be written.
static inline Operand emitter_register(Emitter *emitter, uint32_t number) {
    if (number >= emitter->program.register_count) emitter->program.register_count = number + 1;
    return register_operand(number);
}

Operand emitter_constant(Emitter *emitter, const Value *constant);

// Appends to the program's lists.
void emitter_list(Emitter *emitter, Operand operand);

Slot *emitter_slot(Emitter *emitter, const Input *input);

// Finds a name's place among the program's fields. False if there is no room for it.
bool emitter_field(Emitter *emitter, Text name, uint16_t *number);

// Leaves out each instruction whose `op` has been made OP_DROPPED. A jump to one goes on to the next that stays.
enum { OP_DROPPED = UINT8_MAX };
void emitter_compact(Emitter *emitter, Arena scratch);

// Turns labels into distances. The program is the emitter's own, and lives in its arena.
Program *emitter_link(Emitter *emitter);

#endif
