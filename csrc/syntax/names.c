#include "syntax/names.h"

#include <inttypes.h>

#include "syntax/mistakes.h"

Node *node_variable(Parser *parser, Span name, const Reading *reading) {
    Text text = parser_text(parser, name);
    Node *node = node_input(parser, name);
    *node->input = (Input){.name = text.bytes, .length = (uint32_t)text.length, .reading = reading};
    return node;
}

Node *parse_variable_or_call(Parser *parser) {
    Span name = parser_take(parser);
    return parser_at(parser, "(") ? parse_call(parser, name) : node_variable(parser, name, &variable_reading);
}

Name *find_name(const Options *options, Text spelling) {
    Name *name = options->parameters ? name_map_get(options->parameters, spelling) : NULL;
    return name || !options->names ? name : name_map_get(options->names, spelling);
}

void resolve_names(Parser *parser, Node *root) {
    for (Walk walk = walk_from(root); walk.node; walk_on(&walk)) {
        Node *node = walk.node;
        if (walk.is_leaving || node->form != FORM_INPUT || input_is_tag(node->input)) continue;
        const Input *input = node->input;
        Name *name = find_name(parser->options, input_name(input));
        if (name && name->parameter_count > 0) {
            node_refuse(parser, node, ERROR_TYPE, "%s has parameters; write %s(...), with a value for each",
                        phrase_quoted(name->spelling, '\'').text, phrase_plain(name->spelling).text);
        } else if (name) {
            node->form = FORM_NAME;
            node->traits = input->is_tolerant || input->reading->tolerates_missing ? NAME_IS_TOLERANT : 0;
            node->name = name;
        }
    }
}

static const HostFunction *find_host_function(Parser *parser, Text name) {
    const Declarations *declarations = parser->options->declarations;
    const HostFunction *function = name_map_get(&declarations->functions, name);
    if (function || !parser->lexer.dialect->functions_ignore_case || declarations->functions.count == 0)
        return function;
    return name_map_get(&declarations->folded_functions, name_in_lower_case(parser->arena, name));
}

bool is_dotted_host_function(Parser *parser, Span module, Span member) {
    Span whole = {module.start, member.end};
    const HostFunction *function = find_host_function(parser, parser_text(parser, whole));
    if (parser_takes_notes(parser) && member.start > module.end + 1) {
        Text first = parser_text(parser, module);
        Text last = parser_text(parser, member);
        char *closed = arena_allocate(parser->arena, first.length + 1 + last.length);
        memcpy(closed, first.bytes, first.length);
        closed[first.length] = '.';
        memcpy(closed + first.length + 1, last.bytes, last.length);
        if (find_host_function(parser, (Text){closed, first.length + 1 + last.length}) != function)
            parser_add_note(parser, (Note){ROLE_SPACED_NAME, .name = whole});
    }
    return function != NULL;
}

const Builtin *find_builtin(const Parser *parser, const Builtin *builtins, Text name) {
    bool ignores_case = parser->lexer.dialect->functions_ignore_case;
    for (const Builtin *builtin = builtins; builtin && builtin->name; builtin++) {
        if (ascii_lower(builtin->name[0]) != ascii_lower(name.bytes[0])) continue;
        Text known = text_of(builtin->name);
        // The suffix in a built-in's name is optional.
        if (known.length == name.length + 1 && known.bytes[name.length] == parser->lexer.dialect->name_suffix)
            known.length--;
        if (ignores_case ? text_equal_ignoring_ascii_case(name, known) : text_equal(name, known)) return builtin;
    }
    return NULL;
}

static void parse_arguments(Parser *parser, Node *node) {
    parser_expect(parser, "(");
    if (parser_accept(parser, ")")) return;
    do {
        node_append(node, parse_nested(parser, 0));
    } while (parser_accept(parser, ","));
    if (!parser_accept(parser, ")")) parser_unexpected(parser, "',' or ')'");
}

COLD static void refuse_argument_count(Parser *parser, Node *call, uint32_t given, uint32_t least, uint32_t most) {
    Phrase wanted = least == most        ? phrase_format("%" PRIu32, least)
                    : most == UINT32_MAX ? phrase_format("at least %" PRIu32, least)
                                         : phrase_format("%" PRIu32 " to %" PRIu32, least, most);
    bool is_singular = least == 1 && (most == 1 || most == UINT32_MAX);
    Error split;
    bool is_split = given > most && !parser->lexer.has_failed &&
                    find_split_number(parser->lexer.source, call, GROUPS_IF_POSSIBLE, &split);
    node_refuse(parser, call, ERROR_TYPE, "%s takes %s argument%s, not %" PRIu32 "%s%s",
                phrase_quoted(parser_text(parser, call->at), '\'').text, wanted.text, is_singular ? "" : "s", given,
                is_split ? ": " : "", is_split ? split.message : "");
}

