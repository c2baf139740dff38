// The seam's operations, by mpdecimal, for the systems that have no package of Intel's library.
//
// mpdecimal has arithmetic, roots, powers, exp and logarithms. The other functions are built from those here, with 60
// digits, so that a formula can lose 20 and still be right when it is rounded to 34.
#include <stdlib.h>

#include <mpdecimal.h>

#include "operations/decimal128/decimal128.h"

const char decimal128_library[] = "mpdecimal";

// ---- Numbers that are passed by value
//
// mpdecimal calls malloc only for a number that outgrows MPD_MINALLOC_MAX words, which is over 500 digits. None does
// here, so all stay on the stack; and none of its global settings is touched, as the host may be using it too.

enum { WORKING_DIGITS = 60, MOST_REAL_DIGITS = 130, FARTHEST_EXPONENT = 1000000 };

static const mpd_context_t final = {DECIMAL_DIGITS, GREATEST_EXPONENT + DECIMAL_DIGITS - 1,
                                    DECIMAL_DIGITS - 1 - EXPONENT_BIAS, .round = MPD_ROUND_HALF_EVEN, .clamp = 1};
static const mpd_context_t working = {WORKING_DIGITS, FARTHEST_EXPONENT, -FARTHEST_EXPONENT,
                                      .round = MPD_ROUND_HALF_EVEN};
static const mpd_context_t longest = {MOST_REAL_DIGITS, FARTHEST_EXPONENT, -FARTHEST_EXPONENT,
                                      .round = MPD_ROUND_HALF_EVEN};

// Its `head` has no pointer to the words until it is shown to the library, so a copy is as good as the original.
typedef struct Real {
    mpd_t head;
    mpd_uint_t words[MOST_REAL_DIGITS / MPD_RDIGITS + 1];
} Real;

static const mpd_t *shown(Real *real) {
    real->head.data = real->words;
    return &real->head;
}

// Where the library writes a result.
typedef struct Room {
    mpd_t number;
    uint32_t status;
    mpd_uint_t words[MPD_MINALLOC_MAX];
} Room;

static mpd_t *opened(Room *room) {
    room->number = (mpd_t){.flags = MPD_STATIC | MPD_STATIC_DATA, .alloc = MPD_MINALLOC_MAX, .data = room->words};
    room->status = 0;
    return &room->number;
}

static Real taken(const Room *room) {
    Real real = {.head = room->number};
    memcpy(real.words, room->number.data, (size_t)room->number.len * sizeof *real.words);
    return real;
}

typedef void (*OfOne)(mpd_t *, const mpd_t *, const mpd_context_t *, uint32_t *);
typedef void (*OfTwo)(mpd_t *, const mpd_t *, const mpd_t *, const mpd_context_t *, uint32_t *);

OUT_OF_LINE static Real of_one(OfOne function, Real x, const mpd_context_t *context) {
    Room room;
    function(opened(&room), shown(&x), context, &room.status);
    return taken(&room);
}

OUT_OF_LINE static Real of_two(OfTwo function, Real x, Real y, const mpd_context_t *context) {
    Room room;
    function(opened(&room), shown(&x), shown(&y), context, &room.status);
    return taken(&room);
}

OUT_OF_LINE static Real constant(const char *text) {
    Room room;
    mpd_qset_string(opened(&room), text, &longest, &room.status);
    return taken(&room);
}

OUT_OF_LINE static Real whole(int32_t number) {
    Room room;
    mpd_qset_i32(opened(&room), number, &working, &room.status);
    return taken(&room);
}

static Real real_of(Decimal decimal) {
    Parts parts = decimal128_split(decimal);
    Room room;
    mpd_uint128_triple_t triple = {MPD_TRIPLE_NORMAL, parts.negative, parts.high, parts.low, parts.exponent};
    (void)mpd_from_uint128_triple(opened(&room), &triple, &room.status);
    return taken(&room);
}

