// Requests to the daemon. Paths are relative, so the page also works below a proxy's prefix.
import { recall, remember } from "./storage.js";

let token = recall("token");

/** Fires "unauthorized" whenever the daemon wants another token. */
export const gate = new EventTarget();

export class ApiError extends Error {
    /**
     * @param {number} status 0 if there was no answer.
     * @param {string} detail
     */
    constructor(status, detail) {
        super(detail);
        this.status = status;
    }
}

export const hasToken = () => token !== "";

/**
 * @param {string} text
 * @param {boolean} lasting
 */
export function setToken(text, lasting) {
    token = text;
    remember("token", text, lasting);
}

/** @param {string} id */
export const sessionPath = (id) => `v1/sessions/${encodeURIComponent(id)}`;

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * @param {unknown} error
 * @param {number} status
 */
export const hasStatus = (error, status) => error instanceof ApiError && error.status === status;

/** @returns {Record<string, string>} */
function credentials() {
    // A header takes bytes, not Unicode.
    const bytes = String.fromCharCode(...new TextEncoder().encode(token));
    return hasToken() ? { Authorization: `Bearer ${bytes}` } : {};
}

/**
 * Throws an ApiError unless the answer is a success.
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<Response>}
 */
export async function call(path, options = {}) {
    const response = await fetch(path, { ...options, headers: credentials() }).catch(() => {
        throw new ApiError(0, "The daemon does not answer.");
    });
    if (response.ok) {
        return response;
    }
    const problem = await response.json().catch(() => null);
    if (response.status === 401 && !options.signal?.aborted) {
        gate.dispatchEvent(new Event("unauthorized"));
    }
    throw new ApiError(
        response.status,
        problem?.detail ?? `The answer was HTTP ${response.status}, and not from the daemon.`,
    );
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<any>}
 */
export const callJson = async (path, options) => (await call(path, options)).json();
