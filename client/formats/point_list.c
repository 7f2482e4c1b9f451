/* One point on each line, as typed or as saved by a spreadsheet. A ring ends where it returns to
 * its first point, and the rings after the first are holes. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "client/formats/delimited.h"
#include "client/formats/plan_readers.h"

enum {
    NO_COLUMN = -1,
};

typedef struct {
    double values[3];
    size_t line;
    bool after_gap;
} entry;

typedef struct {
    SS_ARRAY(entry) entries;
    int x_column, y_column; /* from a header */
    char separator;         /* of the header */
    int width;              /* without one: the number of columns */
    size_t line;
    bool after_gap;
    /* Lines that show how numbers are written, or 0. "1,250" alone shows nothing. */
    size_t decimal_point, decimal_comma, unclear_comma;
    size_t comma_between, comma_within; /* the latter only in lines that blanks part */
    size_t doubtful_title;              /* the latest line that may as well be a damaged point */
    ss_error *error;
} table;

/* As in "1 250,5" and "1'250.5". */
static void drop_grouping_blanks(char *field) {
    char *to = field;
    for (const char *from = field; *from != '\0'; from++) {
        bool groups = (*from == ' ' || *from == '\'') && to > field &&
                      isdigit((unsigned char)to[-1]) && strspn(from + 1, "0123456789") == 3;
        if (!groups) {
            *to++ = *from;
        }
    }
    *to = '\0';
}

/* Leaves one decimal point, if any. Of two kinds of mark, the earlier groups thousands. */
static void unify_marks(table *list, char *field) {
    char *comma = strrchr(field, ','), *point = strrchr(field, '.');
    char grouping = '\0';
    if (comma != NULL && point != NULL) {
        grouping = comma < point ? ',' : '.';
        *(comma < point ? &list->decimal_point : &list->decimal_comma) = list->line;
    } else if (comma != NULL) {
        const char *digits = field + strspn(field, "+-");
        bool unclear = strlen(comma + 1) == 3 && *digits != '0' && comma - digits <= 3;
        *(unclear ? &list->unclear_comma : &list->decimal_comma) = list->line;
    } else if (point != NULL) {
        list->decimal_point = list->line;
    }
    char *to = field;
    for (const char *from = field; *from != '\0'; from++) {
        if (*from != grouping) {
            *to++ = (char)(*from == ',' ? '.' : *from);
        }
    }
    *to = '\0';
}

static ss_code read_field(table *list, const ss_row *cells, int column, double *value) {
    if (column >= cells->count) {
        return ss_fail(list->error, SS_INVALID_PLAN, NULL, "line %zu has no value in column %d",
                       list->line, column + 1);
    }
    if (cells->separator == ',') {
        list->comma_between = list->line;
    } else if (cells->separator == ' ' && strchr(cells->fields[column], ',') != NULL) {
        list->comma_within = list->line;
    }
    drop_grouping_blanks(cells->fields[column]);
    unify_marks(list, cells->fields[column]);
    const char *cursor = cells->fields[column];
    if (!ss_take_number(&cursor, value) || *cursor != '\0') {
        return ss_fail(list->error, SS_INVALID_PLAN, NULL, "line %zu: \"%.40s\" is not a number",
                       list->line, cells->fields[column]);
    }
    return SS_OK;
}

/* "x", "X (m)", "x_mm", "pos_x" and "Easting" all name the x column. */
static int find_column(const ss_row *cells, char letter, const char *word) {
    for (int i = 0; i < cells->count; i++) {
        const char *name = cells->fields[i] + strspn(cells->fields[i], "# ");
        size_t length = strlen(name);
        if (strncasecmp(name, word, strlen(word)) == 0 ||
            (tolower((unsigned char)name[0]) == letter && !isalnum((unsigned char)name[1])) ||
            (length > 1 && tolower((unsigned char)name[length - 1]) == letter &&
             !isalnum((unsigned char)name[length - 2]))) {
            return i;
        }
    }
    return NO_COLUMN;
}

static bool read_header(table *list, const ss_row *cells) {
    int x = find_column(cells, 'x', "east"), y = find_column(cells, 'y', "north");
    if (x == NO_COLUMN || y == NO_COLUMN) {
        return false;
    }
    list->x_column = x;
    list->y_column = y;
    list->separator = cells->separator;
    return true;
}

