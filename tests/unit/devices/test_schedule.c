#include "schedule.h"

#include "base/quantity.h"

#include <criterion/criterion.h>
#include <math.h>

static settings_t devices(uint32_t count, pattern_t pattern, orr_period_t every) {
    return (settings_t){.count = count,
                        .seed = 1,
                        .send = {.pattern = pattern, .every = every, .stop_ns = ORR_NEVER}};
}

Test(schedule, a_period_of_a_sixtieth_does_not_drift) {
    settings_t settings = devices(7, PATTERN_PERIODIC, (orr_period_t){NS_PER_S, 60});
    settings.send.start_ns = 5;
    settings.send.stop_ns = 5 + 100 * NS_PER_S;
    schedule_t *schedule = schedule_new(&settings);
    int64_t last_ns = 0;
    for (int64_t i = 0; i < 7 * 60 * 100; i++) {
        turn_t turn = schedule_next(schedule);
        cr_assert(turn.device == i % 7 && turn.time_ns > last_ns);
        if (turn.device == 0)
            cr_assert_eq(turn.time_ns, 5 + i / 7 * NS_PER_S / 60);
        last_ns = turn.time_ns;
    }
    cr_assert_eq(schedule_next(schedule).time_ns, ORR_NEVER);
    schedule_destroy(&schedule);
}

Test(schedule, each_poisson_device_has_exponential_gaps) {
    enum { COUNT = 10, TURNS = 200000 };
    settings_t settings = devices(COUNT, PATTERN_POISSON, (orr_period_t){NS_PER_S, 1});
    schedule_t *schedule = schedule_new(&settings);
    int64_t last_ns[COUNT] = {0};
    double longer_than[3] = {0};
    for (int i = 0; i < TURNS; i++) {
        turn_t turn = schedule_next(schedule);
        for (int seconds = 1; seconds <= 3; seconds++)
            longer_than[seconds - 1] += turn.time_ns - last_ns[turn.device] > seconds * NS_PER_S;
        last_ns[turn.device] = turn.time_ns;
    }
    for (int seconds = 1; seconds <= 3; seconds++)
        cr_assert_float_eq(longer_than[seconds - 1] / TURNS, exp(-seconds), 0.005);
    schedule_destroy(&schedule);
}

Test(schedule, gaps_below_a_nanosecond_keep_the_rate) {
    settings_t settings = devices(1000, PATTERN_POISSON, (orr_period_t){100, 1});
    schedule_t *schedule = schedule_new(&settings);
    for (int i = 1; i < 100000; i++)
        schedule_next(schedule);
    cr_assert_float_eq((double)schedule_next(schedule).time_ns, 10000, 150);
    schedule_destroy(&schedule);
}

Test(schedule, the_longest_period_ends_in_never) {
    for (pattern_t pattern = PATTERN_PERIODIC; pattern <= PATTERN_POISSON; pattern++) {
        settings_t settings = devices(3, pattern, (orr_period_t){ORR_NEVER - 1, 1});
        schedule_t *schedule = schedule_new(&settings);
        for (int i = 0; i < 50; i++)
            cr_assert_geq(schedule_next(schedule).time_ns, 0);
        cr_assert_eq(schedule_next(schedule).time_ns, ORR_NEVER);
        schedule_destroy(&schedule);
    }
}
