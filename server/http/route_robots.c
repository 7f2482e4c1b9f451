/* The routes that a robot uses. */
#include <string.h>

#include "server/http/routes.h"
#include "server/runtime/clock.h"
#include "server/session/commands.h"
#include "server/session/describe.h"

#define MAX_WAIT_SECONDS 60

static ss_code read_scan(ss_field field, void *report) {
    return ss_scan_report_read(field, report);
}

static ss_code read_blocked(ss_field field, void *report) {
    return ss_blocked_report_read(field, report);
}

static ss_code read_recruit(ss_field field, void *recruit) {
    return ss_recruit_read(field, recruit);
}

static ss_code post_report(ss_request *request, ss_code (*read)(ss_field, void *)) {
    ss_report report = {0};
    ss_code code = ss_request_read(request, read, &report);
    if (code == SS_OK) {
        code = ss_command_report(&request->service->registry, request->session, &report,
                                 &request->out, &request->error);
    }
    ss_report_free(&report);
    return code;
}

ss_code ss_post_scan(ss_request *request) {
    return post_report(request, read_scan);
}

ss_code ss_post_blocked(ss_request *request) {
    return post_report(request, read_blocked);
}

ss_code ss_post_robot(ss_request *request) {
    ss_recruit recruit = {0};
    SS_TRY(ss_request_read(request, read_recruit, &recruit));
    return ss_command_join(&request->service->registry, request->session, &recruit, &request->out,
                           &request->error);
}

ss_code ss_delete_robot(ss_request *request) {
    return ss_command_leave(&request->service->registry, request->session, request->robot,
                            &request->out, &request->error);
}

/* Writes the robot's step, unless that is a wait and the request would rather wait for better. */
static ss_code tell_step(ss_request *request, const ss_session *session) {
    size_t robot = 0;
    SS_TRY(ss_session_find_robot(session, request->robot, &robot, &request->error));
    const ss_member *member = &session->members.items[robot];
    SS_TRY(ss_member_check_present(member, &request->error));
    if (ss_member_is_waiting(member) && ss_steady_time() < request->wake_time) {
        return SS_OK;
    }
    return ss_describe_reply(&request->out, session, member, false);
}

static bool look_for_step(ss_request *request, ss_sight *sight, const ss_error *failure) {
    if (failure != NULL) {
        request->error = *failure;
    }
    request->code = failure != NULL ? failure->code : tell_step(request, &sight->resident->session);
    bool done = request->code != SS_OK || request->out.count > 0;
    if (done) {
        ss_request_resume(request);
    }
    return done;
}

static ss_code visit_for_step(ss_resident *resident, void *request, ss_error *error) {
    (void)error;
    return tell_step(request, &resident->session);
}

ss_code ss_get_next(ss_request *request) {
    const char *robot = ss_request_parameter(request, "robot");
    if (robot != NULL && strlen(robot) >= sizeof request->robot) {
        return ss_fail(&request->error, SS_UNKNOWN_ROBOT, NULL, "No robot has so long an id.");
    }
    if (robot != NULL) {
        (void)snprintf(request->robot, sizeof request->robot, "%s", robot);
    }
    double wait = 0;
    SS_TRY(ss_request_number(request, "wait", MAX_WAIT_SECONDS, &wait));
    request->wake_time = ss_steady_time() + wait;
    SS_TRY(ss_registry_visit(&request->service->registry, request->session, visit_for_step, request,
                             &request->error));
    if (request->out.count == 0) {
        SS_TRY(ss_watch_add(request, look_for_step));
        request->parked = true;
    }
    return SS_OK;
}