static Real add(Real x, Real y) { return of_two(mpd_qadd, x, y, &working); }
static Real subtract(Real x, Real y) { return of_two(mpd_qsub, x, y, &working); }
static Real multiply(Real x, Real y) { return of_two(mpd_qmul, x, y, &working); }
static Real divide(Real x, Real y) { return of_two(mpd_qdiv, x, y, &working); }
static Real square(Real x) { return multiply(x, x); }
static Real half(Real x) { return divide(x, whole(2)); }
static Real root(Real x) { return of_one(mpd_qsqrt, x, &working); }
static Real negated(Real x) { return of_one(mpd_qminus, x, &working); }
static Real size_of(Real x) { return of_one(mpd_qabs, x, &working); }
static Real nearest_whole(Real x) { return of_one(mpd_qround_to_int, x, &working); }
static Real exponential(Real x) { return of_one(mpd_qexp, x, &working); }
static Real logarithm(Real x) { return of_one(mpd_qln, x, &working); }

static bool is_zero(Real x) { return mpd_iszero(shown(&x)); }
static bool is_negative(Real x) { return mpd_isnegative(shown(&x)) && !is_zero(x); }
static bool is_odd(Real x) { return mpd_isodd(shown(&x)); }
static Real signed_as(Real model, Real size) { return is_negative(model) ? negated(size) : size; }
static int compare(Real x, Real y) { return mpd_qcmp(shown(&x), shown(&y), &(uint32_t){0}); }

// The power of ten of the first digit: 2 for 345.
static mpd_ssize_t magnitude(Real x) { return mpd_adjexp(shown(&x)); }

// Whether a series may stop at this term.
static bool is_negligible(Real term, Real sum) {
    return is_zero(term) || magnitude(term) < magnitude(sum) - WORKING_DIGITS;
}

// With enough digits to be taken 10^50 times from an angle, and leave 34 that are right after 45 have cancelled.
static Real pi(void) {
    return constant("3.1415926535897932384626433832795028841971693993751058209749445923078164062862089986280348"
                    "25342117067982148086513282306647093844609");
}

// ---- Arithmetic

// mpdecimal refuses a quotient that has more digits than the precision. So multiples of the divisor are taken off
// first, each 10^90 times smaller than the last.
static Real remainder_of(Real x, Real y) {
    enum { POWERS_PER_PASS = 90 };
    for (Real multiple = y; x.head.exp - y.head.exp > POWERS_PER_PASS;) {
        multiple.head.exp = x.head.exp - POWERS_PER_PASS;
        x = of_two(mpd_qrem, x, multiple, &longest);
    }
    return of_two(mpd_qrem, x, y, &longest);
}

// ---- Exponentials and logarithms

// Below this magnitude, x squared is the last term of a series that counts; from it up, 1 + x keeps all of x.
enum { TINY = -20 };

static Real exp_less_one(Real x) {
    return magnitude(x) < TINY ? add(x, half(square(x))) : subtract(exponential(x), whole(1));
}
static Real log_one_plus(Real x) {
    return magnitude(x) < TINY ? subtract(x, half(square(x))) : logarithm(add(whole(1), x));
}

static Real exp_base_two(Real x) { return of_two(mpd_qpow, whole(2), x, &working); }
static Real log_base_two(Real x) { return divide(logarithm(x), logarithm(whole(2))); }
static Real log_base_ten(Real x) { return of_one(mpd_qlog10, x, &working); }
static Real cube_root(Real x) { return signed_as(x, exponential(divide(logarithm(size_of(x)), whole(3)))); }
static Real hypotenuse(Real x, Real y) { return root(add(square(x), square(y))); }

// The hyperbolic functions are written so that nothing cancels near 0, or for acosh near 1.
static Real hyperbolic_sine(Real x) { return half(subtract(exp_less_one(x), exp_less_one(negated(x)))); }
static Real hyperbolic_cosine(Real x) { return half(add(exponential(x), exponential(negated(x)))); }

static Real hyperbolic_tangent(Real x) {
    Real shrunk = exp_less_one(multiply(whole(-2), size_of(x)));
    return signed_as(x, divide(negated(shrunk), add(shrunk, whole(2))));
}

static Real area_sine(Real x) {
    Real excess = divide(square(x), add(whole(1), hypotenuse(whole(1), x)));
    return signed_as(x, log_one_plus(add(size_of(x), excess)));
}

static Real area_cosine(Real x) {
    Real above = subtract(x, whole(1));
    return log_one_plus(add(above, multiply(root(above), root(add(x, whole(1))))));
}

