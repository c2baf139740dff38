// Writing a string for HTML, a URL, Gambas's source, a shell or Base64, and reading it back.
#include "base/number_text.h"
#include "dialects/gambas/gambas.h"
#include "operations/escaping.h"
#include "operations/strings.h"
#include "syntax/strings.h"

enum { NO_BREAK_SPACE = 0xA0, BITS_PER_BYTE = 8, BITS_PER_SYMBOL = 6, SYMBOL_MASK = 0x3F };

static const char base64_symbols[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

static const char *amend_html(int32_t code, const char *usual) {
    return code == '\'' ? "&#x27;" : code == NO_BREAK_SPACE ? "&nbsp;" : usual;
}

static const char *amend_url(int32_t code, const char *usual) {
    return code == '!' || code == '$' || code == ',' || code == '/' ? NULL : usual;
}

static const char *amend_json(int32_t code, const char *usual) {
    static const char controls[][sizeof "\\x00"] = {
        "\\x00", "\\x01", "\\x02", "\\x03", "\\x04", "\\x05", "\\x06", "\\x07", "\\x08", "\\t",   "\\n",
        "\\x0B", "\\x0C", "\\r",   "\\x0E", "\\x0F", "\\x10", "\\x11", "\\x12", "\\x13", "\\x14", "\\x15",
        "\\x16", "\\x17", "\\x18", "\\x19", "\\x1A", "\\x1B", "\\x1C", "\\x1D", "\\x1E", "\\x1F"};
    return code < (int32_t)COUNT_OF(controls) ? controls[code] : usual;
}

static bool answer_escaped(Call *call, Escape escape, Amendment amend, Text quote) {
    call->result = value_string(quote);
    return string_escape_amended(call->run, escape, amend, subject(call), &call->result) &&
           string_append(call->run, &call->result, quote);
}

bool gambas_html(Call *call) { return answer_escaped(call, ESCAPE_HTML, amend_html, text_of("")); }
bool gambas_url(Call *call) { return answer_escaped(call, ESCAPE_URL, amend_url, text_of("")); }
bool gambas_quote(Call *call) { return answer_escaped(call, ESCAPE_JSON, amend_json, text_of("\"")); }

bool gambas_shell(Call *call) {
    call->result = value_string(subject(call));
    return string_escape(call->run, ESCAPE_SHELL, &call->result);
}

// Paid-for room for a result of up to `length` bytes, or NULL.
static char *make_room(Call *call, uint64_t length) {
    return run_charge_decoding(call->run, length) ? run_allocate(call->run, length, 1) : NULL;
}

// The byte that the two hexadecimal digits at `start` spell. Anything else there counts as a zero.
static char hex_byte(Text text, size_t start) {
    unsigned high = digit_value(text.bytes[start]);
    unsigned low = digit_value(text.bytes[start + 1]);
    return (char)((high < 16 ? high : 0) * 16 + (low < 16 ? low : 0));
}

// Here and in UnQuote, an escape that the text ends in the middle of is dropped.
bool gambas_from_url(Call *call) {
    Text text = subject(call);
    char *bytes = make_room(call, text.length);
    size_t length = 0;
    if (!bytes) return false;
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        if (byte == '+') {
            byte = ' ';
        } else if (byte == '%') {
            if (i + 2 >= text.length) break;
            byte = hex_byte(text, i + 1);
            i += 2;
        }
        bytes[length++] = byte;
    }
    return answer_text(call, (Text){bytes, length});
}

bool gambas_unquote(Call *call) {
    Text text = subject(call);
    char *bytes = make_room(call, text.length);
    size_t length = 0;
    if (!bytes) return false;
    if (text.length >= 2 && text.bytes[0] == '"' && text.bytes[text.length - 1] == '"')
        text = text_between(text, 1, text.length - 1);
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        if (byte == '\\') {
            char letter = text_at(text, ++i);
            size_t digits = letter == 'x' ? 2 : 0;
            if (i + digits >= text.length) break;
            int control = find_escape(text_of("n\nr\rt\t"), letter);
            byte = (char)(digits ? hex_byte(text, i + 1) : control >= 0 ? control : letter);
            i += digits;
        }
        bytes[length++] = byte;
    }
    return answer_text(call, (Text){bytes, length});
}

bool gambas_base64(Call *call) {
    Text text = subject(call);
    char *bytes = make_room(call, ((uint64_t)text.length + 2) / 3 * 4);
    size_t length = 0;
    if (!bytes) return false;
    for (size_t i = 0; i < text.length; i += 3) {
        uint32_t group = 0;
        for (size_t j = 0; j < 3; j++) group = group << BITS_PER_BYTE | (unsigned char)text_at(text, i + j);
        for (size_t j = 0; j < 4; j++) {
            char symbol = base64_symbols[group >> (3 - j) * BITS_PER_SYMBOL & SYMBOL_MASK];
            bytes[length++] = (char)(i + j <= text.length ? symbol : '=');
        }
    }
    return answer_text(call, (Text){bytes, length});
}

// It stops at the first =, and passes over whatever else is no symbol.
bool gambas_from_base64(Call *call) {
    Text text = subject(call);
    char *bytes = make_room(call, text.length);
    size_t length = 0;
    uint32_t bits = 0;
    int count = 0;
    if (!bytes) return false;
    for (size_t i = 0; i < text.length && text.bytes[i] != '='; i++) {
        const char *symbol = memchr(base64_symbols, text.bytes[i], sizeof base64_symbols - 1);
        if (!symbol) continue;
        bits = bits << BITS_PER_SYMBOL | (uint32_t)(symbol - base64_symbols);
        count += BITS_PER_SYMBOL;
        if (count < BITS_PER_BYTE) continue;
        count -= BITS_PER_BYTE;
        bytes[length++] = (char)(bits >> count);
    }
    return answer_text(call, (Text){bytes, length});
}
