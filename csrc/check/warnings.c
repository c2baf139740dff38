// Warnings of a constant operand that cannot work, whatever the inputs beside it are.
#include "check/checker.h"
#include "notation/address.h"
#include "notation/date.h"
#include "notation/version.h"

// ---- A constant that an operation refuses

// With every operand known, folding has tried the operation itself; and a wrong kind is the checker's to report.
static bool can_be_vetted(const Node *node) {
    uint32_t known = 0;
    for (const Node *operand = node->first; operand; operand = operand->next) {
        if (!operand->known) continue;
        if (!node_is_known(operand, row_mask(node->op->rows, size_least(operand->position, MOST_OPERAND_MASKS - 1))))
            return false;
        known++;
    }
    return known > 0 && known < node->count;
}

// For in_network(ip, "10.0.0.0/33").
static void vet_operands(Folding *trials, const Node *node) {
    Value *operands = arena_allocate(trials->diagnostics->arena, node->count * sizeof *operands);
    for (const Node *operand = node->first; operand; operand = operand->next)
        operands[operand->position] = operand->known ? *operand->known : (Value){.kind = KIND_UNREAD};

    Call call = {folding_begin(trials, node), node->op, operands, node->count, node->traits, &trials->source, {0}};
    bool is_sound = true;
    for (size_t i = 0; is_sound && i < call.count; i++)
        is_sound = operands[i].kind == KIND_UNREAD || node->op->vet(&call, i);
    folding_end(trials, NULL);
    if (!is_sound) folding_report(trials, node);
}

// ---- Text in a case that it can never have

static bool has_one_case(const Node *node) {
    node = node_resolve(node);
    return node->form == FORM_APPLY && (node->op->lints & LINT_SETS_CASE) && !node->known;
}

// Warns if `cased`, such as fold(s), would change the text: then none of its results has that text in it.
static void try_case(Folding *trials, const Node *cased, const Value *text, Span at) {
    if (text->kind != KIND_STRING) return;
    Test test = cased->parent->op->test;
    cased = node_resolve(cased);
    bool seeks_part = test == TEST_CONTAINS || test == TEST_PREFIX || test == TEST_SUFFIX || test == TEST_MEMBER;
    Text sought = seeks_part && (cased->op->lints & LINT_TRIMS) ? text_trim(text->text) : text->text;
    Value operand = value_string(sought);
    Call call = {folding_begin(trials, cased), cased->op, &operand, 1, cased->traits, &trials->source, {0}};
    bool is_done = run_charge(call.run, 1 + text->text.length / BYTES_PER_STEP) && operator_apply(&call);
    folding_end(trials, NULL);
    if (!is_done || call.result.kind != KIND_STRING || text_equal(call.result.text, sought)) return;
    warn(trials->diagnostics, ERROR_VALUE, at, "the result of %s never has %s in it; write %s",
         phrase_quoted(span_text(trials->source, cased->at), '\'').text, phrase_quoted(text->text, '"').text,
         phrase_quoted(call.result.text, '"').text);
}

static void try_case_of(Folding *trials, const Node *cased, const Node *other) {
    if (other->known && has_one_case(cased)) try_case(trials, cased, other->known, other->span);
}

// For lower(s) = "Memo" and contains(fold(s), "Rechnung").
static void warn_of_case(Folding *trials, const Node *node) {
    unsigned lints = node->op->lints;
    const Node *first = node->first;
    const Node *last = node->last;
    if (lints & LINT_SEEKS_OTHERS) {
        for (const Node *other = first->next; other; other = other->next) try_case_of(trials, first, other);
    }
    if (lints & LINT_SEEKS_FIRST) try_case_of(trials, last, first);
    // A list that has a name may serve other tests too.
    if ((lints & LINT_SEEKS_FIRST) && last->form == FORM_APPLY && node_is_known(last, KIND_ARRAY) &&
        has_one_case(first)) {
        for (size_t i = 0; i < last->known->list.count && trials->run.steps_left > 0; i++)
            try_case(trials, first, &last->known->list.items[i], last->span);
    }
}

