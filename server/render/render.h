/* A session's map in the formats that people and programs read. */
#ifndef SS_RENDER_H
#define SS_RENDER_H

#include "server/session/session.h"

/* With routes and scan points. */
ss_code ss_render_geojson(ss_buffer *out, const ss_session *session, const ss_drawing *drawing);
ss_code ss_render_svg(ss_buffer *out, const ss_session *session, const ss_drawing *drawing);

/* A ROS map: the cells in either image format, and the YAML file that goes beside the image. */
ss_code ss_render_pgm(ss_buffer *out, const ss_raster *raster);
ss_code ss_render_png(ss_buffer *out, const ss_raster *raster);
ss_code ss_render_ros_yaml(ss_buffer *out, const ss_raster *raster, const char *image_name);

/* As #rrggbb. Neighbours in the order differ clearly; the colours repeat after twelve robots. */
const char *ss_robot_colour(size_t robot);

/* The route as driven, and on to the end of a `finish` step, which nobody reports. */
ss_code ss_whole_route(const ss_member *member, ss_points *route);

#endif
