#include "client/cli/command.h"

enum {
    PLAIN = SS_GROUP_DAEMON | SS_GROUP_JSON,
    DOWNLOAD = SS_GROUP_DAEMON | SS_GROUP_OUTPUT,
    SETTINGS = SS_GROUP_TOUR_SETTINGS | SS_GROUP_SESSION,
    ROBOTS = SS_GROUP_START | SS_GROUP_FLEET,
    SIMULATED = PLAIN | SETTINGS | ROBOTS | SS_GROUP_RECIPE | SS_GROUP_SIMULATOR,
};

/* clang-format off */
const ss_command ss_commands[] = {
    {"simulate", "PLAN", 1, 1, SIMULATED | SS_GROUP_PICTURES, true, ss_run_simulate,
     "Explore a plan with simulated robots, and check the run",
     "PLAN is a plan file, a ROS map's YAML file, a sample, a family, or adversary.\n\n"
     "Examples:\n"
     "  $ scansearch simulate office --svg office.svg\n"
     "  $ scansearch simulate flat --strategy scansearch\n"
     "  $ scansearch simulate campus --robots 4 --scan-cost 10 --leave r2:5\n"
     "  $ scansearch simulate flat --fov 90 --range 5 --map flat.yaml\n"
     "  $ scansearch simulate adversary --aspect 1e6\n"},
    {"tour", "[PLAN]", 0, 1,
     PLAIN | SS_GROUP_TOUR_SETTINGS | ROBOTS | SS_GROUP_RECIPE | SS_GROUP_TOUR, true, ss_run_tour,
     "Plan a scan tour for a building that is known",
     "Examples:\n"
     "  $ scansearch tour office --scan-cost 10 --svg tour.svg\n"
     "  $ scansearch tour campus --robots 3 --json\n"
     "  $ scansearch tour --session ID --robots 2\n"},
    {"bench", "PLAN...", 1, SIZE_MAX, SIMULATED | SS_GROUP_BENCH, true, ss_run_bench,
     "Compare strategies over plans",
     "--strategy takes a list, in which tour is the known-plan tour (auto,frontier).\n"
     "So does one of --aspect, --edges, --robots and --scan-cost, to be swept.\n\n"
     "Examples:\n"
     "  $ scansearch bench rooms combs --seeds 3 --strategy auto,frontier,tour\n"
     "  $ scansearch bench adversary --aspect 10,1e3,1e6 --svg adversary.svg\n"},
    {"replay", "LOG", 1, 1, PLAIN | SETTINGS | SS_GROUP_PICTURES, true,
     ss_run_replay,
     "Feed the scans of a session's log or a CARMEN log to a new session",
     "Options override the log's settings. Each scan is taken where it was made.\n\n"
     "Example:\n"
     "  $ scansearch replay run.jsonl --svg run.svg\n"},
    {"generate", "FAMILY", 1, 1, SS_GROUP_RECIPE | SS_GROUP_OUTPUT, false, ss_run_generate,
     "Write a seeded plan as GeoJSON",
     "FAMILY is rooms, combs, staircases, spirals, random, trap-extensions,\n"
     "trap-corners, trap-overshoot, trap-turns or trap-niches.\n\n"
     "Example:\n"
     "  $ scansearch generate rooms --edges 300 --holes --seed 7 -o floor.geojson\n"},
    {"plan", "PLAN", 1, 1, SS_GROUP_START | SS_GROUP_OUTPUT | SS_GROUP_JSON, false, ss_run_plan,
     "Check and measure a plan; with -o, convert it to GeoJSON",
     "Example:\n"
     "  $ scansearch plan flat --start 1,1 -o flat.geojson\n"},
    {"samples", "", 0, 0, SS_GROUP_JSON, false, ss_run_samples,
     "List the bundled plans", ""},
    {"create", "", 0, 0, PLAIN | SETTINGS | ROBOTS, false, ss_run_create,
     "Create a session",
     "Example:\n"
     "  $ scansearch create --start 1,1 --scan-cost 10 --name 'Third floor'\n"},
    {"list", "", 0, 0, PLAIN, false, ss_run_list,
     "List the sessions", "With --json, one line for each.\n"},
    {"show", "ID", 1, 1, PLAIN, false, ss_run_show,
     "Show a session's state", ""},
    {"next", "ID", 1, 1, PLAIN | SS_GROUP_ROBOT, false, ss_run_next,
     "Show a robot's pending step", ""},
    {"scan", "ID FILE", 2, 2, PLAIN, false, ss_run_scan,
     "Send a scan, and show the next step",
     "FILE holds the body of POST /v1/sessions/ID/scans; - is standard input.\n"},
    {"blocked", "ID", 1, 1, PLAIN | SS_GROUP_ROBOT | SS_GROUP_BLOCKED, false, ss_run_blocked,
     "Report that a step could not be driven",
     "Example:\n"
     "  $ scansearch blocked ID --seq 1 --position 2,1 --at 2.5,1\n"},
    {"join", "ID ROBOT", 2, 2, PLAIN | SS_GROUP_START, false, ss_run_join,
     "Add a robot to a session",
     "Example:\n"
     "  $ scansearch join ID r2 --start 1,1\n"},
    {"leave", "ID ROBOT", 2, 2, PLAIN, false, ss_run_leave,
     "Take a robot out of a session", ""},
    {"stop", "ID", 1, 1, PLAIN, false, ss_run_stop,
     "Send every robot home", ""},
    {"delete", "ID", 1, 1, PLAIN, false, ss_run_delete,
     "Remove a session", ""},
    {"map", "ID", 1, 1, DOWNLOAD | SS_GROUP_MAP, false, ss_run_map,
     "Download a session's map",
     "A ROS map is two files: the YAML file, and a PGM of the same name.\n\n"
     "Example:\n"
     "  $ scansearch map ID -o floor.yaml\n"},
    {"export", "ID", 1, 1, DOWNLOAD, false, ss_run_export,
     "Download a session as its log",
     "Example:\n"
     "  $ scansearch export ID -o run.jsonl\n"},
    {"import", "LOG", 1, 1, PLAIN | SS_GROUP_IMPORT, false, ss_run_import,
     "Restore a session from its log, with the same pending steps", ""},
    {"events", "ID", 1, 1, PLAIN, false, ss_run_events,
     "Follow a session, until it is deleted",
     "One line for each entry of its log. A broken connection loses and repeats none.\n"},
    {"health", "", 0, 0, SS_GROUP_DAEMON, false, ss_run_health,
     "Ask whether the daemon is well", ""},
    {"metrics", "", 0, 0, DOWNLOAD, false, ss_run_metrics,
     "Download the daemon's Prometheus metrics", ""},
    {"openapi", "", 0, 0, DOWNLOAD, false, ss_run_openapi,
     "Download the API's reference", ""},
    {.name = NULL},
};
/* clang-format on */
