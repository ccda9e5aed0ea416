/* The messages that hold one of several bodies, built in place: TO_BROKER(STOP, stop, outcome).
 * Each is a pointer that is good until the end of the enclosing block. */
#ifndef ORRERY_WIRE_ENVELOPE_H
#define ORRERY_WIRE_ENVELOPE_H

#include "broker.pb-c.h"

#define TO_BROKER(FIELD, field, value)                                                             \
    (&(Orrery__ToBroker){PROTOBUF_C_MESSAGE_INIT(&orrery__to_broker__descriptor),                  \
                         ORRERY__TO_BROKER__BODY_##FIELD,                                          \
                         {.field = (value)}})

#define FROM_BROKER(FIELD, field, value)                                                           \
    (&(Orrery__FromBroker){PROTOBUF_C_MESSAGE_INIT(&orrery__from_broker__descriptor),              \
                           ORRERY__FROM_BROKER__BODY_##FIELD,                                      \
                           {.field = (value)}})

#define OBSERVATION_OF(FIELD, field, value)                                                        \
    (&(Orrery__Observation){PROTOBUF_C_MESSAGE_INIT(&orrery__observation__descriptor),             \
                            ORRERY__OBSERVATION__BODY_##FIELD,                                     \
                            {.field = (value)}})

#endif
