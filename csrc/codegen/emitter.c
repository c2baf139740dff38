#include "codegen/emitter.h"

#include "value/value.h"

void emitter_start(Emitter *emitter, const Options *options, Arena *arena) {
    static const Emitter empty;
    *emitter = empty;
    emitter->arena = arena;
    emitter->program.options = *options;
    // An array that stays empty must still point somewhere: C leaves even NULL + 0 undefined.
    emitter->program.inputs = arena_allocate(arena, 0);
    emitter->constants = arena_allocate(arena, 0);
    emitter->lists = arena_allocate(arena, 0);
}

Entry *emitter_add_entry(Emitter *emitter, Text source) {
    uint32_t number = emitter->program.entry_count++;
    emitter->entries = arena_make_room(emitter->arena, emitter->entries, number, sizeof(Entry));
    emitter->entries[number] = (Entry){source, span_of(0, source.length), .start = emitter->program.code_count};
    return &emitter->entries[number];
}

Label emitter_new_label(Emitter *emitter) {
    emitter->labels = arena_make_room(emitter->arena, emitter->labels, emitter->label_count, sizeof(uint32_t));
    emitter->labels[emitter->label_count] = LABEL_UNUSED;
    return ++emitter->label_count;
}

Operand emitter_constant(Emitter *emitter, const Value *constant) {
    uint32_t number = emitter->program.constant_count++;
    emitter->constants = arena_make_room(emitter->arena, emitter->constants, number, sizeof *constant);
    emitter->constants[number] = *constant;
    if (emitter->outlives_trees) constant_pack(&emitter->constants[number], &(Packer){emitter->arena, 0});
    emitter->constants[number].marks = 0;
    return constant_operand(number);
}

void emitter_list(Emitter *emitter, Operand operand) {
    emitter->lists = arena_make_room(emitter->arena, emitter->lists, emitter->program.list_count, sizeof operand);
    emitter->lists[emitter->program.list_count++] = operand;
}

Slot *emitter_slot(Emitter *emitter, const Input *input) {
    void **first = name_map_place(&emitter->slots, emitter->arena, input_name(input));
    for (Slot *slot = *first; slot; slot = slot->next) {
        if (slot->reading == input->reading && slot->is_tolerant == input->is_tolerant) return slot;
    }
    Program *program = &emitter->program;
    program->inputs = arena_make_room(emitter->arena, program->inputs, program->input_count, sizeof *input);
    program->inputs[program->input_count] = *input;
    if (*first)
        program->inputs[((Slot *)*first)->number].shares_name = program->inputs[program->input_count].shares_name =
            true;
    Slot *slot = arena_allocate(emitter->arena, sizeof *slot);
    *slot = (Slot){input->reading, input->is_tolerant, program->input_count++, 0, *first};
    *first = slot;
    return slot;
}

bool emitter_field(Emitter *emitter, Text name, uint16_t *number) {
    enum { MOST_FIELDS = 4096, LONGEST_FIELD = 64 };
    if (name.length > LONGEST_FIELD) return false;
    const uint16_t *known = name_map_get(&emitter->field_numbers, name);
    *number = known ? *known : emitter->program.field_count;
    if (known || *number == MOST_FIELDS) return known != NULL;
    name.bytes = arena_copy(emitter->arena, name.bytes, name.length);
    *name_map_place(&emitter->field_numbers, emitter->arena, name) = arena_copy(emitter->arena, number, sizeof *number);
    emitter->fields = arena_make_room(emitter->arena, emitter->fields, *number, sizeof(Value));
    emitter->fields[emitter->program.field_count++] = value_string(name);
    return true;
}

void emitter_compact(Emitter *emitter, Arena scratch) {
    Program *program = &emitter->program;
    uint32_t *places = arena_allocate(&scratch, ((size_t)program->code_count + 1) * sizeof *places);
    uint32_t count = 0;
    for (uint32_t i = 0; i < program->code_count; i++) {
        places[i] = count;
        if (emitter->code[i].op == OP_DROPPED) continue;
        emitter->code[count] = emitter->code[i];
        emitter->sites[count++] = emitter->sites[i];
    }
    places[program->code_count] = count;
    program->code_count = count;
    for (uint32_t i = 0; i < emitter->label_count; i++) emitter->labels[i] = places[emitter->labels[i]];
    for (uint32_t i = 0; i < program->entry_count; i++) emitter->entries[i].start = places[emitter->entries[i].start];
}

Program *emitter_link(Emitter *emitter) {
    Program *program = &emitter->program;
    for (uint32_t i = 0; i < program->code_count; i++) {
        Instruction *instruction = &emitter->code[i];
        if (opcode_jumps(instruction->op) && instruction->to)
            instruction->to = (int32_t)(emitter->labels[instruction->to - 1] - i);
        if (instruction->op >= OP_ADD && instruction->op <= OP_DIVIDE_CONSTANT && i + 1 < program->code_count)
            instruction->is_given = instruction[1].op == OP_GIVE && instruction[1].a == instruction->to;
    }
    for (uint32_t i = 0; i < program->entry_count; i++)
        emitter->entries[i].end = i + 1 < program->entry_count ? emitter->entries[i + 1].start : program->code_count;
    if (program->kept_count == 0) program->kept_count = program->input_count;
    program->frame_size = program->kept_count + program->register_count + emitter->longest_list;
    program->code = emitter->code;
    program->sites = emitter->sites;
    program->constants = emitter->constants;
    program->lists = emitter->lists;
    program->fields = emitter->fields;
    program->entries = emitter->entries;
    return program;
}
