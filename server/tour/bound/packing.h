/* The bound on scans: regions of which no two share a point each need a scan of their own. */
#ifndef SS_PACKING_H
#define SS_PACKING_H

#include "server/tour/bound/region.h"

typedef struct {
    ss_box box;
    size_t first, count; /* a region's pieces, or a piece's corners */
} ss_packed_part;

typedef struct {
    ss_packed_part part;
    double area;
} ss_packed_region;

/* Zeroed, it is empty. */
typedef struct {
    SS_ARRAY(ss_packed_region) regions;
    SS_ARRAY(ss_packed_part) pieces;
    ss_points corners;
} ss_packing;

/* Only saves time. */
ss_code ss_packing_reserve(ss_packing *packing, size_t regions);

/* `axis` is that of the region's frame. All frames have one origin. */
ss_code ss_packing_add(ss_packing *packing, const ss_region *region, ss_point axis);

/* The size of a large set of regions that lie more than `margin` apart. */
ss_code ss_packing_count(ss_packing *packing, double margin, size_t *count);

void ss_packing_free(ss_packing *packing);

#endif
