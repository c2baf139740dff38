// IPv4 and IPv6 addresses and networks, read from text. Reading takes a short time, however long the text is.
#ifndef EXPR_NOTATION_ADDRESS_H
#define EXPR_NOTATION_ADDRESS_H

#include "base/text.h"

enum { ADDRESS_SIZE = 17 };

// The family, 4 or 6, and then sixteen bytes. An IPv4 address and its mapped form, ::ffff:a.b.c.d, are the same, and
// have the latter's bytes. Addresses order by memcmp, and no network spans two families.
typedef struct Address {
    char bytes[ADDRESS_SIZE];
} Address;

typedef struct Network {
    Address first, last;
} Network;

typedef enum AddressReading {
    ADDRESS_READ,
    ADDRESS_MALFORMED,
    ADDRESS_LEADING_ZERO, // which some programs take for octal
    ADDRESS_BAD_PREFIX,
    ADDRESS_SHORT_MAPPED_PREFIX, // ::ffff:192.0.2.0/24, which is not 192.0.2.0/24 but a vast IPv6 network
} AddressReading;

AddressReading address_examine(Text text, Address *address);

// Reads address/prefix, where the bits after the prefix are ignored; or one address. A network that has only mapped
// addresses is IPv4.
AddressReading network_examine(Text text, Network *network);

// The same, without the reason.
static inline bool address_read(Text text, Address *address) { return address_examine(text, address) == ADDRESS_READ; }
static inline bool network_read(Text text, Network *network) { return network_examine(text, network) == ADDRESS_READ; }

// For warnings. Whether a text is a network with a prefix length, and so no address.
bool text_is_network(Text text);

// Whether a piece of source, such as route.cidr or "~A::Subnet~", is named as if it held a network.
bool source_names_network(Text written);

static inline bool network_contains(const Network *network, const Address *address) {
    return memcmp(network->first.bytes, address->bytes, ADDRESS_SIZE) <= 0 &&
           memcmp(address->bytes, network->last.bytes, ADDRESS_SIZE) <= 0;
}

#endif
