/* Segments against one view. Each is cut where it meets the view's ring, and each part is judged by
 * its middle, so an error stays within the tolerance and never spreads. */
#ifndef SS_CLIP_H
#define SS_CLIP_H

#include "server/map/outline/view.h"

/* Inside, or within `tolerance` of the ring. */
bool ss_view_holds(const ss_view *view, ss_point point, double tolerance);

/* Appends to `rest` the parts of an open edge whose unseen side the view does not show. With
 * `yields`, parts that the view has as open edges of its own go too. `cuts` is scratch space. */
ss_code ss_view_clip_open_edge(const ss_view *view, ss_segment edge, double tolerance, bool yields,
                               ss_doubles *cuts, ss_segments *rest);

/* Finds a point of `wall` that the view shows as floor. */
ss_code ss_view_denies_wall(const ss_view *view, ss_segment wall, double tolerance,
                            ss_doubles *cuts, bool *denied, ss_point *where);

#endif
