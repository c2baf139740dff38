// What a gateway asks of a request: its addresses, its host and its path; and the address in a mail header.
#include "notation/web.h"

#include "library/arguments.h"
#include "notation/address.h"
#include "operations/strings.h"
#include "operations/unicode.h"

static bool pay_for_text(Run *run, Text text) { return run_charge(run, 1 + text.length / DECODED_BYTES_PER_STEP); }

static COLD bool refuse(Run *run, Text text, const char *noun, const char *mend) {
    return run_fail(run, ERROR_VALUE, "%s is not %s; %s", run_show_text(run, text).text, noun, mend);
}

// ---- Addresses

// Enough for the longest network. Any longer text is refused unread.
enum { STEPS_PER_ADDRESS = 4 };

static const char *mend_for(AddressReading reading, const char *usual) {
    switch (reading) {
    case ADDRESS_LEADING_ZERO:
        return "an octet with a leading zero could be octal, so leave the zero out";
    case ADDRESS_BAD_PREFIX:
        return "after the slash, write a prefix length of up to 32 for IPv4 or 128 for IPv6, with no leading zero";
    case ADDRESS_SHORT_MAPPED_PREFIX:
        return "the prefix of a mapped IPv4 network counts from 96, so add that to it, or leave out the ::ffff:";
    default:
        return usual;
    }
}

static bool read_address(Run *run, Text text, Address *address) {
    if (!run_charge(run, STEPS_PER_ADDRESS)) return false;
    AddressReading reading = address_examine(text, address);
    return reading == ADDRESS_READ ||
           refuse(run, text, "an IP address",
                  mend_for(reading, "write one IPv4 or IPv6 address, with no blanks, port, zone or prefix length"));
}

static bool read_network(Run *run, Text text, Network *network) {
    if (!run_charge(run, STEPS_PER_ADDRESS)) return false;
    AddressReading reading = network_examine(text, network);
    return reading == ADDRESS_READ ||
           refuse(run, text, "a network",
                  mend_for(reading, "write one IPv4 or IPv6 address, alone or before a slash and a prefix length"));
}

static bool try_network(Call *call, const Value *other, void *address) {
    Network network;
    if (!require_element(call->run, other, KIND_STRING) || !read_network(call->run, other->text, &network))
        return false;
    call->result.boolean |= network_contains(&network, address);
    return true;
}

// Reads every network, so that a mistake in one is found whatever the address is.
static bool in_network(Call *call) {
    Address address;
    return read_address(call->run, text_argument(call, 0), &address) && give_false(call) &&
           visit_other_arguments(call, try_network, &address);
}

static bool vet_network(Call *call, size_t position) {
    return position == 0 ? read_address(call->run, text_argument(call, 0), &(Address){{0}})
                         : visit_argument(call, position, try_network, &(Address){{0}});
}

static bool is_address(Call *call) {
    return run_charge(call->run, STEPS_PER_ADDRESS) &&
           answer(call, value_boolean(address_read(text_argument(call, 0), &(Address){{0}})));
}

// ---- Hosts

static bool host_argument(Call *call, Text *host) {
    Text text = text_argument(call, 0);
    return run_charge(call->run, 2 + text.length / 2) &&
           (hostname_find(text, host) ||
            refuse(call->run, text, "a host", "write a name or an address, perhaps with a port, or a whole URL"));
}

static bool host(Call *call) {
    Text name;
    return host_argument(call, &name) && string_to_lower(call->run, name, &call->result);
}

static bool try_domain(Call *call, const Value *other, void *host) {
    Text domain;
    if (!require_element(call->run, other, KIND_STRING) || !pay_for_text(call->run, other->text)) return false;
    if (!domain_read(other->text, &domain))
        return refuse(call->run, other->text, "a domain",
                      "write a name such as example.com, which covers all below it");
    call->result.boolean |= domain_contains(domain, *(const Text *)host);
    return true;
}

static bool in_domain(Call *call) {
    Text name;
    return host_argument(call, &name) && give_false(call) && visit_other_arguments(call, try_domain, &name);
}

static bool vet_domain(Call *call, size_t position) {
    Text name = text_of("");
    return position == 0 ? host_argument(call, &name) : visit_argument(call, position, try_domain, &name);
}

static bool mail_address(Call *call) {
    Run *run = call->run;
    Text text = text_argument(call, 0);
    Text address;
    size_t at = 0;
    if (!run_charge(run, 2 + text.length / 2)) return false;
    if (text_trim(text).length == 0) return answer(call, value_empty_string());
    MailReading reading = mail_address_find(text, &address, &at);
    if (reading != MAIL_READ) {
        return refuse(run, text, "one mail address",
                      reading == MAIL_SEVERAL ? "it has several" : "write name@example.com, perhaps in angle brackets");
    }
    Value domain;
    call->result = value_string(text_between(address, 0, at));
    return string_to_lower(run, text_from(address, at), &domain) && string_append(run, &call->result, domain.text);
}

// ---- Paths

static bool vet_kind(Call *call, size_t position) {
    return position == 0 || text_equal(text_argument(call, 1), text_of("url")) ||
           run_fail(call->run, ERROR_VALUE, "the kind of escape to undo must be \"url\", not %s",
                    run_show_text(call->run, text_argument(call, 1)).text);
}

