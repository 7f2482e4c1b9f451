/* One round of the search. A catalogue is too large to route between all its stations, so each
 * round solves the covering tour over the present stops and a fresh choice of their rivals. */
#ifndef SS_SHORTLIST_H
#define SS_SHORTLIST_H

#include "proto/base/random.h"
#include "server/tour/known/catalogue.h"

typedef struct {
    ss_catalogue catalogue;
    ss_ints routes[SS_MAX_ROBOTS]; /* stations, for each start */
    ss_random random;
    /* Of the last round. */
    double makespan;
    size_t links;
} ss_tour_search;

/* Makes the routes see every target that has a viewer, and improves them with about `rivals`
 * stations drawn from the catalogue, and all of them from `first_fresh` on. */
ss_code ss_improve_routes(ss_tour_search *search, size_t rivals, size_t first_fresh);

#endif
