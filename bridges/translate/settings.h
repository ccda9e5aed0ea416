/* The settings that choose and shape a translator. */
#ifndef ORRERY_TRANSLATE_SETTINGS_H
#define ORRERY_TRANSLATE_SETTINGS_H

#include "kit/translate/translator.h"

typedef struct {
    translator_t *translator;
    orr_type_t port_type;  /* of the link's port */
    const char *link_type; /* NULL for a byte stream */
} translation_t;

/* Makes the translator that the settings ask for. If it rejects any, it still makes one. */
translation_t translation_from_settings(orr_setting_t *keys, translator_sink_t sink);

#endif
