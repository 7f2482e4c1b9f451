/* Who may ask: tokens for programs, Origin and Host for browsers. */
#ifndef SS_ACCESS_H
#define SS_ACCESS_H

#include "server/http/request.h"

/* Refuses a page from another origin, and notes an allowed one for the reply's CORS headers. */
ss_code ss_check_browser(ss_request *request);

ss_code ss_check_token(ss_request *request, ss_error *error);

#endif
