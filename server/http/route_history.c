/* A session's log, as a download and as server-sent events. Both are streams, read from the store a
 * batch at a time. */
#include <string.h>

#include "server/http/routes.h"
#include "server/runtime/clock.h"

#define LOG_BATCH 128
#define EVENT_BATCH 256
#define HEARTBEAT_SECONDS 5 /* only a write shows that a client is gone */
#define BATCHES_PER_SECOND                                                                         \
    250.0 /* to all streams together: they share the robots' network thread */

static ss_code read_log_batch(ss_request *request) {
    ss_store *store = request->service->registry.store;
    SS_TRY(store->read(store, request->log, request->next_entry, LOG_BATCH, &request->out,
                       &request->error));
    size_t count = 0;
    for (ss_span rest = ss_span_of(&request->out), line; ss_span_next_line(&rest, &line);) {
        count++;
    }
    request->next_entry += count;
    request->stream = count < LOG_BATCH ? SS_STREAM_ENDED : SS_STREAM_OPEN;
    return SS_OK;
}

static void continue_log(void *owner) {
    ss_request *request = owner;
    if (read_log_batch(request) != SS_OK) {
        request->stream = SS_STREAM_BROKEN;
    }
    ss_request_resume(request);
}

static void refill_log(ss_request *request) {
    request->job.run = continue_log;
    ss_workers_add(request->service->workers, &request->job);
}

ss_code ss_get_log(ss_request *request) {
    SS_TRY(ss_request_count(request, "from", 0, INT32_MAX, &request->next_entry));
    SS_TRY(ss_registry_find(&request->service->registry, request->session, &request->log,
                            &request->error));
    SS_TRY(read_log_batch(request));
    request->content_type = "application/x-ndjson";
    request->refill = request->stream == SS_STREAM_OPEN ? refill_log : NULL;
    return SS_OK;
}

/* An event is an entry without its bulky parts. */
static ss_code make_events(ss_store *store, ss_sight *sight, size_t from) {
    ss_buffer lines = {0};
    ss_code code = store->read(store, sight->resident->log, from, EVENT_BATCH, &lines, NULL);
    ss_buffer_free(&sight->events);
    sight->events_from = sight->events_end = from;
    for (ss_span rest = ss_span_of(&lines), line;
         code == SS_OK && ss_span_next_line(&rest, &line);) {
        ss_buffer_format(&sight->events, "id: %zu\ndata: ", sight->events_end++);
        ss_buffer_append(&sight->events, line.bytes, ss_entry_head_size(line.bytes, line.size));
        ss_buffer_add(&sight->events, "}\n\n");
    }
    ss_buffer_free(&lines);
    return code == SS_OK ? ss_buffer_status(&sight->events) : code;
}

static ss_code add_events(ss_request *request, ss_sight *sight) {
    if (sight->resident->log != request->log) {
        return SS_NOT_FOUND; /* deleted, and imported again */
    }
    if (request->next_entry >= sight->resident->session.length) {
        return SS_OK;
    }
    if (sight->events.count == 0 || sight->events.failed ||
        sight->events_from != request->next_entry) {
        SS_TRY(make_events(request->service->registry.store, sight, request->next_entry));
    }
    ss_buffer_append(&request->out, sight->events.items, sight->events.count);
    request->next_entry = sight->events_end;
    return ss_buffer_status(&request->out);
}

/* After any failure but a deletion the stream just ends, and the client connects again. */
static bool look_for_events(ss_request *request, ss_sight *sight, const ss_error *failure) {
    double idle = ss_steady_time() - (request->wake_time - HEARTBEAT_SECONDS);
    if (failure == NULL && idle < (double)sight->audience / BATCHES_PER_SECOND) {
        return false;
    }
    ss_code code = failure != NULL ? failure->code : add_events(request, sight);
    if (code == SS_NOT_FOUND) {
        ss_buffer_add(&request->out, "event: deleted\ndata: {}\n\n");
    }
    if (code != SS_OK) {
        request->stream = SS_STREAM_ENDED;
    } else if (request->out.count == 0) {
        if (idle < HEARTBEAT_SECONDS) {
            return false;
        }
        ss_buffer_add(&request->out, ":\n\n");
    }
    ss_request_resume(request);
    return true;
}

static void refill_events(ss_request *request) {
    request->wake_time = ss_steady_time() + HEARTBEAT_SECONDS;
    if (ss_watch_add(request, look_for_events) != SS_OK) {
        request->stream = SS_STREAM_BROKEN;
        ss_request_resume(request);
    }
}

static ss_code begin_events(ss_resident *resident, void *context, ss_error *error) {
    (void)error;
    ss_request *request = context;
    ss_sight sight = {.resident = resident};
    request->log = resident->log;
    ss_buffer_add(&request->out, "retry: 1000\n\n");
    ss_code code = add_events(request, &sight);
    ss_buffer_free(&sight.events);
    return code;
}

ss_code ss_get_events(ss_request *request) {
    SS_TRY(ss_request_count(request, "from", 0, INT32_MAX, &request->next_entry));
    const char *last = ss_request_header(request, "Last-Event-ID");
    if (last != NULL && last[0] != '\0') {
        size_t digits = strspn(last, "0123456789");
        if (digits > 9 || last[digits] != '\0') {
            return ss_fail(&request->error, SS_BAD_REQUEST, NULL,
                           "Last-Event-ID must be the id of an event, which is a whole number.");
        }
        request->next_entry = strtoul(last, NULL, 10) + 1;
    }
    request->content_type = "text/event-stream";
    request->refill = refill_events;
    return ss_registry_visit(&request->service->registry, request->session, begin_events, request,
                             &request->error);
}
