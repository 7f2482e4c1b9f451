// Answers that come line by line: JSON Lines and server-sent events. EventSource cannot send a
// token, so the events are read from fetch too.
import { ApiError, call } from "./client.js";

const SILENCE_MS = 20000; // the daemon sends a heartbeat every 5 s

/**
 * @param {ReadableStreamDefaultReader<string>} reader
 * @returns {Promise<ReadableStreamReadResult<string>>}
 */
function readInTime(reader) {
    return new Promise((resolve, reject) => {
        const lost = () => reject(new ApiError(0, "The connection to the daemon was lost."));
        const timer = setTimeout(lost, SILENCE_MS);
        reader
            .read()
            .then(resolve, lost)
            .finally(() => clearTimeout(timer));
    });
}

/**
 * Yields whole lines, as many at a time as have arrived.
 * @param {string} path
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<string[]>}
 */
export async function* readLines(path, signal) {
    const { body } = await call(path, { signal });
    if (body === null) {
        return;
    }
    const reader = body.pipeThrough(new TextDecoderStream()).getReader();
    try {
        let rest = "";
        for (let part = await readInTime(reader); !part.done; part = await readInTime(reader)) {
            const lines = (rest + part.value).split("\n");
            rest = lines.pop() ?? "";
            yield lines;
        }
    } finally {
        reader.cancel().catch(() => {});
    }
}

/**
 * @param {string} path
 * @param {AbortSignal} signal
 * @returns {Promise<any[]>}
 */
export async function readJsonLines(path, signal) {
    const values = [];
    for await (const lines of readLines(path, signal)) {
        for (const line of lines) {
            values.push(JSON.parse(line));
        }
    }
    return values;
}
