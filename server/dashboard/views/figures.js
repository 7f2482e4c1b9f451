// A session's figures and robots at one moment.
/** @import { Settings } from "../api/types.js" */
/** @import { Frame } from "../model/recording.js" */
/** @import { Pose } from "../model/robot.js" */
import { h } from "../ui/dom.js";
import { counted, figure, metres, squareMetres } from "../ui/format.js";
import { robotColour } from "../ui/theme.js";

const BOUND_HINT = "No tour can cost less, in any building that agrees with the scans so far.";

/**
 * @param {string} name
 * @param {string} value
 * @param {string} remark
 * @param {string} hint
 */
const tile = (name, value, remark, hint) =>
    h(
        "div",
        { title: hint },
        h("dt", {}, name),
        h("dd", {}, h("b", {}, value), h("small", {}, remark)),
    );

/**
 * @param {Frame} frame
 * @param {Settings} settings
 */
export function figureTiles({ moment, poses }, settings) {
    const { cost, lower_bound, makespan, progress, status } = moment.reply;
    const ratio =
        status === "complete" ? `the cost is ${figure(cost.total / lower_bound)}× this` : "so far";
    const tiles = [
        tile(
            "Cost",
            figure(cost.total),
            `${counted(cost.scans, "scan")} + ${metres(cost.travel)}`,
            "Scans × scan cost + the length of all paths handed out.",
        ),
        tile(
            "Seen floor",
            squareMetres(progress.floor_area),
            counted(progress.open_edges, "open edge"),
            "An open edge borders on floor that no scan has seen.",
        ),
    ];
    if (lower_bound > 0) {
        tiles.splice(1, 0, tile("Lower bound", figure(lower_bound), ratio, BOUND_HINT));
    }
    if (poses.length > 1) {
        tiles.push(
            tile(
                "Makespan",
                figure(makespan),
                `the busiest of ${poses.length} robots`,
                "The largest cost of one robot.",
            ),
        );
    } else if (settings.sensor.type === "outline") {
        tiles.push(
            tile(
                "Whole walls",
                figure(progress.walls_whole),
                `of ${figure(progress.walls)} found`,
                "Walls seen from corner to corner by one scan.",
            ),
        );
    }
    return tiles;
}

/**
 * @param {Pose} pose
 * @param {boolean} isOver
 */
function activityOf({ stint }, isOver) {
    const byAction = {
        scan: isOver ? "recalled" : "working",
        wait: "waiting",
        finish: isOver ? "finished" : "finishing",
    };
    return stint.presence === "present" ? byAction[stint.step.action] : stint.presence;
}

/** @param {number} number Of the robot. */
export function robotDot(number) {
    const dot = h("i", { class: "dot" });
    dot.style.background = `var(--${robotColour(number)})`;
    return dot;
}

/** @param {Frame} frame */
export function robotRows({ poses, isOver }) {
    return poses.map((pose) =>
        h(
            "li",
            {},
            robotDot(pose.robot.number),
            h("bdi", { title: pose.robot.id }, pose.robot.id),
            h("span", {}, activityOf(pose, isOver)),
            h("span", {}, counted(pose.stint.scans, "scan")),
            h("span", {}, metres(pose.stint.travel)),
        ),
    );
}
