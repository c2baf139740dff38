#include "codegen/terms.h"

#include "data/input.h"

enum { MOST_NODES = 32 };

// A term's nodes as bytes, parents first. The same code measures, where `bytes` is NULL.
typedef struct Spelling {
    const Terms *terms;
    const Node *const *loops; // by node id: the innermost loop whose turns evaluate it. NULL refuses local terms.
    char *bytes;
    size_t length;
    // What the term turns out to depend on.
    const Node *loop; // the innermost whose turns change it
    bool is_local;
    bool may_read_tables;
} Spelling;

static void spell(Spelling *spelling, const void *part, size_t size) {
    if (spelling->bytes) memcpy(spelling->bytes + spelling->length, part, size);
    spelling->length += size;
}

static void spell_number(Spelling *spelling, uint64_t number) { spell(spelling, &number, sizeof number); }

static void spell_text(Spelling *spelling, Text text) {
    spell_number(spelling, text.length);
    spell(spelling, text.bytes, text.length);
}

static void spell_constant(Spelling *spelling, const Value *value) {
    spell_number(spelling, value->kind);
    if (value->kind == KIND_STRING) {
        spell_text(spelling, value->text);
    } else if (value->kind == KIND_PREPARED) {
        if (value->prepared->type->is_shared) spell_number(spelling, (uintptr_t)value->prepared);
        if (!value->prepared->type->is_shared) spell(spelling, value->prepared, value->prepared->size);
    } else if (value->kind == KIND_DECIMAL) {
        spell(spelling, &value->decimal, sizeof value->decimal);
    } else if (value->kind & KINDS_NUMBER) {
        spell(spelling, &value->integer, sizeof value->integer);
    } else {
        spell_number(spelling, value->kind == KIND_BOOLEAN ? value->boolean : value_item_count(value));
        for (size_t i = 0; i < value_item_count(value); i++) spell_constant(spelling, &value->list.items[i]);
    }
}

// An alias is spelt as the place of its target among the `count` nodes before it; or, if the target is outside the
// term, as that very node.
static bool spell_alias(Spelling *spelling, const Node *target, const Node *const *before, uint32_t count) {
    while (count > 0 && before[count - 1] != target) count--;
    spell_number(spelling, count);
    if (count > 0) return true;
    if (!spelling->loops) return false;
    spell_number(spelling, (uint64_t)spelling->terms->tree_count << 32 | target->id);
    const Node *loop = spelling->loops[target->id];
    if (loop && (!spelling->loop || loop->span.start > spelling->loop->span.start)) spelling->loop = loop;
    return spelling->is_local = true;
}

static bool takes_tables(const Operator *op) {
    for (const Row *row = op->rows; !row_is_end(row); row++) {
        if ((row->operands[0] | row->operands[1] | row->operands[2] | row->operands[3]) & KIND_TABLE) return true;
    }
    return false;
}

static bool spell_node(Spelling *spelling, const Node *node, const Node *const *before, uint32_t count) {
    if (node->is_folded) {
        spell_number(spelling, FORM_CONSTANT);
        spell_constant(spelling, node->known);
        return true;
    }
    spell_number(spelling, node->form | (uint64_t)node->traits << 8 | (uint64_t)node->count << 16);
    switch ((Form)node->form) {
    case FORM_INPUT:
        spell_number(spelling, (uintptr_t)node->input->reading + node->input->is_tolerant);
        spell_text(spelling, input_name(node->input));
        return true;
    case FORM_NAME:
        spell_number(spelling, (uintptr_t)node->name);
        if (node->name->is_parameter) spell_number(spelling, spelling->terms->call_count);
        spelling->is_local |= node->name->is_parameter;
        return node->count == 0; // with arguments, it is worked out and charged at each call
    case FORM_ALIAS:
        return spell_alias(spelling, node->target, before, count);
    case FORM_APPLY:
    case FORM_ELEMENT:
        spelling->may_read_tables |= takes_tables(node->op);
        // fall through
    case FORM_AND:
    case FORM_OR:
    case FORM_CHOICE:
    case FORM_LOOP:
        // a.b and a["b"] differ only in their faults.
        spell_number(spelling,
                     node->op->fast == FAST_FIELD && node_is_known(node->last, KIND_STRING) ? 0 : (uintptr_t)node->op);
        return true;
    default:
        return node->form == FORM_BIND;
    }
}

static bool spell_term(Spelling *spelling, const Node *top) {
    const Node *seen[MOST_NODES];
    uint32_t count = 0;
    if (top->is_folded || top->form == FORM_ELEMENT) return false;
    for (Walk walk = walk_from((Node *)top);; walk_on(&walk)) {
        if (!walk.is_leaving) {
            if (count == MOST_NODES || !spell_node(spelling, walk.node, seen, count)) return false;
            seen[count++] = walk.node;
            walk.is_leaving = walk.node->is_folded || !walk.node->first;
        }
        if (walk.is_leaving && walk.node == top) return true;
    }
}