static void require_argument_count(Parser *parser, Node *call, uint32_t given, uint32_t least, uint32_t most) {
    if (given < least || given > most) {
        refuse_argument_count(parser, call, given, least, most);
    } else {
        warn_of_split_number(&parser->lexer, call, GROUPS_IF_PADDED);
    }
}

static void require_arguments(Parser *parser, Node *call, const Builtin *builtin, uint32_t given) {
    require_argument_count(parser, call, given, builtin->least,
                           builtin->most == ANY_COUNT ? UINT32_MAX : builtin->most);
}

static const Builtin *find_in_library(const Parser *parser, Text name) {
    const Builtin *builtin = NULL;
    for (const Builtin *const *group = parser->options->library; *group && !builtin; group++)
        builtin = find_builtin(parser, *group, name);
    return builtin;
}

static bool takes_two(const Builtin *builtin) { return builtin && builtin->least <= 2 && builtin->most >= 2; }

bool find_infix_call(Parser *parser, Error *error) {
    const Token *token = parser_token(parser);
    if (token->kind != TOKEN_NAME || text_at(parser->lexer.source, token->span.end) == '(' ||
        lexer_peek(&parser->lexer).kind == TOKEN_END)
        return false;
    Text name = parser_text(parser, token->span);
    const HostFunction *function = find_host_function(parser, name);
    bool is_at_hand = function
                          ? !function->parameters || (function->required_count <= 2 && function->parameter_count >= 2)
                          : takes_two(find_builtin(parser, parser->lexer.dialect->functions, name));
    if (!is_at_hand) {
        name = name_in_lower_case(parser->arena, name);
        if (function || !takes_two(find_in_library(parser, name))) return false;
    }
    error_set(error, ERROR_SYNTAX, token->span, "%s is a function, not an operator; write %s(a, b)%s",
              phrase_quoted(name, '\'').text, phrase_plain(name).text,
              is_at_hand || parser->options->has_library ? "" : ", with the option 'library'");
    return true;
}

static void offer_builtins(const Parser *parser, const Builtin *builtins, Speller *speller) {
    for (const Builtin *builtin = builtins; builtin && builtin->name; builtin++) {
        Text known = text_of(builtin->name);
        known.length -= known.bytes[known.length - 1] == parser->lexer.dialect->name_suffix;
        speller_offer(speller, known);
    }
}

// How the dialect writes what other languages have a function of this name for; or NULL.
static const char *spell_foreign_call(const Dialect *dialect, Text name) {
    static const struct {
        const char *name;
        Meaning meaning;
    } habits[] = {
        {"if", MEANS_CHOICE}, {"iif", MEANS_CHOICE},    {"not", MEANS_NOT},     {"and", MEANS_AND},
        {"or", MEANS_OR},     {"mod", MEANS_REMAINDER}, {"pow", MEANS_POWER},   {"power", MEANS_POWER},
        {"in", MEANS_MEMBER}, {"len", MEANS_LENGTH},    {"concat", MEANS_JOIN},
    };
    for (size_t i = 0; i < COUNT_OF(habits); i++) {
        if (text_equal_ignoring_ascii_case(name, text_of(habits[i].name)))
            return spelling_of(dialect, habits[i].meaning);
    }
    return NULL;
}