static ss_code read_entry(table *list, const ss_row *cells) {
    entry point = {.line = list->line, .after_gap = list->after_gap};
    list->after_gap = false;
    if (list->x_column != NO_COLUMN) {
        SS_TRY(read_field(list, cells, list->x_column, &point.values[0]));
        SS_TRY(read_field(list, cells, list->y_column, &point.values[1]));
        return SS_PUSH(&list->entries, point);
    }
    if (list->entries.count == 0) {
        list->width = cells->count == 3 ? 3 : 2;
    }
    if (cells->count > list->width) {
        return ss_fail(list->error, SS_INVALID_PLAN, NULL,
                       "line %zu has %d values: name the columns in a header such as \"id,x,y\", "
                       "and put semicolons between numbers with decimal commas",
                       list->line, cells->count);
    }
    for (int i = 0; i < list->width; i++) {
        SS_TRY(read_field(list, cells, i, &point.values[i]));
    }
    return SS_PUSH(&list->entries, point);
}

static bool looks_numeric(const char *field) {
    return isdigit((unsigned char)field[strspn(field, "+-.,")]);
}

static bool is_unit(const char *field) {
    static const char *const units[] = {"m", "cm", "mm", "ft", "in"};
    for (size_t i = 0; i < SS_COUNT_OF(units); i++) {
        if (strcasecmp(field, units[i]) == 0) {
            return true;
        }
    }
    return false;
}

/* "#DIV/0!,4" is a spreadsheet's failed formula, and "#7,3,4" a point's name. */
static bool may_be_point(const table *list, const ss_row *cells) {
    int x = list->x_column != NO_COLUMN ? list->x_column : 0;
    int y = list->y_column != NO_COLUMN ? list->y_column : 1;
    const char *after_hash = cells->fields[0] + 1;
    return cells->separator != ' ' && *after_hash != ' ' && cells->count > x && cells->count > y &&
           looks_numeric(cells->fields[x > y ? x : y]) &&
           !((x == 0 || y == 0) && looks_numeric(after_hash));
}

/* "Floor 3" is a title. "n/a,3" and "NaN 3" may not be. */
static bool is_doubtful(const ss_row *cells) {
    const char *first = cells->fields[0];
    char *end = NULL;
    (void)strtod(first, &end);
    bool is_word = isalpha((unsigned char)first[0]) && isalpha((unsigned char)first[1]) && *end;
    return cells->count > 1 && cells->count <= 4 && looks_numeric(cells->fields[1]) &&
           (cells->separator != ' ' || !is_word);
}

static ss_code check_titles(const table *list) {
    return list->doubtful_title == 0
               ? SS_OK
               : ss_fail(list->error, SS_INVALID_PLAN, NULL,
                         "line %zu begins with text, and goes on like a point: begin a title with "
                         "\"# \", and put a header such as \"name,x,y\" above named points",
                         list->doubtful_title);
}

/* Before the first point, and any header. */
static ss_code read_opening(table *list, const ss_row *cells) {
    if (read_header(list, cells)) {
        list->doubtful_title = 0;
        return SS_OK;
    }
    if (cells->count > 1 && looks_numeric(cells->fields[0])) {
        SS_TRY(check_titles(list));
        return read_entry(list, cells);
    }
    list->doubtful_title = is_doubtful(cells) ? list->line : 0;
    return SS_OK;
}

static ss_code read_row(table *list, const ss_row *cells) {
    if (cells->count == 0) {
        list->after_gap = true;
        list->doubtful_title = 0;
        return SS_OK;
    }
    if (cells->fields[0][0] == '#') {
        if (!may_be_point(list, cells)) {
            return SS_OK;
        }
        return ss_fail(list->error, SS_INVALID_PLAN, NULL,
                       "line %zu begins with \"%.40s\", and goes on like a point: mend it, or "
                       "begin a comment with \"# \"",
                       list->line, cells->fields[0]);
    }
    if (list->entries.count > 0) {
        return read_entry(list, cells);
    }
    if (list->x_column == NO_COLUMN) {
        return read_opening(list, cells);
    }
    bool names_units = list->x_column < cells->count && is_unit(cells->fields[list->x_column]);
    return names_units ? SS_OK : read_entry(list, cells);
}