static bool is_path(const Node *node) {
    while (node->form == FORM_APPLY && node->op->fast == FAST_FIELD && node->last->is_folded) node = node->first;
    return node->form == FORM_INPUT;
}

static Term *add_term(Terms *terms, Text spelling, Arena *arena) {
    Term *term = arena_copy(arena, &(Term){.number = terms->by_spelling.count + 1}, sizeof *term);
    return *name_map_place(&terms->by_spelling, arena, spelling) = term;
}

// For a spelling that has been measured. A new term that is local joins the list at `locals`.
static Term *find_term(Terms *terms, Spelling spelling, const Node *node, Term **locals, Arena *arena) {
    char room[256];
    Arena before = *arena;
    bool is_short = spelling.length <= sizeof room;
    spelling.bytes = is_short ? room : arena_allocate(arena, spelling.length);
    spelling.length = 0;
    spell_term(&spelling, node);
    Text name = {spelling.bytes, spelling.length};
    Term *term = name_map_get(&terms->by_spelling, name);
    if (term) {
        *arena = before;
        return term;
    }

    if (is_short) name.bytes = arena_copy(arena, name.bytes, name.length);
    term = add_term(terms, name, arena);
    term->is_fixed = is_path(node);
    if (node->form == FORM_INPUT) term->input = arena_copy(arena, node->input, sizeof(Input));
    if (node->form == FORM_NAME) term->name = node->name;
    if (spelling.is_local && !term->name) {
        term->is_local = true;
        term->next_local = *locals;
        *locals = term;
    }
    return term;
}

Term *term_of(Terms *terms, const Node *node, Arena *arena) {
    Spelling spelling = {.terms = terms};
    Term *term = spell_term(&spelling, node) ? find_term(terms, spelling, node, &terms->call_locals, arena) : NULL;
    if (term) term->questions++;
    return term;
}

Term *terms_add(Terms *terms, Arena *arena) {
    // No other spelling is as short.
    uint32_t number = terms->by_spelling.count;
    Term *term = add_term(terms, (Text){arena_copy(arena, &number, sizeof number), sizeof number}, arena);
    term->uses = 2;
    term->is_fixed = true;
    return term;
}

const Term *terms_end_call(Terms *terms) {
    const Term *locals = terms->call_locals;
    terms->call_locals = NULL;
    terms->call_count++;
    return locals;
}

// ---- Choosing what to share

static bool is_arithmetic(const Node *node) {
    return node && node->form == FORM_APPLY && node->op->fast >= FAST_ADD && node->op->fast <= FAST_DIVIDE;
}

bool node_tests_constants(const Node *node) {
    if (node->form != FORM_APPLY || !node->op->relation || !node->op->test) return false;
    if (node_is_known(node->first, KIND_NULL) || node_is_known(node->last, KIND_NULL)) return false;
    if (node->first->is_folded) return node_is_comparison(node) || node->op->test == TEST_EQUAL_TEXT;
    for (const Node *operand = node->first->next; operand; operand = operand->next) {
        if (!operand->is_folded) return false;
    }
    return true;
}

// A test against constants is quicker to make than to recall, and so is one step of a sum.
static bool is_worth_sharing(const Node *node) {
    if (node->form == FORM_BIND) return node->last->form == FORM_CHOICE;
    if (node->form != FORM_APPLY) return node->form == FORM_CHOICE || node->form == FORM_LOOP;
    if (is_arithmetic(node)) return !is_arithmetic(node->parent);
    if (!node->op->test) return true;
    return node->op->relation && !node_tests_constants(node);
}

static bool is_call(const Node *node) {
    return node->form == FORM_LOOP || (node->form == FORM_APPLY && node->op->fast == FAST_NONE);
}

// The innermost loop that evaluates a node at each turn: the element, and all of the body.
static const Node *loop_around(const Node *node, const Node *const *loops) {
    const Node *parent = node->parent;
    if (!parent) return NULL;
    return parent->form == FORM_LOOP && (node->form == FORM_ELEMENT || !node->next) ? parent : loops[parent->id];
}

