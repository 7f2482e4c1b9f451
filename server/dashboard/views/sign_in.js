// Asks for a token.
import { hasToken, setToken } from "../api/client.js";
import { alertLine, h, notice, setText } from "../ui/dom.js";

/**
 * @param {HTMLElement} main
 * @param {() => void} retry
 */
export function showSignIn(main, retry) {
    const token = h("input", {
        type: "password",
        name: "token",
        required: "",
        maxlength: 512,
        autocomplete: "current-password",
    });
    const lasting = h("input", { type: "checkbox", name: "lasting" });
    const refusal = alertLine();
    setText(refusal, hasToken() ? "The daemon does not accept that token." : "");
    setToken("", false);
    const form = h(
        "form",
        {},
        h("label", {}, "Token", token),
        h("label", { class: "inline" }, lasting, "Remember it on this device"),
        refusal,
        h("button", { class: "primary" }, "Sign in"),
    );
    form.addEventListener("submit", (event) => {
        event.preventDefault();
        setToken(token.value.trim(), lasting.checked);
        retry();
    });
    const why = h(
        "p",
        {},
        "Its operator keeps the tokens in the file given to ",
        h("code", {}, "--token-file"),
        ".",
    );
    main.replaceChildren(notice("This daemon needs a token", why, form));
    document.title = "Sign in · scansearch";
    token.focus();
}
