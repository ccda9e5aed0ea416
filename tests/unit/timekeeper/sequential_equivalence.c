/* On random federations, with requests and grants in random order, the schedule must give every
 * federate what a plain sequential simulator gives it. */
#include "model.h"

#include <criterion/criterion.h>
#include <orrery.h>
#include <string.h>

enum { CASES = 3000, MAX_FEDERATES = 14, UNTIL_NS = 120 };

typedef struct {
    arena_t *arena;
    Orrery__Plan *plan;
    uint32_t count;
    uint32_t order[MAX_FEDERATES]; /* links that take no time go forward in it */
    uint32_t seed;
} federation_t;

static uint32_t pick(GRand *random, uint32_t limit) {
    return (uint32_t)g_rand_int_range(random, 0, (gint32)limit);
}

static void add_random_links(federation_t *self, GRand *random) {
    bool taken[MAX_FEDERATES][PORTS][MAX_FEDERATES][PORTS] = {0};
    for (uint32_t left = pick(random, 4 * self->count + 1); left > 0; left--) {
        uint32_t from = pick(random, self->count);
        uint32_t to = pick(random, self->count);
        uint32_t output = pick(random, PORTS);
        uint32_t input = pick(random, PORTS);
        bool may_be_instant =
            from < to || self->plan->federates[self->order[from]]->lookahead_ns > 0;
        int64_t delay_ns = may_be_instant && pick(random, 3) > 0 ? 0 : 1 + pick(random, 7);
        if (!taken[from][output][to][input])
            plan_link(self->arena, self->plan, self->order[from], output, self->order[to], input,
                      delay_ns);
        taken[from][output][to][input] = true;
    }
}

static federation_t random_federation(uint32_t seed) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    federation_t self = {
        .arena = arena_new(), .count = 1 + pick(random, MAX_FEDERATES), .seed = seed};
    self.plan = plan_new(self.arena, self.count, UNTIL_NS);
    for (uint32_t i = 0; i < self.count; i++) {
        uint32_t other = pick(random, i + 1);
        self.order[i] = self.order[other];
        self.order[other] = i;
        Orrery__Member *member = self.plan->federates[i];
        member->lookahead_ns = pick(random, 2) ? 0 : 1 + pick(random, 4);
        member->latency_ns = member->lookahead_ns + (pick(random, 3) ? 0 : pick(random, 6));
        if (pick(random, 3) == 0)
            plan_tap(self.arena, self.plan, i, pick(random, PORTS));
    }
    add_random_links(&self, random);
    return self;
}

static void start_models(const federation_t *self, model_t *models) {
    for (uint32_t i = 0; i < self->count; i++)
        models[i] = model_start(self->plan->federates[i], (uint64_t)self->seed * 1000003 + i);
}

/* ---- The sequential simulator: one list of events, searched from end to end ---- */

typedef struct {
    happening_t input;
    const Orrery__Link *link;
    uint64_t sequence;
} pending_t;

typedef struct {
    const federation_t *federation;
    model_t models[MAX_FEDERATES];
    GArray *pending;
    uint64_t sequence;
    uint64_t tapped;
} sequential_t;

static void post_outbox(sequential_t *self, uint32_t source) {
    const Orrery__Plan *plan = self->federation->plan;
    GArray *outbox = self->models[source].outbox;
    for (guint i = 0; i < outbox->len; i++, self->sequence++) {
        happening_t output = g_array_index(outbox, happening_t, i);
        for (size_t j = 0; j < plan->n_links; j++) {
            const Orrery__Link *link = plan->links[j];
            pending_t pending = {{output.time_ns + link->delay_ns, link->target_port, output.value},
                                 link,
                                 self->sequence};
            if (link->source == source && link->source_port == output.port)
                g_array_append_val(self->pending, pending);
        }
        for (size_t j = 0; j < plan->n_taps; j++)
            self->tapped += plan->taps[j]->federate == source &&
                            plan->taps[j]->port == output.port && output.time_ns <= UNTIL_NS;
    }
    g_array_set_size(outbox, 0);
}

static bool comes_first(const Orrery__Plan *plan, const pending_t *a, const pending_t *b) {
    const Orrery__Member *a_source = plan->federates[a->link->source];
    const Orrery__Member *b_source = plan->federates[b->link->source];
    int order = strcmp(a_source->name, b_source->name);
    if (order == 0)
        order = strcmp(a_source->ports[a->link->source_port]->name,
                       b_source->ports[b->link->source_port]->name);
    if (order != 0)
        return order < 0;
    return a->sequence != b->sequence ? a->sequence < b->sequence : a->input.port < b->input.port;
}

