/* The request decoders. The input is requests, each a line "METHOD PATH" and the lines of its body
 * up to an empty one. */
#include "tests/fuzz/local.h"
#include "tests/fuzz/targets.h"

#define MAX_REQUESTS 12

static ss_span take_body(ss_span *input) {
    ss_span body = {input->bytes, 0};
    for (ss_span line; ss_span_next_line(input, &line) && line.size > 0;) {
        body.size = (size_t)(line.bytes + line.size - body.bytes);
    }
    return body;
}

void fuzz_requests(ss_span input) {
    local_service *service = local_open("memory");
    ss_span line;
    for (int count = 0; count < MAX_REQUESTS && ss_span_next_line(&input, &line); count++) {
        ss_buffer heading = {0};
        char method[16];
        char path[128];
        ss_buffer_append(&heading, line.bytes, line.size);
        ss_span body = take_body(&input);
        if (!heading.failed && sscanf(heading.items, "%15s %127s", method, path) == 2) {
            (void)local_checked_call(service, method, path, body);
        }
        ss_buffer_free(&heading);
    }
    local_check_session(service);
    local_close(service);
}
