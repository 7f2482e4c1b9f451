// Waits that end early when the view is left.

/**
 * @param {number} milliseconds
 * @param {AbortSignal} signal
 * @returns {Promise<void>}
 */
export function pause(milliseconds, signal) {
    return new Promise((resolve) => {
        const end = () => {
            clearTimeout(timer);
            signal.removeEventListener("abort", end);
            resolve();
        };
        const timer = setTimeout(end, signal.aborted ? 0 : milliseconds);
        signal.addEventListener("abort", end);
    });
}

/**
 * The pause before another try: from a quarter of a second, doubling up to five.
 * @param {number} failures In a row.
 * @param {AbortSignal} signal
 */
export const backOff = (failures, signal) => pause(Math.min(125 * 2 ** failures, 5000), signal);

/**
 * Runs `work` whenever the tab is visible, and aborts it in between. A browser allows six
 * connections to a host over all tabs, so hidden ones must let go of their streams.
 * @param {(signal: AbortSignal) => Promise<void>} work
 * @param {AbortSignal} signal
 */
export function whileVisible(work, signal) {
    let current = new AbortController();
    let previous = Promise.resolve();
    const update = () => {
        current.abort();
        if (!document.hidden && !signal.aborted) {
            const own = (current = new AbortController());
            previous = previous.then(() => work(own.signal));
        }
    };
    document.addEventListener("visibilitychange", update, { signal });
    signal.addEventListener("abort", update);
    update();
}
