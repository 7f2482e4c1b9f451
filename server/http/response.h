/* Sends a request's answer: its output, its stream, or its failure as a problem document. */
#ifndef SS_RESPONSE_H
#define SS_RESPONSE_H

#include "server/http/request.h"

enum MHD_Result ss_respond(ss_request *request);

#endif
