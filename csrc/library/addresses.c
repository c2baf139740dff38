// in_network: whether an IP address is in one of some networks.
#include "library/arguments.h"
#include "notation/address.h"

// Enough for the longest network. Any longer text is refused unread.
enum { STEPS_PER_ADDRESS = 4 };

static COLD bool refuse(Call *call, size_t position, AddressReading reading) {
    bool is_network = position > 0;
    const char *mend = is_network ? "write one IPv4 or IPv6 address, alone or before a slash and a prefix length"
                                  : "write one IPv4 or IPv6 address, with no blanks, port, zone or prefix length";
    if (reading == ADDRESS_LEADING_ZERO) mend = "an octet with a leading zero could be octal, so leave the zero out";
    if (reading == ADDRESS_BAD_PREFIX)
        mend = "after the slash, write a prefix length of up to 32 for IPv4 or 128 for IPv6, with no leading zero";
    return run_fail(call->run, ERROR_VALUE, "%s is not %s; %s",
                    run_show_text(call->run, text_argument(call, position)).text,
                    is_network ? "a network" : "an IP address", mend);
}

// Reads every network, so that a mistake in one is found whatever the address is.
static bool in_network(Call *call) {
    if (!run_charge(call->run, call->count * STEPS_PER_ADDRESS)) return false;
    Address address;
    AddressReading reading = address_examine(text_argument(call, 0), &address);
    if (reading != ADDRESS_READ) return refuse(call, 0, reading);
    bool is_inside = false;
    for (size_t i = 1; i < call->count; i++) {
        Network network;
        reading = network_examine(text_argument(call, i), &network);
        if (reading != ADDRESS_READ) return refuse(call, i, reading);
        is_inside = is_inside || network_contains(&network, &address);
    }
    return answer(call, value_boolean(is_inside));
}

static bool vet_address(Call *call, size_t position) {
    Text text = text_argument(call, position);
    Network network;
    AddressReading reading = position == 0 ? address_examine(text, &network.first) : network_examine(text, &network);
    return reading == ADDRESS_READ || refuse(call, position, reading);
}

// clang-format off
const Builtin library_addresses[] = {
    {"in_network", 2, ANY_COUNT, {ROWS(TAKING(KIND_BOOLEAN, in_network, KIND_STRING)), .relation = EQUAL,
                                  .test = TEST_NETWORK, .vet = vet_address, .advise = advise_on_list},
     "in_network(address, network, ...)", "Whether an IPv4 or IPv6 address is in one of the networks",
     "in_network(\"10.1.2.3\", \"10.0.0.0/8\", \"fd00::/8\") => TRUE"},
    END_OF_BUILTINS,
};
// clang-format on