// Says where a name that `builtins` lacks does belong, or else which name is nearest to it.
static Phrase hint_for_call(Parser *parser, Text name, const Builtin *builtins) {
    const Options *options = parser->options;
    const Dialect *dialect = options->dialect;
    bool is_bare = builtins == dialect->functions;
    if (is_bare && find_name(options, name))
        return (Phrase){"; that name has no parameters, so leave out the brackets"};
    Speller speller = speller_for(name);
    if (diagnostics_allow_hint(parser->lexer.diagnostics)) {
        if (is_bare && options->names) name_map_offer_names(options->names, &speller);
        if (is_bare) name_map_offer_names(&options->declarations->functions, &speller);
        offer_builtins(parser, builtins, &speller);
        for (const Builtin *const *group = options->library; is_bare && options->has_library && *group; group++)
            offer_builtins(parser, *group, &speller);
    }
    bool is_in_library = find_in_library(parser, name) != NULL;
    if (speller.best.text[0] && speller.best_distance == 0 && !(is_bare && is_in_library))
        return speller_hint(&speller);

    Phrase own = dialect->spell_call ? dialect->spell_call(name) : (Phrase){""};
    if (is_bare && is_in_library)
        return phrase_format(" without the option 'library'%s%s", own.text[0] ? "; write " : "", own.text);
    const char *spelling = own.text[0] ? own.text : spell_foreign_call(dialect, name);
    if (spelling) return phrase_format("; write %s", spelling);
    if (!is_in_library) return speller_hint(&speller);
    return phrase_format("; write %.*s(...)%s", TEXT_ARGUMENTS(name),
                         options->has_library ? "" : ", with the option 'library'");
}

Node *node_unknown_call(Parser *parser, Span name, const Builtin *builtins, bool is_method, uint32_t start) {
    Text whole = parser_text(parser, is_method ? name : span_of(start, name.end));
    return node_fault(parser, ERROR_NAME, name, "there is no %s %s%s", is_method ? "method" : "function",
                      phrase_quoted(whole, '\'').text, hint_for_call(parser, parser_text(parser, name), builtins).text);
}

Node *parse_builtin_call(Parser *parser, const Builtin *builtins, Span name, Node *receiver, uint32_t start) {
    const Builtin *builtin = find_builtin(parser, builtins, parser_text(parser, name));
    parser->calls_builtins = true;
    if (builtin && builtin->op.parse) return builtin->op.parse(parser, builtin, name);
    Node *call = builtin ? node_apply(parser, &builtin->op, name)
                         : node_unknown_call(parser, name, builtins, receiver != NULL, start);
    node_note_named(parser, call, receiver ? ROLE_METHOD : ROLE_CALL, receiver ? name : span_of(start, name.end));
    if (receiver) node_append(call, receiver);
    parse_arguments(parser, call);
    if (builtin) require_arguments(parser, call, builtin, call->count - (receiver != NULL));
    return node_close(parser, call, start);
}

static bool is_own_function(const Parser *parser, Span name) {
    return find_builtin(parser, parser->lexer.dialect->functions, parser_text(parser, name)) != NULL;
}

Node *parse_plain_call(Parser *parser, const Builtin *builtin, Span name) {
    Node *call = node_note_named(parser, node_apply(parser, &builtin->op, name), ROLE_CALL, name);
    parser->calls_builtins = true;
    if (!is_own_function(parser, name)) call->traits = parser->lexer.dialect->library_traits;
    parse_arguments(parser, call);
    require_arguments(parser, call, builtin, call->count);
    return node_close(parser, call, name.start);
}

static Node *parse_call_to_builtin(Parser *parser, Span name) {
    bool tries_library = parser->options->has_library && !is_own_function(parser, name);
    const Builtin *builtin = tries_library ? find_in_library(parser, parser_text(parser, name)) : NULL;
    if (!builtin) return parse_builtin_call(parser, parser->lexer.dialect->functions, name, NULL, name.start);
    return builtin->op.parse ? builtin->op.parse(parser, builtin, name) : parse_plain_call(parser, builtin, name);
}

static Node *parse_call_to_name(Parser *parser, Name *name, Span span) {
    Node *call = node_note_named(parser, node_new(parser, FORM_NAME, span), ROLE_CALL, span);
    call->name = name;
    parse_arguments(parser, call);
    require_argument_count(parser, call, call->count, name->parameter_count, name->parameter_count);
    return node_close(parser, call, span.start);
}

Node *parse_call(Parser *parser, Span name) {
    Name *named = find_name(parser->options, parser_text(parser, name));
    if (named && named->parameter_count > 0) return parse_call_to_name(parser, named, name);
    const HostFunction *function = find_host_function(parser, parser_text(parser, name));
    if (!function) return parse_call_to_builtin(parser, name);
    Node *call = node_new(parser, FORM_CALL, name);
    call->function = function;
    parse_arguments(parser, call);
    require_argument_count(parser, call, call->count, function->required_count,
                           function->parameters ? function->parameter_count : UINT32_MAX);
    return node_finish(parser, call, name.start);
}
