// What the code of a decision calls at run time: the policies, and what each rule gives.
#include "books/compiler.h"

#include <inttypes.h>

#include "data/container.h"
#include "operations/escaping.h"
#include "operations/logic.h"
#include "operations/numbers.h"
#include "operations/strings.h"

static const PreparedType choice_type = {"a decision", true};
static const PreparedType branches_type = {"an output", true};
static const PreparedType declaration_type = {"a type", true};

// ---- Rules and their outputs

static Value undecided_as(const Error *reason, Arena *arena) {
    size_t length = strlen(reason->message);
    return (Value){KIND_UNDECIDED, .text = {arena_copy(arena, reason->message, length), length}};
}

Choice *choice_new(const PlannedDecision *plan, Arena *arena) {
    Error reason;
    error_set(&reason, ERROR_UNDECIDED, span_of(0, 0),
              plan->table ? "no row of %s matches" : "no rule holds in [decision %s]",
              phrase_plain(plan->table ? plan->file : plan->spelling).text);
    Choice choice = {{{&choice_type, sizeof choice}, .rule_count = plan->rule_count},
                     plan,
                     plan->has_otherwise ? value_integer(plan->rule_count) : undecided_as(&reason, arena)};
    return arena_copy(arena, &choice, sizeof choice);
}

Phrase rule_noun(const PlannedDecision *plan, uint32_t rule) {
    if (rule == plan->rule_count) return (Phrase){"[otherwise]"};
    if (!plan->table) return phrase_format("rule %s", phrase_quoted(plan->titles.items[rule], '\'').text);
    return phrase_format("row %" PRIu32 " of %s", table_row_label(plan->table, rule), phrase_plain(plan->file).text);
}

static uint32_t pick_title(const Outputs *outputs, Run *run, uint32_t rule, Value *value) {
    const PlannedDecision *plan = ((const Branches *)outputs)->plan;
    if (rule == plan->rule_count || !plan->table) {
        *value = value_string(rule == plan->rule_count ? text_of("otherwise") : plan->titles.items[rule]);
        return 0;
    }
    Phrase title = phrase_format("row %" PRIu32, table_row_label(plan->table, rule));
    size_t length = strlen(title.text);
    *value = value_string((Text){arena_copy(&run->scratch, title.text, length), length});
    return 0;
}

static uint32_t pick_branch(const Outputs *outputs, Run *run, uint32_t rule, Value *value) {
    (void)run;
    const Branches *branches = (const Branches *)outputs;
    const PlannedDecision *plan = branches->plan;
    const PlannedOutput *output = branches->output;
    *value = branches->lacking;
    if (rule == plan->rule_count) return branches->entries[output->branches.count - 1];
    if (!plan->table) return branches->entries[rule];
    Value cell = output->column ? table_output(plan->table, output->column - 1, rule) : value_null();
    if (cell.kind == KIND_NULL) return 0;
    if (output->has_formulas) return branches->entries[cell.integer - 1];
    *value = cell;
    return 0;
}

Branches *branches_new(const PlannedDecision *plan, const PlannedOutput *output, Arena *arena) {
    Branches branches = {
        {{&branches_type, sizeof branches}, output ? pick_branch : pick_title}, plan, .output = output};
    if (output) {
        size_t size = output->branches.count * sizeof(uint32_t);
        branches.entries = arena_zeros(arena, size);
        Error reason;
        error_set(&reason, ERROR_UNDECIDED, span_of(0, 0), "the %s that %s took gives no %s",
                  plan->table ? "row" : "rule", phrase_quoted(plan->spelling, '\'').text,
                  phrase_quoted(output->spelling, '\'').text);
        branches.lacking = undecided_as(&reason, arena);
    }
    return arena_copy(arena, &branches, sizeof branches);
}

static const Choice *choice_at(const Call *call, size_t position) {
    return (const Choice *)call->operands[position].prepared;
}

static const Branches *branches_at(const Call *call, size_t position) {
    return (const Branches *)call->operands[position].prepared;
}

static Phrase noun_at(const PlannedDecision *plan, const Value *rules, size_t position) {
    return rule_noun(plan, (uint32_t)rules->list.items[position].integer);
}

// ---- Choosing

