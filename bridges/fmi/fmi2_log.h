/* The messages of an FMI 2.0 FMU, which go to stderr and so to the federate's log. */
#ifndef ORRERY_FMI_FMI2_LOG_H
#define ORRERY_FMI_FMI2_LOG_H

#include "description.h"
#include "fmi2_api.h"

/* The callbacks to give an FMU. They name variables as the description does, which must live until
 * fmi2_log_close. The state is the process's, as FMUs do not all hand their environment back. */
const fmi2_callbacks_t *fmi2_log_open(const description_t *description);

/* Forgets the description and any complaint. */
void fmi2_log_close(void);

/* The last message worse than a warning, or NULL. The caller frees it with g_free. */
char *fmi2_log_take_complaint(void);

/* The status in a word, such as "error". */
const char *fmi2_log_status_name(fmi2_status_t status);

#endif
