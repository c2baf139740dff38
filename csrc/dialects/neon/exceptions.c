#include "dialects/neon/exceptions.h"

#include "data/container.h"
#include "dialects/neon/kinds.h"
#include "dialects/neon/printing.h"
#include "value/type.h"

static bool set_info(Run *run, Text info) {
    run->fault.info = value_string(info);
    return false;
}

static Text conversion_to(Kinds wanted) {
    return text_of(wanted & NUMBER         ? "to Number"
                   : wanted & KIND_STRING  ? "to String"
                   : wanted & KIND_BOOLEAN ? "to Boolean"
                   : wanted & KIND_ARRAY   ? "to Array"
                                           : "to Dictionary");
}

bool neon_note_wanted(Run *run, Kinds wanted) { return set_info(run, conversion_to(wanted)); }

bool neon_raise_mismatch(Run *run, Kinds wanted, const char *message) {
    run_raise(run, text_of(CONVERSION_EXCEPTION), message);
    return neon_note_wanted(run, wanted);
}

bool neon_raise_no_element(Run *run, Text subscript, const char *message) {
    run_raise(run, text_of(SUBSCRIPT_EXCEPTION), message);
    return set_info(run, run->conceals ? text_of(SECRET_MASK) : subscript);
}

static bool refuse_with(Call *call, Text info) {
    call_mismatch(call);
    return set_info(call->run, info);
}

bool neon_refuse_receiver(Call *call) {
    return call->operands[0].kind == KIND_NULL ? refuse_with(call, text_of("object is null")) : call_mismatch(call);
}

static bool refuse_scalar(Call *call) {
    Run *run = call->run;
    Call printing = {.run = run, .operands = &call->operands[1], .count = 1};
    Phrase noun = kinds_noun(run->options->semantics, call->operands[0].kind);
    return neon_print(&printing) &&
           neon_raise_no_element(run, printing.result.text,
                                 phrase_format("%s has no fields or elements", noun.text).text);
}

bool neon_refuse_subscript(Call *call) {
    Kinds whole = call->operands[0].kind;
    if (whole == KIND_NULL) return neon_refuse_receiver(call);
    if (call->operands[1].kind == KIND_NULL) return refuse_with(call, text_of("index is null"));
    // A path that may be missing never raises the exception for what is missing.
    if (whole & (NUMBER | KIND_BOOLEAN)) return call->traits & IS_TOLERANT ? call_mismatch(call) : refuse_scalar(call);
    Shape shape = {.kinds = whole};
    if (whole == KIND_TABLE && !container_shape(call->run, &call->operands[0], &shape)) return false;
    return refuse_with(call, conversion_to(shape.kinds == KIND_DICTIONARY ? KIND_STRING : NUMBER));
}

// The Object was to be converted to the type of the other operand: both o < 1 and 1 < o give "to Number".
bool neon_refuse_unlike(Call *call) {
    const Value *model = &call->operands[call->traits & IS_LEFT_TYPED ? 0 : 1];
    for (const Row *row = call->op->rows; !row_is_end(row); row++) {
        if (model->kind & row->operands[0] & ~(Kinds)KIND_NULL) {
            return refuse_with(call, conversion_to(model->kind == KIND_TABLE ? KIND_ARRAY : model->kind));
        }
    }
    return call_mismatch(call);
}