static bool admit(Call *call) {
    Value *subject = call->operands;
    if (subject->kind == KIND_UNDECIDED) *subject = value_null();
    return table_admit(call->run, choice_at(call, 1)->plan->table, (uint32_t)call->operands[2].integer, subject) &&
           answer(call, *subject);
}

static bool match(Call *call) {
    const PlannedDecision *plan = choice_at(call, 0)->plan;
    uint32_t most = plan->policy == POLICY_FIRST ? 1 : plan->policy == POLICY_UNIQUE ? 2 : UINT32_MAX;
    if (!table_match(call->run, plan->table, call->operands + 1, most, &call->result)) return false;
    if (plan->policy != POLICY_FIRST) return true;
    return answer(call, call->result.list.count > 0 ? call->result.list.items[0] : choice_at(call, 0)->none);
}

static bool append_to(Call *call, Value array, Value item) {
    Value *place = array_extend(call->run, &array, 1);
    if (place) *place = item;
    return place && answer(call, array);
}

static bool append(Call *call) { return append_to(call, call->operands[0], call->operands[1]); }
static bool collect(Call *call) { return append_to(call, call->operands[TURN_RESULT], call->operands[TURN_VALUE]); }

static bool take_first(Call *call) {
    const Value *rules = &call->operands[1];
    return answer(call, rules->list.count > 0 ? rules->list.items[0] : choice_at(call, 0)->none);
}

static bool take_only(Call *call) {
    const PlannedDecision *plan = choice_at(call, 0)->plan;
    const Value *rules = &call->operands[1];
    return rules->list.count < 2 ? take_first(call)
                                 : run_fail(call->run, ERROR_VALUE, "%s and %s both hold, but the policy is unique",
                                            noun_at(plan, rules, 0).text, noun_at(plan, rules, 1).text);
}

static bool rivals(Call *call) {
    return answer(call, call->operands->list.count > 1 ? *call->operands : value_empty_array());
}

// Applies the dialect's own `+` or `=`.
static bool apply_own(Call *call, FastPath fast, Relation relation, Value a, Value b) {
    const Symbol *symbol = call->run->options->dialect->symbols;
    while (!symbol->binary || symbol->binary->fast != fast || symbol->binary->relation != relation) symbol++;
    Call own = {call->run, symbol->binary, (Value[]){a, b}, 2, 0, call->source, {0}};
    return operator_apply(&own) && answer(call, own.result);
}

static Kinds class_of(const Value *value) {
    return value->kind & KINDS_NUMBER ? KINDS_NUMBER : value->kind & KINDS_CONTAINER ? KINDS_CONTAINER : value->kind;
}

// Answers whether they are the same.
static bool compare_outputs(Call *call, const Value *a, const Value *b) {
    if (class_of(a) != class_of(b)) return give_false(call);
    if (!(a->kind & call->run->options->semantics->kinds & ~KIND_NULL)) return give_true(call);
    return apply_own(call, FAST_EQUAL, EQUAL, *a, *b);
}

static bool agree(Call *call) {
    const Branches *branches = branches_at(call, 0);
    const Value *rules = &call->operands[1];
    const Value *values = call->operands[2].list.items;
    for (size_t i = 1; i < call->operands[2].list.count; i++) {
        if (!run_charge(call->run, 1) || !compare_outputs(call, values, values + i)) return false;
        if (call->result.boolean) continue;
        return run_fail(call->run, ERROR_VALUE, "%s and %s both hold but differ in %s, and the policy is any",
                        noun_at(branches->plan, rules, 0).text, noun_at(branches->plan, rules, i).text,
                        phrase_quoted(branches->output->spelling, '\'').text);
    }
    return answer(call, *rules);
}

// Whether a word of `order` spells the value.
static bool spells(const Run *run, Text word, const Value *value) {
    Digits digits;
    bool truth = false;
    if (value->kind == KIND_STRING) return text_equal(word, value->text);
    if (value->kind == KIND_BOOLEAN) return text_spells_truth(word, &truth) && truth == value->boolean;
    if (!(value->kind & KINDS_NUMBER) || !text_spells_digits(word, &digits)) return false;
    Value number = raw_number(run->options->semantics, &digits);
    return admit_value(run, NULL, &number) == FITS && number_order(&number, value) == 0;
}

