/* The workloads of load.c on HELICS's ipc core, its fastest, with a process to each federate:
 * `helics-load ring|token|stream FEDERATES STEPS`. Prints the steps a second. */
#include "stopwatch.h"

#include <helics/helics.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define STEP_S 0.001

typedef struct {
    HelicsFederate federate;
    int index;
    int count;
    stopwatch_t stopwatch;
} part_t;

static HelicsError error;

static void check(void) {
    if (error.error_code != HELICS_OK) {
        (void)fprintf(stderr, "HELICS: %s\n", error.message);
        exit(1);
    }
}

static void join_ring(const part_t *self, HelicsPublication *output, HelicsInput *input) {
    char name[32];
    (void)snprintf(name, sizeof name, "out%d", self->index);
    *output = helicsFederateRegisterGlobalPublication(self->federate, name, HELICS_DATA_TYPE_DOUBLE,
                                                      "", &error);
    (void)snprintf(name, sizeof name, "out%d", (self->index + self->count - 1) % self->count);
    *input = helicsFederateRegisterSubscription(self->federate, name, "", &error);
    helicsFederateEnterExecutingMode(self->federate, &error);
    check();
}

static void run_ring(part_t *self) {
    HelicsPublication output = NULL;
    HelicsInput input = NULL;
    join_ring(self, &output, &input);
    for (int64_t step = 1; step <= self->stopwatch.total_steps; step++) {
        helicsPublicationPublishDouble(output, (double)step, &error);
        helicsFederateRequestTime(self->federate, (double)step * STEP_S, &error);
        helicsInputGetDouble(input, &error);
        stopwatch_reach(&self->stopwatch, step);
    }
}

static void run_token(part_t *self) {
    HelicsPublication output = NULL;
    HelicsInput input = NULL;
    join_ring(self, &output, &input);
    if (self->index == 0)
        helicsPublicationPublishDouble(output, 1, &error);
    double hops = 0;
    double until_s = (double)self->stopwatch.total_steps * STEP_S;
    while (helicsFederateRequestTime(self->federate, until_s, &error) < until_s - STEP_S / 2) {
        check();
        if (helicsInputIsUpdated(input)) {
            hops = helicsInputGetDouble(input, &error);
            stopwatch_reach(&self->stopwatch, (int64_t)hops);
            helicsPublicationPublishDouble(output, hops + 1, &error);
        }
    }
    if (hops < (double)(self->stopwatch.total_steps - self->count)) {
        (void)fprintf(stderr, "HELICS lost the token after %.0f hops\n", hops);
        exit(1);
    }
}

static void run_stream(part_t *self) {
    static const char MESSAGE[STREAM_BYTES];
    bool is_sink = self->index == 0;
    HelicsEndpoint endpoint = helicsFederateRegisterGlobalEndpoint(
        self->federate, is_sink ? "sink" : "source", "", &error);
    helicsFederateEnterExecutingMode(self->federate, &error);
    for (int64_t step = 1; step <= self->stopwatch.total_steps; step++) {
        for (int i = 0; !is_sink && i < STREAM_MESSAGES; i++)
            helicsEndpointSendBytesTo(endpoint, MESSAGE, sizeof MESSAGE, "sink", &error);
        helicsFederateRequestTime(self->federate, (double)step * STEP_S, &error);
        while (helicsEndpointHasMessage(endpoint))
            helicsMessageFree(helicsEndpointGetMessage(endpoint));
        stopwatch_reach(&self->stopwatch, step);
    }
}

static void take_part(part_t *self, const char *workload, const char *broker) {
    char text[96];
    HelicsFederateInfo info = helicsCreateFederateInfo();
    helicsFederateInfoSetCoreTypeFromString(info, "ipc", &error);
    (void)snprintf(text, sizeof text, "--federates=1 --broker=%s", broker);
    helicsFederateInfoSetCoreInitString(info, text, &error);
    /* Under the default policy, the token is lost after a few hops. Of the settings that keep it
     * (this one, endpoints, global time), this is the fastest. */
    bool is_token = strcmp(workload, "token") == 0;
    helicsFederateInfoSetFlagOption(info, HELICS_FLAG_RESTRICTIVE_TIME_POLICY, is_token, &error);
    helicsFederateInfoSetTimeProperty(
        info, is_token ? HELICS_PROPERTY_TIME_OUTPUT_DELAY : HELICS_PROPERTY_TIME_PERIOD, STEP_S,
        &error);
    (void)snprintf(text, sizeof text, "federate%d", self->index);
    self->federate = helicsCreateCombinationFederate(text, info, &error);
    check();
    if (strcmp(workload, "ring") == 0)
        run_ring(self);
    else if (is_token)
        run_token(self);
    else
        run_stream(self);
    check();
    if (self->index == 0)
        printf("%f\n", stopwatch_rate(&self->stopwatch));
    helicsFederateDestroy(self->federate);
    helicsCloseLibrary();
    exit(0);
}

int main(int argc, char **argv) {
    if (argc != 4) {
        (void)fputs("usage: helics-load ring|token|stream FEDERATES STEPS\n", stderr);
        return 2;
    }
    error = helicsErrorInitialize();
    part_t part = {.count = (int)strtol(argv[2], NULL, 10),
                   .stopwatch = {.total_steps = strtoll(argv[3], NULL, 10)}};
    char name[32];
    (void)snprintf(name, sizeof name, "orrery_bench_%d", getpid());
    /* The federates are forked before the broker's threads exist, and wait for it to come up. */
    for (; part.index < part.count; part.index++) {
        if (fork() == 0) {
            usleep(300000);
            take_part(&part, argv[1], name);
        }
    }
    char options[96];
    (void)snprintf(options, sizeof options, "--federates=%d --local_interface=%s", part.count,
                   name);
    helicsCreateBroker("ipc", name, options, &error);
    check();
    int failures = 0;
    for (int status = 0; wait(&status) > 0;)
        failures += status != 0;
    helicsCloseLibrary();
    return failures > 0;
}
