// Draws world points on a canvas. It converts them itself: a canvas works in single precision,
// which is too coarse for coordinates such as UTM's.
/** @import { Point } from "../api/types.js" */
/** @import { Size, View } from "./camera.js" */
import { colour } from "../ui/theme.js";

/** @typedef {{colour: string, width?: number, alpha?: number, dash?: number[]}} Ink A colour is named as in theme.css. */

export class Pen {
    /**
     * Clears the canvas.
     * @param {CanvasRenderingContext2D} context
     * @param {Size} size
     * @param {View} view
     */
    constructor(context, size, view) {
        this.context = context;
        this.size = size;
        this.view = view;
        const { canvas } = context;
        const width = Math.round(size.width * devicePixelRatio);
        const height = Math.round(size.height * devicePixelRatio);
        if (canvas.width !== width || canvas.height !== height) {
            Object.assign(canvas, { width, height });
        }
        context.setTransform(width / size.width, 0, 0, height / size.height, 0, 0);
        context.clearRect(0, 0, size.width, size.height);
        context.lineJoin = context.lineCap = "round";
    }

    /** @param {Point} point */
    x(point) {
        return this.size.width / 2 + (point[0] - this.view.x) * this.view.scale;
    }

    /** @param {Point} point */
    y(point) {
        return this.size.height / 2 - (point[1] - this.view.y) * this.view.scale;
    }

    /**
     * Begins a path of lines.
     * @param {Point[][]} chains
     * @param {boolean} [closed]
     */
    lines(chains, closed = false) {
        const { context } = this;
        context.beginPath();
        for (const chain of chains.filter((points) => points.length > 1)) {
            context.moveTo(this.x(chain[0]), this.y(chain[0]));
            for (let i = 1; i < chain.length; i++) {
                context.lineTo(this.x(chain[i]), this.y(chain[i]));
            }
            if (closed) {
                context.closePath();
            }
        }
        return this;
    }

    /**
     * Begins a path of circles, or of their first part clockwise from the top.
     * @param {Point[]} centres
     * @param {number} radius In pixels.
     * @param {number} [share]
     */
    circles(centres, radius, share = 1) {
        this.context.beginPath();
        for (const centre of centres) {
            const [x, y] = [this.x(centre), this.y(centre)];
            this.context.moveTo(x, y - radius);
            this.context.arc(x, y, radius, -Math.PI / 2, (2 * share - 0.5) * Math.PI);
        }
        return this;
    }

    /**
     * The point that many pixels east and north of another.
     * @param {Point} point
     * @param {number} east
     * @param {number} north
     * @returns {Point}
     */
    offset([x, y], east, north) {
        return [x + east / this.view.scale, y + north / this.view.scale];
    }

    /** @param {Ink} ink */
    stroke({ colour: name, width = 1, alpha = 1, dash = [] }) {
        const { context } = this;
        context.strokeStyle = colour(name);
        context.lineWidth = width;
        context.globalAlpha = alpha;
        context.setLineDash(dash);
        context.stroke();
        return this;
    }

    /** @param {Ink} ink */
    fill({ colour: name, alpha = 1 }) {
        this.context.fillStyle = colour(name);
        this.context.globalAlpha = alpha;
        this.context.fill();
        return this;
    }

    /**
     * A tag above a point.
     * @param {Point} point
     * @param {string} text
     * @param {string} name Of its colour.
     */
    tag(point, text, name) {
        const { context } = this;
        context.font = "600 11px Inter, system-ui, sans-serif";
        context.textAlign = "center";
        const [x, y, width] = [this.x(point), this.y(point), context.measureText(text).width + 10];
        context.beginPath();
        context.roundRect(x - width / 2, y - 28, width, 16, 5);
        this.fill({ colour: name });
        context.fillStyle = colour("surface");
        context.fillText(text, x, y - 16);
    }
}
