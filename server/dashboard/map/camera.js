// Which part of the world is in view.
/** @import { Point } from "../api/types.js" */
import { Bounds } from "../model/geometry.js";

const MARGIN = 44; // pixels
const BLIND_EXTENT = 10; // shown while only a point is known
const MOST_IN = 5000;
const MOST_OUT = 20;

/** @typedef {{x: number, y: number, scale: number}} View The centre, and pixels for each unit. */
/** @typedef {{width: number, height: number}} Size */

/** Fires "move". It keeps everything in view until somebody pans or zooms. */
export class Camera extends EventTarget {
    #bounds = Bounds.around([[0, 0]]);
    /** @type {View | undefined} */
    #chosen;
    /** @type {Camera[]} They move with it. */
    twins = [];

    /** @param {Point[]} points What "everything" is. */
    cover(points) {
        if (points.length > 0) {
            this.#bounds = Bounds.around(points);
        }
    }

    /**
     * @param {Size} size
     * @returns {View}
     */
    #fitted({ width, height }) {
        const { left, right, bottom, top } = this.#bounds;
        const margin = Math.min(MARGIN, width / 16, height / 8);
        const scale = Math.min(
            (width - 2 * margin) / (right - left || BLIND_EXTENT),
            (height - 2 * margin) / (top - bottom || BLIND_EXTENT),
        );
        return { x: (left + right) / 2, y: (bottom + top) / 2, scale };
    }

    /** @param {Size} size */
    view(size) {
        return this.#chosen ?? this.#fitted(size);
    }

    /** @param {View | undefined} view */
    #choose(view) {
        for (const camera of new Set([this, ...this.twins])) {
            camera.#chosen = view;
            camera.dispatchEvent(new Event("move"));
        }
    }

    fit() {
        this.#choose(undefined);
    }

    /**
     * @param {Size} size
     * @param {Point} pixel
     * @returns {Point}
     */
    toWorld(size, [left, top]) {
        const { x, y, scale } = this.view(size);
        return [x + (left - size.width / 2) / scale, y - (top - size.height / 2) / scale];
    }

    /**
     * @param {Size} size
     * @param {Point} pixels How far the map moves on the screen.
     */
    pan(size, [right, down]) {
        const { x, y, scale } = this.view(size);
        this.#choose({ x: x - right / scale, y: y + down / scale, scale });
    }

    /**
     * @param {Size} size
     * @param {number} factor
     * @param {Point} pixel It stays where it is.
     */
    zoom(size, factor, pixel = [size.width / 2, size.height / 2]) {
        const { x, y, scale: before } = this.view(size);
        const fitted = this.#fitted(size).scale;
        const scale = Math.min(Math.max(before * factor, fitted / MOST_OUT), fitted * MOST_IN);
        const [fixedX, fixedY] = this.toWorld(size, pixel);
        const share = before / scale;
        this.#choose({ x: fixedX + (x - fixedX) * share, y: fixedY + (y - fixedY) * share, scale });
    }
}
