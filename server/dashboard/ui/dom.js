// Builds elements. Strings only ever become text or attribute values, never markup.
import { ICONS } from "./icons.js";

/** @typedef {Node | string} Child */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
function fill(element, attributes, children) {
    for (const [name, value] of Object.entries(attributes)) {
        element.setAttribute(name, String(value));
    }
    element.append(...children);
    return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} [attributes]
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
    return fill(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} [attributes]
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
    return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {keyof typeof ICONS} name */
export function icon(name) {
    const attributes = { class: `icon ${name}`, viewBox: "0 0 20 20", "aria-hidden": "true" };
    return svg("svg", attributes, svg("path", { d: ICONS[name] }));
}

/**
 * @param {Record<string, string>} attributes
 * @param {() => unknown} act
 * @param {Child[]} children
 */
export function button(attributes, act, ...children) {
    const element = h("button", { type: "button", ...attributes }, ...children);
    element.addEventListener("click", act);
    return element;
}

/**
 * @param {keyof typeof ICONS} name
 * @param {string} label
 * @param {() => unknown} act
 */
export function iconButton(name, label, act) {
    return button({ class: "square", "aria-label": label, title: label }, act, icon(name));
}

/**
 * Leaves the node alone if it has that text already, which keeps a selection and spares a layout.
 * @param {Node} node
 * @param {string} text
 */
export function setText(node, text) {
    if (node.textContent !== text) {
        node.textContent = text;
    }
}

/**
 * What stands in place of a view that has nothing to show.
 * @param {string} title
 * @param {Child[]} children
 */
export function notice(title, ...children) {
    const mark = h("img", { src: "dashboard/icon.svg", alt: "" });
    return h("section", { class: "notice" }, mark, h("h1", {}, title), ...children);
}

/** A place for a problem, which takes no room while it is empty. */
export const alertLine = () => h("p", { class: "alert", role: "alert" });
