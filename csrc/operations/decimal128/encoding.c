// Decimal numbers to and from digits and binary numbers. All of it is one step, multiplying by a power of ten in a
// binary number with bits to spare, and then taking the bits that are wanted.
#include <math.h>

#include "operations/decimal128/decimal128.h"

// ---- A wide binary number

enum { LIMBS = 10, LIMB_BITS = 32, TOP = LIMBS - 1, FIVES_PER_PASS = 13, FIVE_TO_THE_13 = 1220703125 };

// The limbs, lowest first, times two to the power of the exponent. The top limb is not zero unless they all are.
//
// That leaves at least 288 bits. A number that is whole or exactly a half, in the unit to which it will be rounded,
// fits in them, so it is worked out exactly. Any other loses a little from its last limb in each pass, and is marked as
// inexact; but no number of 113 bits comes near enough to a half, in 16,000 exponents, for that to change its rounding.
typedef struct Wide {
    uint32_t limbs[LIMBS];
    int exponent;
    bool is_inexact;
} Wide;

static Wide wide_of(uint64_t high, uint64_t low, int exponent) {
    const uint32_t limbs[] = {(uint32_t)low, (uint32_t)(low >> LIMB_BITS), (uint32_t)high,
                              (uint32_t)(high >> LIMB_BITS)};
    int count = (int)COUNT_OF(limbs);
    while (count > 1 && limbs[count - 1] == 0) count--;
    Wide wide = {.exponent = exponent - (LIMBS - count) * LIMB_BITS};
    for (int i = 0; i < count; i++) wide.limbs[LIMBS - count + i] = limbs[i];
    return wide;
}

static void multiply(Wide *wide, uint32_t factor) {
    uint64_t carry = 0;
    for (int i = 0; i < LIMBS; i++) {
        carry += (uint64_t)wide->limbs[i] * factor;
        wide->limbs[i] = (uint32_t)carry;
        carry >>= LIMB_BITS;
    }
    if (carry == 0) return;
    wide->is_inexact |= wide->limbs[0] != 0;
    for (int i = 0; i < TOP; i++) wide->limbs[i] = wide->limbs[i + 1];
    wide->limbs[TOP] = (uint32_t)carry;
    wide->exponent += LIMB_BITS;
}

// The divisor is a constant so that the compiler can multiply instead. If the top limb is less, all move up by one.
static void divide_by_13_fives(Wide *wide) {
    int shift = wide->limbs[TOP] < FIVE_TO_THE_13;
    uint64_t rest = shift ? wide->limbs[TOP] : 0;
    for (int i = TOP; i >= 0; i--) {
        rest = rest << LIMB_BITS | (i >= shift ? wide->limbs[i - shift] : 0);
        wide->limbs[i] = (uint32_t)(rest / FIVE_TO_THE_13);
        rest %= FIVE_TO_THE_13;
    }
    wide->is_inexact |= rest != 0;
    wide->exponent -= shift * LIMB_BITS;
}

// Ten is five times two, and the twos only move the exponent. For 10^-15 it multiplies by 5^11 and divides twice by
// 5^13.
static void scale_by_ten(Wide *wide, int power) {
    int fives = (power % FIVES_PER_PASS + FIVES_PER_PASS) % FIVES_PER_PASS;
    uint32_t factor = 1;
    for (int i = 0; i < fives; i++) factor *= 5;
    multiply(wide, factor);
    for (; fives < power; fives += FIVES_PER_PASS) multiply(wide, FIVE_TO_THE_13);
    for (; fives > power; fives -= FIVES_PER_PASS) divide_by_13_fives(wide);
    wide->exponent += power;
}

// The least power of two that the number is below.
static int ceiling_power(const Wide *wide) {
    return wide->exponent + LIMBS * LIMB_BITS - __builtin_clz(wide->limbs[TOP] | 1);
}

// The 64 bits from the one that is worth two to the power `unit` up.
static uint64_t bits_from(const Wide *wide, int unit) {
    uint64_t bits = 0;
    for (int i = 0; i < LIMBS; i++) {
        int place = wide->exponent + i * LIMB_BITS - unit;
        if (place > -LIMB_BITS && place < 64)
            bits |= place < 0 ? wide->limbs[i] >> -place : (uint64_t)wide->limbs[i] << place;
    }
    return bits;
}

static bool has_bits_below(const Wide *wide, int unit) {
    for (int i = 0, count = unit - wide->exponent; i < LIMBS && count > 0; i++, count -= LIMB_BITS) {
        if (count < LIMB_BITS ? wide->limbs[i] << (LIMB_BITS - count) : wide->limbs[i]) return true;
    }
    return wide->is_inexact;
}