uint32_t rank_in_order(const Run *run, const PlannedDecision *plan, const Value *value) {
    uint32_t rank = 0;
    while (rank < plan->order.count && !spells(run, plan->order.items[rank], value)) rank++;
    return rank;
}

typedef struct Ranked {
    uint32_t rank;
    int64_t rule;
} Ranked;

static int order_ranks(const void *a, const void *b) {
    return (((const Ranked *)a)->rank > ((const Ranked *)b)->rank) -
           (((const Ranked *)a)->rank < ((const Ranked *)b)->rank);
}

// Rules of one rank stay in their written order, and those that lack the output come last.
static bool reorder(Call *call) {
    Run *run = call->run;
    const PlannedDecision *plan = branches_at(call, 0)->plan;
    const Value *rules = &call->operands[1];
    size_t count = call->operands[2].list.count;
    if (count == 0) return answer(call, *rules);
    Ranked *ranked = run_allocate(run, 2 * (uint64_t)count, sizeof *ranked);
    Value *ordered = ranked ? run_allocate(run, count, sizeof *ordered) : NULL;
    if (!ordered) return false;
    for (size_t i = 0; i < count; i++) {
        const Value *value = &call->operands[2].list.items[i];
        uint64_t length = value->kind == KIND_STRING ? value->text.length : 0;
        if (!run_charge(run, plan->order.count * (1 + length / BYTES_PER_STEP))) return false;
        ranked[i] = (Ranked){rank_in_order(run, plan, value), rules->list.items[i].integer};
        if (ranked[i].rank == plan->order.count && value->kind != KIND_UNDECIDED)
            return run_fail(run, ERROR_VALUE, "what %s gives is not in the decision's order",
                            noun_at(plan, rules, i).text);
    }
    sort_stably(&run->scratch, ranked, count, sizeof *ranked, order_ranks);
    for (size_t i = 0; i < count; i++) ordered[i] = value_integer(ranked[i].rule);
    return answer(call, value_array(ordered, count));
}

// ---- Combining

static bool refuse_to_combine(Call *call, const Value *value) {
    return run_fail(call->run, ERROR_TYPE, "this policy needs numbers, but one %s is %s",
                    phrase_quoted(branches_at(call, 0)->output->spelling, '\'').text,
                    kinds_noun(call->run->options->semantics, value->kind).text);
}

static bool answer_count(Call *call, size_t count) {
    call->result = value_integer((int64_t)count);
    return admit_value(call->run, NULL, &call->result) == FITS;
}

static bool add_up(Call *call, const Value *values, size_t count) {
    if (!answer_count(call, 0)) return false;
    for (size_t i = 0; i < count; i++) {
        if (!(values[i].kind & KINDS_NUMBER)) return refuse_to_combine(call, &values[i]);
        if (!apply_own(call, FAST_ADD, 0, call->result, values[i])) return false;
    }
    return true;
}

// Strings will do too, since dates and versions order as they do. But "9" would come after "10".
static bool find_extreme(Call *call, const Value *values, size_t count, int sign) {
    const Value *best = values;
    for (const Value *value = values; value < values + count; value++) {
        bool is_text = value->kind == KIND_STRING;
        Digits digits;
        if (is_text && !run_charge_bytes(call->run, value->text.length)) return false;
        if (!(value->kind & (KINDS_NUMBER | KIND_STRING)) || class_of(value) != class_of(best) ||
            (is_text && text_spells_digits(value->text, &digits))) {
            return refuse_to_combine(call, value);
        }
        if (sign * (is_text ? text_compare(value->text, best->text) : number_order(value, best)) > 0) best = value;
    }
    return answer(call, count > 0 ? *best : choice_at(call, 1)->none);
}

