#include "proto/geometry/plan_check.h"
#include "tests/unit/client/plans.h"

static const ss_point l_shape[] = {{-1, 0}, {4.5, 0}, {4.5, 2}, {2, 2}, {2, 3}, {-1, 3}};

static void assert_l_shape(ss_plan plan) {
    ck_assert_uint_eq(plan.rings.count, 1);
    ck_assert_uint_eq(plan.rings.items[0].count, SS_COUNT_OF(l_shape));
    for (size_t i = 0; i < SS_COUNT_OF(l_shape); i++) {
        ck_assert(ss_same(plan.rings.items[0].items[i], l_shape[i]));
    }
    ck_assert(ss_plan_holds(&plan, plan.start));
    ss_plan_free(&plan);
}

#define L_JSON "[[-1,0],[4.5,0],[4.5,2],[2,2],[2,3],[-1,3]]"
#define L_WKT "(-1 0, 4.5 0, 4.5 2, 2 2, 2 3, -1 3, -1 0)"

static const char *const spellings[] = {
    "-1 0\n4.5 0\n4.5 2\n2 2\n2 3\n-1 3\n",
    "2,3\r\n2,2\r\n4.5,2\r\n4.5,2\r\n4.5,0\r\n3,0\r\n-1,0\r\n-1,3\r\n2,3\r\n2,3\r\n",
    "\xef\xbb\xbfGround floor, east\n\nX (m);Y (m)\n-1;0\n4,5;0\n;\n4,5;2\n2;2\n2;3\n-1;3",
    "B\xfcro\r-1,0 0,0\r4,5 0,0\r4,5 2,0\r2,0 2,0\r2,0 3,0\r-1,0 3,0\r",
    "name,y,x\na,0,-1\n\"b,c\",0,\"4,5\"\nd,2,\"4,5\"\ne,2,2\nf,3,2\ng,3,-1\n",
    "1\t-1\t0\n2\t4.5\t0\n3\t4.5\t2\n4\t2\t2\n5\t2\t3\n6\t-1\t3\n",
    "6\n# level\n(-1, 0, 7)\n(4.5, 0, 7)\n(4.5, 2, 7)\n(2, 2, 7)\n(2, 3, 7)\n(-1, 3, 7)\n",
    "note,x,y\n,m,m\n\"a,\n\"\"b\"\"\",-1,0\n12\" pipe,4.5,0\na;b,4.5,2\n3\",2,2\n,2,3\n,-1,3\n",
    "Floor 3\n-1 0\n4.5 0\n#9,9\n4.5 2\n2 2\n# was, 7\n2 3\n-1 3\n",
    "6 -1/1 0/1 9/2 0/1 9/2 2/1 2/1 2/1 2/1 3/1 -1/1 3/1 \n",
    "POLYGON(" L_WKT ")",
    "SRID=25832;multipolygon ((" L_WKT "))\n",
    "WKT,name\n\"LINESTRING Z (-1 0 1, 4.5 0 1, 4.5 2 1, 2 2 1, 2 3 1, -1 3 1)\",hall\n",
    L_JSON,
    "{\"verts\": " L_JSON ", \"room_num\": 1}",
    "{\"type\": \"MultiPolygon\", \"coordinates\": [[" L_JSON "]]}",
    "{\"type\": \"FeatureCollection\", \"features\": [{\"type\": \"Feature\", \"properties\": null,"
    "\"geometry\": {\"type\": \"Polygon\", \"coordinates\": [" L_JSON "]}}]}",
};

START_TEST(every_spelling_gives_the_same_plan) {
    assert_l_shape(plan_from(spellings[_i]));
}
END_TEST

START_TEST(wide_text_is_read_with_or_without_a_mark) {
    size_t width = _i & 1 ? 4 : 2, size = 0;
    bool big_endian = _i & 2, marked = _i & 4;
    char bytes[256] = {0};
    for (int i = marked ? -1 : 0; i < (int)strlen(spellings[0]); i++, size += width) {
        unsigned character = i < 0 ? 0xfeff : (unsigned)spellings[0][i];
        bytes[size + (big_endian ? width - 1 : 0)] = (char)(character & 0xff);
        bytes[size + (big_endian ? width - 2 : 1)] = (char)(character >> 8);
    }
    ss_plan plan = {0};
    ASSERT_OK(ss_plan_parse(bytes, size, NULL, &plan, NULL));
    assert_l_shape(plan);
}
END_TEST

static const char *const with_hole[] = {
    "0 0\n9 0\n9 9\n0 9\n0 0\n\n4 4\n5 4\n5 6\n",
    "4 0/1 0/1 9/1 0/1 9/1 9/1 0/1 9/1 1 3 4/1 4/1 5/1 4/1 5/1 6/1",
    "POLYGON((0 0, 9 0, 9 9, 0 9), (4 4, 5 4, 5 6))",
    "[[[0,0],[0,9],[9,9],[9,0]], [[4,4],[5,4],[5,6]]]",
};

