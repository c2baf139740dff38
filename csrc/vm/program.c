#include "vm/program.h"

#include "value/value.h"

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
    packed->index = program->index ? PACK_ARRAY(packer, program->index, program->index_length) : NULL;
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
