#include "vm/machine.h"

#include "data/tag.h"
#include "operations/strings.h"

// Where a tag stands in the source as written, and where its text stands after pasting.
typedef struct Pasted {
    Span tag;
    Span text;
    bool is_secret;
} Pasted;

static bool paste(Run *run, Pasting *pasting, Text source, const Value *texts, Value *pasted) {
    size_t offset = 0;
    for (size_t i = 0; i < pasting->count; i++) {
        Span tag = tag_find(source, offset);
        if (!string_append(run, pasted, text_between(source, offset, tag.start))) return false;
        size_t start = pasted->text.length;
        if (!string_append(run, pasted, texts[i].text)) return false;
        pasting->tags[i] =
            (Pasted){tag, span_of(start, pasted->text.length), tag_input(span_text(source, tag), NULL).is_secret};
        pasting->has_secret |= pasting->tags[i].is_secret;
        offset = tag.end;
    }
    return string_append(run, pasted, text_from(source, offset));
}

bool pasting_begin(Machine *machine, const Compiler *compiler, const Value *texts) {
    Run *run = &machine->run;
    size_t count = (size_t)machine->now.next->b;
    Pasting *pasting = arena_allocate(&run->scratch, sizeof *pasting);
    *pasting = (Pasting){machine->now, machine->final_kinds, arena_allocate(&run->scratch, count * sizeof(Pasted)),
                         count, false};
    Value pasted = value_empty_string();
    if (!paste(run, pasting, activation_entry(&machine->now)->source, texts, &pasted)) return false;

    machine->pasting = pasting;
    Error error;
    const Program *program = compiler->compile(pasted.text, run->options, &run->scratch, &error);
    if (!program) {
        run->span = error.span;
        return run_fail(run, error.kind, "%s", error.message);
    }
    machine->now = activation_for(program, &run->scratch);
    machine->final_kinds = 0;
    return true;
}

static void go_back(Machine *machine) {
    machine->now = machine->pasting->caller;
    machine->final_kinds = machine->pasting->final_kinds;
    machine->pasting = NULL;
}

void pasting_return(Machine *machine, Value value) {
    go_back(machine);
    *activation_value(&machine->now, machine->now.next->to) = value;
    machine->now.next++;
}

// A span that reaches into a tag's text takes in the whole tag.
static Span span_as_written(const Pasting *pasting, Span span, bool *touches_secret) {
    Span written = span;
    for (const Pasted *pasted = pasting->tags; pasted < pasting->tags + pasting->count; pasted++) {
        if (span.start >= pasted->text.end) {
            written.start = pasted->tag.end + (span.start - pasted->text.end);
        } else if (span.start >= pasted->text.start) {
            written.start = pasted->tag.start;
        }
        if (span.end > pasted->text.start) {
            written.end = pasted->tag.end + (span.end > pasted->text.end ? span.end - pasted->text.end : 0);
            *touches_secret |= pasted->is_secret && span.start < pasted->text.end;
        }
    }
    return written.end < written.start ? (Span){written.start, written.start} : written;
}

void pasting_fail(Machine *machine) {
    Error *error = &machine->run.fault.error;
    bool touches_secret = false;
    error->span = span_as_written(machine->pasting, error->span, &touches_secret);
    machine->run.fault.entry = NULL;
    if (touches_secret)
        error_set(error, error->kind, error->span, "the text of a secret field is at fault here, once it is pasted in");
    go_back(machine);
}
