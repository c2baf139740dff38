// matches, extract and substitute.
#include "library/arguments.h"
#include "syntax/names.h"

#ifdef EXPR_WITH_PATTERNS

#include "check/checker.h"
#include "operations/strings.h"
#include "patterns/pcre.h"

static bool compile(Call *call) {
    const Pattern *pattern = pattern_compile(call->run, text_argument(call, 0));
    return pattern && answer(call, value_prepared(&pattern->prepared));
}

// In most dialects' strings "\b" is a backspace, and surely meant as the edge of a word.
static void warn_of_backspace(Checker *checker, Node *node, Type *result) {
    (void)result;
    const Node *source = node->first;
    if (!checker->diagnostics->wants_warnings || !node_is_known(source, KIND_STRING) ||
        !memchr(source->known->text.bytes, '\b', source->known->text.length))
        return;
    warn(checker->diagnostics, ERROR_VALUE, source->span,
         "this pattern has a backspace in it; for the edge of a word, write \\\\b with two backslashes");
}

static const Operator compiling = {.rows = ROWS(TAKING(KIND_PREPARED, compile, KIND_STRING)),
                                   .complaint = "a pattern must be a string, not %1",
                                   .refine = warn_of_backspace,
                                   .prepares = true};

static Node *parse_pattern_call(Parser *parser, const Builtin *builtin, Span name) {
    return parse_preparing_call(parser, builtin, name, &compiling);
}

static const Pattern *pattern_argument(const Call *call) { return pattern_in(&call->operands[1]); }

static bool require_group(Call *call, int64_t group) {
    uint32_t count = pattern_argument(call)->group_count;
    if (group >= 0 && group <= count) return true;
    return run_fail(call->run, ERROR_VALUE,
                    "the pattern has no group %s; it has %s in round brackets, and 0 is the whole match",
                    run_show_integer(call->run, group).text, run_show_integer(call->run, count).text);
}

static bool matches(Call *call) {
    bool is_found = false;
    return pattern_matches(call->run, pattern_argument(call), text_argument(call, 0), &is_found) &&
           answer(call, value_boolean(is_found));
}

// Checks the third argument of `extract`, and sets `number` unless that is a name.
static bool read_group(Call *call, int64_t *number) {
    if (call->operands[2].kind != KIND_STRING)
        return whole_argument(call, 2, "the group", number) && require_group(call, *number);
    return pattern_has_group_named(pattern_argument(call), text_argument(call, 2)) ||
           run_fail(call->run, ERROR_VALUE, "the pattern has no group named %s; a group gets a name as in (?<year>…)",
                    run_show_text(call->run, text_argument(call, 2)).text);
}

static bool extract(Call *call) {
    const Pattern *pattern = pattern_argument(call);
    int64_t last_group = pattern->group_count;
    if (!run_charge_decoding(call->run, pattern->group_count) || (call->count > 2 && !read_group(call, &last_group)))
        return false;
    Checkpoint checkpoint = run_checkpoint(call->run);
    PatternSearch search;
    bool is_done = pattern_search_start(&search, call->run, pattern, text_argument(call, 0), (uint32_t)last_group) &&
                   pattern_search_next(&search);
    if (!is_done || !search.is_found) {
        call->result = value_empty_string();
    } else if (call->count > 2 && call->operands[2].kind == KIND_STRING) {
        call->result = value_string(pattern_search_named_group(&search, text_argument(call, 2)));
    } else if (call->count > 2 || last_group == 0) {
        call->result = value_string(pattern_search_group(&search, (uint32_t)last_group));
    } else {
        call->result = value_string(pattern_search_first_group(&search));
    }
    run_go_back(call->run, &checkpoint);
    return is_done;
}

// For "12.50", extract(s, "[0-9]+(\\.[0-9]+)?") gives ".50".
static void warn_of_optional_group(Checker *checker, Node *node, Type *result) {
    (void)result;
    if (node->count > 2 || !node_is_known(node->last, KIND_PREPARED)) return;
    const Pattern *pattern = pattern_in(node->last->known);
    if (pattern->group_count != 1 || !pattern->facts.has_optional_group) return;
    warn(checker->diagnostics, ERROR_VALUE, node->last->at,
         "this gives only the group, which is optional; for the whole match, write the group as (?:…) or ask for group "
         "0");
}

