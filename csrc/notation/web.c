#include "notation/web.h"

#include "base/number_text.h"
#include "notation/address.h"

// The offset of the first byte that is in `set`, or else the length.
static size_t offset_of_any(Text text, const char *set) {
    size_t offset = 0;
    while (offset < text.length && !is_among(text.bytes[offset], set)) offset++;
    return offset;
}

static bool ends_with(Text text, char byte) { return text.length > 0 && text.bytes[text.length - 1] == byte; }

// Of a label in a host, or of a name in a route. Either may be in any script.
static bool is_in_name(char byte) {
    return is_ascii_letter(byte) || is_digit(byte) || byte == '_' || byte == '-' || !is_ascii(byte);
}

// ---- Hosts and domains

// Labels between single dots.
static bool is_hostname(Text name) {
    char previous = '.';
    for (size_t i = 0; i < name.length; previous = name.bytes[i++]) {
        char byte = name.bytes[i];
        if (!is_in_name(byte) && (byte != '.' || previous == '.')) return false;
    }
    return previous != '.';
}

static bool read_hostname(Text text, Text *name) {
    *name = text_between(text, 0, text.length - ends_with(text, '.'));
    return is_hostname(*name);
}

// Nothing, or a colon and any digits.
static bool is_port(Text text) {
    return text.length == 0 || (text.bytes[0] == ':' && magnitude_read(text, 1, 10).end == text.length);
}

// Of "https://u:p@a.example:80/x", it is "a.example:80". A browser takes a backslash for a slash, so the host of
// "https://a.example\@b.example" is a.example.
static Text host_and_port(Text url) {
    size_t slash = offset_of_any(url, "/\\?#");
    bool has_scheme = slash == 0 || url.bytes[slash - 1] == ':';
    if (has_scheme && text_starts_with(text_from(url, slash), text_of("//"))) url = text_from(url, slash + 2);
    size_t end = offset_of_any(url, "/\\?#");
    size_t start = end;
    while (start > 0 && url.bytes[start - 1] != '@') start--;
    return text_between(url, start, end);
}

bool hostname_find(Text text, Text *host) {
    // Most texts are a name and nothing else.
    text = text_trim(text);
    if (read_hostname(text, host) || text.length == 0) return true;

    Address address;
    *host = text = host_and_port(text);
    if (text_at(text, 0) == '[') {
        size_t end = offset_of_any(text, "]");
        *host = text_between(text, 1, end);
        return end < text.length && address_read(*host, &address) && is_port(text_from(text, end + 1));
    }
    size_t colon = offset_of_any(text, ":");
    if (!is_port(text_from(text, colon))) return address_read(text, &address);
    return read_hostname(text_between(text, 0, colon), host);
}

bool domain_read(Text text, Text *domain) { return read_hostname(text_from(text, text_at(text, 0) == '.'), domain); }

bool domain_contains(Text domain, Text host) {
    if (host.length < domain.length) return false;
    size_t start = host.length - domain.length;
    return (start == 0 || host.bytes[start - 1] == '.') &&
           text_equal_ignoring_ascii_case(text_from(host, start), domain);
}

// ---- Paths

// A text's parts between slashes: "/a/" has "", "a" and "".
typedef struct Segments {
    Text rest;
    bool are_over;
} Segments;

static Text next_segment(Segments *segments) {
    Text rest = segments->rest;
    size_t end = 0;
    while (end < rest.length && rest.bytes[end] != '/') end++;
    segments->are_over = end == rest.length;
    segments->rest = text_from(rest, end + !segments->are_over);
    return text_between(rest, 0, end);
}

// Whether the segment that opens the text is one dot or two, each perhaps written as %2e.
static bool opens_with_dots(Text rest) {
    int dots = 0;
    for (; dots < 2 && is_among(text_at(rest, 0), ".%"); dots++) {
        Text dot = text_between(rest, 0, rest.bytes[0] == '%' ? size_least(3, rest.length) : 1);
        if (rest.bytes[0] == '%' && !text_equal_ignoring_ascii_case(dot, text_of("%2e"))) return false;
        rest = text_from(rest, dot.length);
    }
    return dots > 0 && (rest.length == 0 || is_among(rest.bytes[0], "/?#"));
}

bool path_read(Text text, Text *path) {
    size_t end = 0;
    for (char byte; end < text.length && (byte = text.bytes[end]) != '?' && byte != '#'; end++) {
        bool opens_segment = (byte == '.' || byte == '%') && (end == 0 || text.bytes[end - 1] == '/');
        if (opens_segment && opens_with_dots(text_from(text, end))) return false;
    }
    *path = text_between(text, 0, end);
    return true;
}

// What a segment of a sound route stands for. The name is empty if it stands for itself.
typedef struct Placeholder {
    Text name;
    bool takes_rest;
} Placeholder;

