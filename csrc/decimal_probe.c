// Run by machine.mk, to learn whether a decimal library can be trusted. A build of Intel's for another way of calling,
// or for another byte order, links without complaint and then crashes or gives wrong digits.
#include <stdio.h>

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

// 2 ^ 0.1 is 1.071773462536293164213006325023342; its last eight bits are not looked at.
static int is_right(void) {
    _IDEC_flags flags = 0;
    BID_UINT128 tenth = bid128_div(bid128_from_int64(1), bid128_from_int64(10), BID_ROUNDING_TO_NEAREST, &flags);
    BID_UINT128 power = bid128_pow(bid128_from_int64(2), tenth, BID_ROUNDING_TO_NEAREST, &flags);
    return power.w[BID_HIGH_128W] == 0x2FFE34D7AED54244 && power.w[BID_LOW_128W] >> 8 == 0x05B4BC877FF482;
}
#endif

int main(void) { return puts("started") < 0 || fflush(stdout) != 0 || !is_right() || puts("right") < 0; }
