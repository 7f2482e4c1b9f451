// What the browser remembers. It may refuse to, and then the page just forgets.

/**
 * @param {string} key
 * @returns {string}
 */
export function recall(key) {
    try {
        const name = `scansearch.${key}`;
        return sessionStorage.getItem(name) ?? localStorage.getItem(name) ?? "";
    } catch {
        return "";
    }
}

/**
 * @param {string} key
 * @param {string} value Empty: forget it.
 * @param {boolean} lasting Whether it outlives the tab.
 */
export function remember(key, value, lasting) {
    try {
        const name = `scansearch.${key}`;
        sessionStorage.removeItem(name);
        localStorage.removeItem(name);
        if (value !== "") {
            (lasting ? localStorage : sessionStorage).setItem(name, value);
        }
    } catch {
        // Storage is switched off or full.
    }
}
