// Run by machine.mk, to learn whether a decimal library can be trusted. A build of Intel's for another way of calling,
// or for another byte order, links without complaint and then crashes or gives wrong digits.
#include <stdio.h>
#include <string.h>

#ifdef PROBE_MPDECIMAL
#include <mpdecimal.h>

// The function that takes a number's bits came with release 2.5.1.
static int is_right(void) {
    mpd_uint_t two = 2;
    mpd_t number = {.flags = MPD_STATIC | MPD_CONST_DATA, .digits = 1, .len = 1, .alloc = 1, .data = &two};
    return mpd_as_uint128_triple(&number).lo == two;
}
#else
#include <bid_conf.h>
#include <bid_functions.h>

static int is_right(void) {
    enum { TEXT_SIZE = 64 };
    _IDEC_flags flags = 0;
    BID_UINT128 two = bid128_from_int64(2);
    BID_UINT128 tenth = bid128_from_string("0.1", BID_ROUNDING_TO_NEAREST, &flags);
    char power[TEXT_SIZE];
    bid128_to_string(power, bid128_pow(two, tenth, BID_ROUNDING_TO_NEAREST, &flags), &flags);
    const char *digits = "+107177346253629316421300632502";
    return two.w[BID_LOW_128W] == 2 && strncmp(power, digits, strlen(digits)) == 0;
}
#endif

int main(void) { return puts("started") < 0 || fflush(stdout) != 0 || !is_right() || puts("right") < 0; }
