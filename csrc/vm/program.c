#include "vm/program.h"

#include "value/constant.h"
#include "vm/rule_index.h"

size_t program_size(const Program *program) {
    Value constants = value_array(program->constants, program->constant_count);
    Value fields = value_array(program->fields, program->field_count);
    return sizeof *program + constant_size(&fields) + program->code_count * (sizeof(Instruction) + sizeof(Site)) +
           constant_size(&constants) + arena_rounded(program->list_count * sizeof(Operand)) +
           program->input_count * sizeof(Input) + program->entry_count * sizeof(Entry) +
           (program->index ? rule_index_size(program->index) : 0);
}

Program *program_copy(const Program *program, void *block, size_t size) {
    Arena arena = arena_over(block, size, NULL);
    Program *copy = arena_copy(&arena, program, sizeof *program);
    copy->code = arena_copy(&arena, program->code, program->code_count * sizeof(Instruction));
    copy->constants = constants_copy(program->constants, program->constant_count, &arena);
    copy->fields = constants_copy(program->fields, program->field_count, &arena);
    copy->inputs = arena_copy(&arena, program->inputs, program->input_count * sizeof(Input));
    copy->lists = arena_copy(&arena, program->lists, program->list_count * sizeof(Operand));
    copy->entries = arena_copy(&arena, program->entries, program->entry_count * sizeof(Entry));
    copy->sites = arena_copy(&arena, program->sites, program->code_count * sizeof(Site));
    if (program->index) copy->index = rule_index_copy(program->index, &arena);
    return copy;
}
