// The bundled plans, and a place to drop a file of one's own.
/** @import { Plan, Sample } from "../api/types.js" */
import { callJson, messageOf } from "../api/client.js";
import { Bounds } from "../model/geometry.js";
import { alertLine, h, icon, setText, svg } from "../ui/dom.js";

const FORMATS = "GeoJSON, WKT, HouseExpo JSON, .pol or a point list";
const ROS_MAP = /\.(ya?ml|pgm|png)$/i;
const MOST_BYTES = 8 << 20;

/** @param {Plan} plan */
function thumbnail({ geometry: { coordinates } }) {
    const { left, right, bottom, top } = Bounds.around(coordinates[0]);
    const rings = coordinates.map(
        (ring) => `M${ring.map(([x, y]) => `${x - left} ${top - y}`).join("L")}Z`,
    );
    const attributes = { viewBox: `0 0 ${right - left} ${top - bottom}`, "aria-hidden": "true" };
    return svg("svg", attributes, svg("path", { d: rings.join("") }));
}

/**
 * The daemon reads it, with the readers of the command line.
 * @param {File} file
 * @param {AbortSignal} signal
 * @returns {Promise<Sample>}
 */
async function readPlan(file, signal) {
    if (ROS_MAP.test(file.name)) {
        throw new Error(`a plan is ${FORMATS}. Explore a ROS map with \`scansearch simulate\`.`);
    }
    if (file.size > MOST_BYTES) {
        throw new Error(`a plan takes at most ${MOST_BYTES >> 20} MiB.`);
    }
    const measured = await callJson("v1/plans/parse", { method: "POST", body: file, signal });
    return { ...measured, name: file.name, description: "Your plan" };
}

/**
 * @param {Sample[]} samples A file's plan is added.
 * @param {Sample} current
 * @param {(sample: Sample) => void} choose
 * @param {AbortSignal} signal
 */
export function planPicker(samples, current, choose, signal) {
    /**
     * @param {Sample} sample
     * @param {boolean} isChosen
     */
    const card = (sample, isChosen) => {
        const radio = h("input", { type: "radio", name: "plan", value: sample.name });
        radio.checked = isChosen;
        radio.addEventListener("change", () => choose(sample));
        return h(
            "label",
            { title: sample.description },
            radio,
            thumbnail(sample.plan),
            h("bdi", {}, sample.name),
        );
    };
    const cards = h(
        "div",
        { class: "plans" },
        ...samples.map((sample) => card(sample, sample === current)),
    );
    const input = h("input", { type: "file" });
    const drop = h(
        "label",
        { class: "drop" },
        input,
        icon("upload"),
        h("span", {}, "Drop or choose your own plan", h("small", {}, FORMATS)),
    );
    const refusal = alertLine();

    /** @param {File | undefined} file */
    const take = async (file) => {
        if (file === undefined) {
            return;
        }
        try {
            const sample = await readPlan(file, signal);
            samples.push(sample);
            cards.append(card(sample, true));
            setText(refusal, "");
            choose(sample);
        } catch (error) {
            setText(refusal, `${file.name}: ${messageOf(error)}`);
        }
        input.value = "";
    };
    input.addEventListener("change", () => take(input.files?.[0]));
    // The whole page takes the file: a near miss would make the browser open it instead.
    for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
        /** @param {DragEvent} event */
        const listener = (event) => {
            event.preventDefault();
            drop.classList.toggle("over", type === "dragover");
            take(type === "drop" ? event.dataTransfer?.files[0] : undefined);
        };
        document.addEventListener(type, listener, { signal });
    }
    return h("fieldset", {}, h("legend", {}, "Building"), cards, drop, refusal);
}
