// Download, stop and delete.
/** @import { Access } from "../api/types.js" */
/** @import { Follower } from "../api/follow.js" */
import { call, messageOf, sessionPath } from "../api/client.js";
import { confirm } from "../ui/confirm.js";
import { button, h, icon, setText } from "../ui/dom.js";
import { sessionName } from "../ui/format.js";

const READ_ONLY = "Your token is read-only.";
const BLOB_LIFE_MS = 60000;

/** @type {[label: string, endings: string[]][]} */
const DOWNLOADS = [
    ["Map as SVG", ["svg"]],
    ["Map as GeoJSON", ["geojson"]],
    ["Map as PNG", ["png"]],
    ["Map for ROS (PGM and YAML)", ["pgm", "yaml"]],
    ["Log as JSON Lines", ["jsonl"]],
];

/**
 * A plain link could not carry the token.
 * @param {string} id
 * @param {string} ending
 */
async function download(id, ending) {
    const stem = `scansearch-${id.slice(0, 8)}`;
    const route = ending === "jsonl" ? "log" : `map?format=${ending}&image=${stem}.pgm`;
    const response = await call(`${sessionPath(id)}/${route}`);
    // As plain bytes, so that no browser renders it in this page's origin.
    const url = URL.createObjectURL(
        new Blob([await response.blob()], { type: "application/octet-stream" }),
    );
    h("a", { href: url, download: `${stem}.${ending}` }).click();
    setTimeout(() => URL.revokeObjectURL(url), BLOB_LIFE_MS);
}

/**
 * @param {HTMLButtonElement[]} items
 * @param {AbortSignal} signal
 */
function downloadMenu(items, signal) {
    const summary = h(
        "summary",
        { class: "button", title: "Download" },
        icon("download"),
        h("span", {}, "Download"),
    );
    const menu = h("details", { class: "menu" }, summary, h("div", {}, ...items));
    const close = () => {
        if (menu.contains(document.activeElement)) {
            summary.focus();
        }
        menu.open = false;
    };
    menu.addEventListener("keydown", (event) => event.key === "Escape" && close());
    document.addEventListener(
        "click",
        (event) => event.composedPath().includes(summary) || close(),
        { signal },
    );
    return menu;
}

/**
 * @param {Follower} follower
 * @param {Access} access
 * @param {HTMLElement} alert For what goes wrong.
 * @param {AbortSignal} signal
 */
export function actions(follower, access, alert, signal) {
    const { id, recording } = follower;
    const name = () => sessionName(recording.settings?.name, id);

    /** @param {() => Promise<unknown>} work */
    const reporting = (work) => () => {
        setText(alert, "");
        work().catch((error) => setText(alert, messageOf(error)));
    };
    const askToStop = async () => {
        const consequence = "Its robots are sent home, and the exploration cannot be resumed.";
        if (await confirm(`Stop “${name()}”?`, consequence, "Stop", signal)) {
            await call(`${sessionPath(id)}/stop`, { method: "POST" });
        }
    };
    const askToDelete = async () => {
        const consequence = "Its map and log are gone for good, and its robots get no more steps.";
        if (await confirm(`Delete “${name()}”?`, consequence, "Delete", signal)) {
            await call(sessionPath(id), { method: "DELETE" });
            location.hash = "#/";
        }
    };
    const items = DOWNLOADS.map(([label, endings]) =>
        button(
            {},
            reporting(() => Promise.all(endings.map((ending) => download(id, ending)))),
            label,
        ),
    );
    const stop = button(
        { title: "Stop" },
        reporting(askToStop),
        icon("stop"),
        h("span", {}, "Stop"),
    );
    const remove = button(
        { title: "Delete" },
        reporting(askToDelete),
        icon("bin"),
        h("span", {}, "Delete"),
    );
    for (const control of access.read_only ? [stop, remove] : []) {
        control.disabled = true;
        control.title = READ_ONLY;
    }
    const element = h(
        "div",
        { class: "actions", hidden: "" },
        downloadMenu(items, signal),
        stop,
        remove,
    );
    follower.addEventListener("change", () => {
        stop.hidden = !recording.isExploring;
        element.hidden = follower.connection === "gone";
    });
    return element;
}
