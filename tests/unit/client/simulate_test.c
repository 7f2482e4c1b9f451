/* The simulator against a scripted service, which tells the lies that a real one must not. */
#include "client/sim/simulate.h"

#include "tests/unit/client/plans.h"

#define PROGRESS                                                                                   \
    "\"progress\": {\"floor_area\": 1, \"walls\": 1, \"walls_whole\": 1, \"open_edges\": 1}"
#define REPLY(status, scans, total, more)                                                          \
    "{\"id\": \"s\", \"status\": \"" status "\", \"cost\": {\"scans\": " #scans                    \
    ", \"travel\": 0, \"total\": " #total "}, " PROGRESS more "}"
#define STEP(seq, action, point, path)                                                             \
    REPLY("exploring", 0, 0,                                                                       \
          ", \"next\": {\"seq\": " #seq ", \"action\": \"" action "\", \"point\": " point          \
          ", \"path\": [" path "], \"reason\": \"r\"}")
#define FIRST STEP(0, "scan", "[1,1]", "[1,1]")
#define SECOND STEP(1, "scan", "[8,1]", "[1,1],[8,1]")
#define HOME STEP(2, "finish", "[1,1]", "[8,1],[1,1]")
#define STATE REPLY("complete", 2, 16, "")

/* Each answer is a body, "lost", or a status that asks for patience. */
typedef struct {
    const char *const *answers;
    char keys[2][SS_KEY_SIZE];
    size_t key_count;
    double paused;
} script;

static ss_code answer(void *context, const ss_http_request *request, ss_http_response *response,
                      ss_error *error) {
    script *service = context;
    const char *text = *service->answers;
    ck_assert_ptr_nonnull(text);
    service->answers += service->answers[1] != NULL;
    if (request->idempotency_key != NULL && service->key_count < 2) {
        memcpy(service->keys[service->key_count++], request->idempotency_key, SS_KEY_SIZE);
    }
    if (strcmp(text, "lost") == 0) {
        return ss_fail(error, SS_UNREACHABLE, NULL, "lost");
    }
    response->status = text[0] == '{' ? 200 : (unsigned)strtoul(text, NULL, 10);
    response->retry_after = response->status == 429 ? 3 : 0;
    ss_buffer_add(response->body, text);
    return SS_OK;
}

static bool note_pause(void *context, double seconds) {
    ((script *)context)->paused += seconds;
    return true;
}

static ss_code play(script *service, ss_error *error) {
    ss_plan plan = plan_from(U_SHAPE " POINT(1 1)");
    ss_setup setup = ss_setup_default();
    ss_simulation simulation = {.setup = &setup};
    ss_transport transport = {answer, note_pause, service, 20};
    ss_run run;
    ASSERT_OK(ss_add_robot(&setup, plan.start));
    ASSERT_OK(ss_outline_world(&plan, &setup.settings, &simulation.world));
    ss_code code = ss_simulate(&transport, &simulation, &run, error);
    ck_assert(code != SS_OK || (run.cost.total == 16 && run.makespan == 16 && run.coverage == 1));
    ss_run_free(&run);
    simulation.world->destroy(simulation.world);
    ss_setup_free(&setup);
    ss_plan_free(&plan);
    return code;
}

START_TEST(requests_are_tried_again_with_the_same_key) {
    script service = {.answers = (const char *const[]){"lost", STATE, "502", FIRST, "429", SECOND,
                                                       "503", "lost", HOME, STATE, NULL}};
    ss_error error = {0};
    ck_assert_msg(play(&service, &error) == SS_OK, "%s", error.detail);
    ck_assert_uint_eq(strlen(service.keys[0]), SS_KEY_SIZE - 1);
    ck_assert_str_eq(service.keys[0], service.keys[1]);
    ck_assert_double_ge(service.paused, 3);
}
END_TEST

START_TEST(patience_ends) {
    script service = {.answers = (const char *const[]){STATE, "lost", NULL}};
    ck_assert_int_eq(play(&service, NULL), SS_UNREACHABLE);
    ck_assert_double_eq_tol(service.paused, 20, 1e-9);
}
END_TEST

static const struct {
    const char *complaint;
    const char *answers[6];
} lies[] = {
    {"leaves the floor seen", {STATE, FIRST, STEP(1, "scan", "[8,5]", "[1,1],[8,1],[8,5]")}},
    {"does not lead from the robot", {STATE, FIRST, STEP(1, "scan", "[8,1]", "[2,1],[8,1]")}},
    {"never seen", {STATE, FIRST, STEP(1, "finish", "[1,1]", "[1,1]"), STATE}},
    {"away from its start", {STATE, FIRST, SECOND, STEP(2, "finish", "[8,1]", "[8,1]"), STATE}},
    {"the session counts", {STATE, FIRST, SECOND, HOME, REPLY("complete", 2, 15, "")}},
    {"still exploring", {STATE, FIRST, SECOND, HOME, REPLY("exploring", 2, 16, "")}},
    {"waiting for ever", {STATE, FIRST, STEP(1, "wait", "[1,1]", "[1,1]")}},
    {"no end", {STATE, FIRST}},
    {"lower bound 17",
     {STATE, FIRST, SECOND, HOME, REPLY("complete", 2, 16, ", \"lower_bound\": 17")}},
};

START_TEST(a_lie_is_caught) {
    script service = {.answers = lies[_i].answers};
    ss_error error = {0};
    ck_assert_int_eq(play(&service, &error), SS_RULE_BROKEN);
    ck_assert_msg(strstr(error.detail, lies[_i].complaint) != NULL, "%s", error.detail);
}
END_TEST

TEST_SUITE(simulate) {
    tcase_add_test(tests, requests_are_tried_again_with_the_same_key);
    tcase_add_test(tests, patience_ends);
    tcase_add_loop_test(tests, a_lie_is_caught, 0, SS_COUNT_OF(lies));
}
