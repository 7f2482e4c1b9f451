// Choose a building and a start, and have the daemon simulate robots in it.
/** @import { Access, Point, Sample } from "../api/types.js" */
import { call, callJson, messageOf, sessionPath } from "../api/client.js";
import { Camera } from "../map/camera.js";
import { MapView } from "../map/map_view.js";
import { paintPlan } from "../map/paint_building.js";
import { paintStart } from "../map/paint_robots.js";
import { ringsHold } from "../model/geometry.js";
import { alertLine, h, icon, notice, setText } from "../ui/dom.js";
import { counted, squareMetres } from "../ui/format.js";
import { planPicker } from "./plan_picker.js";
import { TrialForm } from "./trial_form.js";

/** @typedef {{samples: Sample[], sample: Sample, choices: TrialForm}} Desk */

/** @type {Desk | undefined} Kept, so that coming back finds everything as it was left. */
let kept;

/**
 * @param {AbortSignal} signal
 * @returns {Promise<Desk>}
 */
async function newDesk(signal) {
    /** @type {{samples: Sample[]}} */
    const { samples } = await callJson("v1/samples", { signal });
    const sample = samples.find(({ name }) => name === "office") ?? samples[0];
    const choices = new TrialForm();
    choices.start = sample.plan.properties.start;
    return { samples, sample, choices };
}

/**
 * Starts all the simulations, or leaves none behind.
 * @param {Desk} desk
 * @returns {Promise<string[]>} Their sessions' ids.
 */
async function launch({ sample, choices }) {
    const ids = [];
    try {
        for (const settings of choices.settingsFor(sample)) {
            const body = JSON.stringify({ plan: sample.plan, settings });
            ids.push((await callJson("v1/simulations", { method: "POST", body })).id);
        }
        return ids;
    } catch (error) {
        await Promise.allSettled(ids.map((id) => call(sessionPath(id), { method: "DELETE" })));
        throw error;
    }
}

/**
 * @param {HTMLElement} main
 * @param {{access: Access, signal: AbortSignal}} options
 */
export async function showTryIt(main, { access, signal }) {
    document.title = "Try it · scansearch";
    if (access.read_only) {
        const why = "A simulation creates a session, which a read-only token may not do.";
        main.replaceChildren(notice("This needs a full token", h("p", {}, why)));
        return;
    }
    const desk = (kept ??= await newDesk(signal));
    const { choices } = desk;
    const camera = new Camera();
    const [about, miss, refusal] = [h("p"), alertLine(), alertLine()];

    const update = () => {
        const { plan, description, edges, floor_area } = desk.sample;
        choices.restrictTo(desk.sample);
        setText(miss, "");
        setText(about, `${description} · ${counted(edges, "wall")} · ${squareMetres(floor_area)}`);
        camera.cover(plan.geometry.coordinates[0]);
        map.show({
            key: String(desk.samples.indexOf(desk.sample)),
            background: (pen) => paintPlan(pen, plan),
            foreground: (pen) => paintStart(pen, choices.start),
        });
    };
    /** @param {Point} point */
    const placeStart = (point) => {
        if (ringsHold(desk.sample.plan.geometry.coordinates, point)) {
            choices.start = point;
            update();
        } else {
            setText(miss, "That is not on the floor. Click inside the building.");
        }
    };
    /** @param {Sample} sample */
    const choose = (sample) => {
        desk.sample = sample;
        choices.start = sample.plan.properties.start;
        camera.fit();
        update();
    };
    const map = new MapView(
        camera,
        "The plan. Enter puts the start at the centre.",
        signal,
        placeStart,
    );
    map.element.append(h("div", { class: "alerts" }, miss));
    const run = h("button", { class: "primary" }, icon("play"), "Explore");
    const promise = h("p", { class: "hint" }, "The planner never sees the plan, only the scans.");
    const picker = planPicker(desk.samples, desk.sample, choose, signal);
    const form = h("form", {}, picker, choices.element, h("footer", {}, refusal, run, promise));
    choices.element.addEventListener("input", update, { signal });
    form.addEventListener("submit", async (event) => {
        event.preventDefault();
        run.disabled = true;
        try {
            const ids = await launch(desk);
            if (!signal.aborted) {
                location.hash = `#/play/${ids.join("/")}`;
            }
        } catch (error) {
            setText(refusal, messageOf(error));
        }
        run.disabled = false;
    });
    const title = h(
        "header",
        { class: "title" },
        h("h1", {}, "Click where the robots start"),
        about,
    );
    main.replaceChildren(h("div", { class: "try" }, title, map.element, form));
    update();
}
