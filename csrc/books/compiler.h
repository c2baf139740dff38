// What the files that compile a book share.
#ifndef EXPR_BOOKS_COMPILER_H
#define EXPR_BOOKS_COMPILER_H

#include "books/book.h"
#include "rules/rule_set.h"

typedef struct BookCompiler {
    Book *book;
    Compilation *compilation;
    Emitter *emitter;
    Terms terms;
    Requirements **requirements; // by the number of a decision, and of a rule
    uint64_t allowance;          // see Diagnostics
    uint64_t kept_nodes;         // in the trees that the index may look into
    bool has_errors;             // so there will be no program, and the rest is only checked
    bool is_finished;            // no more problems are wanted

    // For the definition in hand.
    Options options;
    NameMap parameters;
    uint32_t first_register; // after the parameters'
} BookCompiler;

// ---- books/definitions.c

COLD PRINTF_LIKE(4) void book_refuse(BookCompiler *compiler, uint32_t source, ErrorKind kind, const char *format, ...);

// These report one problem, and all that are in the diagnostics.
void book_report_one(BookCompiler *compiler, uint32_t source, const Problem *problem);
void book_report(BookCompiler *compiler, uint32_t source, Diagnostics *diagnostics);

// Makes the book's definitions, and its map of names.
void define_all(BookCompiler *compiler);

// Returns the definitions that are to be compiled, up to a NULL. Each comes after all that it needs.
Definition **put_in_order(BookCompiler *compiler);

// Makes the definition the one in hand, with its parameters in the registers from `place` on.
void enter_definition(BookCompiler *compiler, const Definition *definition, uint32_t place, Arena *arena);

// Parses a source of the definition in hand.
Tree parse_source(BookCompiler *compiler, uint32_t source, Diagnostics *diagnostics);

// A choice is followed by the branches and the name of each output in turn.
static inline Definition *branches_of(Definition *choice, uint32_t output) { return choice + 1 + 2 * (size_t)output; }

// Whether the choice must work out this output of several rules, to choose among them or to put them in order.
bool is_compared(const PlannedDecision *decision, const PlannedOutput *output);

// ---- books/compiler.c

// Parses and checks a source of the definition in hand, in the arena for trees. The job has no tree if that fails, and
// `type` is then any.
Job check_source_of_book(BookCompiler *compiler, uint32_t source, Purpose purpose, Type *type);

// Starts an entry of the definition.
Entry *begin_entry(BookCompiler *compiler, Definition *definition, uint32_t position);

// Starts the entry that gives the definition's value, and makes the definition's name lead to it.
Entry *begin_own_entry(BookCompiler *compiler, Definition *definition);

// Generates a source's code into the last entry, up to where its value is to be given.
Operand generate_value(BookCompiler *compiler, Definition *definition, uint32_t source, const Job *checked,
                       bool is_kept);

// Emits the operator on some operands, into the register `to`. Its faults point to the whole of the entry's source.
Operand emit_apply(BookCompiler *compiler, const Operator *op, uint32_t to, const Operand *operands, uint32_t count);

void emit_give(BookCompiler *compiler, Operand value);

// Whether a type points to parts, which may be in its tree's arena.
static inline bool has_parts(const Type *type) { return type->element || type->fields; }

// ---- books/decisions.c

void compile_choice(BookCompiler *compiler, Definition *choice);
void compile_branches(BookCompiler *compiler, Definition *branches);
void compile_output(BookCompiler *compiler, Definition *output);

// Once the terms are linked.
void index_choice(BookCompiler *compiler, const Definition *choice);

// ---- books/review.c

// Warns of the rules that can never be taken, of those that clash, and of gaps. The choice must be the definition in
// hand.
void review_choice(BookCompiler *compiler, Definition *choice);

// ---- books/policies.c: what the code of a decision calls at run time

// A choice's `prepared`.
typedef struct Choice {
    Decision decision;
    const PlannedDecision *plan;
    Value none; // what it comes to if no rule holds: the number of [otherwise], or undecided
} Choice;

// That of branches, or of an output that gives titles.
typedef struct Branches {
    Outputs outputs;
    const PlannedDecision *plan;
    const PlannedOutput *output;
    uint32_t *entries; // as the output's `branches` are numbered; 0 for a gap
    Value lacking;     // undecided
} Branches;

Choice *choice_new(const PlannedDecision *plan, Arena *arena);
Branches *branches_new(const PlannedDecision *plan, const PlannedOutput *output, Arena *arena);

// The place in the decision's `order` of a constant output; the length of that if it has none.
uint32_t rank_in_order(const Run *run, const PlannedDecision *plan, const Value *value);

// Each says what its operands are. `rules` is an array of their numbers, and `values` has what each of those gives.
typedef struct PolicyOperators {
    Operator admit;   // subject, Choice, the number of its column
    Operator match;   // Choice, subjects...: the rules of a table that hold
    Operator append;  // rules, rule
    Operator first;   // Choice, rules: the first
    Operator only;    // Choice, rules: the same, if there is no second
    Operator rivals;  // rules: all of them if there are several, and otherwise none
    Operator agree;   // Branches, rules, values: fails if they differ
    Operator reorder; // Branches, rules, values: the rules by `order`
    Operator open;    // the test of a loop over rules
    Operator collect; // and its turn
    Operator combine; // Branches, Choice, values: their list, sum, least, greatest or count
    Operator conform; // value, Source: the value, if it has the source's type
} PolicyOperators;

extern const PolicyOperators policy_operators;

// What `conform` takes.
const Prepared *declaration_new(const Type *type, Arena *arena);

#endif
