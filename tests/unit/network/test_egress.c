#include "egress.h"

#include "kit/random/stream.h"

#include <criterion/criterion.h>

enum { BYTE_A_NANOSECOND = 1000000000 };

static const egress_settings_t PLAIN = {
    .latency_ns = 50, .rate_bps = INT64_C(8) * BYTE_A_NANOSECOND, .queue_frames = 1};

/* A queue that is stepped a nanosecond at a time, sending one byte in each. */
typedef struct {
    size_t sizes[8];
    size_t count;
    size_t backlog;
} stepped_queue_t;

static void step(stepped_queue_t *queue) {
    if (queue->count == 0)
        return;
    queue->backlog--;
    if (--queue->sizes[0] > 0)
        return;
    queue->count--;
    for (size_t i = 0; i < queue->count; i++)
        queue->sizes[i] = queue->sizes[i + 1];
}

Test(egress, agrees_with_a_queue_that_is_stepped_through_time) {
    for (size_t limit = 1; limit <= 8; limit++) {
        egress_settings_t settings = PLAIN;
        settings.queue_frames = limit;
        egress_t *egress = egress_new(&settings, 1, "port");
        random_stream_t stream = random_stream(1, "traffic", limit);
        stepped_queue_t queue = {0};
        for (int64_t now_ns = 0; now_ns < 50000; now_ns++, step(&queue)) {
            while (random_chance(&stream, 0.05)) {
                size_t size = 14 + random_below(&stream, 10);
                int64_t arrival_ns;
                egress_fate_t fate = egress_offer(egress, size, now_ns, &arrival_ns);
                cr_assert_eq(fate, queue.count == limit ? EGRESS_QUEUE_FULL : EGRESS_ARRIVES);
                if (fate != EGRESS_ARRIVES)
                    continue;
                queue.sizes[queue.count++] = size;
                queue.backlog += size;
                cr_assert_eq(arrival_ns, now_ns + (int64_t)queue.backlog + settings.latency_ns);
            }
        }
        egress_destroy(&egress);
    }
}

Test(egress, jitter_keeps_the_order_and_its_bounds) {
    egress_settings_t settings = PLAIN;
    settings.jitter_ns = 1000;
    egress_t *egress = egress_new(&settings, 1, "port");
    int64_t last_ns = 0;
    for (int64_t now_ns = 0; now_ns < 1000000; now_ns += 100) {
        int64_t arrival_ns;
        cr_assert_eq(egress_offer(egress, 60, now_ns, &arrival_ns), EGRESS_ARRIVES);
        cr_assert(arrival_ns >= last_ns && arrival_ns >= now_ns + 110);
        cr_assert_leq(arrival_ns, now_ns + 1110);
        last_ns = arrival_ns;
    }
    egress_destroy(&egress);
}

Test(egress, extreme_settings_neither_overflow_nor_take_no_time) {
    egress_settings_t fastest = {.rate_bps = INT64_MAX, .queue_frames = 1};
    cr_assert_eq(egress_least_delay_ns(&fastest, 14), 1);

    egress_settings_t slowest = {
        .latency_ns = ORR_NEVER - 1, .jitter_ns = ORR_NEVER - 1, .rate_bps = 1, .queue_frames = 1};
    egress_t *egress = egress_new(&slowest, 1, "port");
    int64_t arrival_ns;
    cr_assert_eq(egress_offer(egress, 65553, ORR_NEVER - 1, &arrival_ns), EGRESS_ARRIVES);
    cr_assert_eq(arrival_ns, ORR_NEVER);
    egress_destroy(&egress);
}