static bool unescape(Call *call) {
    Text text = text_argument(call, 0);
    char *bytes = vet_kind(call, 1) && pay_for_text(call->run, text) ? run_allocate(call->run, text.length, 1) : NULL;
    if (!bytes) return false;
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        if (byte == '%') {
            unsigned high = digit_value(text_at(text, ++i));
            unsigned low = digit_value(text_at(text, ++i));
            if (high >= 16 || low >= 16)
                return refuse(call->run, text, "escaped as a URL is", "two hexadecimal digits must follow each %");
            byte = (char)(high * 16 + low);
        }
        bytes[length++] = byte;
    }
    return answer_text(call, (Text){bytes, length});
}

static bool check_route(Run *run, Text route) {
    static const char *const mends[] = {
        [ROUTE_BAD_BRACES] = "a name in braces must be a whole segment, as in /users/{id}",
        [ROUTE_REST_TOO_EARLY] = "a name with three dots must come last",
        [ROUTE_WILDCARD] = "in place of *, write {name} for one segment, or {name...} for all the rest",
        [ROUTE_QUERY] = "a query or a fragment is never matched, so leave it out",
    };
    if (!run_charge(run, 1 + route.length / 2)) return false;
    RouteFlaw flaw = route_examine(route);
    return flaw == ROUTE_SOUND || refuse(run, route, "a route", mends[flaw]);
}

static bool path_argument(Call *call, Text *path) {
    Text text = text_argument(call, 0);
    return pay_for_text(call->run, text) &&
           (path_read(text, path) || refuse(call->run, text, "a path that can be matched",
                                            "it has a segment of dots, which a server would resolve first"));
}

static bool path_matches(Call *call) {
    Text path;
    Text route = text_argument(call, 1);
    return check_route(call->run, route) && path_argument(call, &path) &&
           answer(call, value_boolean(route_matches(route, path, text_of(""), NULL)));
}

static bool check_part_name(Call *call) {
    Run *run = call->run;
    return route_has_name(text_argument(call, 1), text_argument(call, 2)) ||
           run_fail(run, ERROR_VALUE, "the route %s has no part named %s",
                    run_show_text(run, text_argument(call, 1)).text, run_show_text(run, text_argument(call, 2)).text);
}

static bool path_part(Call *call) {
    Text path;
    Text part;
    Text route = text_argument(call, 1);
    return check_route(call->run, route) && check_part_name(call) && path_argument(call, &path) &&
           answer_text(call, route_matches(route, path, text_argument(call, 2), &part) ? part : text_of(""));
}

static bool vet_route(Call *call, size_t position) {
    if (position == 0 || call->operands[1].kind == KIND_UNREAD) return true;
    return position == 1 ? check_route(call->run, text_argument(call, 1)) : check_part_name(call);
}

// clang-format off
#define INSIDE(operation, vetting, kind) {ROWS(TAKING(KIND_BOOLEAN, operation, KIND_STRING, \
                                                      KIND_STRING | KINDS_LIST)), \
                                          .relation = EQUAL, .test = (kind), .vet = (vetting), \
                                          .refine = refine_lists_like_first}

const Builtin library_web[] = {
    {"in_network", 2, ANY_COUNT, INSIDE(in_network, vet_network, TEST_NETWORK),
     "in_network(address, network, ...)", "Whether an IPv4 or IPv6 address is in one of the networks",
     "in_network(\"10.1.2.3\", \"10.0.0.0/8\") => TRUE"},
    {"is_address", 1, 1, PLAIN(KIND_BOOLEAN, is_address, KIND_STRING),
     "is_address(s)", "Whether `s` is one IP address", "is_address(\"2001:db8::1\") => TRUE"},
    {"host", 1, 1, PLAIN(KIND_STRING, host, KIND_STRING),
     "host(s)", "The host of a URL, a Host header or a mail address, in lower case",
     "host(\"API.example.com:8443\") => \"api.example.com\""},
    {"in_domain", 2, ANY_COUNT, INSIDE(in_domain, vet_domain, TEST_DOMAIN),
     "in_domain(s, domain, ...)", "Whether that host is one of the domains, or below one",
     "in_domain(\"a.example.com\", \"example.com\") => TRUE"},
    {"mail_address", 1, 1, PLAIN(KIND_STRING, mail_address, KIND_STRING),
     "mail_address(s)", "The address in a header such as From, with its domain in lower case",
     "mail_address(\"Ana <Ana@Example.com>\") => \"Ana@example.com\""},
    {"unescape", 2, 2, VETTED(vet_kind, KIND_STRING, unescape, KIND_STRING),
     "unescape(s, kind)", "`s` with each `%XX` decoded; `kind` is `\"url\"`, and a `+` stays",
     "unescape(\"a%20b\", \"url\") => \"a b\""},
    {"path_matches", 2, 2, {ROWS(TAKING(KIND_BOOLEAN, path_matches, KIND_STRING)), .relation = EQUAL,
                            .test = TEST_PATH, .vet = vet_route},
     "path_matches(path, route)", "Whether the path has that shape",
     "path_matches(\"/users/7\", \"/users/{id}\") => TRUE"},
    {"path_part", 3, 3, VETTED(vet_route, KIND_STRING, path_part, KIND_STRING),
     "path_part(path, route, name)", "What the name stands for; `\"\"` if the path does not match",
     "path_part(\"/f/a/b\", \"/f/{rest...}\", \"rest\") => \"a/b\""},
    END_OF_BUILTINS,
};
// clang-format on