/* Has the federate handle its next event at this instant. Returns false if there is none. */
static bool step_sequentially(sequential_t *self, uint32_t federate, int64_t time_ns) {
    model_t *model = &self->models[federate];
    pending_t *first = NULL;
    for (guint i = 0; i < self->pending->len; i++) {
        pending_t *pending = &g_array_index(self->pending, pending_t, i);
        if (pending->link->target == federate && pending->input.time_ns == time_ns &&
            (!first || comes_first(self->federation->plan, pending, first)))
            first = pending;
    }
    if (model->events_left == 0 || (!first && model->wake_ns != time_ns))
        return false;
    model_handle(model, first ? first->input : (happening_t){time_ns, -1, 0});
    if (first)
        g_array_remove_index_fast(self->pending, (guint)(first - (pending_t *)self->pending->data));
    post_outbox(self, federate);
    return true;
}

static void run_sequentially(sequential_t *self) {
    start_models(self->federation, self->models);
    for (uint32_t i = 0; i < self->federation->count; i++)
        post_outbox(self, i);
    for (int64_t time_ns = 0; time_ns <= UNTIL_NS; time_ns++)
        for (uint32_t i = 0; i < self->federation->count; i++)
            while (step_sequentially(self, self->federation->order[i], time_ns))
                continue;
}

/* ---- The same federates as clients of the schedule, each moving when chance says ---- */

typedef struct {
    bool running;
    int64_t horizon_ns;
    const parcel_t *inputs;
} client_t;

typedef struct {
    const federation_t *federation;
    model_t models[MAX_FEDERATES];
    client_t clients[MAX_FEDERATES + 1]; /* the last is the recorder */
    schedule_t *schedule;
    GRand *random;
    uint64_t tapped;
    int64_t last_tapped_ns;
} parallel_t;

static void send_request(parallel_t *self, uint32_t federate, Orrery__Request *request) {
    arena_t *arena = self->federation->arena;
    GArray *outbox = self->models[federate].outbox;
    request->federate = federate;
    request->promise_ns = self->models[federate].promise_ns;
    request->n_outputs = outbox->len;
    request->outputs = ARENA_NEW(arena, Orrery__Event *, outbox->len);
    for (guint i = 0; i < outbox->len; i++) {
        happening_t output = g_array_index(outbox, happening_t, i);
        request->outputs[i] = arena_message(arena, &orrery__event__descriptor);
        request->outputs[i]->time_ns = output.time_ns;
        request->outputs[i]->port = (uint32_t)output.port;
        request->outputs[i]->value_case = ORRERY__EVENT__VALUE_INTEGER;
        request->outputs[i]->integer = output.value;
    }
    g_array_set_size(outbox, 0);
    g_autoptr(GError) error = NULL;
    if (!schedule_request(self->schedule, request, &error))
        cr_assert_fail("seed %u: federate %u %s", self->federation->seed, federate, error->message);
    self->clients[federate].running = false;
}

static void step_client(parallel_t *self, uint32_t federate) {
    client_t *client = &self->clients[federate];
    model_t *model = &self->models[federate];
    int64_t input_ns = client->inputs ? client->inputs->time_ns : ORR_NEVER;
    Orrery__Request request = ORRERY__REQUEST__INIT;
    request.next_ns = MIN(input_ns, model->wake_ns);
    bool is_due = request.next_ns < client->horizon_ns;
    if (model->events_left == 0 || (!is_due && client->horizon_ns > UNTIL_NS)) {
        Orrery__Leave leave = ORRERY__LEAVE__INIT;
        for (const parcel_t *parcel = client->inputs; parcel; parcel = parcel->next)
            leave.unhandled++;
        request.leave = &leave;
        send_request(self, federate, &request);
    } else if (!is_due || pick(self->random, 8) == 0) {
        request.flush = is_due;
        send_request(self, federate, &request);
    } else if (client->inputs && input_ns == request.next_ns) {
        const parcel_t *input = client->inputs;
        client->inputs = input->next;
        model_handle(model, (happening_t){input_ns, input->route->target_port, input->integer});
    } else {
        model_handle(model, (happening_t){model->wake_ns, -1, 0});
    }
}

static void step_recorder(parallel_t *self) {
    client_t *client = &self->clients[self->federation->count];
    for (; client->inputs; client->inputs = client->inputs->next, self->tapped++) {
        if (client->inputs->time_ns < self->last_tapped_ns)
            cr_assert_fail("seed %u: the recorder's time went back", self->federation->seed);
        self->last_tapped_ns = client->inputs->time_ns;
    }
    Orrery__Request request = ORRERY__REQUEST__INIT;
    request.federate = self->federation->count;
    request.next_ns = ORR_NEVER;
    client->running = false;
    if (client->horizon_ns <= UNTIL_NS)
        schedule_request(self->schedule, &request, NULL);
}

