/* Rows of a table in text, whatever separates their fields. */
#ifndef SS_DELIMITED_H
#define SS_DELIMITED_H

#include <stddef.h>

#define SS_MAX_FIELDS 64

typedef struct {
    char *fields[SS_MAX_FIELDS]; /* without blanks, quotes and brackets around them */
    int count;                   /* empty fields at the end do not count */
    char separator;
    size_t lines; /* more than one if a quoted field holds a line break */
} ss_row;

/* Cuts the next row off `*rest`, which must not be empty. Its fields are parted by `usual` if it
 * has that character, and else by the most likely one. */
ss_row ss_take_row(char **rest, char usual);

#endif
