// Hosts, domains, paths and mail addresses, as a request or a header gives them. Everything here takes linear time, and
// gives a part of the text that it was given.
#ifndef EXPR_NOTATION_WEB_H
#define EXPR_NOTATION_WEB_H

#include "base/text.h"

// ---- Hosts and domains

// Finds the host in a URL, a Host header or a mail address, without its port, its brackets or a last dot. Its case is
// as written, and a blank text has an empty one. False if there is none.
//
//     "https://u:p@A.example.:8443/x?y"  has  "A.example"          "[::1]:80"  has  "::1"
bool hostname_find(Text text, Text *host);

// Reads a domain's name, without a dot at either end. False if it is blank, or has a port, a wildcard or the like.
bool domain_read(Text text, Text *domain);

// Whether a host that hostname_find gave is the domain, or ends with a dot and the domain. ASCII's case is ignored.
bool domain_contains(Text domain, Text host);

// ---- Paths
//
// A route is a path in which a segment may be a name in braces. "{id}" stands for one segment that is not empty; and
// "{rest...}", which must come last, for all that is left, even nothing. Other segments match byte for byte.

// Gives a path without its query and its fragment. False if it has a segment "." or "..", however that is encoded: a
// server would take it for another path than the one that a route sees.
bool path_read(Text text, Text *path);

typedef enum RouteFlaw { ROUTE_SOUND, ROUTE_BAD_BRACES, ROUTE_REST_TOO_EARLY, ROUTE_WILDCARD, ROUTE_QUERY } RouteFlaw;

RouteFlaw route_examine(Text route);

// These take a sound route, and a path that path_read gave.
bool route_has_name(Text route, Text name);

// If it matches, `part` is what `name` stands for. With an empty name, `part` is left alone and may be NULL.
bool route_matches(Text route, Text path, Text name, Text *part);

// ---- Mail

typedef enum MailReading { MAIL_READ, MAIL_MALFORMED, MAIL_SEVERAL } MailReading;

// Finds the address in a header such as From, and the place of its @. What stands in quotes or in a comment is never
// taken for it:  "boss@example.com" <ana@example.org> (Ana)  has  ana@example.org
MailReading mail_address_find(Text text, Text *address, size_t *at);

#endif