// A replacement is checked whether or not anything matches.
static bool check_replacement(Call *call, Text with, uint32_t *last_group) {
    if (!run_charge_decoding(call->run, with.length)) return false;
    for (size_t i = 0; i < with.length; i++) {
        if (with.bytes[i] != '$') continue;
        char next = text_at(with, ++i);
        if (next == '$') continue;
        if (!is_digit(next)) {
            return run_fail(call->run, ERROR_VALUE,
                            "the replacement %s has a stray '$'; write $$ for the sign, or $0 to $9 for a group",
                            run_show_text(call->run, with).text);
        }
        uint32_t group = (uint32_t)(next - '0');
        if (!require_group(call, group)) return false;
        if (group > *last_group) *last_group = group;
    }
    return true;
}

static bool append_replacement(Run *run, Value *result, const PatternSearch *search, Text with) {
    const char *sign = NULL;
    while ((sign = memchr(with.bytes, '$', with.length))) {
        size_t offset = (size_t)(sign - with.bytes);
        Text piece = sign[1] == '$' ? text_of("$") : pattern_search_group(search, (uint32_t)(sign[1] - '0'));
        if (!run_charge(run, 1) || !string_append(run, result, text_between(with, 0, offset)) ||
            !string_append(run, result, piece))
            return false;
        with = text_from(with, offset + 2);
    }
    return string_append(run, result, with);
}

// The result grows in the scratch beside whatever the search has spilled there, so neither is given back.
static bool substitute(Call *call) {
    Run *run = call->run;
    Text subject = text_argument(call, 0);
    Text with = text_argument(call, 2);
    uint32_t last_group = 0;
    PatternSearch search;
    if (!check_replacement(call, with, &last_group) ||
        !pattern_search_start(&search, run, pattern_argument(call), subject, last_group) ||
        !pattern_search_next(&search))
        return false;
    if (!search.is_found) return answer(call, value_string(subject));
    Value result = value_empty_string();
    size_t done = 0;
    while (search.is_found) {
        if (!string_append(run, &result, text_between(subject, done, search.start))) return false;
        done = search.end;
        if (!append_replacement(run, &result, &search, with) || !pattern_search_next(&search)) return false;
    }
    return string_append(run, &result, text_from(subject, done)) && answer(call, result);
}

// A group or a replacement can be judged only beside its pattern.
static bool vet_group(Call *call, size_t position) {
    return position < 2 || call->operands[1].kind == KIND_UNREAD || read_group(call, &(int64_t){0});
}

static bool vet_replacement(Call *call, size_t position) {
    return position < 2 || call->operands[1].kind == KIND_UNREAD ||
           check_replacement(call, text_argument(call, 2), &(uint32_t){0});
}

#define WITH_A_PATTERN(...) \
    { __VA_ARGS__, .parse = parse_pattern_call }

#else

static Node *parse_missing_call(Parser *parser, const Builtin *builtin, Span name) {
    Node *call = parse_plain_call(parser, builtin, name);
    const Node *fault =
        node_fault(parser, ERROR_NAME, name,
                   "this build has no function '%s': it needs PCRE2 (the Debian package libpcre2-dev)", builtin->name);
    call->form = FORM_FAULT;
    call->fault = fault->fault;
    return call;
}

#define WITH_A_PATTERN(...) \
    { .parse = parse_missing_call }

#endif

// clang-format off
const Builtin library_patterns[] = {
    {"matches", 2, 2, WITH_A_PATTERN(ROWS(TAKING(KIND_BOOLEAN, matches, KIND_STRING, KIND_PREPARED)),
        .relation = EQUAL, .test = TEST_PATTERN),
     "matches(s, pattern)", "Whether the pattern matches anywhere in `s`",
     "matches(\"Your Invoice\", \"(?i)invoice\") => TRUE"},
    {"extract", 2, 3, WITH_A_PATTERN(ROWS(TAKING(KIND_STRING, extract, KIND_STRING, KIND_PREPARED, KINDS_NUMBER | KIND_STRING)),
        .vet = vet_group, .refine = warn_of_optional_group),
     "extract(s, pattern[, group])", "That group of the first match, by number or name: by default the first that took part, or else the whole. `\"\"` if there is none",
     "extract(\"Re: INV-0042\", \"INV-([0-9]+)\", 1) => \"0042\""},
    {"substitute", 3, 3, WITH_A_PATTERN(ROWS(TAKING(KIND_STRING, substitute, KIND_STRING, KIND_PREPARED, KIND_STRING)),
        .vet = vet_replacement),
     "substitute(s, pattern, with)", "`s` with every match replaced. In `with`, `$0` to `$9` are groups and `$$` is `$`",
     "substitute(\"Silva, Ana\", \"(.+), (.+)\", \"$2 $1\") => \"Ana Silva\""},
    END_OF_BUILTINS,
};
// clang-format on
