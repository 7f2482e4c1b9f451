// Keeps a recording up to date with its session. Events only say that there is more: the log has
// the scans, and map/changes what they did to the map. A new connection asks for what is missing.
/** @import { Entry, MapChange, Simulation } from "./types.js" */
import { Recording } from "../model/recording.js";
import { ApiError, callJson, hasStatus, messageOf, sessionPath } from "./client.js";
import { readJsonLines, readLines } from "./lines.js";
import { backOff, pause, whileVisible } from "./waiting.js";

/** Fires "change". */
export class Follower extends EventTarget {
    recording = new Recording();
    /** @type {"loading" | "connected" | "reconnecting" | "gone"} */
    connection = "loading";
    /** Why it is reconnecting. */
    problem = "";
    /** Whether the recording has once been up to date. */
    loaded = false;
    /** @type {Simulation | null | undefined} Null: the session is not simulated by the daemon. */
    simulation;

    /** @param {string} id */
    constructor(id) {
        super();
        this.id = id;
    }

    /** @param {AbortSignal} signal */
    start(signal) {
        whileVisible((visible) => this.#keepConnected(visible), signal);
    }

    #announce() {
        this.dispatchEvent(new Event("change"));
    }

    /** @param {AbortSignal} signal */
    async #keepConnected(signal) {
        for (let failures = 0; !signal.aborted && this.connection !== "gone";) {
            try {
                await this.#follow(signal);
                failures = 0;
            } catch (error) {
                if (signal.aborted) {
                    return;
                }
                failures = this.connection === "connected" ? 0 : failures + 1;
                this.connection = hasStatus(error, 404) ? "gone" : "reconnecting";
                this.problem = messageOf(error);
                this.#announce();
            }
            await backOff(failures, signal);
        }
    }

    /** @param {AbortSignal} signal */
    async #follow(signal) {
        await this.#readSimulation(signal);
        await this.#catchUp(signal);
        const events = `${sessionPath(this.id)}/events?from=${this.recording.length}`;
        for await (const lines of readLines(events, signal)) {
            if (lines.includes("event: deleted")) {
                throw new ApiError(404, "The session was deleted.");
            }
            const ids = lines.filter((line) => line.startsWith("id:"));
            if (ids.some((line) => Number(line.slice(3)) >= this.recording.length)) {
                await this.#catchUp(signal);
            }
            if (this.connection !== "connected") {
                this.connection = "connected";
                this.#announce();
            }
            await this.#awaitVerdict(signal);
        }
    }

    /** @param {AbortSignal} signal */
    async #catchUp(signal) {
        const { recording } = this;
        const path = sessionPath(this.id);
        const first = recording.length;
        /** @type {Entry[]} */
        const entries = await readJsonLines(`${path}/log?from=${first}`, signal);
        while (recording.length < first + entries.length) {
            /** @type {MapChange[]} */
            const page = await readJsonLines(
                `${path}/map/changes?from=${recording.length}`,
                signal,
            );
            if (page.length === 0) {
                throw new ApiError(0, "The map's history ends before the log does.");
            }
            for (const change of page.filter(({ index }) => index < first + entries.length)) {
                recording.add(entries[change.index - first], change);
            }
            this.#announce();
        }
        this.loaded = true;
    }

    /** @param {AbortSignal} signal */
    async #readSimulation(signal) {
        if (this.simulation === undefined || this.simulation?.state === "running") {
            const path = `v1/simulations/${encodeURIComponent(this.id)}`;
            this.simulation = await callJson(path, { signal }).catch((error) => {
                if (!hasStatus(error, 404)) {
                    throw error;
                }
                return null;
            });
        }
    }

    /**
     * The simulator checks a run after its last entry, and no event tells when it is done.
     * @param {AbortSignal} signal
     */
    async #awaitVerdict(signal) {
        const isDue = () => this.simulation?.state === "running" && !this.recording.isExploring;
        for (let tries = 0; tries < 4 && isDue(); tries++) {
            await pause(100 * tries, signal);
            await this.#readSimulation(signal);
            this.#announce();
        }
    }
}
