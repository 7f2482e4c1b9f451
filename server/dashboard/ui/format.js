// Figures and names for people. Lengths are taken to be in metres.
/** @import { Status } from "../api/types.js" */

const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const small = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const relative = new Intl.RelativeTimeFormat("en");

/** @type {Record<Status, string>} */
export const STATUS_NAMES = {
    exploring: "Exploring",
    complete: "Complete",
    blocked: "Blocked",
    out_of_budget: "Out of budget",
    stopped: "Stopped",
};

export const STRATEGY_NAMES = new Map([
    ["auto", "Auto"],
    ["frontier", "Nearest frontier"],
    ["scansearch", "SCANSEARCH"],
    ["greedy", "Greedy"],
]);

/** @param {string} strategy */
export const strategyName = (strategy) => STRATEGY_NAMES.get(strategy) ?? strategy;

/**
 * @param {string | undefined} name
 * @param {string} id
 */
export const sessionName = (name, id) => name?.trim() || `Session ${id.slice(0, 8)}`;

/** @param {number} value */
export const figure = (value) => (Math.abs(value) >= 100 ? whole : small).format(value);

/** @param {number} value */
export const metres = (value) => `${figure(value)}\u00a0m`;

/** @param {number} value */
export const squareMetres = (value) => `${metres(value)}²`;

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/**
 * The largest of 1, 2, 5, 10, 20 and so on that is at most `value`.
 * @param {number} value
 */
export function roundDown(value) {
    const unit = 10 ** Math.floor(Math.log10(value));
    return unit * ([5, 2].find((digit) => digit * unit <= value) ?? 1);
}

/**
 * @param {string} text
 * @param {number} most Characters.
 */
export function shorten(text, most) {
    const characters = [...text];
    return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

/** @param {string} time In RFC 3339. */
export function ago(time) {
    const minutes = Math.floor((Date.now() - Date.parse(time)) / 60000);
    if (minutes < 60) {
        return minutes < 1 ? "just now" : relative.format(-minutes, "minute");
    }
    const hours = Math.floor(minutes / 60);
    return hours < 48
        ? relative.format(-hours, "hour")
        : relative.format(-Math.floor(hours / 24), "day");
}