// The number in units of two to the power `unit`: cut off, or rounded half to even.
static Parts in_units(const Wide *wide, int unit, bool rounds) {
    Parts parts = {bits_from(wide, unit), bits_from(wide, unit + 64), unit, false};
    if (rounds && (bits_from(wide, unit - 1) & 1) && ((parts.low & 1) || has_bits_below(wide, unit - 1)))
        parts.high += ++parts.low == 0;
    return parts;
}

// The whole number that is nearest to, or else below, a binary one times a power of ten.
static Parts whole_times_ten_to(Parts binary, int power, bool rounds) {
    Wide wide = wide_of(binary.high, binary.low, binary.exponent);
    scale_by_ten(&wide, power);
    return in_units(&wide, 0, rounds);
}

// ---- Binary numbers

Parts parts_to_binary(Parts decimal, int bits, int least_exponent, Portion portion) {
    Wide wide = wide_of(decimal.high, decimal.low, 0);
    scale_by_ten(&wide, decimal.exponent);
    int unit = ceiling_power(&wide) - bits;
    if (unit < least_exponent) unit = least_exponent;
    Parts binary = in_units(&wide, portion == TAIL ? unit - bits : unit, portion == ROUNDED_HEAD);
    if (portion == TAIL) binary.high &= ((uint64_t)1 << (bits - 64)) - 1;
    binary.negative = decimal.negative;
    return binary;
}

// Whether a coefficient has more than so many digits.
static bool is_longer(Parts parts, int digits) {
    Parts limit = whole_times_ten_to((Parts){.low = 1}, digits, false);
    return parts.high != limit.high ? parts.high > limit.high : parts.low >= limit.low;
}

Parts parts_to_decimal(Parts binary, int digits) {
    const double digits_per_bit = 0.30102999566398120;
    if (binary.high == 0 && binary.low == 0) return (Parts){.negative = binary.negative};
    // The number's bits tell its digits to within one, so the exponent is either this or the next.
    Wide wide = wide_of(binary.high, binary.low, binary.exponent);
    int exponent = (int)floor((ceiling_power(&wide) - 1) * digits_per_bit) + 1 - digits;
    Parts decimal = whole_times_ten_to(binary, -exponent, true);
    if (is_longer(decimal, digits)) decimal = whole_times_ten_to(binary, -++exponent, true);
    return (Parts){decimal.low, decimal.high, exponent, binary.negative};
}

// ---- Digits
//
// A coefficient is taken as two halves of 17 digits, each of which fits in 64 bits.

enum { HALF = DECIMAL_DIGITS / 2 };
#define TEN_TO_THE_HALF UINT64_C(100000000000000000)

static void write_half(char into[HALF], uint64_t half) {
    for (int i = HALF - 1; i >= 0; i--, half /= 10) into[i] = (char)('0' + half % 10);
}

Digits decimal128_digits(Decimal decimal) {
    Parts parts = decimal128_split(decimal);
    uint64_t upper = whole_times_ten_to((Parts){.low = parts.low, .high = parts.high}, -HALF, false).low;
    char text[DECIMAL_DIGITS];
    write_half(text, upper);
    write_half(text + HALF, parts.low - upper * TEN_TO_THE_HALF); // what overflows cancels out
    Digits digits = digits_read((Text){text, sizeof text}, '.', parts.exponent);
    digits.negative = parts.negative && digits.count > 0;
    return digits;
}

// The number that the 17 digits before `end` spell.
static uint64_t read_half(const Digits *digits, int end) {
    uint64_t half = 0;
    for (int place = end - HALF; place < end; place++) half = half * 10 + digit_value(digits_at(digits, place));
    return half;
}

bool decimal128_from_digits(Digits digits, Decimal *decimal) {
    // Near the bottom of the range a number has fewer digits, and near the top it is padded with zeros.
    int places = DECIMAL_DIGITS - digits.point;
    digits_round(&digits, places < EXPONENT_BIAS ? places : EXPONENT_BIAS, HALVES_TO_EVEN);
    if (digits.count == 0) digits.point = 0;
    if (digits.point > GREATEST_EXPONENT + DECIMAL_DIGITS) return false;
    int count = digits.point - digits.count > GREATEST_EXPONENT ? digits.point - GREATEST_EXPONENT : digits.count;
    Parts upper = whole_times_ten_to((Parts){.low = read_half(&digits, count - HALF)}, HALF, false);
    uint64_t low = upper.low + read_half(&digits, count);
    *decimal = decimal128_join((Parts){low, upper.high + (low < upper.low), digits.point - count, digits.negative});
    return true;
}
