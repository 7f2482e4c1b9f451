// Shows the view that the address asks for. A view lives until its signal is aborted.
/** @import { Access } from "./api/types.js" */
import { callJson, gate, messageOf, setToken } from "./api/client.js";
import { backOff } from "./api/waiting.js";
import { button, h, iconButton, notice } from "./ui/dom.js";
import { toggleTheme } from "./ui/theme.js";
import { showList } from "./views/list.js";
import { showSignIn } from "./views/sign_in.js";
import { showTryIt } from "./views/try_it.js";
import { showSessions } from "./views/watch.js";

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const account = /** @type {HTMLElement} */ (document.getElementById("account"));
let view = new AbortController();

/** @param {Access} [access] */
function showAccount(access) {
    const signOut = () => {
        setToken("", false);
        navigate();
    };
    account.replaceChildren(
        ...(access?.read_only ? [h("span", { class: "badge" }, "Read-only")] : []),
        ...(access?.token_required ? [button({ class: "quiet" }, signOut, "Sign out")] : []),
        iconButton("theme", "Switch between light and dark", toggleTheme),
    );
}

/**
 * @param {Access} access
 * @param {AbortSignal} signal
 */
async function showView(access, signal) {
    const [, page = "", ...ids] = location.hash.split("/").map((part) => part.replace(/\W/g, ""));
    const section = page === "try" || page === "play" ? "#/try" : "#/";
    document.querySelectorAll(".bar nav a").forEach((link) => {
        link.ariaCurrent = link.getAttribute("href") === section ? "page" : null;
    });
    if (page === "try") {
        await showTryIt(main, { access, signal });
    } else if ((page === "sessions" || page === "play") && ids[0]) {
        const fromStart = page === "play";
        showSessions(main, { ids: ids.filter(Boolean).slice(0, 2), fromStart, access, signal });
    } else {
        const cursor = page === "before" && /^\d{1,15}$/.test(ids[0]) ? ids[0] : "";
        showList(main, { cursor, access, signal });
    }
}

async function navigate() {
    view.abort();
    const { signal } = (view = new AbortController());
    for (let failures = 1; !signal.aborted; failures++) {
        try {
            /** @type {Access} */
            const access = await callJson("v1/access", { signal });
            showAccount(access);
            await showView(access, signal);
            return;
        } catch (error) {
            if (!signal.aborted) {
                main.replaceChildren(
                    notice(
                        "No connection",
                        h("p", { role: "alert" }, `${messageOf(error)} Reconnecting…`),
                    ),
                );
            }
        }
        await backOff(failures, signal);
    }
}

gate.addEventListener("unauthorized", () => {
    view.abort();
    showAccount();
    showSignIn(main, navigate);
});
addEventListener("hashchange", () => {
    main.focus({ preventScroll: true });
    scrollTo(0, 0);
    navigate();
});
showAccount();
navigate();
