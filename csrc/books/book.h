// A book is one program, with an entry for each of its names, rules and outputs. lua/expr/book/ reads the text and
// makes a Plan of it; this folder puts the names in order, checks them and compiles them.
//
//     [decision route]                 choice    the rules' entries, and one that gives the number of the rule taken
//     [rule big]                       branches  of `to`: an entry for each rule that has it
//     when = pages > 10                output    `to`, which needs the choice and runs that rule's branch
//     to = "archive"                   output    `route`, which needs the choice and gives that rule's title
//
// Each of those four is a Definition. vm/memo.h says how one is run, and vm/matching.h how rules are.
#ifndef EXPR_BOOKS_BOOK_H
#define EXPR_BOOKS_BOOK_H

#include "syntax/diagnostics.h"
#include "tables/table.h"
#include "vm/matching.h"
#include "vm/trace.h"

// ---- The plan

// A place that an error can point to: some code, or with no text a section's header. They are numbered from 1.
typedef struct Source {
    Text text;
    const Type *type; // that its value must have, or NULL
    bool is_template;
    Escape escape;
} Source;

typedef struct Words {
    const Text *items;
    uint32_t count;
} Words;

// The numbers of some sources. A 0 is a gap.
typedef struct Sources {
    const uint32_t *items;
    uint32_t count;
} Sources;

typedef struct PlannedName {
    Text spelling;
    Words parameters;
    uint32_t source;
    const Prepared *list; // for a [list]
} PlannedName;

typedef struct PlannedOutput {
    Text spelling;
    Sources branches; // one for each rule, or for each formula of a table's column; and last, that of [otherwise]
    uint32_t column;  // of a table, from 1; 0 if it has none
    bool has_formulas;
} PlannedOutput;

// Those up to POLICY_PRIORITY take one rule.
typedef enum Policy {
    POLICY_FIRST,
    POLICY_UNIQUE,
    POLICY_ANY,
    POLICY_PRIORITY,
    POLICY_ALL,
    POLICY_SUM,
    POLICY_MIN,
    POLICY_MAX,
    POLICY_COUNT,
} Policy;

// Its rules are numbered from 0, and [otherwise] comes after the last.
typedef struct PlannedDecision {
    Text spelling;
    Words parameters;
    uint32_t source;
    Policy policy;
    Words order;
    uint32_t rule_count;
    bool has_otherwise;
    Sources tests;      // each rule's `when`; or a table's subjects
    Words titles;       // of the rules
    const Table *table; // or NULL
    Text file;          // of the table
    const PlannedOutput *outputs;
    uint32_t output_count;
} PlannedDecision;

typedef struct Plan {
    Options options;
    const Source *sources;
    const PlannedName *names;
    const PlannedDecision *decisions;
    uint32_t name_count;
    uint32_t decision_count;
    uint64_t length; // of all its sources
} Plan;

// ---- The book

typedef enum Defines { DEFINES_VALUE, DEFINES_LIST, DEFINES_CHOICE, DEFINES_BRANCHES, DEFINES_OUTPUT } Defines;

typedef struct Definition {
    Name name; // its spelling is empty for a choice and for branches
    Defines what;
    uint32_t source; // where a problem with it as a whole points
    Sources code;
    Words parameters;
    const Prepared *list;
    const PlannedDecision *decision;
    const PlannedOutput *output; // NULL for an output that gives titles
    struct Definition *choice;   // of that decision
    struct Definition *branches; // of that output
    const Value **constants;     // of branches, for a review: what each gives, or NULL if that is not known
    Prepared *prepared;          // what a choice or branches need at run time; see books/compiler.h

    struct Definition **needs;
    uint32_t need_count;
    uint32_t first_entry;
    uint32_t end_entry;
    uint32_t end_register; // one past the last that it, or anything that it needs, uses
    const char *type_name;
} Definition;

// What an entry is the code of.
typedef struct Origin {
    const Definition *definition; // NULL for the one that gathers names
    uint32_t source;
    uint32_t position; // among the definition's `code`; or its count, for the entry that gives the definition's value
} Origin;

typedef struct Book {
    const Plan *plan;
    Definition *definitions;
    uint32_t definition_count;
    NameMap names;     // of Definition
    Program *program;  // NULL if there was an error
    Origin *origins;   // by entry
    Tracing *tracings; // the same
} Book;

// What compiling a book works with. The arenas are wound back apart from each other.
typedef struct Compilation {
    Arena *lasting; // for the book; the program itself is in `work`, for the caller to copy
    Arena *work;
    Arena *trees;
    // Takes each problem, and returns whether it wants more.
    bool (*report)(struct Compilation *compilation, uint32_t source, const Problem *problem);
    bool wants_warnings;
    // For `explain`: only these names are compiled, with what they need, and their code reports each node.
    const Asked *traced;
    uint32_t traced_count;
} Compilation;

// Fills in a book that has its plan.
void book_compile(Book *book, Compilation *compilation);

// Makes a copy of the book's program into one that gives the names that are `asked` for: the value of one, or if they
// are `gathered` a dictionary. They must have no parameters, and be in the order of their spellings.
void book_ask(const Book *book, Program *program, Asked *asked, uint32_t count, bool are_gathered);

// Sets `is_unreached` for each of the program's inputs that none of the names it is asked for can read.
void book_mark_inputs(const Program *program, Arena scratch);

// The source that a fault in an entry is placed in. That of the entry that gathers names is the first name's.
uint32_t book_source_of(const Program *program, const Entry *entry);

// The numbers of the rules that a choice has come to, as an array.
static inline Value rules_taken(const Value *choice) {
    return choice->kind == KIND_ARRAY ? *choice : value_array(choice, choice->kind == KIND_INTEGER);
}

// "rule 'big'", "row 7 of prices.csv" or "[otherwise]".
Phrase rule_noun(const PlannedDecision *decision, uint32_t rule);

// Prints as the dialect does; and a list or a dictionary, in a dialect that has none, much as JSON does.
extern const Operator book_print;

#endif
