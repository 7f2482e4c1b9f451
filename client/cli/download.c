#include "client/cli/download.h"

#include <string.h>
#include <strings.h>

#include "client/cli/output.h"
#include "client/formats/ros_map.h"

static ss_code download(ss_cli *cli, const char *route, const char *file) {
    ss_buffer body = {0};
    ss_code code = ss_http_call(&cli->link.transport, &(ss_http_request){"GET", route, NULL, NULL},
                                &body, cli->error);
    if (code == SS_OK) {
        code = ss_save(file, &body, cli->error);
    }
    ss_buffer_free(&body);
    return code;
}

/* `value`, unless NULL, is escaped and appended to `route`. */
static ss_code download_from(ss_cli *cli, const char *id, const char *route, const char *value,
                             const char *file) {
    ss_buffer path = {0};
    ss_session_path(&path, id, route);
    ss_url_escape(&path, value != NULL ? value : "");
    ss_code code = ss_buffer_status(&path);
    if (code == SS_OK) {
        code = download(cli, path.items, file);
    }
    ss_buffer_free(&path);
    return code;
}

static const char *format_of(const char *file) {
    static const char *const endings[][2] = {{".geojson", "geojson"}, {".json", "geojson"},
                                             {".svg", "svg"},         {".png", "png"},
                                             {".yaml", "ros"},        {".yml", "ros"}};
    const char *ending = strrchr(file, '.');
    for (size_t i = 0; i < SS_COUNT_OF(endings) && ending != NULL; i++) {
        if (strcasecmp(ending, endings[i][0]) == 0) {
            return endings[i][1];
        }
    }
    return NULL;
}

static ss_code save_map(ss_cli *cli, const char *id, const char *format, const char *file) {
    if (strcmp(format, "ros") != 0) {
        return download_from(cli, id, "/map?format=", format, file);
    }
    if (file == NULL || !ss_is_ros_map_path(file)) {
        return ss_fail(cli->error, SS_INVALID_REQUEST, NULL,
                       "a ROS map is two files: name the first with -o NAME.yaml");
    }
    ss_buffer image = {0};
    ss_buffer_format(&image, "%.*s.pgm", (int)(strrchr(file, '.') - file), file);
    ss_code code = ss_buffer_status(&image);
    if (code == SS_OK) {
        code = download_from(cli, id, "/map?format=pgm", NULL, image.items);
    }
    if (code == SS_OK) {
        const char *slash = strrchr(image.items, '/');
        code = download_from(cli, id, "/map?format=yaml&image=", slash ? slash + 1 : image.items,
                             file);
    }
    ss_buffer_free(&image);
    return code;
}

ss_code ss_check_pictures(const ss_cli *cli) {
    const char *map = cli->arguments.last[SS_OPT_MAP];
    return map == NULL || format_of(map) != NULL
               ? SS_OK
               : ss_option_refuse(SS_OPT_MAP, map, "a .geojson, .svg, .png or .yaml file",
                                  cli->error);
}

ss_code ss_save_pictures(ss_cli *cli, const char *id) {
    const char *const *files = cli->arguments.last;
    if (files[SS_OPT_LOG] != NULL) {
        SS_TRY(download_from(cli, id, "/log", NULL, files[SS_OPT_LOG]));
    }
    if (files[SS_OPT_SVG] != NULL) {
        SS_TRY(save_map(cli, id, "svg", files[SS_OPT_SVG]));
    }
    const char *format = files[SS_OPT_MAP] != NULL ? format_of(files[SS_OPT_MAP]) : NULL;
    return format != NULL ? save_map(cli, id, format, files[SS_OPT_MAP]) : SS_OK;
}

void ss_salvage_pictures(ss_cli *cli, const char *id) {
    ss_error failure = *cli->error;
    if (id[0] != '\0' && failure.code != SS_UNREACHABLE) {
        (void)ss_save_pictures(cli, id);
    }
    *cli->error = failure;
}

ss_code ss_run_map(ss_cli *cli) {
    const char *file = cli->arguments.last[SS_OPT_OUTPUT];
    const char *format = cli->arguments.last[SS_OPT_FORMAT];
    if (format == NULL) {
        format = file != NULL && strcmp(file, "-") != 0 ? format_of(file) : "geojson";
    }
    return format != NULL ? save_map(cli, cli->arguments.operands[0], format, file)
                          : ss_option_refuse(SS_OPT_OUTPUT, file,
                                             "a .geojson, .svg, .png or .yaml file, or come with "
                                             "--format",
                                             cli->error);
}

ss_code ss_run_export(ss_cli *cli) {
    return download_from(cli, cli->arguments.operands[0], "/log", NULL,
                         cli->arguments.last[SS_OPT_OUTPUT]);
}

ss_code ss_run_health(ss_cli *cli) {
    if (cli->arguments.last[SS_OPT_PATIENCE] == NULL) {
        cli->link.transport.patience = 0;
    }
    return download(cli, "/healthz", NULL);
}

ss_code ss_run_metrics(ss_cli *cli) {
    return download(cli, "/metrics", cli->arguments.last[SS_OPT_OUTPUT]);
}

ss_code ss_run_openapi(ss_cli *cli) {
    return download(cli, "/openapi.json", cli->arguments.last[SS_OPT_OUTPUT]);
}
