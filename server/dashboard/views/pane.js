// One session: its heading, map, figures, story and chart.
/** @import { Access, Settings } from "../api/types.js" */
/** @import { Follower } from "../api/follow.js" */
/** @import { Camera } from "../map/camera.js" */
import { MapView } from "../map/map_view.js";
import { paintBuilding } from "../map/paint_building.js";
import { paintRobots } from "../map/paint_robots.js";
import { badge } from "../ui/badge.js";
import { Chart } from "../ui/chart.js";
import { alertLine, h, setText } from "../ui/dom.js";
import { counted, figure, metres, sessionName, strategyName } from "../ui/format.js";
import { actions } from "./actions.js";
import { figureTiles, robotRows } from "./figures.js";
import { story } from "./story.js";

/**
 * @param {Settings} settings
 * @param {number} robots
 */
function describe({ strategy, scan_cost, metric, sensor }, robots) {
    const degrees = figure(((sensor.fov ?? 0) * 180) / Math.PI);
    const eye =
        sensor.type === "ranges"
            ? `${degrees}° laser, ${metres(sensor.range_max ?? 0)}`
            : "outline scans";
    const parts = [strategyName(strategy), counted(robots, "robot"), eye];
    return [...parts, `scan cost ${metres(scan_cost)}`, `${metric.toUpperCase()} paths`].join(
        " · ",
    );
}

/** @param {Follower} follower */
function troubleOf({ connection, problem, simulation }) {
    if (connection === "gone") {
        return "This session has been deleted. What you see is the last that was known of it.";
    }
    if (connection === "reconnecting") {
        return `${problem} Reconnecting…`;
    }
    return simulation?.error ? `The simulation ended early. ${simulation.error.detail}` : "";
}

export class Pane {
    #name = h("a", {}, "Loading…");
    #status = h("span", { role: "status" });
    #about = h("p");
    #trouble = alertLine();
    #figures = h("dl", { class: "figures" });
    #story = h("div", { class: "story" });
    #robots = h("ul", { class: "robots", "aria-label": "Robots" });
    #follower;
    #map;
    #told = "";

    /**
     * @param {Follower} follower
     * @param {{camera: Camera, access: Access, seek: (time: number) => void, signal: AbortSignal}} surroundings
     */
    constructor(follower, { camera, access, seek, signal }) {
        this.#follower = follower;
        this.#name.href = `#/sessions/${follower.id}`;
        this.#map = new MapView(camera, "The map.", signal);
        this.chart = new Chart(follower.recording, seek, signal);
        const refusal = alertLine();
        const title = h(
            "div",
            { class: "title" },
            h("h1", {}, this.#name),
            this.#status,
            this.#about,
        );
        this.#map.element.append(h("div", { class: "alerts" }, this.#trouble, refusal));
        this.element = h(
            "section",
            { class: "pane" },
            h("header", {}, title, actions(follower, access, refusal, signal)),
            this.#map.element,
            h(
                "div",
                { class: "details" },
                this.#figures,
                this.chart.element,
                this.#story,
                this.#robots,
            ),
        );
        follower.addEventListener("change", () => this.#update());
    }

    #update() {
        const { id, recording, connection } = this.#follower;
        const { settings, reply } = recording;
        this.element.dataset.connection = connection;
        setText(this.#trouble, troubleOf(this.#follower));
        setText(this.#name, sessionName(settings?.name, id));
        if (settings !== undefined && reply !== undefined) {
            setText(this.#about, describe(settings, recording.robots.size));
        }
    }

    /**
     * @param {number} time
     * @param {Set<string>} hidden Keys of the legend.
     */
    show(time, hidden) {
        const { recording, simulation } = this.#follower;
        const frame = recording.frameAt(time);
        if (frame === undefined || recording.settings === undefined) {
            return;
        }
        const { index } = frame.moment;
        this.#map.show({
            key: [index, simulation?.id, ...hidden].join(),
            background: (pen) => paintBuilding(pen, recording, index, simulation?.plan, hidden),
            foreground: (pen) => paintRobots(pen, frame, hidden),
        });
        const key = [index, frame.isOver, simulation?.state].join();
        if (key !== this.#told) {
            this.#told = key;
            const status = badge(frame.moment.reply.status);
            if (status.textContent !== this.#status.textContent) {
                this.#status.replaceChildren(status);
            }
            this.#figures.replaceChildren(...figureTiles(frame, recording.settings));
            this.#story.replaceChildren(...story(frame, simulation));
            this.#robots.replaceChildren(...(frame.poses.length > 1 ? robotRows(frame) : []));
            this.chart.show(frame);
        }
    }
}
