// A Lua module that hands decimal arithmetic straight to Intel's library, for the specs to hold our fast paths to,
// and our crossings between decimal and binary: here the library has its own.
// oracle(a, operator, b) takes and gives numbers as text. The operator may be one of a few functions of `a`.
#include <string.h>

#include <bid_conf.h>
#include <bid_functions.h>
#include <lauxlib.h>
#include <lua.h>

enum { TEXT_SIZE = 64 };

static BID_UINT128 calculate(BID_UINT128 a, const char *op, BID_UINT128 b) {
    _IDEC_flags flags = 0;
    if (strcmp(op, "+") == 0) return bid128_add(a, b, BID_ROUNDING_TO_NEAREST, &flags);
    if (strcmp(op, "-") == 0) return bid128_sub(a, b, BID_ROUNDING_TO_NEAREST, &flags);
    if (strcmp(op, "*") == 0) return bid128_mul(a, b, BID_ROUNDING_TO_NEAREST, &flags);
    if (strcmp(op, "/") == 0) return bid128_div(a, b, BID_ROUNDING_TO_NEAREST, &flags);
    if (strcmp(op, "INTDIV") == 0) return bid128_round_integral_zero(calculate(a, "/", b), &flags);
    if (strcmp(op, "<") == 0) return bid128_from_int32(bid128_quiet_less(a, b, &flags));
    if (strcmp(op, "^") == 0) return bid128_pow(a, b, BID_ROUNDING_TO_NEAREST, &flags);
    if (strcmp(op, "exp") == 0) return bid128_exp(a, BID_ROUNDING_TO_NEAREST, &flags);
    if (strcmp(op, "erfc") == 0) return bid128_erfc(a, BID_ROUNDING_TO_NEAREST, &flags);
    if (strcmp(op, "cbrt") == 0) return bid128_cbrt(a, BID_ROUNDING_TO_NEAREST, &flags);
    if (strcmp(op, "sinh") == 0) return bid128_sinh(a, BID_ROUNDING_TO_NEAREST, &flags);
    BID_UINT128 rest = bid128_fmod(a, b, &flags);
    return !bid128_isZero(rest) && bid128_isSigned(rest) != bid128_isSigned(b) ? calculate(rest, "+", b) : rest;
}

static int oracle(lua_State *L) {
    _IDEC_flags flags = 0;
    BID_UINT128 a = bid128_from_string((char *)luaL_checkstring(L, 1), BID_ROUNDING_TO_NEAREST, &flags);
    BID_UINT128 b = bid128_from_string((char *)luaL_checkstring(L, 3), BID_ROUNDING_TO_NEAREST, &flags);
    char text[TEXT_SIZE];
    bid128_to_string(text, calculate(a, luaL_checkstring(L, 2), b), &flags);
    lua_pushstring(L, text);
    return 1;
}

int luaopen_decimal_oracle(lua_State *L);

int luaopen_decimal_oracle(lua_State *L) {
    lua_pushcfunction(L, oracle);
    return 1;
}
