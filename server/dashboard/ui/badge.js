/** @import { Status } from "../api/types.js" */
import { h } from "./dom.js";
import { STATUS_NAMES } from "./format.js";

/** @param {Status} status */
export function badge(status) {
    return h("span", { class: "badge", "data-status": status }, STATUS_NAMES[status] ?? status);
}
