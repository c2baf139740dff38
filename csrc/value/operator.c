#include "value/operator.h"

#include <stdio.h>

static ALWAYS_INLINE bool row_matches(const Row *row, const Call *call) {
    Kinds wanted = 0;
    for (size_t i = 0; i < call->count; i++) {
        if (i < MOST_OPERAND_MASKS && row->operands[i]) wanted = row->operands[i];
        if (!(call->operands[i].kind & wanted)) return false;
    }
    return (row->needs & ~call->traits) == 0;
}

static bool convert_operands(const Row *row, Call *call) {
    Conversion convert = NULL;
    for (size_t i = 0; i < call->count; i++) {
        if (i < MOST_OPERAND_MASKS && row->operands[i]) convert = row->convert[i];
        if (convert && !convert(call->run, &call->operands[i])) return false;
    }
    return true;
}

static ALWAYS_INLINE const Row *find_row(const Call *call) {
    const Row *row = call->op->rows;
    while (!row_is_end(row) && !row_matches(row, call)) row++;
    return row;
}

const Row *operator_row(const Call *call) { return find_row(call); }

bool operator_apply(Call *call) {
    for (;;) {
        const Row *row = find_row(call);
        if (UNLIKELY(row->result == 0)) return call->op->refuse ? call->op->refuse(call) : call_mismatch(call);
        if (!convert_operands(row, call)) return false;
        if (UNLIKELY(!row->run)) continue;
        if (!row->run(call)) return false;
        if (!call->op->keeps_escape) call->result.marks &= ~(uint32_t)MARKS_ESCAPED;
        return true;
    }
}

static void append(char message[MESSAGE_SIZE], const char *text) {
    size_t used = strlen(message);
    (void)snprintf(message + used, MESSAGE_SIZE - used, "%s", text);
}

static void append_all(char message[MESSAGE_SIZE], const Phrase *nouns, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (i > 0) append(message, i + 1 < count ? ", " : " and ");
        append(message, nouns[i].text);
    }
}

Phrase *culprits_add(Culprits *culprits, Kinds kinds, bool is_dynamic) {
    if (culprits->count == 0) culprits->first = kinds;
    culprits->last = kinds;
    bool is_new = !is_dynamic && (kinds & ~culprits->seen & ~(Kinds)KIND_NULL);
    if (is_new) culprits->seen |= kinds & KINDS_NUMBER ? kinds | KINDS_NUMBER : kinds;
    if (culprits->count < MOST_OPERAND_MASKS) {
        culprits->count++;
    } else if (!is_new || culprits->is_full) {
        return NULL;
    }
    culprits->is_full = is_new && culprits->count == MOST_OPERAND_MASKS;
    return &culprits->nouns[culprits->count - 1];
}

void operator_complain(const Operator *op, Text spelling, const Culprits *culprits, char message[MESSAGE_SIZE]) {
    message[0] = '\0';
    for (const char *cursor = op->complaint ? op->complaint : "cannot apply %o to %*"; *cursor; cursor++) {
        if (*cursor != '%') {
            append(message, (char[]){*cursor, '\0'});
        } else if (*++cursor == 'o') {
            append(message, phrase_quoted(spelling, '\'').text);
        } else if (*cursor == '*') {
            append_all(message, culprits->nouns, culprits->count);
        } else {
            append(message, culprits->nouns[*cursor - '1'].text);
        }
    }
    const char *advice = op->advise ? op->advise(culprits->first, culprits->last) : NULL;
    if (advice) append(message, advice);
    if (culprits->needs_default) append(message, "; where a value may be missing, write default(x, fallback)");
}

// What the row that comes nearest to matching wants of the first operand that it does not take.
static Kinds wanted_kinds(const Call *call) {
    Kinds wanted = 0;
    size_t fewest_misses = SIZE_MAX;
    for (const Row *row = call->op->rows; !row_is_end(row); row++) {
        Kinds first_missed = 0;
        size_t misses = 0;
        for (size_t i = 0; i < call->count; i++) {
            Kinds mask = row_mask(row, size_least(i, MOST_OPERAND_MASKS - 1));
            if (!(call->operands[i].kind & mask) && misses++ == 0) first_missed = mask;
        }
        if (misses == 0 || misses >= fewest_misses) continue;
        fewest_misses = misses;
        wanted = first_missed;
    }
    return wanted;
}

static bool refuses_null_at(const Call *call, size_t position) {
    for (const Row *row = call->op->rows; !row_is_end(row); row++) {
        bool takes_null = row_mask(row, size_least(position, MOST_OPERAND_MASKS - 1)) & KIND_NULL;
        if (takes_null && row->result != REFUSED && (row->needs & ~call->traits) == 0) return false;
    }
    return true;
}

bool call_mismatch(Call *call) { return call_mismatch_naming(call, call->count, (Phrase){""}); }

bool call_mismatch_naming(Call *call, size_t position, Phrase noun) {
    Culprits culprits = {.count = 0};
    for (size_t i = 0; i < call->count; i++) {
        Kinds kind = call->operands[i].kind;
        // The author wrote a pattern or a zone as a string.
        if (kind == KIND_PREPARED && !call->operands[i].prepared->type->is_shared) kind = KIND_STRING;
        Phrase *place = culprits_add(&culprits, kind, false);
        if (place) *place = i == position ? noun : kinds_noun(call->run->options->semantics, kind);
        culprits.needs_default |= kind == KIND_NULL && call->run->options->has_library && refuses_null_at(call, i);
    }
    char message[MESSAGE_SIZE];
    operator_complain(call->op, span_text(*call->source, call->run->span), &culprits, message);
    run_mismatch(call->run, wanted_kinds(call), message);
    return run_blame(call->run, call->operands, call->count);
}

bool give_first(Call *call) { return answer(call, call->operands[0]); }
bool give_null(Call *call) { return answer(call, value_null()); }
bool give_zero(Call *call) { return answer(call, value_integer(0)); }
bool give_true(Call *call) { return answer(call, value_boolean(true)); }
bool give_false(Call *call) { return answer(call, value_boolean(false)); }
bool compare_as_equal(Call *call) { return answer_order(call, 0); }
bool compare_as_unequal(Call *call) { return answer_order(call, 1); }
