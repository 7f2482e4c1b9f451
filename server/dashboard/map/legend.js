// What the lines on the map mean. Each item also switches its lines off and on.
/** @import { Follower } from "../api/follow.js" */
import { h } from "../ui/dom.js";

/** @param {Follower} follower */
const isScansearch = ({ recording }) => recording.settings?.strategy === "scansearch";

/** @type {[key: string, label: string, applies?: (follower: Follower) => unknown][]} */
const ITEMS = [
    ["floor", "Seen floor"],
    ["whole", "Wall"],
    [
        "partial",
        "Wall seen in part",
        ({ recording }) => recording.settings?.sensor.type === "outline",
    ],
    ["open", "Open edge"],
    ["scan", "Latest scan"],
    ["scans", "Scan point"],
    ["route", "Route"],
    ["goal", "Next goal"],
    ["extension", "Extension", isScansearch],
    ["regions", "Non-visible region", isScansearch],
    [
        "zones",
        "Area and keep-out",
        ({ recording: { settings } }) => settings?.area ?? settings?.keep_out,
    ],
    ["plan", "True plan, unknown to the planner", ({ simulation }) => simulation],
];

export class Legend {
    /** @type {Set<string>} */
    hidden = new Set();
    #items;

    /** @param {() => void} changed */
    constructor(changed) {
        this.#items = ITEMS.map(([key, label]) => {
            const box = h("input", { type: "checkbox", checked: "", name: key });
            box.addEventListener("change", () => {
                this.hidden[box.checked ? "delete" : "add"](key);
                changed();
            });
            return h("label", { hidden: "" }, box, h("i", { class: `swatch ${key}` }), label);
        });
        this.element = h(
            "div",
            { class: "legend", role: "group", "aria-label": "Layers" },
            ...this.#items,
        );
    }

    /** @param {Follower[]} followers */
    update(followers) {
        ITEMS.forEach(([, , applies = () => true], i) => {
            this.#items[i].hidden = !followers.some(applies);
        });
    }
}
