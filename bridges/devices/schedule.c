#include "schedule.h"

struct schedule {
    const send_settings_t *send;
    uint32_t count;
    int64_t turns;
    random_stream_t stream;
    /* The last Poisson event, from the start. The fraction keeps very short gaps unbiased. */
    int64_t elapsed_ns;
    double fraction_ns;
};

schedule_t *schedule_new(const settings_t *settings) {
    schedule_t *self = g_new0(schedule_t, 1);
    self->send = &settings->send;
    self->count = settings->count;
    self->stream = random_stream(settings->seed, "schedule", 0);
    return self;
}

void schedule_destroy(schedule_t **self) {
    g_clear_pointer(self, g_free);
}

static turn_t next_periodic(schedule_t *self) {
    orr_period_t every = self->send->every;
    uint32_t device = (uint32_t)(self->turns % self->count);
    int64_t round_ns = orr_period_time(every, self->turns / self->count);
    int64_t offset_ns = (int64_t)((__int128)orr_period_time(every, 1) * device / self->count);
    self->turns++;
    return (turn_t){orr_time_add(round_ns, offset_ns), device};
}

static turn_t next_poisson(schedule_t *self) {
    orr_period_t every = self->send->every;
    double mean_ns = (double)every.numerator_ns / (double)every.denominator / self->count;
    double gap_ns = self->fraction_ns + mean_ns * random_exponential(&self->stream);
    int64_t whole_ns = gap_ns < (double)ORR_NEVER ? (int64_t)gap_ns : ORR_NEVER;
    self->fraction_ns = gap_ns - (double)whole_ns;
    self->elapsed_ns = orr_time_add(self->elapsed_ns, whole_ns);
    return (turn_t){self->elapsed_ns, (uint32_t)random_below(&self->stream, self->count)};
}

turn_t schedule_next(schedule_t *self) {
    turn_t turn = self->send->pattern == PATTERN_POISSON ? next_poisson(self) : next_periodic(self);
    turn.time_ns = orr_time_add(self->send->start_ns, turn.time_ns);
    if (turn.time_ns >= self->send->stop_ns)
        turn.time_ns = ORR_NEVER;
    return turn;
}
