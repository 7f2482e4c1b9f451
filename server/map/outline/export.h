/* The outline map as pictures. */
#ifndef SS_OUTLINE_EXPORT_H
#define SS_OUTLINE_EXPORT_H

#include "server/map/outline/outline_map.h"

ss_code ss_outline_map_draw(const ss_outline_map *map, ss_drawing *drawing);

/* At the settings' resolution, or coarser where that would pass SS_OUTLINE_RASTER_SIDE cells. */
ss_code ss_outline_map_rasterize(const ss_outline_map *map, ss_raster *raster);

#define SS_OUTLINE_RASTER_SIDE 4000

#endif