static ss_code check_marks(const table *list) {
    if (list->unclear_comma > 0 && list->decimal_comma == 0) {
        return ss_fail(list->error, SS_INVALID_PLAN, NULL,
                       "line %zu: the comma could mark decimals or thousands; write the numbers "
                       "with a decimal point and without grouping",
                       list->unclear_comma);
    }
    if (list->comma_within > 0 && list->comma_between > 0) {
        return ss_fail(
            list->error, SS_INVALID_PLAN, NULL,
            "a comma parts the values on line %zu, but a blank on line %zu: use one kind",
            list->comma_between, list->comma_within);
    }
    if (list->decimal_comma > 0 && list->decimal_point > 0) {
        return ss_fail(list->error, SS_INVALID_PLAN, NULL,
                       "line %zu has a decimal comma and line %zu a decimal point: use one kind",
                       list->decimal_comma, list->decimal_point);
    }
    return SS_OK;
}

/* Of three nameless columns, either the last is one height or the first numbers the points. */
static ss_code find_x_column(const table *list, int *column) {
    bool level = true, numbered = true;
    for (size_t i = 1; i < list->entries.count; i++) {
        const double *values = list->entries.items[i].values;
        level &= values[2] == list->entries.items[0].values[2];
        numbered &= values[0] == list->entries.items[0].values[0] + (double)i;
    }
    *column = level ? 0 : 1;
    return level || numbered
               ? SS_OK
               : ss_fail(list->error, SS_INVALID_PLAN, NULL,
                         "which of the three columns are x and y? Name them in a header such as "
                         "\"x,y,z\"");
}

static ss_point point_of(const entry *read, int column) {
    return (ss_point){read->values[column], read->values[column + 1]};
}

/* After an empty line in an open ring, points that all lie inside it could be meant as a hole. */
static ss_code check_gap(const table *list, size_t from, int column, const ss_points *ring) {
    size_t end = from;
    for (; end < list->entries.count && (end == from || !list->entries.items[end].after_gap);
         end++) {
        if (end == from + 4) {
            break;
        }
        ss_point point = point_of(&list->entries.items[end], column);
        if (!ss_ring_holds(ring, point) || ss_ring_distance(ring, point) == 0) {
            return SS_OK;
        }
    }
    return end - from < 3 ? SS_OK
                          : ss_fail(list->error, SS_INVALID_PLAN, NULL,
                                    "does a hole begin on line %zu? If so, end each ring by "
                                    "repeating its first point; if not, remove the empty line",
                                    list->entries.items[from].line);
}

static ss_code build_rings(const table *list, ss_plan *plan) {
    enum {
        GAPS_CHECKED = 16
    };
    int column = 0, gaps = 0;
    bool closed = true, moved = false;
    ss_point first = {NAN, NAN};
    SS_TRY(find_x_column(list, &column));
    for (size_t i = 0; i < list->entries.count; i++) {
        ss_point point = point_of(&list->entries.items[i], column);
        if (ss_same(point, first)) {
            closed = moved;
            continue;
        }
        moved = !closed;
        if (closed) {
            SS_TRY(ss_plan_begin_ring(plan));
            first = point;
            closed = false;
        } else if (list->entries.items[i].after_gap && gaps++ < GAPS_CHECKED) {
            SS_TRY(check_gap(list, i, column, &plan->rings.items[plan->rings.count - 1]));
        }
        SS_TRY(ss_plan_add_point(plan, point));
    }
    return SS_OK;
}

static ss_code read_table(table *list, char *text, ss_plan *plan) {
    for (list->line = 1; *text != '\0';) {
        ss_row cells = ss_take_row(&text, list->separator);
        SS_TRY(read_row(list, &cells));
        list->line += cells.lines;
    }
    SS_TRY(check_titles(list));
    SS_TRY(check_marks(list));
    return build_rings(list, plan);
}

ss_code ss_read_point_list(char *text, ss_plan *plan, ss_error *error) {
    table list = {.x_column = NO_COLUMN, .y_column = NO_COLUMN, .error = error};
    ss_code code = read_table(&list, text, plan);
    SS_FREE(&list.entries);
    return code;
}
