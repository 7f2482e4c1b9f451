/* POST /v1/tours: a scan tour for a given plan, or for the building of a finished session. */
#ifndef SS_SESSION_TOUR_H
#define SS_SESSION_TOUR_H

#include "server/session/registry.h"

/* Reads a session only from the store, so it may run beside requests about that session. */
ss_code ss_command_tour(ss_registry *registry, ss_field order, ss_buffer *out);

#endif