static Real area_tangent(Real x) { return half(subtract(log_one_plus(x), log_one_plus(negated(x)))); }

// ---- Angles

// An angle has no sine here from this magnitude up; see pi().
enum { HUGE_ANGLE = 50 };

static Real sine_series(Real x) {
    Real factor = negated(square(x));
    Real sum = x;
    Real term = x;
    for (int32_t n = 2; !is_negligible(term, sum); n += 2) {
        term = divide(multiply(term, factor), whole(n * (n + 1)));
        sum = add(sum, term);
    }
    return sum;
}

// The sine of x plus `phase` times pi. Whole half turns are taken off with a single rounding, and each flips the sign.
static Real shifted_sine(Real x, Real phase) {
    Real turns = nearest_whole(add(divide(x, pi()), phase));
    Real back = subtract(phase, turns);
    Real half_turn = pi();
    Room room;
    mpd_qfma(opened(&room), shown(&back), shown(&half_turn), shown(&x), &working, &room.status);
    Real sine = sine_series(taken(&room));
    return is_odd(turns) ? negated(sine) : sine;
}

static Real sine(Real x) { return shifted_sine(x, whole(0)); }
static Real cosine(Real x) { return shifted_sine(x, half(whole(1))); }
static Real tangent(Real x) { return divide(sine(x), cosine(x)); }

// The angle is halved four times, which brings its tangent under 0.1, where the series is short.
static Real arc_tangent(Real x) {
    enum { HALVINGS = 4 };
    for (int i = 0; i < HALVINGS; i++) x = divide(x, add(whole(1), hypotenuse(whole(1), x)));
    Real factor = negated(square(x));
    Real sum = x;
    for (int32_t n = 3; !is_negligible(x, sum); n += 2) {
        x = multiply(x, factor);
        sum = add(sum, divide(x, whole(n)));
    }
    return multiply(sum, whole(1 << HALVINGS));
}

static Real angle_of(Real y, Real x) {
    if (is_zero(x)) return is_zero(y) ? y : signed_as(y, half(pi()));
    Real angle = arc_tangent(divide(y, x));
    return is_negative(x) ? add(angle, signed_as(y, pi())) : angle;
}

// The other side of a right triangle whose longest is 1.
static Real other_side(Real x) { return root(multiply(subtract(whole(1), x), add(whole(1), x))); }
static bool is_sine(Real x) { return compare(size_of(x), whole(1)) <= 0; }

static Real arc_sine(Real x) { return is_sine(x) ? angle_of(x, other_side(x)) : constant("NaN"); }
static Real arc_cosine(Real x) { return is_sine(x) ? angle_of(other_side(x), x) : constant("NaN"); }

// ---- The error function

// Up to here erf has a series, and 1 - erf loses at most 17 digits. From here erfc has a continued fraction.
enum { ERF_TAIL = 6, FRACTION_DEPTH = 70 };

static Real bell(Real x) { return divide(exponential(negated(square(x))), root(pi())); }

// 2 bell(x) times the sum of x (2x^2)^n / (1 * 3 * ... * (2n + 1)), whose terms all have one sign.
static Real erf_series(Real x) {
    Real factor = multiply(whole(2), square(x));
    Real sum = x;
    Real term = x;
    for (int32_t n = 3; !is_negligible(term, sum); n += 2) {
        term = divide(multiply(term, factor), whole(n));
        sum = add(sum, term);
    }
    return multiply(multiply(whole(2), bell(x)), sum);
}

// bell(x) / (x + (1/2) / (x + (2/2) / (x + (3/2) / ...)))
static Real erfc_fraction(Real x) {
    Real below = x;
    for (int32_t n = FRACTION_DEPTH; n > 0; n--) below = add(x, divide(whole(n), add(below, below)));
    return divide(bell(x), below);
}

static Real error_function(Real x) {
    if (compare(size_of(x), whole(ERF_TAIL)) < 0) return erf_series(x);
    return signed_as(x, subtract(whole(1), erfc_fraction(size_of(x))));
}

static Real error_complement(Real x) {
    return compare(x, whole(ERF_TAIL)) < 0 ? subtract(whole(1), error_function(x)) : erfc_fraction(x);
}

