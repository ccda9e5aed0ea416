/* An .fmu file: its description, and its contents on disk. No code of the FMU runs here. */
#ifndef ORRERY_FMI_FMU_H
#define ORRERY_FMI_FMU_H

#include "description.h"

typedef struct fmu fmu_t;

/* Opens an FMU, unless it is damaged or cannot run on this machine. Writes nothing. */
fmu_t *fmu_open(const char *path, GError **error);

/* Removes what was unpacked, frees the FMU and clears the pointer. */
void fmu_close(fmu_t **self);

/* What the FMU says about itself. */
const description_t *fmu_description(const fmu_t *self);

/* Unpacks the FMU into a temporary folder of its own. */
bool fmu_unpack(fmu_t *self, GError **error);

/* After fmu_unpack: the absolute paths of the binary, and of the folder of resources. */
const char *fmu_binary(const fmu_t *self);
const char *fmu_resources(const fmu_t *self);

#endif
