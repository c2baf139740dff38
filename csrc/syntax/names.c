#include "syntax/names.h"

#include <inttypes.h>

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

const HostFunction *find_host_function(Parser *parser, Text name) {
    const Declarations *declarations = parser->options->declarations;
    const HostFunction *function = name_map_get(&declarations->functions, name);
    if (function || !parser->lexer.dialect->functions_ignore_case || declarations->functions.count == 0)
        return function;
    return name_map_get(&declarations->folded_functions, name_in_lower_case(parser->arena, name));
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
    node_refuse(parser, call, ERROR_TYPE, "%s takes %s argument%s, not %" PRIu32,
                phrase_quoted(parser_text(parser, call->at), '\'').text, wanted.text, is_singular ? "" : "s", given);
}

static void require_argument_count(Parser *parser, Node *call, uint32_t given, uint32_t least, uint32_t most) {
    if (given < least || given > most) refuse_argument_count(parser, call, given, least, most);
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

static void offer_builtins(const Parser *parser, const Builtin *builtins, Speller *speller) {
    for (const Builtin *builtin = builtins; builtin && builtin->name; builtin++) {
        Text known = text_of(builtin->name);
        known.length -= known.bytes[known.length - 1] == parser->lexer.dialect->name_suffix;
        speller_offer(speller, known);
    }
}

COLD static Node *node_unknown(Parser *parser, Span name, const Builtin *builtins, bool is_method) {
    const Options *options = parser->options;
    Speller speller = speller_for(parser_text(parser, name));
    Phrase quoted = phrase_quoted(speller.wanted, '\'');
    bool is_function = !is_method && builtins == options->dialect->functions;
    if (is_function && find_in_library(parser, speller.wanted))
        return node_fault(parser, ERROR_NAME, name, "there is no function %s without the option 'library'",
                          quoted.text);
    if (diagnostics_allow_hint(parser->lexer.diagnostics)) {
        if (!is_method) name_map_offer_names(&options->declarations->functions, &speller);
        offer_builtins(parser, builtins, &speller);
        for (const Builtin *const *group = options->library; is_function && options->has_library && *group; group++)
            offer_builtins(parser, *group, &speller);
    }
    return node_fault(parser, ERROR_NAME, name, "there is no %s %s%s", is_method ? "method" : "function", quoted.text,
                      speller_hint(&speller).text);
}

Node *parse_builtin_call(Parser *parser, const Builtin *builtins, Span name, Node *receiver, uint32_t start) {
    const Builtin *builtin = find_builtin(parser, builtins, parser_text(parser, name));
    if (builtin && builtin->op.parse) return builtin->op.parse(parser, builtin, name);
    Node *call =
        builtin ? node_apply(parser, &builtin->op, name) : node_unknown(parser, name, builtins, receiver != NULL);
    if (receiver) node_append(call, receiver);
    parse_arguments(parser, call);
    if (builtin) require_arguments(parser, call, builtin, call->count - (receiver != NULL));
    return node_close(parser, call, start);
}

static bool is_own_function(const Parser *parser, Span name) {
    return find_builtin(parser, parser->lexer.dialect->functions, parser_text(parser, name)) != NULL;
}

Node *parse_plain_call(Parser *parser, const Builtin *builtin, Span name) {
    Node *call = node_apply(parser, &builtin->op, name);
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

Node *parse_call(Parser *parser, Span name) {
    const HostFunction *function = find_host_function(parser, parser_text(parser, name));
    if (!function) return parse_call_to_builtin(parser, name);
    Node *call = node_new(parser, FORM_CALL, name);
    call->function = function;
    parse_arguments(parser, call);
    if (function->parameters)
        require_argument_count(parser, call, call->count, function->required_count, function->parameter_count);
    return node_finish(parser, call, name.start);
}