// ---- The gamma function

// Of 1 + x, for a tiny x. There, and near 2, the result is itself tiny, so that 54 places would be too few.
static Real log_gamma_near_one(Real x) {
    Real euler = constant("0.5772156649015328606065120900824024310422");
    return subtract(divide(square(multiply(pi(), x)), whole(12)), multiply(euler, x));
}

// For x above 0. Stirling's series gives 54 places from 200 up, and gamma(x + 1) = x gamma(x) gets there.
static Real log_gamma_of_positive(Real x) {
    enum { LEAST_FOR_STIRLING = 200 };
    // The Bernoulli number B(2k), over 2k (2k - 1).
    static const int32_t fractions[][2] = {{1, 12},         {-1, 360},         {1, 1260},     {-1, 1680},
                                           {1, 1188},       {-691, 360360},    {1, 156},      {-3617, 122400},
                                           {43867, 244188}, {-174611, 125400}, {77683, 5796}, {-236364091, 1506960}};
    for (int32_t zero = 1; zero <= 2; zero++) {
        Real gap = subtract(x, whole(zero));
        if (is_zero(gap) || magnitude(gap) < TINY)
            return add(log_gamma_near_one(gap), zero == 2 ? log_one_plus(gap) : whole(0));
    }
    Real product = whole(1);
    for (; compare(x, whole(LEAST_FOR_STIRLING)) < 0; x = add(x, whole(1))) product = multiply(product, x);

    Real sum = subtract(multiply(subtract(x, half(whole(1))), logarithm(x)), x);
    Real power = x;
    for (size_t k = 0; k < COUNT_OF(fractions); k++, power = multiply(power, square(x)))
        sum = add(sum, divide(whole(fractions[k][0]), multiply(whole(fractions[k][1]), power)));
    return add(sum, logarithm(divide(root(add(pi(), pi())), product)));
}

// The sine of pi times x, which is exactly 0 for a whole x.
static Real sine_of_half_turns(Real x) {
    Real turns = nearest_whole(x);
    Real sine = sine_series(multiply(pi(), subtract(x, turns)));
    return is_odd(turns) ? negated(sine) : sine;
}

// Below 0, gamma(x) gamma(1 - x) = pi / sin(pi x).
static Real log_gamma(Real x) {
    if (compare(x, whole(0)) > 0) return log_gamma_of_positive(x);
    return subtract(logarithm(divide(pi(), size_of(sine_of_half_turns(x)))),
                    log_gamma_of_positive(subtract(whole(1), x)));
}

static Real gamma_function(Real x) {
    if (!is_negative(x)) return exponential(log_gamma(x));
    Real sign = sine_of_half_turns(x);
    return is_zero(sign) ? constant("NaN") : signed_as(sign, exponential(log_gamma(x)));
}

// ---- The seam

static Real power_of(Real x, Real y) { return of_two(mpd_qpow, x, y, &working); }

