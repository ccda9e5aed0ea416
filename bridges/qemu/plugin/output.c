#include "output.h"

#include "pacer.h"

bool output_send(orr_federate_t *federate, orr_event_t event) {
    event.time_ns = pacer_now_ns();
    return event.time_ns <= orr_until(federate) && orr_send(&event);
}
