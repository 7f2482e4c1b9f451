import { button, h } from "./dom.js";

/**
 * Asks before something that cannot be undone. Escape, and the button with the focus, say no.
 * @param {string} question
 * @param {string} consequence
 * @param {string} verb
 * @param {AbortSignal} signal
 * @returns {Promise<boolean>}
 */
export function confirm(question, consequence, verb, signal) {
    const dialog = h(
        "dialog",
        { "aria-label": question },
        h("h2", {}, question),
        h("p", {}, consequence),
    );
    const no = button({}, () => dialog.close(), "Cancel");
    const yes = button({ class: "danger" }, () => dialog.close("yes"), verb);
    dialog.append(h("div", { class: "actions" }, no, yes));
    document.body.append(dialog);
    dialog.showModal();
    signal.addEventListener("abort", () => dialog.close());
    return new Promise((resolve) => {
        dialog.addEventListener("close", () => {
            dialog.remove();
            resolve(dialog.returnValue === "yes");
        });
    });
}
