// Building, comparing, searching and subscripting arrays and dictionaries, and the exceptions that come of it.
#include "data/container.h"
#include "data/input.h"
#include "dialects/neon/neon.h"
#include "operations/decimal.h"
#include "operations/strings.h"
#include "value/type.h"

// ---- The two built-in exceptions, and what each carries as its `.info`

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

// Changes what an exception that has just been raised says was wanted.
static bool note_wanted(Run *run, Kinds wanted) { return set_info(run, conversion_to(wanted)); }

bool neon_raise_mismatch(Run *run, Kinds wanted, const char *message) {
    run_raise(run, text_of(CONVERSION_EXCEPTION), message);
    return note_wanted(run, wanted);
}

static bool raise_no_element(Run *run, Text subscript, const char *message) {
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
           raise_no_element(run, printing.result.text, phrase_format("%s has no fields or elements", noun.text).text);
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

// ---- Whole containers

static Value *copy_operands(Call *call) {
    Value *items = run_allocate(call->run, call->count, sizeof *items);
    return items ? memcpy(items, call->operands, call->count * sizeof *items) : NULL;
}

bool neon_make_array(Call *call) {
    const Value *items = copy_operands(call);
    return items && answer(call, value_array(items, call->count));
}

bool neon_make_dictionary(Call *call) {
    Run *run = call->run;
    for (size_t i = 0; i < call->count; i += 2) {
        if (call->operands[i].kind != KIND_STRING) return run_mismatch(run, KIND_STRING, "a key must be a string");
    }
    Value *pairs = copy_operands(call);
    if (!pairs || !keys_sort(run, pairs, call->count / 2, 2)) return false;
    for (size_t i = 2; i < call->count; i += 2) {
        if (!text_equal(pairs[i - 2].text, pairs[i].text)) continue;
        return run_fail(run, ERROR_VALUE, "the key %s is given twice", run_show_text(run, pairs[i].text).text);
    }
    return answer(call, value_dictionary(pairs, call->count / 2));
}

// Makes `a` the result of an operation on it and `b`.
static bool combine(const Call *outer, Operation operation, Value *a, Value b) {
    Call call = {outer->run, outer->op, (Value[]){*a, b}, 2, 0, outer->source, {0}};
    if (!operation(&call)) return false;
    *a = call.result;
    return true;
}

// Each item is the one before plus the step, as in Neon, so rounding may carry one past the end: the count that the
// division gives is only a bound, which is paid for before anything is built.
bool neon_make_range(Call *call) {
    Run *run = call->run;
    Value next = call->operands[0];
    const Value *last = &call->operands[1];
    const Value *step = &call->operands[2];
    int direction = decimal_order(step, &(Value){KIND_INTEGER, .integer = 0});
    if (direction == 0) return run_fail(run, ERROR_VALUE, "the step of a range cannot be zero");

    Value strides = *last;
    if (!combine(call, decimal_subtract, &strides, next) || !combine(call, decimal_divide_whole, &strides, *step))
        return false;
    int64_t whole_strides = decimal_clamp(&strides);
    uint64_t most = whole_strides < 0 ? 0 : (uint64_t)whole_strides + 1;
    Value *items = run_allocate(run, most, sizeof *items);
    if (!items || !run_charge(run, most)) return false;
    size_t count = 0;
    while (count < most && decimal_order(&next, last) != direction) {
        items[count++] = next;
        if (count < most && !decimal_sum(run, &next, step, &next)) return false;
    }
    return answer(call, value_array(items, count));
}

static bool array_append_items(Run *run, Value *array, const Value *list, size_t start, size_t count) {
    Value *items = array_extend(run, array, count);
    for (size_t i = 0; items && i < count; i++) {
        if (!list_item(run, list, start + i, &items[i])) return false;
    }
    return items != NULL;
}

bool neon_concatenate(Call *call) {
    const Value *left = &call->operands[0];
    const Value *right = &call->operands[1];
    size_t left_length = 0;
    size_t right_length = 0;
    if (!list_length(call->run, left, &left_length) || !list_length(call->run, right, &right_length)) return false;
    call->result = left->kind == KIND_ARRAY ? *left : value_empty_array();
    if (left->kind == KIND_TABLE && !array_append_items(call->run, &call->result, left, 0, left_length)) return false;
    return array_append_items(call->run, &call->result, right, 0, right_length);
}

bool neon_reversed(Call *call) {
    size_t length = 0;
    Value *items =
        list_length(call->run, &call->operands[0], &length) ? run_allocate(call->run, length, sizeof *items) : NULL;
    for (size_t i = 0; items && i < length; i++) {
        if (!list_item(call->run, &call->operands[0], i, &items[length - 1 - i])) return false;
    }
    return items && answer(call, value_array(items, length));
}

bool neon_size(Call *call) {
    Shape shape;
    if (!container_shape(call->run, &call->operands[0], &shape)) return false;
    if (shape.kinds == KIND_DICTIONARY && !map_size(call->run, &call->operands[0], &shape.length)) return false;
    return answer(call, value_integer((int64_t)shape.length));
}

bool neon_keys(Call *call) { return map_keys(call->run, &call->operands[0], &call->result); }

static bool values_equal(Run *run, const Value *a, const Value *b, uint32_t depth, bool *equal);

static bool contents_equal(Run *run, const Value *a, const Value *b, uint32_t depth, bool *equal) {
    Shape shape;
    Elements left;
    Elements right;
    if (!container_shape(run, b, &shape) || !elements_open(run, a, shape.kinds, depth, &left)) return false;
    *equal = left.container != NULL;
    if (!*equal) return true;
    if (!elements_open(run, b, left.keys ? KIND_DICTIONARY : KIND_ARRAY, depth, &right)) return false;
    *equal = right.container && left.count == right.count;
    size_t mark = elements_mark(run);
    for (size_t i = 0; i < left.count && *equal; i++) {
        Value pair[2];
        if (left.keys && !text_equal(left.keys[i].text, right.keys[i].text)) *equal = false;
        if (!elements_get(run, &left, i, &pair[0]) || !elements_get(run, &right, i, &pair[1])) return false;
        if (*equal && !values_equal(run, &pair[0], &pair[1], depth + 1, equal)) return false;
        elements_release(run, mark);
    }
    return true;
}

static bool values_equal(Run *run, const Value *a, const Value *b, uint32_t depth, bool *equal) {
    if ((a->kind & KINDS_CONTAINER) && (b->kind & KINDS_CONTAINER)) return contents_equal(run, a, b, depth, equal);
    if ((a->kind & NUMBER) && (b->kind & NUMBER)) {
        *equal = decimal_order(a, b) == 0;
    } else if (a->kind == KIND_STRING && b->kind == KIND_STRING) {
        if (!run_charge_bytes(run, size_least(a->text.length, b->text.length))) return false;
        *equal = text_equal(a->text, b->text);
    } else {
        *equal = a->kind == b->kind && (a->kind == KIND_NULL || a->boolean == b->boolean);
    }
    return true;
}

bool neon_compare_contents(Call *call) {
    bool equal = false;
    return contents_equal(call->run, &call->operands[0], &call->operands[1], 0, &equal) && answer_order(call, !equal);
}

// The kinds that a value of this one may be compared with.
static Kinds kinds_like(Kinds kind) {
    return kind == KIND_NULL ? ANYTHING : kind & NUMBER ? NUMBER : kind & KINDS_CONTAINER ? KINDS_CONTAINER : kind;
}

COLD static bool refuse_search(Call *call, const Value *list, Kinds found) {
    const Type *declared = list->kind == KIND_TABLE ? list->table.declared : NULL;
    Type element = type_of_kinds(found);
    bool is_told = declared && declared->element && !declared->element->dynamic;
    Type array = {.kinds = KIND_ARRAY, .element = is_told ? declared->element : &element};
    call_mismatch_naming(call, (size_t)(list - call->operands), type_noun(call->run->options->semantics, &array));
    return note_wanted(call->run, found);
}

// Sets `place` to the index of the first item that equals `sought`, or to NOT_FOUND; and adds the kinds of the items
// before it, but for NIL, to `seen`. A typed list is refused at the first item that is unlike `sought`.
static bool search(Call *call, const Value *list, const Value *sought, size_t *place, Kinds *seen) {
    Run *run = call->run;
    size_t length = 0;
    Kinds like = kinds_like(sought->kind);
    if (!list_length(run, list, &length)) return false;
    size_t mark = elements_mark(run);
    for (*place = 0; *place < length; ++*place) {
        Value item;
        bool equal = false;
        if (!list_item(run, list, *place, &item) || !values_equal(run, sought, &item, 1, &equal)) return false;
        if (equal) return true;
        *seen |= item.kind & ~(Kinds)KIND_NULL;
        if ((call->traits & IS_TYPED) && (*seen & ~like)) return refuse_search(call, list, *seen & ~like);
        if (list->kind == KIND_TABLE) elements_release(run, mark);
    }
    *place = NOT_FOUND;
    return true;
}

bool neon_find(Call *call) {
    size_t place = 0;
    Kinds seen = 0;
    if (!search(call, &call->operands[0], &call->operands[1], &place, &seen)) return false;
    return place == NOT_FOUND ? run_fail(call->run, ERROR_VALUE, "the array has no such element; test with IN first")
                              : answer(call, value_integer((int64_t)place));
}

bool neon_in_container(Call *call) {
    const Value *sought = &call->operands[0];
    const Value *container = &call->operands[1];
    Shape shape;
    if (!container_shape(call->run, container, &shape)) return false;
    if ((shape.kinds & KIND_DICTIONARY) && sought->kind == KIND_STRING) {
        Value found;
        return map_find(call->run, container, sought->text, &found) && answer_order(call, found.kind == KIND_MISSING);
    }
    if (!(shape.kinds & KIND_ARRAY)) {
        call->operands[1] = value_dictionary(NULL, 0); // for the message, which would call it only a table
        call_mismatch(call);
        return note_wanted(call->run, KIND_STRING);
    }
    size_t place = 0;
    Kinds seen = 0;
    if (!search(call, container, sought, &place, &seen)) return false;
    // "42" = 42 is an error, so "42" must not be missed in silence among 42 and 43. A list of Objects may mix its
    // types, and so is refused only if nothing in it is like what is sought.
    if (place == NOT_FOUND && seen && !(seen & kinds_like(sought->kind))) return refuse_search(call, container, seen);
    return answer_order(call, place == NOT_FOUND);
}

bool neon_in_string(Call *call) {
    size_t offset = 0;
    return string_find(call->run, call->operands[1].text, call->operands[0].text, 0, &offset) &&
           answer_order(call, offset == NOT_FOUND);
}

// ---- Subscripts, slices and fields
//
// Subscripts count from 0, and those of a string count characters.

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

// A missing key is NIL where it may be missing, an error in a typed dictionary, and an exception in an Object. The
// nearest key is looked for only if no TRAP can catch that, since listing the keys is dear.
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
    // This is the commonest exception, and its name means nothing to most who meet it, so the plain words come first.
    bool raises = !(call->traits & IS_TYPED);
    if (raises) raise_no_element(run, key, "");
    return run_fail(run, raises ? ERROR_EXCEPTION : ERROR_VALUE, "there is no key %s%s%s", run_show_text(run, key).text,
                    raises ? " (" SUBSCRIPT_EXCEPTION ")" : "",
                    hint_or_hyphens(speller_hint(&speller), *call->source, run->span).text);
}

bool neon_look_up(Call *call) {
    const Value *map = &call->operands[0];
    Text key = call->operands[1].text;
    return map_find(call->run, map, key, &call->result) &&
           (call->result.kind != KIND_MISSING || answer_missing(call, map, key));
}