static Placeholder placeholder_of(Text segment) {
    if (text_at(segment, 0) != '{') return (Placeholder){text_of(""), false};
    bool takes_rest = segment.bytes[segment.length - 2] == '.';
    return (Placeholder){text_between(segment, 1, segment.length - strlen(takes_rest ? "...}" : "}")), takes_rest};
}

RouteFlaw route_examine(Text route) {
    for (size_t i = 0; i < route.length; i++) {
        char byte = route.bytes[i];
        if (byte == '?' || byte == '#') return ROUTE_QUERY;
        if (byte == '*') return ROUTE_WILDCARD;
        if (byte != '{' && byte != '}') continue;
        if (byte == '}' || (i > 0 && route.bytes[i - 1] != '/') || !is_in_name(text_at(route, i + 1)))
            return ROUTE_BAD_BRACES;
        for (i++; is_in_name(text_at(route, i));) i++;
        bool takes_rest = text_starts_with(text_from(route, i), text_of("..."));
        if (takes_rest) i += strlen("...");
        bool is_last = i + 1 == route.length;
        if (text_at(route, i) != '}' || (!is_last && !is_among(route.bytes[i + 1], "/?#"))) return ROUTE_BAD_BRACES;
        if (takes_rest && !is_last) return ROUTE_REST_TOO_EARLY;
    }
    return ROUTE_SOUND;
}

bool route_has_name(Text route, Text name) {
    for (Segments segments = {.rest = route}; name.length > 0 && !segments.are_over;) {
        if (text_equal(placeholder_of(next_segment(&segments)).name, name)) return true;
    }
    return false;
}

bool route_matches(Text route, Text path, Text name, Text *part) {
    Segments wanted = {.rest = route};
    Segments given = {.rest = path};
    while (!wanted.are_over && !given.are_over) {
        Text segment = next_segment(&wanted);
        Placeholder placeholder = placeholder_of(segment);
        Text found = placeholder.takes_rest ? given.rest : next_segment(&given);
        if (name.length > 0 && text_equal(placeholder.name, name)) *part = found;
        if (placeholder.takes_rest) return true;
        if (placeholder.name.length > 0 ? found.length == 0 : !text_equal(found, segment)) return false;
    }
    return wanted.are_over && given.are_over;
}

// ---- Mail

// Where the quoted string or the comment that opens at `start` ends; NOT_FOUND if it never does. Comments nest.
static size_t end_of_enclosure(Text text, size_t start) {
    char opening = text.bytes[start];
    size_t depth = 1;
    for (size_t i = start + 1; i < text.length; i++) {
        if (text.bytes[i] == '\\') {
            i++;
        } else if (text.bytes[i] == (opening == '(' ? ')' : '"')) {
            if (--depth == 0) return i + 1;
        } else if (text.bytes[i] == opening) {
            depth++;
        }
    }
    return NOT_FOUND;
}

static bool splits_words(char byte) { return (unsigned char)byte <= ' ' || is_among(byte, "<>(),;"); }

// Takes a word, with any quoted strings in it, and gives the place of its @: NOT_FOUND if it has none, and 0 if it has
// several. The word is empty if a quote is left open.
static Text word_at(Text text, size_t start, size_t *at) {
    size_t end = start;
    *at = NOT_FOUND;
    while (end < text.length && !splits_words(text.bytes[end])) {
        if (text.bytes[end] == '@') *at = *at == NOT_FOUND ? end - start : 0;
        end = text.bytes[end] == '"' ? end_of_enclosure(text, end) : end + 1;
    }
    return text_between(text, start, end == NOT_FOUND ? start : end);
}

// A word with an @ is an address. One in angle brackets overrules a bare one before it, which is then only a name to
// show, unless a comma has made them two.
MailReading mail_address_find(Text text, Text *address, size_t *at) {
    bool is_found = false;
    bool is_final = false;
    bool is_in_angles = false;
    for (size_t offset = 0, word_at_sign = 0; offset < text.length;) {
        char byte = text.bytes[offset];
        if (splits_words(byte)) {
            if (byte == '<' || byte == '>') is_in_angles = byte == '<';
            is_final |= is_found && (byte == ',' || byte == ';');
            offset = byte == '(' ? end_of_enclosure(text, offset) : offset + 1;
            if (offset == NOT_FOUND) return MAIL_MALFORMED;
            continue;
        }
        Text word = word_at(text, offset, &word_at_sign);
        if (word.length == 0 || (is_in_angles && word_at_sign == NOT_FOUND)) return MAIL_MALFORMED;
        offset += word.length;
        if (word_at_sign == NOT_FOUND) continue;
        if (is_final || (is_found && !is_in_angles)) return MAIL_SEVERAL;
        *address = word;
        *at = word_at_sign;
        is_found = true;
        is_final = is_in_angles;
    }
    return is_found && !is_in_angles && *at > 0 && is_hostname(text_from(*address, *at + 1)) ? MAIL_READ
                                                                                             : MAIL_MALFORMED;
}
