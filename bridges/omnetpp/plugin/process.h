/* The coupling of this process. It joins the run when OMNeT++ loads the plug-in, and leaves when
 * OMNeT++ shuts down, so that an error at any stage between ends the run with its text. */
#ifndef ORRERY_OMNETPP_PROCESS_H
#define ORRERY_OMNETPP_PROCESS_H

#include "coupling/coupling.h"

namespace orrery {

/* The coupling, or nullptr in a trial. */
coupling_t *coupling();

} // namespace orrery

#endif
