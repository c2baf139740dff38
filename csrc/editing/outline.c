#include "editing/editing.h"

typedef struct Outliner {
    Outline outline;
    Text source;
    const Dialect *dialect;
    Lexicon lexicon;
    Arena *arena;
} Outliner;

typedef struct Spelt {
    char *bytes;
    uint32_t length;
} Spelt;

#define ROLE_NAME_FOR(name, text) [ROLE_##name] = (text),

const char *role_name(Role role) {
    static const char *const names[] = {ROLES(ROLE_NAME_FOR)};
    return names[role];
}

// For a node that has no note of its own.
static Note note_from_form(const Node *node) {
    switch (node->form) {
    case FORM_CONSTANT:
        return (Note){.role = ROLE_CONSTANT};
    case FORM_INPUT:
        return (Note){.role = ROLE_INPUT};
    case FORM_FAULT: // a name that means nothing here
        return (Note){ROLE_INPUT, .name = node->at};
    case FORM_ALIAS:
    case FORM_ELEMENT:
        return (Note){ROLE_LOCAL, .name = node->span};
    case FORM_CALL:
        return (Note){ROLE_CALL, .name = node->at};
    case FORM_CHOICE:
        return (Note){.role = ROLE_CHOICE};
    case FORM_TRY:
        return (Note){.role = ROLE_TRY};
    case FORM_PASTE:
        return (Note){.role = ROLE_TEMPLATE};
    default:
        return (Note){ROLE_OPERATOR, .name = node->at};
    }
}

static void append(Outliner *outliner, Spelt *name, Text text) {
    for (size_t i = 0; i < text.length; i++) {
        name->bytes = arena_make_room(outliner->arena, name->bytes, name->length, 1);
        name->bytes[name->length++] = text.bytes[i];
    }
}

// The tokens in `span` as the dialect spells them, added to `name`: "not /* c */ like" gives "Not Like".
static Text spell(Outliner *outliner, Spelt *name, Span span, bool is_spaced) {
    Diagnostics ignored = {0};
    Lexer lexer = {outliner->dialect, &outliner->lexicon, &ignored,
                   .source = text_between(outliner->source, 0, span.end)};
    for (lexer_resume(&lexer, span.start); lexer.token.kind != TOKEN_END; lexer_advance(&lexer)) {
        const Token *token = &lexer.token;
        // Only in an operator or a statement is a word a keyword.
        Text text = token->kind == TOKEN_SYMBOL && (is_spaced || !token->is_word)
                        ? symbol_spelling(token->symbol)
                        : span_text(lexer.source, token->span);
        if (!name->bytes && token->span.end == span.end) return text;
        if (is_spaced && name->length > 0) append(outliner, name, text_of(" "));
        append(outliner, name, text);
    }
    return name->bytes ? (Text){name->bytes, name->length} : text_of("");
}

static Text name_of(Outliner *outliner, const Node *node, Note note) {
    if (node->form == FORM_INPUT) return input_name(node->input);
    Spelt name = {0};
    if (note.role != ROLE_CHAIN)
        return spell(outliner, &name, note.name, note.role == ROLE_OPERATOR || note.role == ROLE_STATEMENT);
    for (const Node *link = node->first; link; link = link->next) {
        if (name.length > 0) append(outliner, &name, text_of(" "));
        append(outliner, &name, spell(outliner, &(Spelt){0}, link->at, false));
    }
    return (Text){name.bytes, name.length};
}

static void add(Outliner *outliner, const Node *node, Note note, uint32_t parent) {
    Outline *outline = &outliner->outline;
    Item item = {note.role, parent, .span = node->span, .name = name_of(outliner, node, note)};
    if (note.role == ROLE_CONSTANT) item.value = &node->value;
    if (note.role == ROLE_LOCAL) item.span = note.name;
    if (outline->count > 0) item.position = outline->items[parent].count++;
    outline->items[outline->count++] = item;
}

// Whatever stands under such a node in the parser's tree belongs to the item around it.
static bool is_leaf(Role role) { return role == ROLE_NONE || role == ROLE_TYPE; }

Outline outline_of(const Tree *tree, const Notes *notes, const Options *options, Arena *arena) {
    Outliner outliner = {.source = tree->source, .dialect = options->dialect, .arena = arena};
    lexicon_fill(&outliner.lexicon, options->dialect);
    outliner.outline.items = arena_allocate(arena, tree->node_count * sizeof(Item));
    size_t size = tree->node_count * sizeof(Note);
    Note *by_node = arena_zeros(arena, size);
    for (uint32_t i = 0; i < notes->count; i++) {
        const Note *note = &notes->items[i];
        if (note->role >= ROLE_SPACED_NAME) continue;
        if (note->role != ROLE_WRITTEN || by_node[note->node].role == ROLE_NONE) by_node[note->node] = *note;
    }

    uint32_t parent = 0;
    for (Walk walk = walk_from(tree->root); walk.node; walk_on(&walk)) {
        Note *note = &by_node[walk.node->id];
        if (walk.is_leaving) {
            if (!is_leaf(note->role)) parent = outliner.outline.items[parent].parent;
        } else if (note->role != ROLE_NONE || !walk.node->is_hidden) {
            if (note->role <= ROLE_WRITTEN) *note = note_from_form(walk.node);
            add(&outliner, walk.node, *note, parent);
            if (!is_leaf(note->role)) parent = outliner.outline.count - 1;
        }
    }
    return outliner.outline;
}
