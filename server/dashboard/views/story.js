// One moment in plain words: what has just happened, what comes next, and why.
/** @import { Simulation, Status, Step } from "../api/types.js" */
/** @import { Frame, Moment } from "../model/recording.js" */
import { pathLength } from "../model/geometry.js";
import { explain, purposeOf } from "../model/reasons.js";
import { h } from "../ui/dom.js";
import { counted, figure, metres, squareMetres } from "../ui/format.js";
import { robotDot } from "./figures.js";

/** @type {Record<Moment["type"], [string, string]>} */
const EVENTS = {
    create: ["Created", ""],
    join: ["Ready", "The robot stands at its start."],
    scan: ["Scan", ""],
    blocked: ["Blocked", "The robot could not pass, and the place is now avoided."],
    assign: ["New work", "The robot had been waiting."],
    expire: ["Gone silent", "Its lease ran out, and others may take its work."],
    leave: ["Left", "The robot has left the session."],
    stop: ["Stopped", "Each robot is sent home after its current step."],
};

/** @type {Record<Status, string>} */
const ENDINGS = {
    exploring: "",
    complete: explain("complete"),
    blocked: explain("rest_unreachable"),
    out_of_budget: explain("out_of_budget"),
    stopped: explain("stopped"),
};

/** @param {Moment} moment */
function accountOf({ index, time, robot, reply, before }) {
    const reason = robot?.poseAt(index - 1, time)[0].stint.step.reason ?? "";
    const floor = reply.progress.floor_area - before.progress.floor_area;
    const walls = reply.progress.walls_whole - before.progress.walls_whole;
    const gains = [
        ...(floor > 1e-6 * reply.progress.floor_area
            ? [`${squareMetres(floor)} of new floor`]
            : []),
        ...(walls > 0 ? [`${counted(walls, "more wall")} whole`] : []),
    ];
    return `Taken ${purposeOf(reason)}, it saw ${gains.join(" and ") || "no new floor"}.`;
}

/**
 * @param {Step} step
 * @param {"l1" | "l2"} metric
 */
function orderOf({ action, path }, metric) {
    const length = pathLength(path, metric);
    if (action === "wait") {
        return "wait";
    }
    return length > 0 ? `drive ${metres(length)}, then ${action}` : `${action} here`;
}

/** @param {Simulation | null | undefined} simulation */
function verdictOf(simulation) {
    if (simulation?.state !== "finished") {
        return [];
    }
    const { coverage } = simulation;
    const seen = coverage === undefined ? "" : ` ${figure(100 * coverage)}% of the floor was seen.`;
    return [h("p", {}, `The simulator checked this run against the true plan.${seen}`)];
}

/**
 * @param {Frame} frame
 * @param {Simulation | null | undefined} simulation
 */
export function story({ moment, poses, isOver }, simulation) {
    const { type, reply, robot } = moment;
    if (isOver) {
        const ending = h("p", {}, ENDINGS[reply.status] ?? "");
        return [
            h("h2", {}, `Ended after ${counted(reply.cost.scans, "scan")}`),
            ending,
            ...verdictOf(simulation),
        ];
    }
    const [title, words] =
        type === "scan"
            ? [`Scan ${figure(reply.cost.scans)}`, accountOf(moment)]
            : (EVENTS[type] ?? [type, ""]);
    const who = robot && poses.length > 1 ? [robotDot(robot.number), h("bdi", {}, robot.id)] : [];
    const parts = [h("h2", {}, title, ...who), h("p", {}, words)];
    if (reply.next !== undefined && robot !== undefined) {
        const { reason } = reply.next;
        parts.push(
            h("h2", {}, `Next: ${orderOf(reply.next, robot.settings.metric)}`),
            h("p", { class: "reason" }, explain(reason), " ", h("code", {}, reason)),
        );
    }
    return parts;
}
