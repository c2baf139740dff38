#include "operations/strings.h"

#include "base/number_text.h"

// ---- Joining

// Stands just before the contents of a growable value. Both are in bytes.
typedef struct Room {
    size_t used;
    size_t capacity;
} Room;

// Returns contents that start with the `used` bytes of `contents`, and have `extra` bytes free after them.
// Bytes that a value can see are never written again. If s ends where its room's `used` does, s & "x" goes in place;
// s & "y" then finds `used` past its own end, and so takes a copy.
static char *extend(Run *run, const void *contents, bool growable, size_t used, size_t extra) {
    Room *room = growable ? (Room *)contents - 1 : NULL;
    if (growable && room->used == used && extra <= room->capacity - used) {
        if (!run_charge_bytes(run, extra)) return NULL;
        room->used += extra;
        return (char *)(room + 1);
    }

    size_t needed = extra > SIZE_MAX - used ? SIZE_MAX : used + extra;
    if (!run_charge_memory(run, needed, 1) || !run_charge_bytes(run, needed)) return NULL;
    // Only a value that is appended to twice gets spare room, and never so much that it starves the evaluation.
    size_t spare = growable ? size_least(used, size_clamp(run->memory_left / 2)) : 0;
    spare = size_least(spare, LARGEST_ALLOCATION - needed);
    run->memory_left -= spare;

    room = arena_allocate(&run->scratch, sizeof *room + needed + spare);
    *room = (Room){needed, needed + spare};
    memcpy(room + 1, contents, used);
    return (char *)(room + 1);
}

char *string_extend(Run *run, Value *string, size_t length) {
    size_t used = string->text.length;
    char *bytes = extend(run, string->text.bytes, string->marks & MARK_GROWABLE, used, length);
    if (!bytes) return NULL;
    *string = (Value){.kind = KIND_STRING, .marks = MARK_GROWABLE, .text = {bytes, used + length}};
    return bytes + used;
}

static size_t saturating_product(size_t a, size_t b) {
    size_t product = 0;
    return __builtin_mul_overflow(a, b, &product) ? SIZE_MAX : product;
}

Value *array_extend(Run *run, Value *array, size_t count) {
    size_t used = array->list.count;
    void *contents = extend(run, array->list.items, array->marks & MARK_GROWABLE, used * sizeof(Value),
                            saturating_product(count, sizeof(Value)));
    if (!contents) return NULL;
    *array = (Value){.kind = KIND_ARRAY, .marks = MARK_GROWABLE, .list = {contents, used + count}};
    return (Value *)contents + used;
}

bool string_append(Run *run, Value *string, Text text) {
    char *end = string_extend(run, string, text.length);
    if (end) memcpy(end, text.bytes, text.length);
    return end != NULL;
}

bool string_append_character(Run *run, Value *string, int32_t code) {
    char bytes[LONGEST_CHARACTER] = {(char)code};
    return string_append(run, string,
                         (Text){bytes, code < 0x80 || code >= STRAY_BYTE ? 1 : character_encode(code, bytes)});
}

bool string_append_copies(Run *run, Value *string, Text text, size_t count) {
    size_t total = saturating_product(text.length, count);
    if (total == 0) return true;
    char *end = string_extend(run, string, total);
    if (!end) return false;
    memcpy(end, text.bytes, text.length);
    for (size_t done = text.length; done < total; done *= 2)
        memcpy(end + done, end, done < total - done ? done : total - done);
    return true;
}

// ---- String operations

static Text left(const Call *call) { return call->operands[0].text; }
static Text right(const Call *call) { return call->operands[1].text; }
static size_t shorter_length(const Call *call) { return size_least(left(call).length, right(call).length); }

bool string_copy(Run *run, Text text, Value *string) {
    char *bytes = run_allocate(run, text.length, 1);
    if (!bytes) return false;
    *string = value_string((Text){memcpy(bytes, text.bytes, text.length), text.length});
    return true;
}

bool string_map(Run *run, Text text, char (*change)(char), Value *string) {
    char *bytes = run_charge_decoding(run, text.length) ? run_allocate(run, text.length, 1) : NULL;
    if (!bytes) return false;
    for (size_t i = 0; i < text.length; i++) bytes[i] = change(text.bytes[i]);
    *string = value_string((Text){bytes, text.length});
    return true;
}

bool string_find(Run *run, Text text, Text needle, size_t start, size_t *offset) {
    // How far a search goes is known only afterwards, so it is shown no more text than the budget covers.
    if (start < text.length && (text.length - start) / SKIPPED_BYTES_PER_STEP > run->steps_left)
        text.length = start + (size_t)(run->steps_left + 1) * SKIPPED_BYTES_PER_STEP;
    size_t effort = 0;
    *offset = text_find_with_effort(text, needle, start, &effort);
    size_t end = *offset == NOT_FOUND ? text.length : *offset + needle.length;
    size_t passed = end > start ? end - start : 0;
    return run_charge(run, 1 + passed / SKIPPED_BYTES_PER_STEP + effort / SEARCHED_BYTES_PER_STEP);
}

