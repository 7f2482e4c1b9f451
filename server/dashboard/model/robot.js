// One robot through all of a session.
/** @import { Entry, Point, Settings, Step } from "../api/types.js" */
import { drivenPart, lastUpTo, pathLength, splitPath } from "./geometry.js";

/**
 * From one of the robot's entries until its next. The counts lead into its lists.
 * @typedef {object} Stint
 * @property {number} index
 * @property {number} since The time at which it got the step.
 * @property {Step} step
 * @property {Point[]} path The step's, or what was driven of it.
 * @property {number} length Of that path.
 * @property {"present" | "silent" | "left"} presence
 * @property {number} corners
 * @property {number} scans
 * @property {number} obstacles
 * @property {number} travel Handed out so far, this step included.
 */

/**
 * @typedef {object} Pose
 * @property {Robot} robot
 * @property {Stint} stint
 * @property {Point} position
 * @property {Point[]} behind The part of the step's path that is driven.
 * @property {Point[]} ahead
 * @property {number} scanned The share of the scan's time that has passed.
 */

export class Robot {
    /** @type {Stint[]} */
    stints = [];
    /** @type {Point[]} */
    scanPoints = [];
    /** @type {Point[]} */
    obstacles = [];

    /**
     * @param {string} id
     * @param {number} number From 0, in order of joining.
     * @param {Point} start
     * @param {Settings} settings
     */
    constructor(id, number, start, settings) {
        this.id = id;
        this.number = number;
        this.route = [start];
        this.settings = settings;
    }

    /**
     * Returns the time of the entry, which is `earliest` or later.
     * @param {Entry} entry
     * @param {number} earliest
     */
    add({ index, type, report, reply }, earliest) {
        const { metric, scan_cost } = this.settings;
        const before = this.stints.at(-1);
        let time = earliest;
        if (before !== undefined && report !== undefined) {
            before.path = drivenPart(before.step.path, report.position);
            before.length = pathLength(before.path, metric);
            time = Math.max(time, before.since + before.length + (report.at ? 0 : scan_cost));
            this.route.push(...before.path.slice(1));
            (report.at ? this.obstacles : this.scanPoints).push(report.at ?? report.position);
        }
        const step = reply?.next;
        if (step !== undefined) {
            const length = pathLength(step.path, metric);
            this.stints.push({
                index,
                since: time,
                step,
                path: step.path,
                length,
                presence: "present",
                corners: this.route.length,
                scans: this.scanPoints.length,
                obstacles: this.obstacles.length,
                travel: (before?.travel ?? 0) + length,
            });
        } else if (before !== undefined) {
            // It is known to have been where it last reported, and nowhere beyond.
            if (before.step.action !== "finish") {
                before.path = before.path.slice(0, 1);
            }
            this.stints.push({ ...before, index, presence: type === "leave" ? "left" : "silent" });
        }
        return time;
    }

    /** When it gets to the end of its way home; 0 if it is not on that. */
    get arrival() {
        const last = this.stints.at(-1);
        return last?.step.action === "finish" ? last.since + last.length : 0;
    }

    /**
     * @param {number} index
     * @param {number} time
     * @returns {Pose[]} None before it has joined.
     */
    poseAt(index, time) {
        const stint = this.stints[lastUpTo(this.stints, index, (each) => each.index)];
        if (stint === undefined) {
            return [];
        }
        const arrival = stint.since + stint.length;
        const share = time >= arrival ? 1 : Math.max(time - stint.since, 0) / stint.length;
        const [behind, ahead] = splitPath(stint.path, share);
        const isScanning = stint.step.action === "scan" && stint.presence === "present";
        const scanned = isScanning ? Math.max(time - arrival, 0) / this.settings.scan_cost : 0;
        return [{ robot: this, stint, position: ahead[0], behind, ahead, scanned }];
    }
}
