#include "notation/address.h"

#include "base/attributes.h"
#include "base/number_text.h"

enum {
    IPV4_SIZE = 4,
    IPV6_SIZE = 16,
    GROUP_DIGITS = 4,
    LONGEST_NETWORK = sizeof "ffff:ffff:ffff:ffff:ffff:ffff:255.255.255.255/128" - 1,
};

// Until its family is settled, every address is held as IPv6, and an IPv4 one is mapped: it has this before it.
static const unsigned char mapped_start[IPV6_SIZE - IPV4_SIZE] = {[10] = 0xFF, [11] = 0xFF};

// Reads the decimal number at `*offset`, and moves past it.
static inline AddressReading read_decimal(Text text, size_t *offset, size_t most, size_t *number) {
    size_t end = *offset;
    size_t value = 0;
    // This is most of the time that an address takes, and magnitude_read would double it.
    for (; is_digit(text_at(text, end)); end++)
        value = size_least(value * 10 + (size_t)(text.bytes[end] - '0'), most + 1);
    if (end == *offset) return ADDRESS_MALFORMED;
    if (text.bytes[*offset] == '0' && end > *offset + 1) return ADDRESS_LEADING_ZERO;
    if (value > most) return ADDRESS_MALFORMED;
    *offset = end;
    *number = value;
    return ADDRESS_READ;
}

static AddressReading read_ipv4(Text text, unsigned char bytes[IPV4_SIZE]) {
    size_t offset = 0;
    for (size_t i = 0; i < IPV4_SIZE; i++) {
        if (i > 0 && text_at(text, offset++) != '.') return ADDRESS_MALFORMED;
        size_t octet = 0;
        AddressReading reading = read_decimal(text, &offset, UINT8_MAX, &octet);
        if (reading != ADDRESS_READ) return reading;
        bytes[i] = (unsigned char)octet;
    }
    return offset == text.length ? ADDRESS_READ : ADDRESS_MALFORMED;
}

// Reads groups with single colons between them, and counts their bytes. If they end the address, the last two may be
// written as IPv4.
static AddressReading read_groups(Text text, bool ends_address, unsigned char bytes[IPV6_SIZE], size_t *count) {
    *count = 0;
    if (text.length == 0) return ADDRESS_READ;
    while (*count < IPV6_SIZE) {
        Magnitude group = magnitude_read(text, 0, 16);
        if (ends_address && text_at(text, group.end) == '.' && *count + IPV4_SIZE <= IPV6_SIZE) {
            *count += IPV4_SIZE;
            return read_ipv4(text, bytes + *count - IPV4_SIZE);
        }
        if (group.end == 0 || group.end > GROUP_DIGITS) break;
        bytes[(*count)++] = (unsigned char)(group.value >> 8);
        bytes[(*count)++] = (unsigned char)group.value;
        if (group.end == text.length) return ADDRESS_READ;
        if (text.bytes[group.end] != ':') break;
        text = text_from(text, group.end + 1);
    }
    return ADDRESS_MALFORMED;
}

// A "::" stands for one or more groups of zeros.
static AddressReading read_ipv6(Text text, unsigned char bytes[IPV6_SIZE]) {
    size_t gap = 0;
    while (gap < text.length && !(text.bytes[gap] == ':' && text_at(text, gap + 1) == ':')) gap++;
    size_t head_size = 0;
    memset(bytes, 0, IPV6_SIZE);
    AddressReading reading = read_groups(text_between(text, 0, gap), gap == text.length, bytes, &head_size);
    if (reading != ADDRESS_READ) return reading;
    if (gap == text.length) return head_size == IPV6_SIZE ? ADDRESS_READ : ADDRESS_MALFORMED;

    unsigned char tail[IPV6_SIZE];
    size_t tail_size = 0;
    reading = read_groups(text_from(text, gap + 2), true, tail, &tail_size);
    if (reading != ADDRESS_READ) return reading;
    if (head_size + tail_size >= IPV6_SIZE) return ADDRESS_MALFORMED;
    memcpy(bytes + IPV6_SIZE - tail_size, tail, tail_size);
    return ADDRESS_READ;
}

