// One session, or two side by side, on one timeline.
/** @import { Access } from "../api/types.js" */
/** @import { Recording } from "../model/recording.js" */
import { Follower } from "../api/follow.js";
import { Camera } from "../map/camera.js";
import { Legend } from "../map/legend.js";
import { Bounds } from "../model/geometry.js";
import { Player } from "../model/player.js";
import { h, notice, setText } from "../ui/dom.js";
import { figure, sessionName, strategyName } from "../ui/format.js";
import { timeline } from "../ui/timeline.js";
import { Pane } from "./pane.js";

/**
 * Empty unless there are two, and both are complete.
 * @param {Recording[]} recordings
 */
function compare(recordings) {
    if (recordings.length !== 2 || recordings.some(({ reply }) => reply?.status !== "complete")) {
        return "";
    }
    const costs = recordings.map(({ reply }) => reply?.cost.total ?? 0);
    const strategies = recordings.map(({ settings }) => strategyName(settings?.strategy ?? ""));
    const names = strategies[0] === strategies[1] ? ["The first", "The second"] : strategies;
    const winner = costs[0] <= costs[1] ? 0 : 1;
    const [low, high] = [costs[winner], costs[1 - winner]];
    const percent = Math.round(100 * (1 - low / high));
    const figures = `${figure(low)} against ${figure(high)}`;
    return percent > 0
        ? `${names[winner]} cost ${percent}% less: ${figures}.`
        : `Both cost about the same: ${figures}.`;
}

/**
 * Two maps move as one if they seem to be of one building: each holds the other's starts.
 * @param {Camera[]} cameras
 * @param {Follower[]} followers
 */
function aim(cameras, followers) {
    const extents = followers.map(
        ({ recording, simulation }) =>
            simulation?.plan.geometry.coordinates[0] ?? recording.bounds.corners,
    );
    const starts = followers.flatMap(({ recording }) =>
        [...recording.robots.values()].map(({ route }) => route[0]),
    );
    const together = extents
        .map(Bounds.around)
        .every((bounds) => starts.every((start) => bounds.holds(start)));
    cameras.forEach((camera, i) => {
        camera.twins = together ? cameras : [];
        camera.cover(together ? extents.flat() : extents[i]);
    });
}

/**
 * @param {HTMLElement} main
 * @param {{ids: string[], fromStart: boolean, access: Access, signal: AbortSignal}} options
 */
export function showSessions(main, { ids, fromStart, access, signal }) {
    const followers = ids.map((id) => new Follower(id));
    const recordings = followers.map(({ recording }) => recording);
    const cameras = ids.map(() => new Camera());
    const player = new Player(recordings, signal);
    player.mode = fromStart ? "playing" : "following";
    /** @param {number} time */
    const seek = (time) => player.seek(player.stops.indexOf(time));
    const panes = followers.map(
        (follower, i) => new Pane(follower, { camera: cameras[i], access, seek, signal }),
    );
    const legend = new Legend(() => player.redraw());
    const verdict = h("p", { class: "verdict", role: "status" });
    const footer = h("footer", {}, verdict, timeline(player, signal), legend.element);
    const elements = panes.map(({ element }) => element);
    main.replaceChildren(
        h("div", { class: ids.length > 1 ? "watch pair" : "watch" }, ...elements, footer),
    );

    player.addEventListener("frame", () => {
        panes.forEach((pane) => pane.show(player.time, legend.hidden));
        setText(verdict, player.time >= player.end ? compare(recordings) : "");
    });
    const update = () => {
        if (
            followers.some(
                ({ connection, recording }) => connection === "gone" && !recording.length,
            )
        ) {
            const back = h("a", { class: "button", href: "#/" }, "All sessions");
            main.replaceChildren(
                notice("No such session", h("p", {}, "It may have been deleted."), back),
            );
            return;
        }
        const replies = recordings.flatMap(({ reply }) => reply ?? []);
        const extent = {
            scans: Math.max(0, ...replies.map(({ cost }) => cost.scans)),
            cost: Math.max(
                0,
                ...replies.flatMap(({ cost, lower_bound }) => [cost.total, lower_bound]),
            ),
        };
        panes.forEach(({ chart }) => chart.plot(extent));
        aim(cameras, followers);
        legend.update(followers);
        player.refresh(followers.every(({ loaded }) => loaded));
        const names = followers.map(({ id, recording }) =>
            sessionName(recording.settings?.name, id),
        );
        document.title = `${names.join(" and ")} · scansearch`;
    };
    for (const follower of followers) {
        follower.addEventListener("change", update);
        follower.start(signal);
    }
}
