#include "kit/random/delay.h"

/* In the order of delay_shape_t, from DELAY_UNIFORM. */
static const char *const DISTRIBUTIONS[] = {"uniform", "exponential", "normal", "lognormal", NULL};

static void read_moments(delay_t *delay, orr_setting_t *mapping) {
    orr_setting_t *mean = orr_require(mapping, "mean");
    delay->mean_ns = orr_as_duration(mean, 1);
    if (delay->mean_ns == 0)
        orr_reject(mean, "the mean must be above zero");
    if (delay->shape != DELAY_EXPONENTIAL)
        delay->deviation_ns = orr_as_duration(orr_require(mapping, "deviation"), 0);
}

delay_t delay_from_setting(orr_setting_t *setting) {
    if (!orr_is_mapping(setting))
        return (delay_t){.shape = DELAY_FIXED, .min_ns = orr_as_duration(setting, 0)};

    int choice = orr_as_choice(orr_require(setting, "distribution"), DISTRIBUTIONS, 0);
    delay_t delay = {.shape = (delay_shape_t)(DELAY_UNIFORM + choice)};
    bool uniform = delay.shape == DELAY_UNIFORM;
    if (!uniform)
        read_moments(&delay, setting);

    orr_setting_t *max = uniform ? orr_require(setting, "max") : orr_get(setting, "max");
    delay.min_ns = orr_as_duration(orr_get(setting, "min"), 0);
    delay.max_ns = orr_as_duration(max, ORR_NEVER);
    if (delay.max_ns < delay.min_ns)
        orr_reject(max, "'max' must not be less than 'min'");
    return delay;
}
