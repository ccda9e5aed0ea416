#include "steps.h"

#include <criterion/criterion.h>
#include <glib.h>

static void check_steps(orr_period_t period, int64_t until_ns) {
    steps_t steps = steps_plan(period, until_ns, true);
    int64_t time_ns = 0;
    double time_s = 0;
    bool good = steps_shortest_ns(&steps) > 0;
    for (int64_t step = 0; step < steps.count; step++) {
        int64_t end_ns = steps_end_ns(&steps, step);
        good &= end_ns == MIN(until_ns, (step + 1) * period.numerator_ns / period.denominator);
        good &= end_ns - time_ns >= steps_shortest_ns(&steps) && steps_size_s(&steps, step) > 0;
        good &= G_APPROX_VALUE(steps_start_s(&steps, step), time_s, 1e-13);
        time_s = steps_start_s(&steps, step) + steps_size_s(&steps, step);
        time_ns = end_ns;
    }
    good &= time_ns == until_ns && time_s <= steps_stop_s(&steps);
    cr_assert(good && G_APPROX_VALUE(time_s, (double)until_ns / 1e9, 1e-9),
              "%ld/%ld ns until %ld ns", period.numerator_ns, period.denominator, until_ns);
}

Test(steps, random_periods_tile_the_run_exactly) {
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 3000; i++) {
        int64_t scale = i % 2 ? 1 : 1000003;
        orr_period_t period = {g_rand_int_range(random, 7, 100) * scale,
                               g_rand_int_range(random, 1, 8)};
        check_steps(period, g_rand_int_range(random, 0, 500) * scale);
    }
}

Test(steps, without_a_cut_they_end_with_the_last_whole_one) {
    steps_t steps = steps_plan((orr_period_t){300, 1}, 1000, false);
    cr_expect_eq(steps.count, 3);
    cr_expect_eq(steps.end_ns, 900);
    cr_expect_eq(steps_shortest_ns(&steps), 300);
}
