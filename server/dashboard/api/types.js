// The parts of the daemon's messages that the page uses. /openapi.json is the reference.

/**
 * @typedef {[number, number]} Point
 * @typedef {[Point, Point]} Segment
 * @typedef {"exploring" | "complete" | "blocked" | "out_of_budget" | "stopped"} Status
 */

/**
 * @typedef {object} Step
 * @property {"scan" | "finish" | "wait"} action
 * @property {Point} point
 * @property {Point[]} path
 * @property {string} reason
 * @property {number} [heading]
 * @property {Segment} [extension]
 * @property {Segment[]} [non_visible]
 */

/**
 * @typedef {object} Reply
 * @property {Status} status
 * @property {{scans: number, travel: number, total: number}} cost
 * @property {number} makespan
 * @property {number} lower_bound
 * @property {{floor_area: number, walls: number, walls_whole: number, open_edges: number}} progress
 * @property {Step} [next]
 */

/** @typedef {Reply & {id: string, name: string, strategy: string, updated: string}} Summary */

/**
 * @typedef {object} Settings
 * @property {string} [name]
 * @property {string} strategy
 * @property {number} scan_cost
 * @property {"l1" | "l2"} metric
 * @property {{type: "outline" | "ranges", range_max?: number, fov?: number}} sensor
 * @property {{id: string, start: Point}[]} [robots]
 * @property {Point[]} [area]
 * @property {Point[][]} [keep_out]
 */

/**
 * @typedef {object} Laser
 * @property {number} angle_min
 * @property {number} angle_increment
 * @property {number} range_min
 * @property {number} range_max
 * @property {(number | "inf" | null)[]} ranges
 */

/**
 * @typedef {object} Report
 * @property {Point} position
 * @property {Point[]} [outline]
 * @property {number} [heading]
 * @property {Laser} [laser]
 * @property {Point} [at]
 */

/**
 * A line of a session's log.
 * @typedef {object} Entry
 * @property {number} index
 * @property {"create" | "join" | "scan" | "blocked" | "assign" | "expire" | "leave" | "stop"} type
 * @property {Settings} [settings]
 * @property {string} [robot]
 * @property {Point} [start]
 * @property {Report} [report]
 * @property {Reply} [reply]
 */

/**
 * @typedef {"floor_edges" | "whole_walls" | "partial_walls" | "open_edges"} LayerName
 * @typedef {{removed: Segment[], added: Segment[]}} LayerChange
 * @typedef {{index: number} & Partial<Record<LayerName, LayerChange>>} MapChange
 */

/**
 * @typedef {{geometry: {coordinates: Point[][]}, properties: {start: Point}}} Plan
 * @typedef {{plan: Plan, edges: number, holes: number, rectilinear: boolean, floor_area: number}} MeasuredPlan
 * @typedef {MeasuredPlan & {name: string, description: string}} Sample
 */

/**
 * @typedef {object} Simulation
 * @property {string} id
 * @property {"running" | "finished" | "failed"} state
 * @property {Plan} plan
 * @property {number} [coverage]
 * @property {{code: string, detail: string}} [error]
 */

/** @typedef {{token_required: boolean, read_only: boolean}} Access */

export {};
