#include "vm/program.h"

#include "value/value.h"

const Entry *program_entry_at(const Program *program, const Instruction *at) {
    const Entry *entry = program->entries;
    for (uint32_t count = program->entry_count; count > 1; count -= count / 2) {
        if (program->code + entry[count / 2].start <= at) entry += count / 2;
    }
    return entry;
}

static ALWAYS_INLINE Program *pack(const Program *program, Packer *packer) {
    // The program must come first in its block, and so is copied before its parts have their places.
    Program *copy = PACK_ARRAY(packer, program, 1);
    Program measured;
    Program *packed = copy ? copy : &measured;
    packed->code = PACK_ARRAY(packer, program->code, program->code_count);
    packed->constants = constants_pack(program->constants, program->constant_count, packer);
    packed->fields = constants_pack(program->fields, program->field_count, packer);
    packed->inputs = PACK_ARRAY(packer, program->inputs, program->input_count);
    packed->lists = PACK_ARRAY(packer, program->lists, program->list_count);
    packed->entries = PACK_ARRAY(packer, program->entries, program->entry_count);
    packed->sites = PACK_ARRAY(packer, program->sites, program->code_count);
    packed->subjects = PACK_ARRAY(packer, program->subjects, program->subject_count);
    return copy;
}

size_t program_size(const Program *program) {
    Packer measure = {0};
    pack(program, &measure);
    return size_clamp(measure.size);
}

Program *program_copy(const Program *program, void *block, size_t size) {
    Arena arena = arena_over(block, size, NULL);
    return pack(program, &(Packer){&arena, 0});
}
