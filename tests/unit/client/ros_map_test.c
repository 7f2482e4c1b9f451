#include "client/formats/ros_map.h"

#include <png.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "tests/unit/runner.h"

#define FIELDS                                                                                     \
    "resolution: 0.05\norigin: [-1.5, 2, 0.25]\noccupied_thresh: 0.65\nfree_thresh: 0.25\n"
#define PLAIN_PGM "P2\n# by hand\n3 2\n255\n0 205 254\n254 254 128\n"

static ss_ros_map map;
static ss_error error;

static void write_file(const char *path, const char *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
}

static ss_code read_map(const char *yaml, const char *image, size_t image_size) {
    char folder[] = "/tmp/scansearch-map-XXXXXX", yaml_path[64], image_path[64];
    ck_assert_ptr_nonnull(mkdtemp(folder));
    (void)snprintf(yaml_path, sizeof yaml_path, "%s/map.yaml", folder);
    (void)snprintf(image_path, sizeof image_path, "%s/my map", folder);
    write_file(yaml_path, yaml, strlen(yaml));
    write_file(image_path, image, image_size);
    ss_code code = ss_ros_map_read(yaml_path, &map, &error);
    ck_assert(unlink(yaml_path) == 0 && unlink(image_path) == 0 && rmdir(folder) == 0);
    return code;
}

static void free_map(void) {
    ss_ros_map_free(&map);
}

static void assert_expected_map(void) {
    const uint8_t from_below[] = {SS_CELL_FREE,     SS_CELL_FREE,    SS_CELL_UNKNOWN,
                                  SS_CELL_OCCUPIED, SS_CELL_UNKNOWN, SS_CELL_FREE};
    ck_assert(map.raster.columns == 3 && map.raster.rows == 2 && map.raster.resolution == 0.05);
    ck_assert(ss_same(map.raster.origin, (ss_point){-1.5, 2}) && map.yaw == 0.25);
    ck_assert_mem_eq(map.raster.cells.items, from_below, sizeof from_below);
}

#define CASE(yaml, image)                                                                          \
    { yaml, image, sizeof(image) - 1 }
static const struct {
    const char *yaml, *image;
    size_t size;
} readable[] = {
    CASE("image: my map\n" FIELDS, PLAIN_PGM),
    CASE("\xef\xbb\xbfimage: \"/moved/away/my map\"\r\n" FIELDS,
         "P5 3 2 255\n\0\xcd\xfe\xfe\xfe\x80"),
    CASE("# \x8e\x96\x96\xb1\nimage: my map\n" FIELDS, PLAIN_PGM),
    CASE("image: my map\nnegate: 1\n" FIELDS, "P2 3 2 10 10 5 0 0 0 5"),
    CASE("image: my map\nmode: raw\n" FIELDS, "P2 3 2 255 100 255 0 0 0 50"),
    CASE("image: my map\n" FIELDS, "P5 3 2 65535\n\0\0\xcd\xcd\xff\xff\xff\xff\xff\xff\x80\x80"),
};

START_TEST(every_pgm_gives_the_same_map) {
    ASSERT_OK(read_map(readable[_i].yaml, readable[_i].image, readable[_i].size));
    assert_expected_map();
}
END_TEST

START_TEST(a_transparent_pixel_is_unknown) {
    const uint8_t grey_and_alpha[] = {0, 255, 205, 255, 254, 255, 254, 255, 254, 255, 254, 0};
    png_image png = {
        .version = PNG_IMAGE_VERSION, .width = 3, .height = 2, .format = PNG_FORMAT_GA};
    char bytes[512];
    png_alloc_size_t size = sizeof bytes;
    ck_assert(png_image_write_to_memory(&png, bytes, &size, 0, grey_and_alpha, 0, NULL));
    ASSERT_OK(read_map("image: my map\n" FIELDS, bytes, size));
    assert_expected_map();
}
END_TEST

static const char *const refusals[][3] = {
    {FIELDS, PLAIN_PGM, "`image`"},
    {"image: other\n" FIELDS, PLAIN_PGM, "other: No such file"},
    {"image: my map\nresolution: 0,05\n", PLAIN_PGM, "`resolution` must be a number"},
    {"image: [\n", PLAIN_PGM, "not YAML"},
    {"image: my map\n" FIELDS, "P5 3 2 255\nab", "cut off"},
    {"image: my map\n" FIELDS, "P5 99999 99999 255\n", "99999 by 99999"},
    {"image: my map\n" FIELDS, "\x89PNG\r\n", "PNG is damaged"},
    {"image: my map\n" FIELDS, "GIF89a", "neither PGM nor PNG"},
};

START_TEST(a_bad_map_names_the_cause) {
    ck_assert_int_ne(read_map(refusals[_i][0], refusals[_i][1], strlen(refusals[_i][1])), SS_OK);
    ck_assert_msg(strstr(error.detail, refusals[_i][2]) != NULL, "%s", error.detail);
}
END_TEST

TEST_SUITE(ros_map) {
    tcase_add_checked_fixture(tests, NULL, free_map);
    tcase_add_loop_test(tests, every_pgm_gives_the_same_map, 0, SS_COUNT_OF(readable));
    tcase_add_test(tests, a_transparent_pixel_is_unknown);
    tcase_add_loop_test(tests, a_bad_map_names_the_cause, 0, SS_COUNT_OF(refusals));
}
