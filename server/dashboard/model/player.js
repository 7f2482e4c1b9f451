// The clock of one or more recordings, and the stops on it: every moment, and every end.
/** @import { Recording } from "./recording.js" */
import { lastUpTo } from "./geometry.js";

const STEPS_PER_SECOND = 2.5; // of each robot, at normal speed
const CATCH_UP_SECONDS = 0.25;
const LONGEST_FRAME_SECONDS = 0.1;

const calm = matchMedia("(prefers-reduced-motion: reduce)");

/** Fires "frame" whenever something is to be drawn anew, at most once for each screen refresh. */
export class Player extends EventTarget {
    time = 0;
    speed = 1;
    /** @type {"paused" | "playing" | "following"} The last keeps to the newest moment. */
    mode = "following";
    stops = [0];
    #recordings;
    #request = 0;
    #lastTick = 0;

    /**
     * @param {Recording[]} recordings
     * @param {AbortSignal} signal
     */
    constructor(recordings, signal) {
        super();
        this.#recordings = recordings;
        signal.addEventListener("abort", () => cancelAnimationFrame(this.#request));
    }

    get end() {
        return this.stops[this.stops.length - 1];
    }

    /** The latest stop that is not ahead. */
    get position() {
        return lastUpTo(this.stops, this.time, Number);
    }

    get isLive() {
        return this.#recordings.some((recording) => recording.isExploring);
    }

    /** Whether time moves, or will as soon as there is more. */
    get isRunning() {
        return this.mode !== "paused" && (this.isLive || this.time < this.end);
    }

    /**
     * Call it when the recordings have grown.
     * @param {boolean} gently Whether to glide to the newest moment, when following.
     */
    refresh(gently) {
        const times = this.#recordings.flatMap((recording) => [
            ...recording.moments.map((moment) => moment.time),
            recording.endTime,
        ]);
        this.stops = [...new Set(times)].sort((a, b) => a - b);
        if (this.mode === "following" && (!gently || calm.matches)) {
            this.time = this.end;
        }
        this.redraw();
    }

    /** @param {number} position The last one means to follow. */
    seek(position) {
        this.time = this.stops[Math.min(Math.max(position, 0), this.stops.length - 1)];
        this.mode = this.time === this.end ? "following" : "paused";
        this.redraw();
    }

    toggle() {
        const wasRunning = this.isRunning;
        if (!wasRunning && !this.isLive && this.time >= this.end) {
            this.time = 0;
        }
        this.mode = wasRunning ? "paused" : "playing";
        this.redraw();
    }

    redraw() {
        this.#request ||= requestAnimationFrame((now) => this.#tick(now / 1000));
    }

    /** Cost for each second of playing. */
    get #rate() {
        const perStep = this.#recordings.map(({ reply, settings }) =>
            reply?.cost.scans ? reply.cost.total / reply.cost.scans : (settings?.scan_cost ?? 0),
        );
        return Math.max(...perStep) * STEPS_PER_SECOND * this.speed;
    }

    /** @param {number} now In seconds. */
    #tick(now) {
        const seconds = Math.min(now - this.#lastTick, LONGEST_FRAME_SECONDS);
        this.#lastTick = now;
        this.#request = 0;
        if (this.mode !== "paused") {
            const haste = this.mode === "following" ? (this.end - this.time) / CATCH_UP_SECONDS : 0;
            this.time = Math.min(this.time + Math.max(this.#rate, haste) * seconds, this.end);
            if (this.time < this.end) {
                this.redraw();
            }
        }
        this.dispatchEvent(new Event("frame"));
    }
}
