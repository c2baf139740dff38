// Run by machine.mk, to learn whether the decimal library can be trusted. A build of it for another way of calling, or
// for another byte order, links without complaint and then crashes or gives wrong digits.
#include <stdio.h>
#include <string.h>

#include <bid_conf.h>
#include <bid_functions.h>

enum { TEXT_SIZE = 64 };

int main(void) {
    if (puts("started") < 0 || fflush(stdout) != 0) return 1;

    _IDEC_flags flags = 0;
    BID_UINT128 two = bid128_from_int64(2);
    BID_UINT128 tenth = bid128_from_string("0.1", BID_ROUNDING_TO_NEAREST, &flags);
    char power[TEXT_SIZE];
    bid128_to_string(power, bid128_pow(two, tenth, BID_ROUNDING_TO_NEAREST, &flags), &flags);
    const char *digits = "+107177346253629316421300632502";
    return two.w[BID_LOW_128W] != 2 || strncmp(power, digits, strlen(digits)) != 0 || puts("right") < 0;
}
