#include "kit/translate/translator.h"

static void report_side(const translator_side_t *side, orr_federate_t *federate, const char *prefix,
                        const char *name) {
    orr_metric(federate, (double)side->received, "%s%s/received", prefix, name);
    orr_metric(federate, (double)side->sent, "%s%s/sent", prefix, name);
    for (translator_verdict_t cause = TRANSLATOR_OK + 1; cause < TRANSLATOR_VERDICTS; cause++)
        orr_metric(federate, (double)side->dropped[cause], "%s%s/dropped/%s", prefix, name,
                   translator_verdict_name(cause));
}

void translator_report(const translator_t *self, orr_federate_t *federate, const char *prefix) {
    const translator_counts_t *counts = translator_counts(self);
    report_side(&counts->guest, federate, prefix, "ethernet");
    report_side(&counts->link, federate, prefix, "link");
    orr_metric(federate, (double)counts->answered, "%sanswered", prefix);
}