// ---- Text that is compared byte for byte, but stands for something else

// No date, network or usual version is longer, and a long constant may be named many times.
enum { LONGEST_TRIED = 64 };

// One side of a comparison.
typedef struct Side {
    const Node *node;
    Notation notation;
    const Text *constant; // or NULL
} Side;

static Side side_of(const Folding *trials, const Node *node) {
    return (Side){node, (Notation)trials->types[node->id].notation,
                  node_is_known(node, KIND_STRING) ? &node->known->text : NULL};
}

static Phrase as_written(const Folding *trials, Side side) {
    return phrase_plain(span_text(trials->source, side.node->span));
}

// The text as that notation would have it; empty if it cannot be read. A local moment keeps its own offset.
static Text in_notation(Text text, Notation notation, char room[LONGEST_ISO_MOMENT]) {
    Moment moment;
    if (text.length > LONGEST_TRIED || date_read(text, &moment) != DATE_READ) return text_of("");
    if (notation == NOTATION_LOCAL_MOMENT && !moment.has_offset) return text_of("");
    if (notation == NOTATION_MOMENT && !moment_from_unix(moment_to_unix(&moment), 0, &moment)) return text_of("");
    Text written = moment_write(&moment, notation == NOTATION_MOMENT, room);
    return notation == NOTATION_DATE ? text_between(written, 0, ISO_DATE_LENGTH) : written;
}

// For date(s) >= "01.01.2026", version(s) > "4.9" and in_zone(m, z) < moment(s).
static void warn_of_notation(Folding *trials, Side made, Side other) {
    static const struct {
        const char *noun, *function;
    } notations[] = {
        [NOTATION_DATE] = {"a date", "date"},
        [NOTATION_MOMENT] = {"a moment in UTC", "moment"},
        [NOTATION_LOCAL_MOMENT] = {"a moment with an offset", "moment"},
        [NOTATION_VERSION] = {"a version", "version"},
    };
    // Only version() makes a version, whereas an input may well be a date.
    bool is_raw = made.notation == NOTATION_VERSION && node_resolve(other.node)->form == FORM_INPUT;
    if (made.notation == other.notation || !(other.notation || other.constant || is_raw)) return;
    char room[LONGEST_ISO_MOMENT];
    Text mended = other.constant && made.notation != NOTATION_VERSION
                      ? in_notation(*other.constant, made.notation, room)
                      : text_of("");
    if (mended.length > 0 && text_equal(mended, *other.constant)) return;

    const char *function = notations[made.notation].function;
    Phrase mend = phrase_format("write %s(%s)", function, as_written(trials, other).text);
    if (made.notation == NOTATION_LOCAL_MOMENT && !other.notation && mended.length == 0) {
        mend = phrase_format("compare moment() of it with from_zone(%s, zone)", as_written(trials, other).text);
    } else if (other.notation || made.notation == NOTATION_LOCAL_MOMENT) {
        mend = phrase_format("pass both through %s()", function);
    } else if (mended.length > 0) {
        mend = phrase_format("write \"%.*s\"", TEXT_ARGUMENTS(mended));
    } else if (made.notation != NOTATION_VERSION) {
        mend = phrase_format("write it as \"2026-03-05%s\" is", made.notation == NOTATION_DATE ? "" : "T08:30:00Z");
    }
    warn(trials->diagnostics, ERROR_VALUE, other.node->span,
         "%s is %s, and is compared as text with one in another form; %s", as_written(trials, made).text,
         notations[made.notation].noun, mend.text);
}

// It has three numbers, or two after a "v": "4.9" may be an amount.
static bool looks_like_version(Text text) {
    char key[2 * LONGEST_TRIED + PHRASE_SIZE];
    if (text.length > LONGEST_TRIED || version_key(text, key) == 0) return false;
    size_t marks = take_one_of(&text, "vV") != 0;
    for (size_t i = 0; i < text.length && (is_digit(text.bytes[i]) || text.bytes[i] == '.'); i++)
        marks += text.bytes[i] == '.';
    return marks >= 2;
}

