// Cost and lower bound against the number of scans. What is still to come is drawn faint.
/** @import { Frame, Moment, Recording } from "../model/recording.js" */
import { lastUpTo } from "../model/geometry.js";
import { h, svg } from "./dom.js";
import { figure, roundDown } from "./format.js";

const EDGE = { left: 42, right: 8, top: 8, bottom: 20 }; // pixels

/** @typedef {{scans: number, cost: number}} Extent The ends of the axes. */

let charts = 0;

/**
 * @param {number} most
 * @param {number} least The smallest step.
 */
function ticksUpTo(most, least) {
    const step = Math.max(roundDown(most / 2), least);
    return Array.from({ length: Math.floor(most / step) + 1 }, (_, i) => i * step);
}

export class Chart {
    #picture = svg("svg", { role: "img", "aria-label": "Cost and lower bound after each scan" });
    #past = svg("rect", { height: "100%" });
    #cursor = svg("line", { class: "cursor", y1: EDGE.top });
    #dots = ["bound", "cost"].map((name) => svg("circle", { class: name, r: 3.5 }));
    #clipId = `chart-${charts++}`;
    #size = { width: 0, height: 0 };
    #extent = { scans: 1, cost: 1 };
    #recording;
    /** @type {Frame | undefined} */
    #frame;

    /**
     * @param {Recording} recording
     * @param {(time: number) => void} seek
     * @param {AbortSignal} signal
     */
    constructor(recording, seek, signal) {
        this.#recording = recording;
        const plot = h("div", { class: "plot" }, this.#picture);
        const key = h(
            "figcaption",
            {},
            h("span", { class: "cost" }, "Cost"),
            h("span", { class: "bound" }, "Lower bound"),
            h("span", {}, "by scan"),
        );
        this.element = h("figure", { class: "chart" }, key, plot);
        const observer = new ResizeObserver(([{ contentRect }]) => {
            this.#size = contentRect;
            this.plot(this.#extent);
        });
        observer.observe(plot);
        signal.addEventListener("abort", () => observer.disconnect());

        /** @param {PointerEvent} event */
        const point = (event) => {
            const x =
                event.clientX - plot.getBoundingClientRect().left + (this.#x(1) - this.#x(0)) / 2;
            const found = lastUpTo(recording.moments, x, ({ reply }) => this.#x(reply.cost.scans));
            if (event.buttons === 1 && recording.moments.length > 0) {
                seek(recording.moments[Math.max(found, 0)].time);
            }
        };
        plot.addEventListener("pointerdown", point);
        plot.addEventListener("pointermove", point);
    }

    /** @param {number} scans */
    #x(scans) {
        return (
            EDGE.left + (scans / this.#extent.scans) * (this.#size.width - EDGE.left - EDGE.right)
        );
    }

    /** @param {number} cost */
    #y(cost) {
        const floor = this.#size.height - EDGE.bottom;
        return floor - (cost / this.#extent.cost) * (floor - EDGE.top);
    }

    /**
     * @param {(moment: Moment) => number} value
     * @returns {string[]} One for each pixel at most.
     */
    #points(value) {
        const byPixel = new Map();
        for (const moment of this.#recording.moments) {
            const x = this.#x(moment.reply.cost.scans);
            byPixel.set(Math.round(x), `${x.toFixed(1)},${this.#y(value(moment)).toFixed(1)}`);
        }
        return [...byPixel.values()];
    }

    #axes() {
        const rows = ticksUpTo(this.#extent.cost, 0).flatMap((cost) => {
            const y = this.#y(cost);
            return [
                svg("line", { x1: EDGE.left, x2: this.#x(this.#extent.scans), y1: y, y2: y }),
                svg(
                    "text",
                    { x: EDGE.left - 7, y: y + 4, "text-anchor": "end" },
                    cost < 1e4 ? figure(cost) : `${figure(cost / 1000)}k`,
                ),
            ];
        });
        const columns = ticksUpTo(this.#extent.scans, 1).map((scans) =>
            svg(
                "text",
                { x: this.#x(scans), y: this.#y(0) + 16, "text-anchor": "middle" },
                figure(scans),
            ),
        );
        return svg("g", { class: "axes" }, ...rows, ...columns);
    }

    /** @param {Extent} extent */
    plot({ scans, cost }) {
        this.#extent = { scans: scans || 1, cost: cost || 1 };
        const hasBound = this.#recording.moments.some(({ reply }) => reply.lower_bound > 0);
        const costs = this.#points(({ reply }) => reply.cost.total);
        const bounds = this.#points(({ reply }) => reply.lower_bound);
        const curves = () => [
            svg("polygon", {
                class: "gap",
                points: [...costs, ...[...bounds].reverse()].join(" "),
            }),
            svg("polyline", { class: "bound", points: bounds.join(" ") }),
            svg("polyline", { class: "cost", points: costs.join(" ") }),
        ];
        this.element.classList.toggle("unbounded", !hasBound);
        this.#picture.replaceChildren(
            svg("clipPath", { id: this.#clipId }, this.#past),
            this.#axes(),
            svg("g", { class: "future" }, ...curves()),
            svg("g", { "clip-path": `url(#${this.#clipId})` }, ...curves()),
            this.#cursor,
            ...this.#dots,
        );
        if (this.#frame !== undefined) {
            this.show(this.#frame);
        }
    }

    /** @param {Frame} frame */
    show(frame) {
        this.#frame = frame;
        const { cost, lower_bound } = frame.moment.reply;
        const x = Math.max(this.#x(cost.scans), 0);
        this.#past.width.baseVal.value =
            this.#cursor.x1.baseVal.value =
            this.#cursor.x2.baseVal.value =
                x;
        this.#cursor.y2.baseVal.value = this.#y(0);
        [lower_bound, cost.total].forEach((value, i) => {
            this.#dots[i].cx.baseVal.value = x;
            this.#dots[i].cy.baseVal.value = this.#y(value);
        });
    }
}
