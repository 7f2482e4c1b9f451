#include "server/http/watch.h"

#include <string.h>

#include "server/http/access.h"

typedef struct ss_topic {
    ss_service *service;
    ss_job job; /* its key is the session's id */
    bool busy;  /* the job is queued or running */
    ss_request *watchers;
    ss_request *in_hand; /* taken off `watchers` by the running job */
} ss_topic;

static void show(ss_topic *topic, ss_sight *sight, const ss_error *failure) {
    for (ss_request **link = &topic->in_hand; *link != NULL;) {
        ss_request *request = *link;
        ss_request *next = request->next_watcher; /* a resumed request is no longer ours */
        ss_error revoked = {0};
        bool allowed = ss_check_token(request, &revoked) == SS_OK;
        if (request->look(request, sight, allowed ? failure : &revoked)) {
            *link = next;
            topic->service->watch.count--;
        } else {
            link = &request->next_watcher;
        }
    }
}

static ss_code show_session(ss_resident *resident, void *context, ss_error *error) {
    (void)error;
    ss_topic *topic = context;
    ss_sight sight = {.resident = resident, .audience = topic->service->watch.count};
    show(topic, &sight, NULL);
    ss_buffer_free(&sight.events);
    return SS_OK;
}

static void refresh(void *owner) {
    ss_topic *topic = owner;
    ss_service *service = topic->service;
    pthread_mutex_lock(&service->watch.lock);
    topic->in_hand = topic->watchers;
    topic->watchers = NULL;
    pthread_mutex_unlock(&service->watch.lock);

    ss_error error = {0};
    ss_code code = service->closing ? ss_shutting_down(&error)
                                    : ss_registry_visit(&service->registry, topic->job.key,
                                                        show_session, topic, &error);
    if (code != SS_OK) {
        ss_explain(code, &error);
        show(topic, NULL, &error);
    }

    pthread_mutex_lock(&service->watch.lock);
    while (topic->in_hand != NULL) {
        ss_request *request = topic->in_hand;
        topic->in_hand = request->next_watcher;
        request->next_watcher = topic->watchers;
        topic->watchers = request;
    }
    topic->busy = false;
    pthread_mutex_unlock(&service->watch.lock);
}

static ss_topic *find_or_add_topic(ss_service *service, const char *id) {
    ss_watch *watch = &service->watch;
    for (size_t i = 0; i < watch->topics.count; i++) {
        if (strcmp(watch->topics.items[i]->job.key, id) == 0) {
            return watch->topics.items[i];
        }
    }
    ss_topic *topic = malloc(sizeof *topic);
    if (topic == NULL || SS_PUSH(&watch->topics, topic) != SS_OK) {
        free(topic);
        return NULL;
    }
    *topic = (ss_topic){.service = service, .job = {.run = refresh, .owner = topic}};
    memcpy(topic->job.key, id, SS_SESSION_ID_SIZE);
    return topic;
}

ss_code ss_watch_add(ss_request *request, ss_look look) {
    ss_watch *watch = &request->service->watch;
    pthread_mutex_lock(&watch->lock);
    ss_topic *topic = find_or_add_topic(request->service, request->session);
    if (topic != NULL) {
        request->look = look;
        request->next_watcher = topic->watchers;
        topic->watchers = request;
        watch->count++;
    }
    pthread_mutex_unlock(&watch->lock);
    return topic != NULL ? SS_OK : SS_NO_MEMORY;
}

void ss_watch_tick(ss_service *service) {
    ss_watch *watch = &service->watch;
    pthread_mutex_lock(&watch->lock);
    for (size_t i = watch->topics.count; i-- > 0;) {
        ss_topic *topic = watch->topics.items[i];
        if (!topic->busy && topic->watchers != NULL) {
            topic->busy = true;
            ss_workers_add(service->workers, &topic->job);
        } else if (!topic->busy) {
            free(topic);
            watch->topics.items[i] = watch->topics.items[--watch->topics.count];
        }
    }
    pthread_mutex_unlock(&watch->lock);
}

void ss_watch_free(ss_watch *watch) {
    for (size_t i = 0; i < watch->topics.count; i++) {
        free(watch->topics.items[i]);
    }
    SS_FREE(&watch->topics);
}
