// A program's instructions as text, for whoever works on the generator. A line has an instruction's number, its opcode,
// what it does, and the source at its site with the offset from 1:
//
//        0  LOAD                   $qty                                ; qty @1
//        1  ORDER_CONSTANT         if $qty < 3 goto 3                  ; >= @5
//
// $qty and ~A::b~ are inputs, r0 is a register, and t0 is a term that rules share. Long texts and lists are cut short.
// If p:bind has fixed a secret, any constant may derive from it, and so none is shown.
#include "codegen/compile.h"

#include "base/number_text.h"
#include "operations/numbers.h"
#include "vm/turns.h"

#include <stdio.h>

enum {
    EFFECT_COLUMN = 29,
    SITE_COLUMN = 65,
    MOST_ITEMS_SHOWN = 6,
    // The longest line has a list of arrays of strings.
    LINE_SIZE = (MOST_ITEMS_SHOWN + 1) * MOST_ITEMS_SHOWN * PHRASE_SIZE,
};

typedef struct Line {
    char bytes[LINE_SIZE];
    size_t length;
} Line;

static const struct {
    const char *name;
    const char *effect;
} opcodes[] = {
#define X(name, jumps, place, effect) {#name, effect},
    OPCODES(X)
#undef X
};

PRINTF_LIKE(2) static void add(Line *line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line->bytes + line->length, sizeof line->bytes - line->length, format, arguments);
    va_end(arguments);
    line->length += strlen(line->bytes + line->length);
}

// Leaves at least one space.
static void move_to_column(Line *line, size_t column) {
    size_t used = text_count_characters((Text){line->bytes, line->length});
    add(line, "%*s", used < column ? (int)(column - used) : 1, "");
}

static void add_digits(Line *line, Digits digits) {
    enum { MOST_PLAIN_PLACES = 20 };
    NumberText room;
    bool scientific = digits.point > MOST_PLAIN_PLACES || digits.point < -MOST_PLAIN_PLACES;
    Text text = digits_text(&room, &digits, scientific, 'e');
    // A whole number gets a point, to tell it from an integer.
    add(line, "%.*s%s", TEXT_ARGUMENTS(text), scientific || digits_places(&digits) ? "" : ".0");
}

static void add_scalar(Line *line, const Value *value) {
    if (value->kind == KIND_STRING) {
        add(line, "%s", phrase_quoted(value->text, '"').text);
    } else if (value->kind == KIND_PREPARED) {
        add(line, "(%s)", value->prepared->type->noun);
    } else if (value->kind == KIND_BOOLEAN) {
        add(line, "%s", value->boolean ? "true" : "false");
    } else if (value->kind & KINDS_WHOLE) {
        add(line, "%lld", (long long)value->integer);
    } else if (value->kind & KINDS_NUMBER) {
        add_digits(line, number_digits(value));
    } else {
        add(line, "%s", value->kind == KIND_NULL ? "null" : "(empty)");
    }
}

static void add_constant(Line *line, const Value *constant) {
    if (!(constant->kind & (KIND_ARRAY | KIND_DICTIONARY))) {
        add_scalar(line, constant);
        return;
    }
    bool is_array = constant->kind == KIND_ARRAY;
    size_t count = value_item_count(constant);
    add(line, is_array ? "[" : "{");
    for (size_t i = 0; i < size_least(count, MOST_ITEMS_SHOWN); i++) {
        if (i > 0) add(line, is_array || i % 2 == 0 ? ", " : ": ");
        add_scalar(line, &constant->list.items[i]);
    }
    add(line, "%s%s", count > MOST_ITEMS_SHOWN ? ", ..." : "", is_array ? "]" : "}");
}

static void add_operand(Line *line, const Program *program, Operand operand) {
    Operand place = operand / (Operand)sizeof(Value);
    uint32_t below = (uint32_t)(-place - 1);
    if (operand_is_constant(operand) && program->holds_secret) {
        add(line, SECRET_MASK);
    } else if (operand_is_constant(operand)) {
        add_constant(line, &program->constants[place]);
    } else if (operand >= 0) {
        add(line, "r%d", (int)place);
    } else if (below >= program->input_count) {
        add(line, "t%u", (unsigned)(below - program->input_count));
    } else {
        const Input *input = &program->inputs[below];
        add(line, input_is_tag(input) ? "~%s~" : "$%s", phrase_plain(input_name(input)).text);
        if (input->shares_name) add(line, "#%u", (unsigned)below);
    }
}

static void add_list(Line *line, const Program *program, const Instruction *at) {
    for (Operand i = 0; i < at->b && i < MOST_ITEMS_SHOWN; i++) {
        if (i > 0) add(line, ", ");
        add_operand(line, program, program->lists[at->a + i]);
    }
    if (at->b > MOST_ITEMS_SHOWN) add(line, ", ...");
}

static void add_part(Line *line, const Program *program, const Instruction *at, char letter) {
    static const char *const relations[EVERY_RELATION + 1] = {
        [LESS] = "<", [EQUAL] = "=", [GREATER] = ">", [AT_MOST] = "<=", [AT_LEAST] = ">=", [UNEQUAL] = "<>"};
    switch (letter) {
    case 'h':
    case 'j':
        add(line, letter == 'j' ? "%d" : at->sense ? "goto %d" : "stop", (int)(at - program->code) + at->to);
        break;
    case 'o':
        if (at->b > 1) add(line, ", goto %d", (int)(at - program->code) + at->b);
        break;
    case 'm':
        add(line, at->sense ? "match" : "no match");
        break;
    case 'n':
        add(line, "%u", (unsigned)program->entries[at->b].start);
        break;
    case 'l':
        add_list(line, program, at);
        break;
    case 'r':
        add(line, "%s", relations[at->relation]);
        break;
    case 's':
        add(line, "%s", at->sense ? "true" : "false");
        break;
    case 'k':
        add(line, "%s", error_kind_name((ErrorKind)at->b));
        break;
    case 'e':
        add_operand(line, program, at->b + (Operand)offsetof(Loop, element));
        break;
    default:
        add_operand(line, program, letter == 'a' ? at->a : letter == 'b' ? at->b : at->to);
    }
}

static void add_instruction(Line *line, const Program *program, uint32_t number, Text source) {
    const Instruction *at = &program->code[number];
    const char *effect = opcodes[at->op].effect;
    add(line, "%4u  %s", (unsigned)number, opcodes[at->op].name);
    if (*effect) move_to_column(line, EFFECT_COLUMN);
    for (; *effect; effect++) {
        if (*effect == '%') {
            add_part(line, program, at, *++effect);
        } else {
            add(line, "%c", *effect);
        }
    }
    Span site = site_span(&program->sites[number]);
    if (site.start == site.end) return;
    move_to_column(line, SITE_COLUMN);
    add(line, "; %s @%u", phrase_plain(span_text(source, site)).text, (unsigned)site.start + 1);
}

void listing_write(const Program *program, ListingWriter write, void *context) {
    Line line;
    for (uint32_t i = 0; i < program->entry_count; i++) {
        const Entry *entry = &program->entries[i];
        if (program->code[entry->end - 1].op == OP_VERDICT) {
            line.length = 0;
            add(&line, "rule %u: %s", (unsigned)i + 1, phrase_plain(entry->source).text);
            write(context, (Text){line.bytes, line.length});
        }
        for (uint32_t number = entry->start; number < entry->end; number++) {
            line.length = 0;
            add_instruction(&line, program, number, entry->source);
            write(context, (Text){line.bytes, line.length});
        }
    }
}
