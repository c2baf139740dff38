#include "dialects/neon/subscripts.h"

#include "data/container.h"
#include "data/input.h"
#include "dialects/neon/collections.h"
#include "dialects/neon/exceptions.h"
#include "dialects/neon/kinds.h"
#include "operations/decimal.h"
#include "operations/strings.h"

static bool measure(Run *run, const Value *whole, size_t *length) {
    if (whole->kind != KIND_STRING) return list_length(run, whole, length);
    if (!run_charge_decoding(run, whole->text.length)) return false;
    *length = text_count_characters(whole->text);
    return true;
}

// For a host's dictionary, it is the number that is of the wrong type.
static bool measure_subscripted(Run *run, const Value *whole, size_t *length) {
    if (whole->kind != KIND_TABLE) return measure(run, whole, length);
    Shape shape;
    if (!container_shape(run, whole, &shape)) return false;
    *length = shape.length;
    return (shape.kinds & KIND_ARRAY) || run_mismatch(run, KIND_STRING, "expected an array, found a dictionary");
}

static bool read_index(Run *run, const Value *number, int64_t *index) {
    *index = decimal_clamp(number);
    return decimal_is_whole(number) || run_fail(run, ERROR_VALUE, "a subscript must be a whole number");
}

bool neon_length(Call *call) {
    size_t length = 0;
    return measure(call->run, &call->operands[0], &length) &&
           answer(call, value_integer((int64_t)length - call->op->variant));
}

bool neon_element(Call *call) {
    const Value *whole = &call->operands[0];
    size_t length = 0;
    int64_t index = 0;
    if (!measure_subscripted(call->run, whole, &length) || !read_index(call->run, &call->operands[1], &index))
        return false;
    if (index < 0 || (uint64_t)index >= length) {
        if (call->traits & IS_TOLERANT) return give_null(call);
        return run_fail(call->run, ERROR_VALUE, "the subscript %s is outside %s of %zu %s%s; subscripts start at 0",
                        run_show_integer(call->run, index).text, whole->kind == KIND_STRING ? "a string" : "an array",
                        length, whole->kind == KIND_STRING ? "character" : "element", length == 1 ? "" : "s");
    }
    if (whole->kind == KIND_STRING) return answer_text(call, text_characters(whole->text, (size_t)index, 1));
    return list_item(call->run, whole, (size_t)index, &call->result);
}

bool neon_slice(Call *call) {
    const Value *whole = &call->operands[0];
    size_t length = 0;
    int64_t first = 0;
    int64_t last = 0;
    if (!measure(call->run, whole, &length) || !read_index(call->run, &call->operands[1], &first) ||
        !read_index(call->run, &call->operands[2], &last)) {
        return false;
    }
    size_t end = last < 0 ? 0 : size_of_count(last) < length ? size_of_count(last) + 1 : length;
    size_t start = size_least(size_of_count(first), end);
    if (whole->kind == KIND_STRING) return answer_text(call, text_characters(whole->text, start, end - start));
    call->result = value_empty_array();
    if (whole->kind == KIND_TABLE) return array_append_items(call->run, &call->result, whole, start, end - start);
    return answer(call, value_array(whole->list.items + start, end - start));
}

COLD static bool answer_missing(Call *call, const Value *map, Text key) {
    Run *run = call->run;
    const Type *declared = map->kind == KIND_TABLE ? map->table.declared : NULL;
    const Type *field = declared && declared->fields ? type_member(declared, key) : NULL;
    if ((field && field->optional) || (call->traits & IS_TOLERANT)) return give_null(call);
    if (field)
        return run_fail(run, ERROR_TYPE, "the field %s is declared, but has no value", phrase_quoted(key, '\'').text);
    Speller speller = speller_for(key);
    bool is_final = (call->traits & IS_TYPED) || !run->may_recover;
    if (is_final && map->kind == KIND_TABLE) offer_table_keys(run, map->table.handle, &speller);
    for (size_t i = 0; is_final && i < value_item_count(map) && speller_offer(&speller, map->list.items[i].text);)
        i += 2;
    Error error;
    error_set(&error, ERROR_VALUE, run->span, "there is no key %s%s", run_show_text(run, key).text,
              hint_or_hyphens(speller_hint(&speller), *call->source, run->span).text);
    return call->traits & IS_TYPED ? run_fail(run, ERROR_VALUE, "%s", error.message)
                                   : neon_raise_no_element(run, key, error.message);
}

bool neon_look_up(Call *call) {
    const Value *map = &call->operands[0];
    Text key = call->operands[1].text;
    return map_find(call->run, map, key, &call->result) &&
           (call->result.kind != KIND_MISSING || answer_missing(call, map, key));
}
