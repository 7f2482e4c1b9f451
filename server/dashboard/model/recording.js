// A session's log and map, arranged so that any instant can be shown at once.
//
// Time runs as cost does: a drive takes its length, a scan the scan cost. So a robot that stood
// idle for an hour leaves no gap, and two sessions can be played on one clock.
/** @import { Entry, LayerName, MapChange, Reply, Report, Settings } from "../api/types.js" */
/** @import { Pose } from "./robot.js" */
import { Bounds, lastUpTo } from "./geometry.js";
import { Layer } from "./layer.js";
import { Robot } from "./robot.js";

/**
 * @typedef {object} Moment
 * @property {number} index Of its entry.
 * @property {Entry["type"]} type
 * @property {number} time Later than the moment before, if only by a hair.
 * @property {Reply} reply
 * @property {Reply} before The reply of the entry before.
 * @property {Robot} [robot]
 * @property {Report} [report]
 */

/**
 * @typedef {object} Frame
 * @property {Moment} moment The latest.
 * @property {number} time
 * @property {Pose[]} poses
 * @property {boolean} isOver Everything has happened that ever will.
 */

/** @type {LayerName[]} */
const LAYER_NAMES = ["floor_edges", "whole_walls", "partial_walls", "open_edges"];

export class Recording {
    /** The number of entries. */
    length = 0;
    /** @type {Settings | undefined} */
    settings;
    /** @type {Moment[]} From the entry on with which the first robots have all joined. */
    moments = [];
    /** @type {Map<string, Robot>} */
    robots = new Map();
    bounds = new Bounds();
    layers = {
        floor_edges: new Layer(),
        whole_walls: new Layer(),
        partial_walls: new Layer(),
        open_edges: new Layer(),
    };

    /**
     * @param {Entry} entry The next one.
     * @param {MapChange} change
     */
    add(entry, change) {
        const { index, type, reply, report } = entry;
        this.length = index + 1;
        this.settings ??= entry.settings;
        for (const name of LAYER_NAMES) {
            this.layers[name].apply(index, change[name] ?? { removed: [], added: [] });
        }
        change.floor_edges?.added.forEach(([point]) => this.bounds.add(point));
        if (reply === undefined || this.settings === undefined) {
            return;
        }
        const id = entry.robot ?? "";
        if (entry.start !== undefined) {
            this.robots.set(id, new Robot(id, this.robots.size, entry.start, this.settings));
            this.bounds.add(entry.start);
        }
        const robot = this.robots.get(id);
        const last = this.moments.at(-1);
        const earliest = last === undefined ? 0 : last.time * (1 + 1e-12) + 1e-12;
        const time = robot?.add(entry, earliest) ?? earliest;
        if (index >= (this.settings.robots?.length ?? 1)) {
            const before = last?.reply ?? reply;
            this.moments.push({ index, type, time, reply, before, robot, report });
        }
    }

    /** The latest reply. */
    get reply() {
        return this.moments.at(-1)?.reply;
    }

    get isExploring() {
        return (this.reply?.status ?? "exploring") === "exploring";
    }

    /** The time of the last entry or, once the exploration is over, of the last arrival. */
    get endTime() {
        const arrivals = this.isExploring
            ? []
            : [...this.robots.values()].map((one) => one.arrival);
        return Math.max(this.moments.at(-1)?.time ?? 0, ...arrivals);
    }

    /**
     * @param {number} wanted
     * @returns {Frame | undefined}
     */
    frameAt(wanted) {
        const end = this.endTime;
        const time = Math.min(wanted, end);
        const moment = this.moments[lastUpTo(this.moments, time, (each) => each.time)];
        if (moment === undefined) {
            return undefined;
        }
        const poses = [...this.robots.values()].flatMap((robot) =>
            robot.poseAt(moment.index, time),
        );
        return { moment, time, poses, isOver: time === end && !this.isExploring };
    }
}