// For v >= "4.9.0". A date such as "2026.03.05" does order as text.
static void warn_of_order(Folding *trials, Side unknown, Side other) {
    Text text = *other.constant;
    Moment moment;
    DateReading reading = text.length > LONGEST_TRIED ? DATE_MALFORMED : date_read(text, &moment);
    if (reading == DATE_AMBIGUOUS_SLASHES || reading == DATE_AMBIGUOUS_HYPHENS) {
        warn(trials->diagnostics, ERROR_VALUE, other.node->span,
             "this is ordered as text, and so not by its year; compare date(%s, layout) with a date such as "
             "\"2026-03-05\"",
             as_written(trials, unknown).text);
        return;
    }
    if (!looks_like_version(text)) return;
    bool is_date = reading == DATE_READ;
    if (is_date && text.length == ISO_DATE_LENGTH && magnitude_read(text, 0, 10).end > 2) return;
    const char *function = is_date ? "date" : "version";
    warn(trials->diagnostics, ERROR_VALUE, other.node->span,
         "this is ordered as text, in which 10 comes before 9; compare %s(%s) with %s(%s)%s", function,
         as_written(trials, unknown).text, function, as_written(trials, other).text,
         trials->run.options->has_library ? "" : ", with the option 'library'");
}

// For ip = "192.0.2.0/24".
static void warn_of_network(Folding *trials, Side unknown, Side other) {
    if (!text_is_network(*other.constant) || source_names_network(span_text(trials->source, unknown.node->span)))
        return;
    warn(trials->diagnostics, ERROR_VALUE, other.node->span,
         "this is compared as text, which no address equals; to test an address, write in_network(%s, %s)%s",
         as_written(trials, unknown).text, phrase_quoted(*other.constant, '"').text,
         trials->run.options->has_library ? "" : ", with the option 'library'");
}

static void warn_of_sides(Folding *trials, Test test, Side a, Side b) {
    if (a.notation && (!b.notation || !a.constant || b.constant)) {
        warn_of_notation(trials, a, b);
    } else if (b.notation) {
        warn_of_notation(trials, b, a);
    } else if (!a.constant != !b.constant && test != TEST_MEMBER) {
        Side unknown = a.constant ? b : a;
        if (!(trials->types[unknown.node->id].kinds & KIND_STRING)) return;
        (test == TEST_ORDER ? warn_of_order : warn_of_network)(trials, unknown, a.constant ? a : b);
    }
}

// A list of a hundred networks is one mistake, so the first warning ends the search.
static void warn_of_comparison(Folding *trials, const Node *node) {
    Test test = node->op->test;
    bool is_listed = test == TEST_MEMBER || test == TEST_AMONG;
    if (!is_listed && test != TEST_ORDER && test != TEST_EQUAL && test != TEST_EQUAL_FOLDED && test != TEST_EQUAL_TEXT)
        return;
    Side first = side_of(trials, node->first);
    uint32_t before = trials->diagnostics->count;
    for (const Node *other = node->first->next; other && trials->diagnostics->count == before; other = other->next) {
        if (test != TEST_MEMBER) warn_of_sides(trials, test, first, side_of(trials, other));
        // The elements of a list that is written out here.
        if (!is_listed || other->form != FORM_APPLY || !node_is_known(other, KIND_ARRAY)) continue;
        for (const Node *item = other->first; item && trials->diagnostics->count == before; item = item->next)
            warn_of_sides(trials, test, first, side_of(trials, item));
    }
}

void warn_of_constants(Folding *trials, const Node *node) {
    if (node->op->vet && can_be_vetted(node)) vet_operands(trials, node);
    if (node->count < 2) return;
    warn_of_case(trials, node);
    if (trials->types) warn_of_comparison(trials, node);
}