bool answer_replaced(Call *call, Text text, Text searched, Text needle, Text replacement) {
    Run *run = call->run;
    if (needle.length == 0) return answer_text(call, text);
    call->result = value_empty_string();
    for (size_t start = 0, match = 0;; start = match + needle.length) {
        if (!string_find(run, searched, needle, start, &match)) return false;
        if (match == NOT_FOUND) return string_append(run, &call->result, text_from(text, start));
        if (!string_append(run, &call->result, text_between(text, start, match))) return false;
        if (!string_append(run, &call->result, replacement)) return false;
    }
}

bool answer_trimmed(Call *call, bool (*is_blank)(char), bool at_start, bool at_end) {
    Text text = left(call);
    if (!run_charge_decoding(call->run, text.length)) return false;
    while (at_start && text.length > 0 && is_blank(text.bytes[0])) text = text_from(text, 1);
    while (at_end && text.length > 0 && is_blank(text.bytes[text.length - 1])) text.length--;
    return answer_text(call, text);
}

// Whole copies of the padding stand at the outer end, and a part of one next to the text.
bool answer_padded(Call *call, Text text, Text padding, size_t width, bool at_start) {
    Run *run = call->run;
    if (!run_charge_decoding(run, text.length + padding.length)) return false;
    size_t missing = width - size_least(width, text_count_characters(text));
    size_t each = text_count_characters(padding);
    if (missing == 0) return answer_text(call, text);
    if (each == 0) return run_fail(run, ERROR_VALUE, "the padding cannot be empty");

    Value *padded = &call->result;
    *padded = value_empty_string();
    if (at_start) {
        return string_append_copies(run, padded, padding, missing / each) &&
               string_append(run, padded, text_between(padding, 0, text_skip_characters(padding, missing % each))) &&
               string_append(run, padded, text);
    }
    return string_append(run, padded, text) &&
           string_append(run, padded, text_from(padding, text_skip_characters(padding, each - missing % each))) &&
           string_append_copies(run, padded, padding, missing / each);
}

bool integer_to_string(Run *run, Value *value) {
    NumberText room;
    return string_copy(run, integer_text(&room, value->integer), value);
}

bool string_concatenate(Call *call) {
    call->result = call->operands[0];
    return string_append(call->run, &call->result, right(call));
}

bool string_join_all(Call *call) {
    uint64_t length = 0;
    for (size_t i = 0; i < call->count; i++) length += call->operands[i].text.length;
    char *bytes = run_allocate(call->run, length, 1);
    if (!bytes || !run_charge_bytes(call->run, length)) return false;
    char *end = bytes;
    for (size_t i = 0; i < call->count; i++) {
        Text piece = call->operands[i].text;
        memcpy(end, piece.bytes, piece.length);
        end += piece.length;
    }
    return answer_text(call, (Text){bytes, (size_t)length});
}

bool string_compare(Call *call) {
    return run_charge_bytes(call->run, shorter_length(call)) &&
           answer_order(call, text_compare(left(call), right(call)));
}

bool string_begins(Call *call) {
    return run_charge_bytes(call->run, shorter_length(call)) &&
           answer_order(call, !text_starts_with(left(call), right(call)));
}

bool string_ends(Call *call) {
    call->operands[0] = value_string(text_from(left(call), left(call).length - shorter_length(call)));
    return string_begins(call);
}

bool string_contains(Call *call) {
    size_t offset = 0;
    return string_find(call->run, left(call), right(call), 0, &offset) && answer_order(call, offset == NOT_FOUND);
}

bool string_upper(Call *call) { return string_map(call->run, left(call), ascii_upper, &call->result); }
bool string_lower(Call *call) { return string_map(call->run, left(call), ascii_lower, &call->result); }

Text boolean_text(bool boolean, BooleanStyle style) {
    static const char *const spellings[][2] = {
        [BOOLEANS_IN_CAPITALS] = {"FALSE", "TRUE"},
        [BOOLEANS_CAPITALISED] = {"False", "True"},
        [BOOLEANS_AS_DIGITS] = {"0", "1"},
    };
    return text_of(spellings[style][boolean]);
}

bool print_scalar(Call *call) {
    call->result = call->operands[0];
    if (call->result.kind == KIND_BOOLEAN)
        return answer_text(call, boolean_text(call->result.boolean, call->op->variant));
    return call->result.kind == KIND_STRING || integer_to_string(call->run, &call->result);
}

const Operator join_pieces = {.rows = ROWS({{KIND_STRING}, KIND_STRING, .run = string_join_all})};
