#include "kit/random/portable_math.h"

#include <math.h>

/* Enough terms for each series to reach the precision of a double over its reduced range. */
enum { LOG_TERMS = 12, EXP_TERMS = 15 };

double portable_log(double x) {
    int exponent;
    double mantissa = frexp(x, &exponent);
    if (mantissa < M_SQRT1_2) {
        mantissa *= 2;
        exponent--;
    }
    /* log m = 2 (z + z^3 / 3 + z^5 / 5 + ...) */
    double z = (mantissa - 1) / (mantissa + 1);
    double sum = 0;
    for (int term = LOG_TERMS - 1; term >= 0; term--)
        sum = sum * (z * z) + 1.0 / (2 * term + 1);
    return exponent * M_LN2 + 2 * z * sum;
}

double portable_exp(double x) {
    /* log 2 in two parts. The first has few bits, so its product with `doublings` is exact. */
    const double ln2_high = 0x1.62e42p-1;
    const double ln2_low = 0x1.fdf473de6af28p-22;
    double doublings = floor(x / M_LN2 + 0.5);
    double rest = (x - doublings * ln2_high) - doublings * ln2_low;
    double sum = 1;
    for (int term = EXP_TERMS; term >= 1; term--)
        sum = 1 + sum * rest / term;
    return ldexp(sum, (int)doublings);
}
