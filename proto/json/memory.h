/* Makes jansson's parser safe when memory runs out. If its token buffer cannot grow, it carries on
 * without the character: it then reads another number, overruns a string, or aborts. */
#ifndef SS_JSON_MEMORY_H
#define SS_JSON_MEMORY_H

#include <stdbool.h>

/* Around one parse, on its thread. The end returns false if an allocation failed: then release the
 * document before the next parse. */
void ss_json_memory_begin(void);
bool ss_json_memory_end(void);

#endif