static bool take_grant(parallel_t *self) {
    grant_t grant;
    if (!schedule_next_grant(self->schedule, &grant))
        return false;
    client_t *client = &self->clients[grant.federate];
    client->running = true;
    client->horizon_ns = grant.horizon_ns;
    if (grant.inputs)
        client->inputs = grant.inputs;
    return true;
}

static bool any_is_running(const parallel_t *self) {
    for (uint32_t i = 0; i <= self->federation->count; i++)
        if (self->clients[i].running)
            return true;
    return false;
}

static Orrery__Accounts *run_in_parallel(parallel_t *self, schedule_limits_t limits) {
    uint32_t count = self->federation->count;
    start_models(self->federation, self->models);
    self->schedule = schedule_new(self->federation->plan, limits);
    for (uint32_t i = 0; i <= count; i++)
        self->clients[i].running = true;
    uint32_t sluggard = pick(self->random, count + 1);
    while (any_is_running(self) || take_grant(self)) {
        uint32_t next = pick(self->random, count + 3);
        if (next > count)
            take_grant(self);
        else if (!self->clients[next].running || (next == sluggard && pick(self->random, 4) > 0))
            continue;
        else if (next == count)
            step_recorder(self);
        else
            step_client(self, next);
    }
    for (uint32_t i = 0; i < count; i++)
        if (!schedule_has_left(self->schedule, i))
            cr_assert_fail("seed %u: federate %u is stuck", self->federation->seed, i);
    Orrery__Accounts *accounts = schedule_close(self->schedule, self->federation->arena);
    schedule_destroy(&self->schedule);
    return accounts;
}

/* ---- The comparison ---- */

static bool same_history(const model_t *a, const model_t *b) {
    return a->history->len == b->history->len &&
           (a->history->len == 0 ||
            memcmp(a->history->data, b->history->data, a->history->len * sizeof(happening_t)) == 0);
}

static bool accounts_agree(const sequential_t *expected, const Orrery__Accounts *accounts) {
    const Orrery__Plan *plan = expected->federation->plan;
    for (size_t i = 0; i < accounts->n_links; i++) {
        uint64_t dropped = 0;
        uint64_t in_flight = 0;
        for (guint j = 0; j < expected->pending->len; j++) {
            const pending_t *pending = &g_array_index(expected->pending, pending_t, j);
            if (pending->link == plan->links[i])
                *(pending->input.time_ns > UNTIL_NS ? &in_flight : &dropped) += 1;
        }
        const Orrery__Accounts__Link *link = accounts->links[i];
        if (link->dropped != dropped || link->in_flight != in_flight ||
            link->sent != link->delivered + dropped + in_flight)
            return false;
    }
    return true;
}

/* Returns the digest. */
static const char *compare(const sequential_t *expected, schedule_limits_t limits) {
    const federation_t *federation = expected->federation;
    g_autoptr(GRand) random = g_rand_new_with_seed(federation->seed * 100 + limits.max_near);
    parallel_t actual = {.federation = federation, .random = random};
    const Orrery__Accounts *accounts = run_in_parallel(&actual, limits);
    bool same = actual.tapped == expected->tapped && accounts_agree(expected, accounts);
    for (uint32_t i = 0; i < federation->count; i++) {
        same &= same_history(&expected->models[i], &actual.models[i]);
        model_release(&actual.models[i]);
    }
    cr_assert(same, "seed %u differs, following %u upstream", federation->seed, limits.max_near);
    return accounts->digest;
}

Test(schedule, equals_a_sequential_simulator) {
    /* Exact horizons; then ones that lean on the floor, with tiny grants and constant throttling.
     */
    static const schedule_limits_t LIMITS[] = {{64, 1 << 20}, {3, 100}, {1, 1}, {0, 200}};
    size_t handled = 0;
    for (uint32_t seed = 1; seed <= CASES; seed++) {
        federation_t federation = random_federation(seed);
        sequential_t expected = {.federation = &federation,
                                 .pending = g_array_new(FALSE, FALSE, sizeof(pending_t))};
        run_sequentially(&expected);
        const char *digest = compare(&expected, LIMITS[0]);
        for (size_t i = 1; i < G_N_ELEMENTS(LIMITS); i++)
            cr_assert_str_eq(compare(&expected, LIMITS[i]), digest, "seed %u", seed);
        for (uint32_t i = 0; i < federation.count; i++) {
            handled += expected.models[i].history->len;
            model_release(&expected.models[i]);
        }
        g_array_unref(expected.pending);
        arena_destroy(&federation.arena);
    }
    cr_assert_gt(handled, 100 * (size_t)CASES, "the cases are too quiet to prove much");
}
