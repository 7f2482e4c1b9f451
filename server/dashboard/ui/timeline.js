// The controls of a player.
/** @import { Player } from "../model/player.js" */
import { button, h, icon, iconButton, setText } from "./dom.js";
import { figure } from "./format.js";

const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16];

/**
 * Shortcuts that work wherever the focus is, unless the focused control has a use for the key.
 * @param {Player} player
 * @param {AbortSignal} signal
 */
function listenForKeys(player, signal) {
    const keys = new Map([
        [" ", () => player.toggle()],
        [",", () => player.seek(player.position - 1)],
        [".", () => player.seek(player.position + 1)],
    ]);
    /** @param {KeyboardEvent} event */
    const listener = (event) => {
        const act = keys.get(event.key);
        const busy =
            event.key === " "
                ? "dialog, select, button, summary, [type=checkbox]"
                : "dialog, select";
        const isTaken = event.target instanceof Element && event.target.closest(busy) !== null;
        if (act !== undefined && !isTaken && !event.ctrlKey && !event.metaKey && !event.altKey) {
            event.preventDefault();
            act();
        }
    };
    document.addEventListener("keydown", listener, { signal });
}

/**
 * @param {Player} player
 * @param {AbortSignal} signal
 */
export function timeline(player, signal) {
    const play = button(
        { class: "play primary" },
        () => player.toggle(),
        icon("play"),
        icon("pause"),
    );
    const slider = h("input", { type: "range", min: 0, max: 0, "aria-label": "Timeline" });
    const place = h("span", { class: "place" });
    const live = button(
        { class: "live", title: "Keep to the newest step" },
        () => player.seek(Infinity),
        "Live",
    );
    const options = SPEEDS.map((speed) => h("option", { value: speed }, `${speed}×`));
    const speed = h("select", { "aria-label": "Speed" }, ...options);
    speed.value = String(player.speed);
    speed.addEventListener("change", () => (player.speed = Number(speed.value)));
    slider.addEventListener("input", () => player.seek(slider.valueAsNumber));
    listenForKeys(player, signal);

    player.addEventListener("frame", () => {
        const [position, last] = [player.position, player.stops.length - 1];
        slider.max = String(last);
        slider.valueAsNumber = position;
        slider.style.setProperty("--share", String(position / (last || 1)));
        slider.ariaValueText = `Step ${position} of ${last}`;
        setText(place, `${figure(position)} / ${figure(last)}`);
        play.ariaLabel = play.title = player.isRunning ? "Pause" : "Play";
        play.classList.toggle("running", player.isRunning);
        live.hidden = !player.isLive;
        live.ariaPressed = String(player.mode === "following");
    });
    return h(
        "div",
        { class: "timeline", role: "group", "aria-label": "Playback" },
        play,
        iconButton("previous", "Previous step", () => player.seek(player.position - 1)),
        iconButton("next", "Next step", () => player.seek(player.position + 1)),
        slider,
        place,
        live,
        speed,
    );
}
