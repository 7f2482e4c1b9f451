// What moves: the latest scan, the routes, the goals and the robots themselves.
/** @import { Point, Segment, Step } from "../api/types.js" */
/** @import { Frame } from "../model/recording.js" */
/** @import { Pose } from "../model/robot.js" */
/** @import { Pen } from "./pen.js" */
import { distance, scannedRegion } from "../model/geometry.js";
import { shorten } from "../ui/format.js";
import { robotColour } from "../ui/theme.js";
import { weightOf } from "./paint_building.js";

const REGION_DEPTHS = [6, 12, 18]; // pixels; stacked, they fade away from the mouth

/**
 * Only a region's mouth is known. It is shaded on the side away from the robot's path.
 * @param {Pen} pen
 * @param {Segment} mouth
 * @param {Point[]} path
 */
function paintRegion(pen, [a, b], path) {
    const length = distance(a, b) || 1;
    const [east, north] = [(a[1] - b[1]) / length, (b[0] - a[0]) / length];
    const sides = path.map(([x, y]) => (x - a[0]) * east + (y - a[1]) * north);
    const away = (sides.reverse().find((side) => Math.abs(side) > 1e-6 * length) ?? 1) > 0 ? -1 : 1;
    for (const depth of REGION_DEPTHS) {
        const behind = [b, a].map((end) =>
            pen.offset(end, away * depth * east, away * depth * north),
        );
        pen.lines([[a, b, ...behind]]).fill({ colour: "region", alpha: 0.2 });
    }
    pen.lines([[a, b]]).stroke({ colour: "region", width: 2.5 });
}

/**
 * @param {Pen} pen
 * @param {Step} step
 * @param {Set<string>} hidden
 */
function paintReasoning(pen, step, hidden) {
    for (const mouth of hidden.has("regions") ? [] : (step.non_visible ?? [])) {
        paintRegion(pen, mouth, step.path);
    }
    if (step.extension !== undefined && !hidden.has("extension")) {
        pen.lines([step.extension]).stroke({ colour: "extension", width: 2.5, dash: [9, 5, 1, 5] });
    }
}

/**
 * @param {Pen} pen
 * @param {Pose} pose
 * @param {Set<string>} hidden
 */
function paintTrack(pen, { robot, stint, behind }, hidden) {
    const [colour, weight] = [robotColour(robot.number), weightOf(pen)];
    if (!hidden.has("route")) {
        const route = [robot.route.slice(0, stint.corners), behind];
        pen.lines(route).stroke({ colour, width: 1.7 * weight, alpha: 0.8 });
    }
    if (!hidden.has("scans")) {
        pen.circles(robot.scanPoints.slice(0, stint.scans), 3 * weight).fill({ colour });
    }
    const crosses = robot.obstacles
        .slice(0, stint.obstacles)
        .flatMap((at) => [4, -4].map((up) => [pen.offset(at, -4, -up), pen.offset(at, 4, up)]));
    pen.lines(crosses).stroke({ colour: "danger", width: 2 });
    const home = [
        [-5, -5],
        [5, -5],
        [5, 5],
        [-5, 5],
    ].map(([x, y]) => pen.offset(robot.route[0], x, y));
    pen.lines([home], true).fill({ colour: "surface" }).stroke({ colour, width: 2 });
}

/**
 * @param {Pen} pen
 * @param {Pose} pose
 */
function paintGoal(pen, { robot, stint: { step }, ahead }) {
    const colour = robotColour(robot.number);
    pen.lines([ahead]).stroke({ colour, width: 2.2, dash: [0.5, 5] });
    if (step.action === "scan") {
        pen.circles([step.point], 6).fill({ colour: "surface" }).stroke({ colour, width: 1.8 });
        pen.circles([step.point], 1.8).fill({ colour });
    }
    if (step.heading !== undefined) {
        const [east, north] = [Math.cos(step.heading), Math.sin(step.heading)];
        const nose = [7, 17].map((reach) => pen.offset(step.point, reach * east, reach * north));
        pen.lines([nose]).stroke({ colour, width: 2.2 });
    }
}

/**
 * @param {Pen} pen
 * @param {Pose} pose
 * @param {boolean} isNamed
 */
function paintBody(pen, { robot, stint, position, scanned }, isNamed) {
    const colour = stint.presence === "present" ? robotColour(robot.number) : "faint";
    pen.circles([position], 12).fill({ colour, alpha: 0.18 });
    if (scanned > 0.01 && scanned < 1) {
        pen.circles([position], 11, scanned).stroke({ colour, width: 2 });
    }
    pen.circles([position], 6.5).fill({ colour }).stroke({ colour: "surface", width: 2 });
    if (isNamed) {
        pen.tag(position, shorten(robot.id, 14), colour);
    }
}

/**
 * @param {Pen} pen
 * @param {Frame} frame
 * @param {Set<string>} hidden Keys of the legend.
 */
export function paintRobots(pen, { moment, poses, isOver }, hidden) {
    if (moment.robot && moment.report && !isOver && !hidden.has("scan")) {
        const colour = robotColour(moment.robot.number);
        pen.lines([scannedRegion(moment.report)]).fill({ colour, alpha: 0.2 });
    }
    poses.forEach((pose) => paintTrack(pen, pose, hidden));
    for (const pose of poses.filter(({ stint }) => stint.presence === "present" && !isOver)) {
        paintReasoning(pen, pose.stint.step, hidden);
        if (!hidden.has("goal")) {
            paintGoal(pen, pose);
        }
    }
    poses.forEach((pose) => paintBody(pen, pose, poses.length > 1 && !isOver));
}

/**
 * @param {Pen} pen
 * @param {Point} start
 */
export function paintStart(pen, start) {
    const colour = robotColour(0);
    pen.circles([start], 14).fill({ colour, alpha: 0.18 });
    pen.circles([start], 6.5).fill({ colour }).stroke({ colour: "surface", width: 2 });
    pen.tag(start, "Start", colour);
}
