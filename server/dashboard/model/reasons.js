// A step's `reason` in plain words. One that a later daemon brings is shown as it is.

const PLAIN = new Map([
    ["start", "Nothing is known yet, so the first scan is taken at the start."],
    ["open_edge", "Unseen floor lies behind an open edge, and this point looks past it."],
    ["partial_wall", "A wall has been seen only in pieces. From here it should show whole."],
    ["corner", "A corner hides a wall. From here that wall should come into view."],
    [
        "extension",
        "This point is in line with a wall, so one scan can see along it and into the space beside it.",
    ],
    [
        "nearest_reachable",
        "The best view is out of reach, and this is as near as the robot can get.",
    ],
    [
        "turn_on_the_spot",
        "The laser has not faced this way yet, so the robot turns where it stands.",
    ],
    ["second_look", "Something is in the way. The robot looks at it once more before it gives up."],
    ["overlap", "A scan farther on would overlap too little, so the robot holds back."],
    ["work_is_with_others", "Other robots hold all the work that is left, so this one waits."],
    ["complete", "Everything has been seen."],
    ["stopped", "The session was stopped."],
    ["out_of_budget", "The budget pays for no further scan."],
    ["rest_unreachable", "What is still unseen cannot be reached."],
    ["blocked_too_often", "The robot was blocked too often in a row, and gives up."],
    ["no_way_home", "No way home is left, so the robot stays where it is."],
    [
        "safety_net.whole_side",
        "None of the published cases applies. The robot goes where a side shows whole.",
    ],
    [
        "safety_net.corner",
        "None of the published cases applies. The robot goes to the corner that hides the next side.",
    ],
    [
        "safety_net.frontier",
        "None of the published cases applies. The robot takes the nearest open edge.",
    ],
]);

// SCANSEARCH writes CASE[.VIA][.OUTCOME]/MOVE[/LEAD]. A run is explained by its case.
const RUNS = [
    [
        "A.interval.direct",
        "The next extension is far and nothing hides on the way, so the robot drives straight to it.",
    ],
    [
        "A.interval.corner",
        "The next extension is far. The robot stops level with the first corner that hides something.",
    ],
    [
        "A.interval.overshoot",
        "A hiding corner is too near to be worth a scan of its own, so the robot drives well past it.",
    ],
    [
        "A.extension",
        "The next extension is too near to be worth a scan of its own, so the robot overshoots it.",
    ],
    [
        "B.interval.alpha.corner",
        "The next extension lies around a bend. The robot drives to the corner that blocks its sight.",
    ],
    [
        "B.interval.alpha.overshoot",
        "The corner that blocks the sight is near, so the robot drives well past it.",
    ],
    [
        "B.interval.beta.region",
        "The next extension lies around a bend. The robot stops at the first non-visible region on the way.",
    ],
    [
        "B.interval.beta.overshoot",
        "The first non-visible region is near, so the robot drives well past it.",
    ],
    ["B.extension.near", "The next extension is just around a bend, and the robot drives onto it."],
    [
        "B.extension.overshoot",
        "The next extension is near but off to the side, so the robot overshoots it on two legs.",
    ],
    [
        "long.",
        "Walls are long compared with a scan's cost, so the robot heads for the next extension in strides.",
    ],
];

const MOVES = new Map([
    ["turn", "The robot scans at the turn, to see the next leg or what the first one passed."],
    ["back", "The robot has passed the extension, and goes back to it."],
    [
        "unit_step",
        "The robot steps through the non-visible regions that it passed, one scan cost at a time.",
    ],
    [
        "search",
        "A non-visible region was passed. The robot halves the stretch from which it may show whole.",
    ],
    [
        "center",
        "The robot takes the corridor by its center, because it cannot know where the best tour turns.",
    ],
    [
        "stride",
        "The robot takes a stride of the shortest wall's length, to face a side that it has not seen.",
    ],
]);

const LEADS = new Map([
    ["approach", " It first drives up over known floor."],
    ["early_turn", " It turns early, by the corridor's center."],
    ["corridor_turn", " It turns into the corridor by its center."],
    ["closed_turn", " The way on is closed, so it turns by the corridor's center."],
]);

/**
 * @param {string} reason
 * @returns {string} Empty if it is not known.
 */
export function explain(reason) {
    const [round, move, lead] = reason.split("/");
    const words =
        move === "run" ? RUNS.find(([name]) => round.startsWith(name))?.[1] : MOVES.get(move);
    if (words === undefined) {
        return PLAIN.get(reason) ?? "";
    }
    return words + (move === "center" ? "" : (LEADS.get(lead) ?? ""));
}

/** By reason, or by SCANSEARCH's move. */
const PURPOSES = new Map([
    ["start", "at the start"],
    ["open_edge", "to look past an open edge"],
    ["partial_wall", "to see a wall whole"],
    ["corner", "to look around a corner"],
    ["extension", "in line with a wall"],
    ["nearest_reachable", "as near as possible to the best view"],
    ["turn_on_the_spot", "after turning on the spot"],
    ["second_look", "to look again at what is in the way"],
    ["overlap", "held back for overlap"],
    ["run", "on the way to an extension"],
    ["turn", "at a turn"],
    ["back", "back on the extension"],
    ["unit_step", "to search a non-visible region"],
    ["search", "to search a non-visible region"],
    ["center", "in a corridor's center"],
    ["stride", "after a stride"],
]);

/**
 * The same in short, to follow "Taken".
 * @param {string} reason
 */
export function purposeOf(reason) {
    return PURPOSES.get(reason.split("/")[1] ?? reason) ?? `for the reason “${reason}”`;
}