Sharing terms_to_share(Terms *terms, const Tree *tree, Thrift thrift, Arena *arena, Arena *scratch) {
    size_t size = tree->node_count * sizeof(void *);
    Sharing sharing = {arena_zeros(scratch, size), arena_zeros(scratch, size)};
    const Node **loops = arena_zeros(scratch, size);
    bool tables_may_change = thrift == SHARE_CALLS && tree_calls_host(tree);
    terms->tree_count++;
    for (Walk walk = walk_from(tree->root); walk.node; walk_on(&walk)) {
        if (!walk.is_leaving) loops[walk.node->id] = loop_around(walk.node, loops);
    }
    for (Walk walk = walk_from(tree->root); walk.node; walk_on(&walk)) {
        const Node *node = walk.node;
        if (walk.is_leaving) continue;
        walk.is_leaving = node->is_folded || node->form == FORM_FAULT;
        bool is_worth = is_worth_sharing(node) && (thrift == SHARE_ALL || is_call(node));
        const Node *loop = loops[node->id];
        Spelling spelling = {terms, .loops = loops};
        // The next link of a chain of comparisons needs this one's operand.
        if (node->form == FORM_APPLY && node->count > 0 && node->last->is_named) continue;
        if (!(is_worth || (loop && is_call(node))) || !spell_term(&spelling, node)) continue;

        // Within one turn only a call is worth the trouble, as it must be forgotten again.
        bool is_repeated = loop != spelling.loop;
        if ((!is_repeated && !(is_worth && (!loop || is_call(node)))) ||
            (tables_may_change && spelling.may_read_tables))
            continue;
        Term **locals = spelling.loop ? &sharing.turn_locals[spelling.loop->id] : &terms->call_locals;
        Term *term = sharing.terms[node->id] = find_term(terms, spelling, node, locals, arena);
        term->uses += 1 + is_repeated;
    }
    return sharing;
}

// ---- Linking

// Each shared term costs every evaluation a little, whether or not it is reached. So past the first few, only those are
// shared that a good part of the rules have; and paths, which are inputs in all but name.
enum { ALWAYS_SHARED = 16, RULES_PER_USE = 256, FEWEST_QUESTIONS = 4 };

static Term *term_numbered(const Terms *terms, uint32_t number) { return terms->by_spelling.entries[number - 1].value; }

static int order_by_uses(const void *a, const void *b) {
    uint32_t left = (*(Term *const *)a)->uses;
    uint32_t right = (*(Term *const *)b)->uses;
    return (left < right) - (left > right);
}

static void give_places(const Terms *terms, Emitter *emitter, Arena scratch) {
    Program *program = &emitter->program;
    Term **shared = arena_allocate(&scratch, terms->by_spelling.count * sizeof(Term *));
    uint32_t count = 0;
    for (uint32_t number = 1; number <= terms->by_spelling.count; number++) {
        Term *term = term_numbered(terms, number);
        if (term->input) term->place = input_operand(emitter_slot(emitter, term->input)->number);
        if (term->name) term->place = register_operand(term->name->place);
        // The index may ask about a term that stands only once, in a name that many rules use.
        if (term->uses == 1 && term->questions >= FEWEST_QUESTIONS) term->uses = term->questions;
        if (term->uses > 1) shared[count++] = term;
    }
    sort_stably(&scratch, shared, count, sizeof(Term *), order_by_uses);
    program->kept_count = program->input_count;
    for (uint32_t i = 0; i < count; i++) {
        if (i < ALWAYS_SHARED || shared[i]->is_fixed || shared[i]->uses > program->entry_count / RULES_PER_USE)
            shared[i]->place = input_operand(program->kept_count++);
    }
}

// Finds, for each term that has a place, an instruction that fills it.
static void list_subjects(const Terms *terms, Emitter *emitter, Arena scratch) {
    Program *program = &emitter->program;
    uint32_t *starts = arena_allocate(&scratch, program->kept_count * sizeof *starts);
    for (uint32_t i = 0; i < program->code_count; i++) {
        const Instruction *at = &emitter->code[i];
        if (at->op == OP_LOAD || at->op == OP_RECALL) starts[kept_number(at->op == OP_LOAD ? at->a : at->b)] = i;
    }
    program->subject_count = terms->by_spelling.count + 1;
    Subject *subjects = arena_allocate(emitter->arena, program->subject_count * sizeof *subjects);
    for (uint32_t number = 0; number < program->subject_count; number++) {
        Operand place = number ? term_numbered(terms, number)->place : 0;
        const Name *name = place > 0 ? term_numbered(terms, number)->name : NULL;
        subjects[number] = (Subject){place, place < 0 ? starts[kept_number(place)] : 0};
        if (name && !name->is_parameter) subjects[number].start = emitter->entries[name->entry].start;
    }
    program->subjects = subjects;
}

void terms_link(Terms *terms, Emitter *emitter, Arena scratch) {
    give_places(terms, emitter, scratch);
    for (uint32_t i = 0; i < emitter->program.code_count; i++) {
        Instruction *at = &emitter->code[i];
        if (at->op != OP_RECALL && at->op != OP_REMEMBER && at->op != OP_FORGET) continue;
        at->b = term_numbered(terms, (uint32_t)at->b)->place;
        if (!at->b) at->op = OP_DROPPED;
    }
    emitter_compact(emitter, scratch);
    if (emitter->outlives_trees) list_subjects(terms, emitter, scratch);
}
