/** @import { Point, Report } from "../api/types.js" */

/** A box that grows around what it is shown. */
export class Bounds {
    left = Infinity;
    right = -Infinity;
    bottom = Infinity;
    top = -Infinity;

    /** @param {Point} point */
    add([x, y]) {
        this.left = Math.min(this.left, x);
        this.right = Math.max(this.right, x);
        this.bottom = Math.min(this.bottom, y);
        this.top = Math.max(this.top, y);
    }

    /** @param {Point[]} points */
    static around(points) {
        const bounds = new Bounds();
        points.forEach((point) => bounds.add(point));
        return bounds;
    }

    /** @param {Point} point */
    holds([x, y]) {
        return x >= this.left && x <= this.right && y >= this.bottom && y <= this.top;
    }

    /** @returns {Point[]} Two opposite ones, or none if it is empty. */
    get corners() {
        const { left, right, bottom, top } = this;
        return left > right
            ? []
            : [
                  [left, bottom],
                  [right, top],
              ];
    }
}

/**
 * @param {Point} a
 * @param {Point} b
 */
export const distance = (a, b) => Math.hypot(b[0] - a[0], b[1] - a[1]);

/**
 * @param {Point} a
 * @param {Point} b
 * @param {number} share
 * @returns {Point}
 */
const between = (a, b, share) => [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];

/**
 * @param {Point[]} path
 * @param {"l1" | "l2"} metric
 */
export function pathLength(path, metric) {
    let length = 0;
    for (let i = 1; i < path.length; i++) {
        const [a, b] = [path[i - 1], path[i]];
        length += metric === "l1" ? Math.abs(b[0] - a[0]) + Math.abs(b[1] - a[1]) : distance(a, b);
    }
    return length;
}

/**
 * Cuts a path at a share of its length. Both parts hold the point of the cut.
 * @param {Point[]} path
 * @param {number} share
 * @returns {[Point[], Point[]]}
 */
export function splitPath(path, share) {
    let left = share * pathLength(path, "l2");
    for (let i = 1; i < path.length && share < 1; i++) {
        const leg = distance(path[i - 1], path[i]);
        if (left < leg) {
            const cut = between(path[i - 1], path[i], left / leg);
            return [
                [...path.slice(0, i), cut],
                [cut, ...path.slice(i)],
            ];
        }
        left -= leg;
    }
    return [path, path.slice(-1)];
}

/**
 * What a robot drove of a path if it reports from `position`: up to the nearest leg, then there.
 * @param {Point[]} path
 * @param {Point} position
 * @returns {Point[]}
 */
export function drivenPart(path, position) {
    let nearest = Infinity;
    let corners = 1;
    for (let i = 1; i < path.length; i++) {
        const [a, b] = [path[i - 1], path[i]];
        const along = (position[0] - a[0]) * (b[0] - a[0]) + (position[1] - a[1]) * (b[1] - a[1]);
        const share = Math.min(Math.max(along / distance(a, b) ** 2 || 0, 0), 1);
        const gap = distance(between(a, b, share), position);
        if (gap <= nearest) {
            nearest = gap;
            corners = i;
        }
    }
    return [...path.slice(0, corners), position];
}

/**
 * @param {Point[][]} rings A closed outer ring, and its holes.
 * @param {Point} point
 */
export function ringsHold(rings, [x, y]) {
    let inside = false;
    for (const ring of rings) {
        for (let i = 1; i < ring.length; i++) {
            const [[ax, ay], [bx, by]] = [ring[i - 1], ring[i]];
            if (ay > y !== by > y && x < ax + ((bx - ax) * (y - ay)) / (by - ay)) {
                inside = !inside;
            }
        }
    }
    return inside;
}

/**
 * The region that a scan saw, for either sensor.
 * @param {Report} report
 * @returns {Point[]}
 */
export function scannedRegion({ position, outline, laser, heading = 0 }) {
    if (laser === undefined) {
        return outline ?? [];
    }
    const isFullTurn = Math.abs(laser.angle_increment) * laser.ranges.length > 6.2;
    const ring = isFullTurn ? [] : [position];
    laser.ranges.forEach((range, beam) => {
        if (range === "inf" || (range !== null && range >= laser.range_min)) {
            const reach = range === "inf" ? laser.range_max : Math.min(range, laser.range_max);
            const angle = heading + laser.angle_min + beam * laser.angle_increment;
            ring.push([
                position[0] + reach * Math.cos(angle),
                position[1] + reach * Math.sin(angle),
            ]);
        }
    });
    return ring;
}

/**
 * The last item whose key is at most `limit`, as an index; -1 if there is none.
 * @template T
 * @param {T[]} items In ascending order of key.
 * @param {number} limit
 * @param {(item: T) => number} key
 */
export function lastUpTo(items, limit, key) {
    let [low, high] = [0, items.length];
    while (low < high) {
        const middle = (low + high) >> 1;
        [low, high] = key(items[middle]) <= limit ? [middle + 1, high] : [low, middle];
    }
    return low - 1;
}
