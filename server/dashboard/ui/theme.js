// Light and dark. The colours live in theme.css, and the canvases look them up here.
import { recall, remember } from "../api/storage.js";

const ROBOT_COLOURS = 12;
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
/** @type {Map<string, string>} */
const resolved = new Map();
let choice = recall("theme");

/** Fires "change". */
export const themes = new EventTarget();

function apply() {
    document.documentElement.dataset.theme = choice;
    resolved.clear();
    themes.dispatchEvent(new Event("change"));
}

/** Going back to the system's theme means following the system again. */
export function toggleTheme() {
    const system = systemIsDark.matches ? "dark" : "light";
    const other = (choice || system) === "dark" ? "light" : "dark";
    choice = other === system ? "" : other;
    remember("theme", choice, true);
    apply();
}

/** @param {number} number Of the robot. */
export const robotColour = (number) => `robot-${number % ROBOT_COLOURS}`;

/** @param {string} name Of a custom property, without its dashes. */
export function colour(name) {
    let value = resolved.get(name);
    if (value === undefined) {
        const probe = document.body.appendChild(document.createElement("i"));
        probe.style.cssText = `color: var(--${name}); forced-color-adjust: none`;
        value = getComputedStyle(probe).color;
        probe.remove();
        resolved.set(name, value);
    }
    return value;
}

systemIsDark.addEventListener("change", apply);
apply();
