// The choices of a simulation, and the settings that they amount to.
/** @import { Point, Sample } from "../api/types.js" */
import { h, setText } from "../ui/dom.js";
import { STRATEGY_NAMES, shorten } from "../ui/format.js";

const MOST_ROBOTS = 64;
const LASER = { range_max: 12, robot_radius: 0.2 };
const SENSORS = new Map([
    ["", "Exact outlines"],
    ["360", "Noisy laser, 360°"],
    ["180", "Noisy laser, 180°"],
]);
const CLASSIC = ["scansearch", "greedy"];

/** @param {number} value */
const rounded = (value) => Number(value.toFixed(2));

/** @param {Map<string, string>} choices */
const optionsOf = (choices) => [...choices].map(([value, label]) => h("option", { value }, label));

/**
 * @param {string} name
 * @param {number} value
 * @param {Record<string, string | number>} [limits]
 */
const numberField = (name, value, limits) =>
    h("input", { type: "number", name, value, step: "any", required: "", ...limits });

export class TrialForm {
    #strategy = h("select", { name: "strategy" }, ...optionsOf(STRATEGY_NAMES));
    #rival = h(
        "select",
        { name: "rival" },
        ...optionsOf(new Map([["", "Nothing"], ...STRATEGY_NAMES])),
    );
    #sensor = h("select", { name: "sensor" }, ...optionsOf(SENSORS));
    #scanCost = numberField("scan_cost", 1, { min: 0.01, max: 10000 });
    #robots = numberField("robots", 1, { min: 1, max: MOST_ROBOTS, step: 1 });
    #x = numberField("x", 0);
    #y = numberField("y", 0);
    /** @type {Point} The fields show it rounded. */
    #exact = [0, 0];
    #hint = h("p", { class: "hint" });

    constructor() {
        const fields = Object.entries({
            Strategy: this.#strategy,
            "Side by side with": this.#rival,
            "Scan cost, in metres": this.#scanCost,
            Robots: this.#robots,
            Sensor: this.#sensor,
        }).map(([label, control]) => h("label", {}, label, control));
        const start = h(
            "div",
            { class: "fields" },
            h("label", {}, "Start x", this.#x),
            h("label", {}, "y", this.#y),
        );
        this.element = h(
            "fieldset",
            {},
            h("legend", {}, "Exploration"),
            h("div", { class: "fields" }, ...fields, start),
            this.#hint,
        );
    }

    /** @returns {Point} */
    get start() {
        const [x, y] = [this.#x, this.#y].map(({ valueAsNumber: shown }, i) =>
            shown === rounded(this.#exact[i]) ? this.#exact[i] : shown,
        );
        return [x, y];
    }

    set start(point) {
        this.#exact = point;
        [this.#x.valueAsNumber, this.#y.valueAsNumber] = point.map(rounded);
    }

    /**
     * Takes away the strategies that are not defined for these choices, and says why.
     * @param {Sample} sample
     */
    restrictTo({ rectilinear, holes }) {
        const needs = [
            !rectilinear && "walls along the axes",
            holes > 0 && "a building without loops or pillars",
            this.#robots.valueAsNumber > 1 && "a single robot",
            this.#sensor.value !== "" && "exact outlines",
        ].filter((need) => need !== false);
        for (const select of [this.#strategy, this.#rival]) {
            for (const option of Array.from(select.options)) {
                option.disabled = needs.length > 0 && CLASSIC.includes(option.value);
                select.selectedIndex =
                    option.disabled && option.selected ? 0 : select.selectedIndex;
            }
        }
        const list = new Intl.ListFormat("en").format(needs);
        setText(
            this.#hint,
            list
                ? `SCANSEARCH and Greedy need ${list}.`
                : "A scan takes as long as driving its cost.",
        );
    }

    /**
     * @param {Sample} sample
     * @returns {object[]} The settings of one session, or of two.
     */
    settingsFor(sample) {
        const robots = Array.from({ length: this.#robots.valueAsNumber }, (_, i) => ({
            id: `r${i + 1}`,
            start: this.start,
        }));
        const fov = (Number(this.#sensor.value) * Math.PI) / 180;
        const { range_max, robot_radius } = LASER;
        const laser =
            fov > 0
                ? { sensor: { type: "ranges", range_max, fov }, robot_radius, metric: "l2" }
                : {};
        const name = shorten(sample.name.replace(/\p{Cc}/gu, " "), 40);
        const strategies = [this.#strategy.value, this.#rival.value].filter(
            (value) => value !== "",
        );
        return strategies.map((strategy) => ({
            name: strategies.length > 1 ? `${name}, ${STRATEGY_NAMES.get(strategy)}` : name,
            strategy,
            scan_cost: this.#scanCost.valueAsNumber,
            robots,
            ...laser,
        }));
    }
}