// Each is worked out in one of the four ways. The library's own round straight to 34 digits, since to round twice can
// go wrong at a half. The cost is a step for each 80 ns of the slowest call.
static const struct {
    unsigned cost;
    Real (*formula)(Real);
    Real (*formula_of_two)(Real, Real);
    OfOne own;
    OfTwo own_of_two;
    bool has_poles; // if it is infinite, that is no overflow
} operations[] = {
    // clang-format off
    [DECIMAL_ADD]       = {6,    .own_of_two = mpd_qadd},
    [DECIMAL_MULTIPLY]  = {6,    .own_of_two = mpd_qmul},
    [DECIMAL_DIVIDE]    = {8,    .own_of_two = mpd_qdiv},
    [DECIMAL_SQRT]      = {100,  .own = mpd_qsqrt},
    [DECIMAL_FLOOR]     = {6,    .own = mpd_qfloor},
    [DECIMAL_CEIL]      = {6,    .own = mpd_qceil},
    [DECIMAL_TRUNC]     = {6,    .own = mpd_qtrunc},
    [DECIMAL_NEARBYINT] = {6,    .own = mpd_qround_to_int},
    [DECIMAL_REMAINDER] = {8,    .formula_of_two = remainder_of},
    [DECIMAL_POW]       = {2000, .formula_of_two = power_of},
    [DECIMAL_HYPOT]     = {200,  .formula_of_two = hypotenuse},
    [DECIMAL_ATAN2]     = {1000, .formula_of_two = angle_of},
    [DECIMAL_CBRT]      = {2000, .formula = cube_root},
    [DECIMAL_EXP]       = {900,  .formula = exponential},
    [DECIMAL_EXP2]      = {2000, .formula = exp_base_two},
    [DECIMAL_EXPM1]     = {900,  .formula = exp_less_one},
    [DECIMAL_LOG]       = {1500, .formula = logarithm, .has_poles = true},
    [DECIMAL_LOG2]      = {3000, .formula = log_base_two, .has_poles = true},
    [DECIMAL_LOG10]     = {1500, .formula = log_base_ten, .has_poles = true},
    [DECIMAL_LOG1P]     = {1500, .formula = log_one_plus, .has_poles = true},
    [DECIMAL_SIN]       = {300,  .formula = sine},
    [DECIMAL_COS]       = {300,  .formula = cosine},
    [DECIMAL_TAN]       = {600,  .formula = tangent},
    [DECIMAL_ASIN]      = {1200, .formula = arc_sine},
    [DECIMAL_ACOS]      = {1200, .formula = arc_cosine},
    [DECIMAL_ATAN]      = {1000, .formula = arc_tangent},
    [DECIMAL_SINH]      = {1900, .formula = hyperbolic_sine},
    [DECIMAL_COSH]      = {1900, .formula = hyperbolic_cosine},
    [DECIMAL_TANH]      = {900,  .formula = hyperbolic_tangent},
    [DECIMAL_ASINH]     = {1700, .formula = area_sine},
    [DECIMAL_ACOSH]     = {1800, .formula = area_cosine},
    [DECIMAL_ATANH]     = {3000, .formula = area_tangent, .has_poles = true},
    [DECIMAL_ERF]       = {2000, .formula = error_function},
    [DECIMAL_ERFC]      = {2000, .formula = error_complement},
    [DECIMAL_LGAMMA]    = {6000, .formula = log_gamma, .has_poles = true},
    [DECIMAL_TGAMMA]    = {7000, .formula = gamma_function},
    // clang-format on
};

static Real calculate(DecimalOperation operation, Real x, Real y) {
    if (operations[operation].own) return of_one(operations[operation].own, x, &final);
    if (operations[operation].own_of_two) return of_two(operations[operation].own_of_two, x, y, &final);
    return operations[operation].formula ? operations[operation].formula(x)
                                         : operations[operation].formula_of_two(x, y);
}

DecimalResult decimal128_apply(DecimalOperation operation, Decimal a, Decimal b) {
    enum { POWERS_PER_STEP = 4 };
    Real x = real_of(a);
    Real y = real_of(b);
    DecimalResult result = {.cost = operations[operation].cost};
    if (operation == DECIMAL_REMAINDER) result.cost += (unsigned)abs((int)(x.head.exp - y.head.exp)) / POWERS_PER_STEP;
    if (operation >= DECIMAL_SIN && operation <= DECIMAL_TAN && !is_zero(x) && magnitude(x) >= HUGE_ANGLE) {
        result.flaw = "out of reach: in this build, an angle must be less than 1e50";
        return result;
    }
    Real exact = calculate(operation, x, y);
    Real rounded = of_one(mpd_qplus, exact, &final);
    mpd_uint128_triple_t triple = mpd_as_uint128_triple(shown(&rounded));
    if (triple.tag == MPD_TRIPLE_NORMAL) {
        result.value = decimal128_join((Parts){triple.lo, triple.hi, (int)triple.exp, triple.sign});
    } else if (triple.tag == MPD_TRIPLE_INF) {
        bool is_pole = operations[operation].has_poles ? mpd_isinfinite(shown(&exact)) : is_zero(x);
        result.flaw = is_pole ? FLAW_INFINITE : FLAW_TOO_LARGE;
    } else {
        result.flaw = FLAW_NOT_REAL;
    }
    return result;
}

int decimal128_order(Decimal a, Decimal b) { return compare(real_of(a), real_of(b)); }
