/* The time-keeper's own work: `schedule-cost ring|star|token FEDERATES REQUESTS` drives the
 * schedule with no processes and no transport. Prints the requests a second. */
#include "plans.h"
#include "stopwatch.h"

#include <orrery.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    schedule_t *schedule;
    uint32_t count;
    bool is_star;
    bool is_token;
    int64_t *next_ns;
} bench_t;

static Orrery__Plan *make_plan(arena_t *arena, const bench_t *self) {
    Orrery__Plan *plan = plan_new(arena, self->count, ORR_NEVER / 2);
    for (uint32_t i = self->is_star; i < self->count; i++) {
        plan_link(arena, plan, i, 0, self->is_star ? 0 : (i + 1) % self->count, 0, STEP_NS);
        if (self->is_star)
            plan_link(arena, plan, 0, 0, i, 0, STEP_NS);
    }
    return plan;
}

/* Sends an event, unless sent_ns is negative, and asks for the federate's next step. */
static void request(const bench_t *self, uint32_t federate, int64_t sent_ns) {
    Orrery__Event event = ORRERY__EVENT__INIT;
    event.time_ns = sent_ns;
    event.value_case = ORRERY__EVENT__VALUE_INTEGER;
    Orrery__Request message = ORRERY__REQUEST__INIT;
    message.federate = federate;
    message.next_ns = self->next_ns[federate];
    message.n_outputs = sent_ns >= 0;
    message.outputs = &(Orrery__Event *){&event};
    if (!schedule_request(self->schedule, &message, NULL))
        abort();
}

/* Takes one step on each grant, however far it reaches, so that requests are what is measured. */
static void answer(const bench_t *self, const grant_t *grant) {
    int64_t *next_ns = &self->next_ns[grant->federate];
    int64_t sent_ns = self->is_token ? grant->inputs->time_ns : -1;
    if (*next_ns < grant->horizon_ns) {
        sent_ns = *next_ns;
        *next_ns += STEP_NS;
    }
    request(self, grant->federate, sent_ns);
}

int main(int argc, char **argv) {
    if (argc != 4) {
        (void)fputs("usage: schedule-cost ring|star|token FEDERATES REQUESTS\n", stderr);
        return 2;
    }
    bench_t self = {.count = (uint32_t)strtoul(argv[2], NULL, 10),
                    .is_star = strcmp(argv[1], "star") == 0,
                    .is_token = strcmp(argv[1], "token") == 0};
    arena_t *arena = arena_new();
    self.schedule = schedule_new(make_plan(arena, &self), (schedule_limits_t){64, 1 << 30});
    self.next_ns = ARENA_NEW(arena, int64_t, self.count);
    for (uint32_t i = 0; i < self.count; i++) {
        self.next_ns[i] = self.is_token ? ORR_NEVER : self.is_star * (i * STEP_NS / self.count);
        request(&self, i, self.is_token && i == 0 ? 0 : -1);
    }
    stopwatch_t stopwatch = {.total_steps = strtoll(argv[3], NULL, 10)};
    grant_t grant;
    for (int64_t done = 1; done <= stopwatch.total_steps; done++) {
        if (!schedule_next_grant(self.schedule, &grant))
            abort();
        answer(&self, &grant);
        stopwatch_reach(&stopwatch, done);
    }
    printf("%f\n", stopwatch_rate(&stopwatch));
    schedule_destroy(&self.schedule);
    arena_destroy(&arena);
    return 0;
}