START_TEST(holes_are_read_and_measured) {
    ss_plan plan = plan_from(with_hole[_i]);
    ss_plan_measures measures;
    ASSERT_OK(ss_plan_measure(&plan, &measures));
    ck_assert_double_eq(measures.area, 80);
    ck_assert_double_eq(measures.shortest_edge, 1);
    ck_assert_double_eq_tol(measures.narrowest_gap, 2 / sqrt(5), 1e-12);
    ss_plan_free(&plan);
}
END_TEST

START_TEST(the_start_comes_from_the_file) {
    ss_plan plan = plan_from(
        _i == 0 ? "GEOMETRYCOLLECTION(POINT(2 2.5), POLYGON(" L_WKT "))"
                : "{\"type\": \"Feature\", \"properties\": {\"start\": [2, 2.5]}, \"geometry\": "
                  "{\"type\": \"Polygon\", \"coordinates\": [" L_JSON "]}}");
    ck_assert(ss_same(plan.start, (ss_point){2, 2.5}));
    assert_l_shape(plan);
}
END_TEST

static const char *const refusals[][2] = {
    {" \n", "empty"},
    {"x,y\n", "no polygon found"},
    {"// exported\n{}", "JSON begins on line 2"},
    {"x,y\n0,0\n#DIV/0!,0\n4,4\n0,4\n", "line 3 begins with \"#DIV/0!\""},
    {"id,x,y\n1,0,0\n#2,4,0\n3,4,4\n4,0,4\n", "line 3 begins with \"#2\""},
    {"n/a,0\n4,0\n4,4\n0,4\n", "line 1 begins with text"},
    {"NaN 0\n4 0\n4 4\n0 4\n", "line 1 begins with text"},
    {",0\n4,0\n4,4\n0,4\n", "line 1 begins with text"},
    {"A,0,0\nB,4,0\nC,4,4\n", "name,x,y"},
    {"0,0\n1 250,0\n1 250,9\n0,9\n", "a blank on line 3"},
    {"x,y,note\n0,0,\"a\nb\"\n4,O\n", "line 4"},
    {"0 0\n4 4\n4 0\n0 4\n", "cross or touch at (2, 2)"},
    {"0 0\n4 0\n6 0\n4 0\n4 4\n", "cross or touch"},
    {"0 0\n1 1\n2 2\n", "encloses nothing"},
    {"0 0\n4 O\n4 4\n", "line 2: \"O\" is not a number"},
    {"0 0\n4 nan\n4 4\n", "not a number"},
    {"0 0\n4e12 0\n4 4\n", "out of range"},
    {"0;0\n1,200;0\n1,200;900\n", "decimals or thousands"},
    {"0,0,0,0\n4,5,0,0\n", "line 1 has 4 values"},
    {"0 0 1\n4 0 2\n4 4 1\n", "three columns"},
    {"0 0\n9 0\n9 9\n0 9\n\n4 4\n5 4\n5 6\n", "hole begin on line 6"},
    {"4 0/1 0/1 9/1 0/1 9/1 9/1", "does not match its count"},
    {"POLYGON((0 0, 9 0,\n9 9", "line 2: the WKT needs a comma"},
    {"POLYGON((0 0, 9 0, 9 9), (0 4, 1 4, 1 6))", "(0, 4) lies outside the outer wall"},
    {"POLYGON((0 0, 9 0, 9 9)) POINT(1 5)", "start (1, 5) lies outside"},
    {"MULTIPOLYGON(((0 0, 1 0, 1 1)), ((2 2, 3 2, 3 3)))", "more than one polygon"},
    {"{\"type\": \"Polygon\", \"coordinates\": [[[0,0],[],[1,1]]]}", "coordinates"},
};

START_TEST(thousands_may_be_grouped) {
    static const char *const texts[] = {"0;0\n1 250,5;0\n0;2\n", "x,y\n0,0\n1 250.5,0\n0,2\n",
                                        "0;0\n1'250.5;0\n0;2\n", "0;0\n1.250,5;0\n0;2\n"};
    ss_plan plan = plan_from(texts[_i]);
    ck_assert_double_eq(ss_ring_area(&plan.rings.items[0]), 1250.5);
    ss_plan_free(&plan);
}
END_TEST

START_TEST(a_refusal_names_the_cause) {
    ss_plan plan = {0};
    ss_error error = {0};
    ck_assert_int_eq(ss_plan_parse(refusals[_i][0], strlen(refusals[_i][0]), NULL, &plan, &error),
                     SS_INVALID_PLAN);
    ck_assert_msg(strstr(error.detail, refusals[_i][1]) != NULL, "%s", error.detail);
    ss_plan_free(&plan);
}
END_TEST

TEST_SUITE(plan_file) {
    tcase_add_loop_test(tests, every_spelling_gives_the_same_plan, 0, SS_COUNT_OF(spellings));
    tcase_add_loop_test(tests, wide_text_is_read_with_or_without_a_mark, 0, 8);
    tcase_add_loop_test(tests, holes_are_read_and_measured, 0, SS_COUNT_OF(with_hole));
    tcase_add_loop_test(tests, the_start_comes_from_the_file, 0, 2);
    tcase_add_loop_test(tests, thousands_may_be_grouped, 0, 4);
    tcase_add_loop_test(tests, a_refusal_names_the_cause, 0, SS_COUNT_OF(refusals));
}