// A rule that lacks the output is left out. One that gives an undecided name for it is not, or a price that a table
// lacks would drop out of a total. Titles can only be listed or counted.
static bool combine(Call *call) {
    const Branches *branches = branches_at(call, 0);
    const Value *all = &call->operands[2];
    Value *values = run_allocate(call->run, all->list.count, sizeof *values);
    if (!values || !run_charge(call->run, all->list.count)) return false;
    size_t count = 0;
    for (size_t i = 0; i < all->list.count; i++) {
        const Value *value = &all->list.items[i];
        if (value->kind != KIND_UNDECIDED) {
            values[count++] = *value;
        } else if (!text_equal(value->text, branches->lacking.text)) {
            return run_fail(call->run, ERROR_VALUE,
                            "one %s is undecided, since %.*s; give it a fallback with default()",
                            phrase_quoted(branches->output->spelling, '\'').text, TEXT_ARGUMENTS(value->text));
        }
    }
    Policy policy = branches->plan->policy;
    if (policy == POLICY_COUNT) return answer_count(call, count);
    if (policy == POLICY_ALL || !branches->output) return answer(call, value_array(values, count));
    if (policy == POLICY_SUM) return add_up(call, values, count);
    if (count == 0 && all->list.count > 0) return answer(call, branches->lacking);
    return find_extreme(call, values, count, policy == POLICY_MAX ? 1 : -1);
}

// ---- Declared types

typedef struct Declaration {
    Prepared prepared;
    const Type *type;
} Declaration;

const Prepared *declaration_new(const Type *type, Arena *arena) {
    return arena_copy(arena, &(Declaration){{&declaration_type, sizeof(Declaration)}, type}, sizeof(Declaration));
}

static bool conform(Call *call) {
    const Semantics *semantics = call->run->options->semantics;
    const Type *type = ((const Declaration *)call->operands[1].prepared)->type;
    const Value *value = call->operands;
    bool fits = value->kind == KIND_UNDECIDED || type_admits(semantics, type, value);
    if (fits && (value->kind & KINDS_CONTAINER) && !value_conforms(call->run, value, type, 0, &fits)) return false;
    if (fits) return give_first(call);
    bool is_near = (value->kind & type->kinds) || ((value->kind & KINDS_CONTAINER) && (type->kinds & KINDS_CONTAINER));
    const char *near_miss = value->kind & KINDS_NUMBER ? "a fraction" : "one with other elements";
    return run_fail(call->run, ERROR_TYPE, "this must be %s, but it is %s", type_noun(semantics, type).text,
                    is_near ? near_miss : kinds_noun(semantics, value->kind).text);
}

// clang-format off
#define DOING(operation) {.rows = ROWS({{~(Kinds)0}, KINDS_ANY, .run = (operation)})}

const PolicyOperators policy_operators = {
    .admit = DOING(admit),       .match = DOING(match),     .append = DOING(append),   .first = DOING(take_first),
    .only = DOING(take_only),    .rivals = DOING(rivals),   .agree = DOING(agree),     .reorder = DOING(reorder),
    .open = DOING(give_first),   .collect = DOING(collect), .combine = DOING(combine), .conform = DOING(conform),
};
// clang-format on

// ---- Printing

static bool print_into(Call *call, Value *text, Value value, bool is_item);

static bool print_items(Call *call, Value *text, const Value *container) {
    bool is_array = container->kind == KIND_ARRAY;
    if (!string_append(call->run, text, text_of(is_array ? "[" : "{"))) return false;
    for (size_t i = 0; i < value_item_count(container); i++) {
        Text between = text_of(i == 0 ? "" : is_array || i % 2 == 0 ? ", " : ": ");
        if (!string_append(call->run, text, between) || !print_into(call, text, container->list.items[i], true))
            return false;
    }
    return string_append(call->run, text, text_of(is_array ? "]" : "}"));
}

static bool print_into(Call *call, Value *text, Value value, bool is_item) {
    Run *run = call->run;
    if (value.kind & (KIND_ARRAY | KIND_DICTIONARY) & ~run->options->semantics->kinds)
        return print_items(call, text, &value);
    bool is_quoted = is_item && value.kind == KIND_STRING;
    if (is_item && value.kind == KIND_BOOLEAN)
        return string_append(run, text, text_of(value.boolean ? "true" : "false"));
    Call own = {run, run->options->dialect->print, &value, 1, 0, call->source, {0}};
    if (!operator_apply(&own) || (is_quoted && !string_escape(run, ESCAPE_JSON, &own.result))) return false;
    Text quote = text_of(is_quoted ? "\"" : "");
    return string_append(run, text, quote) && string_append(run, text, own.result.text) &&
           string_append(run, text, quote);
}

static bool print(Call *call) {
    call->result = value_empty_string();
    return print_into(call, &call->result, call->operands[0], false);
}

const Operator book_print = DOING(print);
