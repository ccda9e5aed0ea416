#include "kit/random/delay.h"
#include "kit/random/portable_math.h"

#include <criterion/criterion.h>
#include <float.h>
#include <math.h>

enum { DRAWS = 200000 };

Test(random, is_xoshiro256_starstar) {
    const uint64_t known[] = {11520,
                              0,
                              1509978240,
                              UINT64_C(1215971899390074240),
                              UINT64_C(1216172134540287360),
                              UINT64_C(607988272756665600)};
    random_stream_t stream = {{1, 2, 3, 4}};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        cr_assert_eq(random_bits(&stream), known[i]);
}

/* If this changes, so does the digest of every scenario with chance in it. */
Test(random, seeding_never_changes) {
    random_stream_t stream = random_stream(1, "lan", 2);
    cr_assert_eq(random_bits(&stream), UINT64_C(0x12cb12275534225a));
}

Test(random, streams_that_differ_in_anything_are_uncorrelated) {
    random_stream_t others[] = {random_stream(2, "a", 0), random_stream(1, "b", 0),
                                random_stream(1, "a", 1), random_stream(1, "aa", 0)};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        random_stream_t base = random_stream(1, "a", 0);
        double sum = 0;
        for (int draw = 0; draw < DRAWS; draw++)
            sum += random_normal(&base) * random_normal(&others[i]);
        cr_assert_lt(fabs(sum / DRAWS), 4 / sqrt(DRAWS));
    }
}

Test(random, chance_includes_never_and_always) {
    random_stream_t stream = random_stream(1, "", 0);
    int hits = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
        cr_assert(random_chance(&stream, 1) && !random_chance(&stream, 0));
        hits += random_chance(&stream, 0.25);
    }
    cr_assert_float_eq((double)hits / DRAWS, 0.25, 0.004);
}

Test(random, a_large_bound_has_no_modulo_bias) {
    const uint64_t third = UINT64_C(1) << 62;
    random_stream_t stream = random_stream(1, "", 0);
    int low = 0;
    for (int draw = 0; draw < DRAWS; draw++)
        low += random_below(&stream, 3 * third) < third;
    cr_assert_float_eq((double)low / DRAWS, 1.0 / 3, 0.005);
}

Test(random, log_and_exp_agree_with_the_c_library) {
    random_stream_t stream = random_stream(1, "", 0);
    for (int draw = 0; draw < DRAWS; draw++) {
        double x = (random_real(&stream) - 0.5) * (draw % 2 ? 1400 : 2);
        double y = exp(x);
        cr_assert_leq(fabs(portable_exp(x) - y), 4 * DBL_EPSILON * y);
        cr_assert_leq(fabs(portable_log(y) - log(y)), 4 * DBL_EPSILON * fabs(log(y)));
    }
}

/* Checks the mean, the deviation, and the share of draws that are below the mean. */
static void check_shape(delay_t delay, double mean, double deviation, double share_below) {
    random_stream_t stream = random_stream(1, "", delay.shape);
    double sum = 0;
    double squares = 0;
    double below = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
        double error = (double)delay_draw_ns(&delay, &stream) - mean;
        sum += error;
        squares += error * error;
        below += error < 0;
    }
    cr_assert_leq(fabs(sum / DRAWS), 4 * deviation / sqrt(DRAWS));
    cr_assert_float_eq(sqrt(squares / DRAWS), deviation, 0.015 * deviation);
    cr_assert_float_eq(below / DRAWS, share_below, 0.005);
}

Test(delay, distributions_match_their_closed_forms) {
    check_shape((delay_t){DELAY_FIXED, 7, 0, 0, 0}, 7, 0, 0);
    check_shape((delay_t){DELAY_UNIFORM, 10, 13, 0, 0}, 11.5, sqrt(15.0 / 12), 0.5);
    check_shape((delay_t){DELAY_EXPONENTIAL, 0, ORR_NEVER, 1000000, 0}, 1e6, 1e6, 1 - exp(-1));
    check_shape((delay_t){DELAY_NORMAL, 0, ORR_NEVER, 1000000, 100000}, 1e6, 1e5, 0.5);
    double sigma = sqrt(log(1.25));
    check_shape((delay_t){DELAY_LOGNORMAL, 0, ORR_NEVER, 1000000, 500000}, 1e6, 5e5,
                erfc(-sigma / 2 / M_SQRT2) / 2);
}

Test(delay, stays_within_its_bounds_even_at_the_end_of_time) {
    random_stream_t stream = random_stream(1, "", 0);
    for (delay_shape_t shape = DELAY_UNIFORM; shape <= DELAY_LOGNORMAL; shape++) {
        delay_t narrow = {shape, 90, 110, 100, 1000};
        delay_t vast = {shape, 0, ORR_NEVER, ORR_NEVER - 1, ORR_NEVER - 1};
        for (int draw = 0; draw < 1000; draw++) {
            int64_t delay_ns = delay_draw_ns(&narrow, &stream);
            cr_assert(delay_ns >= 90 && delay_ns <= 110);
            cr_assert_geq(delay_draw_ns(&vast, &stream), 0);
        }
    }
}
