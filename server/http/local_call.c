#include "server/http/local_call.h"

#include <errno.h>
#include <semaphore.h>
#include <string.h>

#include "server/http/routes.h"

typedef struct {
    ss_request request;
    sem_t answered;
} errand;

static ss_code route(ss_request *request, const ss_http_request *call) {
    static const char query[] = "?robot=";
    char path[64 + SS_SESSION_ID_SIZE + 3 * SS_ROBOT_ID_SIZE];
    (void)snprintf(path, sizeof path, "%s", call->path);
    char *robot = strstr(path, query);
    if (robot != NULL) {
        *robot = '\0';
        robot += strlen(query);
        (void)MHD_http_unescape(robot);
    }
    (void)MHD_http_unescape(path);
    SS_TRY(ss_find_route(request, call->method, path));
    if (robot != NULL) {
        (void)snprintf(request->robot, sizeof request->robot, "%s", robot);
    }
    return SS_OK;
}

static void handle(void *owner) {
    errand *self = owner;
    self->request.code = self->request.route->handle(&self->request);
    (void)sem_post(&self->answered);
}

static ss_code run_on_worker(errand *self) {
    ss_request *request = &self->request;
    if (sem_init(&self->answered, 0, 0) != 0) {
        return SS_NO_MEMORY;
    }
    request->job = (ss_job){.run = handle, .owner = self};
    memcpy(request->job.key, request->session, sizeof request->session);
    ss_workers_add(request->service->workers, &request->job);
    while (sem_wait(&self->answered) != 0 && errno == EINTR) {
    }
    (void)sem_destroy(&self->answered);
    return request->code == SS_OK ? ss_buffer_status(&request->out) : request->code;
}

ss_code ss_call_locally(void *service, const ss_http_request *call, ss_http_response *response) {
    errand self = {.request = {.service = service}};
    ss_request *request = &self.request;
    request->body = call->body != NULL ? *call->body : request->body; /* borrowed */
    ss_code code = route(request, call);
    if (code == SS_OK) {
        code = run_on_worker(&self);
    }
    if (code == SS_OK) {
        response->status = request->route->status;
        ss_buffer_append(response->body, request->out.items, request->out.count);
    } else {
        ss_explain(code, &request->error);
        response->status = ss_problem_status(code);
        ss_problem_write(response->body, &request->error);
    }
    ss_buffer_free(&request->out);
    return ss_buffer_status(response->body);
}
