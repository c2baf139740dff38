// The syntax tree that every dialect parses into, and the one way to walk it.
#ifndef EXPR_SYNTAX_TREE_H
#define EXPR_SYNTAX_TREE_H

#include "data/input.h"
#include "value/operator.h"

// Operands are evaluated from first to last, except where a form says otherwise.
typedef enum Form {
    FORM_APPLY,    // `op` on all the operands
    FORM_CONSTANT, // `value`
    FORM_INPUT,    // `input`
    FORM_ALIAS,    // the value of `target`, an operand of some node around this one that was evaluated earlier
    FORM_NAME,     // a book's `name`, with the operands for its parameters
    FORM_CALL,     // the host's `function` on all the operands
    FORM_AND,      // stops at the first operand that `op` finds false
    FORM_OR,       // stops at the first operand that `op` finds true
    FORM_CHOICE,   // a condition, which `op` tests, and two branches
    FORM_BIND,     // a value for aliases to name, and the operand that gives the result
    FORM_LOOP, // a list, the first result, a FORM_ELEMENT and a body. `op` takes each turn; a Boolean that changes ends
               // it.
    FORM_ELEMENT, // each element in turn, for aliases to name. `op` tests the list.
    FORM_TRY,     // a body, then its traps; or a body and a fallback, for any fault that can be mended
    FORM_TRAP,    // a FORM_CAUGHT, and the operand that gives the result
    FORM_CAUGHT,  // the exception in hand, if it goes by the name in `value`
    FORM_RETURN,  // ends the whole evaluation with its operand
    FORM_FAULT,   // fails with `fault` when it is reached; its operands are checked but never evaluated
    FORM_PASTE,   // the tags of a source that can be parsed only once their text is in it
} Form;

enum { LOOP_OPERAND_COUNT = 4 };

// A name of a book, or a parameter of one. It is like an input that holds the value of its own source, which is always
// compiled before any source that uses it.
typedef struct Name {
    Text spelling;
    uint32_t parameter_count;
    bool is_parameter;

    // What checking its source has found.
    Type type;
    const Value *known; // or NULL
    uint64_t known_size;
    const struct Node *root; // of its tree, for the index to look into; NULL if that is not kept
    const Type *types;       // of that tree, by node id
    Text source;             // that its spans are in
    bool is_secret;
    bool may_be_undecided;
    bool calls_host;  // when it is given arguments; without them, it runs only once anyway
    bool gets_secret; // some use gives it one as an argument

    // Where it is in the program.
    uint32_t entry;
    uint32_t label; // of its code; 0 if it has none
    uint32_t place; // the register that has its value; or with parameters, the first of theirs
    // A NEED can be left out where every path has passed one already.
    uint32_t sure_in;        // the emitter's stretch when that was last so
    struct Name *sure_needs; // one name that its code needs on every path, or NULL
} Name;

// The trait of a FORM_NAME that is null where the name is undecided.
enum { NAME_IS_TOLERANT = 1 };

typedef struct Node {
    uint8_t form;
    Traits traits;
    uint8_t precedence; // of a binary operator; otherwise 0
    bool is_bracketed : 1;
    bool is_hidden : 1; // the parser's own device, and no subexpression that the author wrote
    bool is_named : 1;  // an alias stands for it
    // The checker sets these three, and `known`.
    bool is_folded : 1;   // it is known, and the program holds its value in place of code for it
    bool sees_secret : 1; // an operand derives from a secret
    bool is_secret : 1;   // its own value does. A Boolean that is computed from one is no secret.
    uint32_t count;       // of operands
    uint32_t id;          // from 0: each later stage keeps what it learns in an array of its own
    uint32_t position;    // among its parent's operands, from 0
    Span span;            // the whole subexpression, without brackets around it
    Span at;              // where a fault points
    const Value *known;   // its value, if that has been worked out at compile time
    struct Node *parent;
    struct Node *first;
    struct Node *last;
    struct Node *next;
    union {
        Value value;
        Input *input;
        Name *name;
        const struct Node *target;
        const Operator *op;
        const HostFunction *function;
        struct {
            ErrorKind kind;
            const char *message;
        } fault;
    };
} Node;

typedef struct Tree {
    Text source;
    Node *root;
    uint32_t node_count;
    bool calls_builtins;
    NameMap labels; // the nodes that the source itself has given names to
} Tree;

// Makes `operand` the last of `node`'s.
static inline void node_append(Node *node, Node *operand) {
    operand->parent = node;
    operand->position = node->count++;
    operand->next = NULL;
    *(node->last ? &node->last->next : &node->first) = operand;
    node->last = operand;
}

// Makes a call that has been parsed a FORM_BIND, of a value and the operand that gives the result.
static inline Node *node_bind(Node *call, Node *value, Node *body) {
    *call = (Node){FORM_BIND, .id = call->id, .span = call->span, .at = call->at};
    node_append(call, value);
    node_append(call, body);
    return call;
}

// The node that an alias names, or any other node itself.
static inline const Node *node_resolve(const Node *node) {
    while (node->form == FORM_ALIAS) node = node->target;
    return node;
}

static inline bool node_is_constant(const Node *node, Kinds kinds) {
    return node->form == FORM_CONSTANT && (node->value.kind & kinds);
}

static inline bool node_is_known(const Node *node, Kinds kinds) { return node->known && (node->known->kind & kinds); }

// Whether the node applies an operator, and has no brackets around it.
static inline bool node_is_open(const Node *node) { return node->form == FORM_APPLY && !node->is_bracketed; }

// Whether the node is an operator that orders its operands or tests them for equality.
static inline bool node_is_comparison(const Node *node) {
    if (node->form != FORM_APPLY) return false;
    FastPath fast = node->op->fast;
    return fast == FAST_ORDER || fast == FAST_EQUAL || fast == FAST_EQUAL_FOLDED;
}

// The operand, however deep, that is evaluated first.
static inline Node *node_leftmost(Node *node) {
    while (node->first) node = node->first;
    return node;
}

// Visits each node twice: before its operands and after them. It follows the links and uses no stack, so a chain of
// any length is as safe as a short one.
typedef struct Walk {
    Node *node;
    bool is_leaving;
} Walk;

static inline Walk walk_from(Node *root) { return (Walk){root, false}; }

// Takes one step. After the root has been left, `node` is NULL.
static inline void walk_on(Walk *walk) {
    Node *node = walk->node;
    if (!walk->is_leaving) {
        *walk = node->first ? (Walk){node->first, false} : (Walk){node, true};
    } else {
        *walk = node->next ? (Walk){node->next, false} : (Walk){node->parent, true};
    }
}

static inline bool tree_calls_host(const Tree *tree) {
    for (Walk walk = walk_from(tree->root); walk.node; walk_on(&walk)) {
        const Node *node = walk.node;
        if (node->form == FORM_CALL || (node->form == FORM_NAME && node->count > 0 && node->name->calls_host))
            return true;
    }
    return false;
}

#endif
