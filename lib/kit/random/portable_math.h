/* The last bit of the C library's log and exp differs between versions and processors, which would
 * change a digest. These use only operations that IEEE 754 defines exactly, and are within a few
 * units in the last place of the true value. */
#ifndef ORRERY_KIT_RANDOM_PORTABLE_MATH_H
#define ORRERY_KIT_RANDOM_PORTABLE_MATH_H

/* The natural logarithm of a finite x above zero. */
double portable_log(double x);

/* e to the power of x, for x between -700 and 700. */
double portable_exp(double x);

#endif
