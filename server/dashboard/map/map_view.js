// A map on the page: two canvases, so that moving robots do not redraw the building, with zoom
// buttons and a scale bar.
/** @import { Point } from "../api/types.js" */
/** @import { Camera } from "./camera.js" */
import { h, iconButton, setText } from "../ui/dom.js";
import { metres, roundDown } from "../ui/format.js";
import { themes } from "../ui/theme.js";
import { ZOOM_STEP, listenForGestures } from "./gestures.js";
import { Pen } from "./pen.js";

const LONGEST_BAR = 120; // pixels

/**
 * @typedef {object} Scene
 * @property {string} key The background is drawn anew only when this, or the view, changes.
 * @property {(pen: Pen) => void} background
 * @property {(pen: Pen) => void} foreground
 */

export class MapView {
    #size = { width: 0, height: 0 };
    #canvases = [h("canvas"), h("canvas")];
    #bar = h("div", { class: "scale-bar", role: "img" });
    #camera;
    /** @type {Scene | undefined} */
    #scene;
    #drawn = "";
    #request = 0;

    /**
     * @param {Camera} camera
     * @param {string} label
     * @param {AbortSignal} signal
     * @param {(point: Point) => void} [pick]
     */
    constructor(camera, label, signal, pick) {
        const size = this.#size;
        this.#camera = camera;
        const surface = h(
            "div",
            {
                class: pick ? "surface picking" : "surface",
                tabindex: "0",
                role: "application",
                "aria-label": `${label} Arrow keys pan, plus and minus zoom, 0 shows everything.`,
            },
            ...this.#canvases,
        );
        const buttons = h(
            "div",
            { class: "zoom" },
            iconButton("plus", "Zoom in", () => camera.zoom(size, ZOOM_STEP)),
            iconButton("minus", "Zoom out", () => camera.zoom(size, 1 / ZOOM_STEP)),
            iconButton("fit", "Show everything", () => camera.fit()),
        );
        this.element = h("div", { class: "map" }, surface, buttons, this.#bar);
        listenForGestures(surface, camera, size, (pixel) => pick?.(camera.toWorld(size, pixel)));

        const observer = new ResizeObserver(([{ contentRect }]) => {
            Object.assign(size, { width: contentRect.width, height: contentRect.height });
            this.#draw();
        });
        observer.observe(surface);
        signal.addEventListener("abort", () => observer.disconnect());
        const drawSoon = () => (this.#request ||= requestAnimationFrame(() => this.#draw()));
        camera.addEventListener("move", drawSoon);
        const repaint = () => {
            this.#drawn = "";
            this.#draw();
        };
        themes.addEventListener("change", repaint, { signal });
    }

    /** @param {Scene} scene */
    show(scene) {
        this.#scene = scene;
        this.#draw();
    }

    #draw() {
        cancelAnimationFrame(this.#request);
        this.#request = 0;
        const [size, scene] = [this.#size, this.#scene];
        const [back, front] = this.#canvases.map((canvas) => canvas.getContext("2d"));
        if (scene === undefined || !back || !front || size.width * size.height === 0) {
            return;
        }
        const view = this.#camera.view(size);
        const key = JSON.stringify([scene.key, view, size, devicePixelRatio]);
        if (key !== this.#drawn) {
            this.#drawn = key;
            scene.background(new Pen(back, size, view));
            const length = roundDown(LONGEST_BAR / view.scale);
            this.#bar.style.width = `${length * view.scale}px`;
            this.#bar.ariaLabel = `The scale bar is ${metres(length)} long`;
            setText(this.#bar, metres(length));
        }
        scene.foreground(new Pen(front, size, view));
    }
}
