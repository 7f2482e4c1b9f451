/* The readers of users' files: the input is tried as a plan, a laser log, and a map's image. */
#include "client/formats/carmen.h"
#include "client/formats/image.h"
#include "client/formats/input.h"
#include "client/formats/plan_file.h"
#include "proto/geometry/plan_check.h"
#include "proto/json/geojson.h"
#include "tests/fuzz/local.h"
#include "tests/fuzz/targets.h"

#define MAX_PIXELS 1000000

static void require_explained(ss_code code, const ss_error *error) {
    REQUIRE(code == SS_OK || (code != SS_INTERNAL && code != SS_NO_MEMORY && error->detail[0]));
}

/* What is accepted is a plan, and stays one when it is saved and read again. */
static void check_plan(const ss_plan *plan) {
    ss_buffer saved = {0};
    ss_plan again = {0};
    REQUIRE(ss_plan_holds(plan, plan->start));
    ss_plan_write_geojson(&saved, NULL, plan);
    REQUIRE(!saved.failed && ss_plan_parse(saved.items, saved.count, NULL, &again, NULL) == SS_OK);
    REQUIRE(again.rings.count == plan->rings.count && ss_ring_area(&again.rings.items[0]) > 0);
    ss_plan_free(&again);
    ss_buffer_free(&saved);
}

static void read_plan(ss_span input) {
    ss_error error = {0};
    ss_plan plan = {0};
    ss_code code = ss_plan_parse(input.bytes, input.size, NULL, &plan, &error);
    require_explained(code, &error);
    if (code == SS_OK) {
        check_plan(&plan);
    }
    ss_plan_free(&plan);
}

static void read_laser_log(ss_span input) {
    ss_error error = {0};
    ss_buffer text = {0};
    ss_scans scans = {0};
    ss_code code = ss_decode_text(input.bytes, input.size, &text, &error);
    require_explained(code == SS_OK ? ss_carmen_parse(text.items, &scans, &error) : code, &error);
    ss_scans_free(&scans);
    ss_buffer_free(&text);
}

static void read_image(ss_span input) {
    ss_error error = {0};
    ss_buffer bytes = {0};
    ss_grey_image image = {0};
    ss_buffer_append(&bytes, input.bytes, input.size);
    ss_code code = ss_grey_image_parse(&bytes, MAX_PIXELS, 205, &image, &error);
    require_explained(code, &error);
    REQUIRE(code != SS_OK || image.grey.count == image.width * image.height);
    SS_FREE(&image.grey);
    ss_buffer_free(&bytes);
}

void fuzz_plans(ss_span input) {
    read_plan(input);
    read_laser_log(input);
    read_image(input);
}
