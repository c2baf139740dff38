#include "codegen/compile.h"

#include "check/checker.h"

Diagnostics diagnostics_for(const Options *options, Arena *arena) {
    unsigned refused =
        options->declarations->inputs ? EVERY_ERROR : ERROR_SYNTAX | ERROR_LIMIT | options->dialect->refuses;
    return (Diagnostics){.arena = arena, .wanted = refused};
}

Compiled compile_entry(Emitter *emitter, Text source, SourceKind kind, Purpose purpose, Diagnostics *diagnostics) {
    const Options *options = &emitter->program.options;
    Compiled compiled = {.tree = parse(source, kind, options, diagnostics)};
    if (!compiled.tree.root) return compiled;
    compiled.types = check_tree(&compiled.tree, options, emitter->bindings, diagnostics);
    if (diagnostics->error_count == 0)
        compiled.plans = generate(emitter, &compiled.tree, compiled.types, purpose, diagnostics->arena);
    return compiled;
}

Program *compile_program(Text source, SourceKind kind, const Options *options, const Bindings *bindings, Arena *arena,
                         Error *error) {
    Emitter *emitter = arena_allocate(arena, sizeof *emitter);
    emitter_start(emitter, options, arena);
    emitter->bindings = bindings;
    Diagnostics diagnostics = diagnostics_for(options, arena);
    if (compile_entry(emitter, source, kind, PURPOSE_VALUE, &diagnostics).plans) return emitter_link(emitter);
    diagnostics_first_error(&diagnostics, error);
    return NULL;
}