static bool is_written_as_ipv6(Text text) { return memchr(text.bytes, ':', text.length) != NULL; }

static AddressReading read_as_ipv6(Text text, unsigned char bytes[IPV6_SIZE]) {
    if (is_written_as_ipv6(text)) return read_ipv6(text, bytes);
    memcpy(bytes, mapped_start, sizeof mapped_start);
    return read_ipv4(text, bytes + sizeof mapped_start);
}

static bool is_mapped(const unsigned char bytes[IPV6_SIZE]) {
    return memcmp(bytes, mapped_start, sizeof mapped_start) == 0;
}

static Address address_of(const unsigned char bytes[IPV6_SIZE], bool is_ipv4) {
    Address address = {{is_ipv4 ? 4 : 6}};
    memcpy(address.bytes + 1, bytes, IPV6_SIZE);
    return address;
}

AddressReading address_examine(Text text, Address *address) {
    // IPv4 is read in its place, since copying bytes that have just been written one by one stalls the processor.
    static const Address ipv4 = {{4, [11] = (char)0xFF, [12] = (char)0xFF}};
    *address = ipv4;
    if (text.length <= LONGEST_NETWORK &&
        read_ipv4(text, (unsigned char *)address->bytes + ADDRESS_SIZE - IPV4_SIZE) == ADDRESS_READ)
        return ADDRESS_READ;

    unsigned char bytes[IPV6_SIZE];
    AddressReading reading = text.length > LONGEST_NETWORK ? ADDRESS_MALFORMED : read_as_ipv6(text, bytes);
    if (reading == ADDRESS_READ) *address = address_of(bytes, is_mapped(bytes));
    return reading;
}

AddressReading network_examine(Text text, Network *network) {
    if (text.length > LONGEST_NETWORK) return ADDRESS_MALFORMED;
    const char *slash = memchr(text.bytes, '/', text.length);
    Text start = text_between(text, 0, slash ? (size_t)(slash - text.bytes) : text.length);
    unsigned char first[IPV6_SIZE];
    AddressReading reading = read_as_ipv6(start, first);
    if (reading != ADDRESS_READ) return reading;

    size_t bits = (size_t)8 * (is_written_as_ipv6(start) ? IPV6_SIZE : IPV4_SIZE);
    size_t prefix = bits;
    size_t offset = start.length + 1;
    if (slash && (read_decimal(text, &offset, bits, &prefix) != ADDRESS_READ || offset < text.length))
        return ADDRESS_BAD_PREFIX;
    bool is_ipv4 = is_mapped(first);
    if (is_ipv4 && bits - prefix > (size_t)8 * IPV4_SIZE) return ADDRESS_SHORT_MAPPED_PREFIX;

    unsigned char last[IPV6_SIZE];
    memcpy(last, first, IPV6_SIZE);
    for (size_t i = IPV6_SIZE - 1, host_bits = bits - prefix; host_bits > 0; i--) {
        size_t in_byte = size_least(host_bits, 8);
        unsigned char mask = (unsigned char)((1U << in_byte) - 1);
        first[i] &= (unsigned char)~mask;
        last[i] |= mask;
        host_bits -= in_byte;
    }
    *network = (Network){address_of(first, is_ipv4), address_of(last, is_ipv4)};
    return ADDRESS_READ;
}

bool text_is_network(Text text) {
    Network network;
    return network_read(text, &network) && memchr(text.bytes, '/', text.length);
}

bool source_names_network(Text written) {
    static const char *const endings[] = {"net", "network", "cidr", "prefix", "range", "block", "route"};
    while (written.length > 0 && is_among(written.bytes[written.length - 1], "\"~]")) written.length--;
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        Text ending = text_of(endings[i]);
        if (written.length >= ending.length &&
            text_equal_ignoring_ascii_case(text_from(written, written.length - ending.length), ending))
            return true;
    }
    return false;
}
