// Pans and zooms by mouse, touch and keyboard.
/** @import { Point } from "../api/types.js" */
/** @import { Camera, Size } from "./camera.js" */
import { distance } from "../model/geometry.js";

export const ZOOM_STEP = 1.5;
const KEY_PAN = 60; // pixels
const CLICK_SLACK = 5; // pixels that a click may move

/**
 * @param {HTMLElement} surface
 * @param {Camera} camera
 * @param {Size} size Kept up to date by the caller.
 * @param {(pixel: Point) => void} pick For a click, or Enter, which means the centre.
 */
export function listenForGestures(surface, camera, size, pick) {
    /** @type {Map<number, Point>} */
    const pointers = new Map();
    let moved = 0;

    /**
     * @param {MouseEvent} event
     * @returns {Point}
     */
    const pixelOf = (event) => {
        const box = surface.getBoundingClientRect();
        return [event.clientX - box.left, event.clientY - box.top];
    };

    surface.addEventListener("pointerdown", (event) => {
        if (event.button === 0) {
            surface.setPointerCapture(event.pointerId);
            moved = pointers.size === 0 ? 0 : Infinity;
            pointers.set(event.pointerId, pixelOf(event));
        }
    });
    surface.addEventListener("pointermove", (event) => {
        const [before, now] = [pointers.get(event.pointerId), pixelOf(event)];
        if (
            before === undefined ||
            (moved = Math.max(moved, distance(before, now))) < CLICK_SLACK
        ) {
            return;
        }
        const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
        const share = 1 / pointers.size;
        pointers.set(event.pointerId, now);
        camera.pan(size, [(now[0] - before[0]) * share, (now[1] - before[1]) * share]);
        if (other !== undefined && distance(before, other) > 0) {
            const factor = distance(now, other) / distance(before, other);
            camera.zoom(size, factor, [(now[0] + other[0]) / 2, (now[1] + other[1]) / 2]);
        }
    });
    surface.addEventListener("pointerup", (event) => {
        if (pointers.delete(event.pointerId) && moved < CLICK_SLACK) {
            pick(pixelOf(event));
        }
    });
    surface.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
    surface.addEventListener(
        "wheel",
        (event) => {
            event.preventDefault();
            const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : 30);
            camera.zoom(size, Math.exp(-pixels / (event.ctrlKey ? 120 : 450)), pixelOf(event));
        },
        { passive: false },
    );

    const keys = new Map([
        ["ArrowLeft", () => camera.pan(size, [KEY_PAN, 0])],
        ["ArrowRight", () => camera.pan(size, [-KEY_PAN, 0])],
        ["ArrowUp", () => camera.pan(size, [0, KEY_PAN])],
        ["ArrowDown", () => camera.pan(size, [0, -KEY_PAN])],
        ["+", () => camera.zoom(size, ZOOM_STEP)],
        ["=", () => camera.zoom(size, ZOOM_STEP)],
        ["-", () => camera.zoom(size, 1 / ZOOM_STEP)],
        ["0", () => camera.fit()],
        ["Enter", () => pick([size.width / 2, size.height / 2])],
    ]);
    surface.addEventListener("keydown", (event) => {
        const act = keys.get(event.key);
        if (act !== undefined && !event.ctrlKey && !event.metaKey && !event.altKey) {
            event.preventDefault();
            act();
        }
    });
}
