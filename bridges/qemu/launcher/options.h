/* Reviews the user's own options for QEMU. */
#ifndef ORRERY_QEMU_OPTIONS_H
#define ORRERY_QEMU_OPTIONS_H

#include <orrery.h>

/* Warns of each item of the list that lets the host influence the guest, and rejects those with
 * which the bridge cannot work. */
void options_review(orr_setting_t *list);

#endif
