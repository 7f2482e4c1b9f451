// What changes only from one entry to the next: floor, walls, open edges and zones.
/** @import { Plan } from "../api/types.js" */
/** @import { Recording } from "../model/recording.js" */
/** @import { Pen } from "./pen.js" */

/**
 * Thinner for a building that is drawn small.
 * @param {Pen} pen
 */
export const weightOf = (pen) => Math.min(Math.max(Math.sqrt(pen.view.scale) / 5, 0.6), 1.15);

/**
 * A known plan, to choose a start in.
 * @param {Pen} pen
 * @param {Plan} plan
 */
export function paintPlan(pen, plan) {
    pen.lines(plan.geometry.coordinates)
        .fill({ colour: "floor" })
        .stroke({ colour: "wall", width: 1.8 * weightOf(pen) });
}

/**
 * @param {Pen} pen
 * @param {Recording} recording
 * @param {number} index
 * @param {Plan | undefined} plan The truth, if the daemon simulates the session.
 * @param {Set<string>} hidden Keys of the legend.
 */
export function paintBuilding(pen, { layers, settings }, index, plan, hidden) {
    const weight = weightOf(pen);
    if (plan !== undefined && !hidden.has("plan")) {
        pen.lines(plan.geometry.coordinates).stroke({ colour: "plan" });
    }
    if (!hidden.has("floor")) {
        pen.lines(layers.floor_edges.chainsAt(index)).fill({ colour: "floor" });
    }
    if (!hidden.has("zones")) {
        const fence = { colour: "danger", width: 1.2, dash: [8, 5] };
        pen.lines([settings?.area ?? []], true).stroke(fence);
        pen.lines(settings?.keep_out ?? [], true)
            .fill({ colour: "danger", alpha: 0.12 })
            .stroke(fence);
    }
    if (!hidden.has("open")) {
        const ink = { colour: "open", width: 1.7 * weight, dash: [3 * weight, 4 * weight] };
        pen.lines(layers.open_edges.chainsAt(index)).stroke(ink);
    }
    if (!hidden.has("partial")) {
        const ink = { colour: "partial", width: 2.2 * weight };
        pen.lines(layers.partial_walls.chainsAt(index)).stroke(ink);
    }
    if (!hidden.has("whole")) {
        const ink = { colour: "wall", width: 1.8 * weight };
        pen.lines(layers.whole_walls.chainsAt(index)).stroke(ink);
    }
}
