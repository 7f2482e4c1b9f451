// The sessions, newest first, a page at a time.
/** @import { Access, Summary } from "../api/types.js" */
import { callJson, messageOf } from "../api/client.js";
import { pause, whileVisible } from "../api/waiting.js";
import { badge } from "../ui/badge.js";
import { alertLine, button, h, notice, setText } from "../ui/dom.js";
import { ago, counted, figure, sessionName, squareMetres, strategyName } from "../ui/format.js";

const PAGE = 50;
const REFRESH_MS = 1500;
const COLUMNS = ["Session", "Status", "Progress", "Scans", "Cost", "Lower bound", "Updated"];

/**
 * How much is left is not known; the walls found but not yet seen whole are the best sign.
 * @param {Summary} session
 */
function progressOf({ progress: { floor_area, walls, walls_whole, open_edges } }) {
    const rest =
        walls > 0
            ? `${figure(walls_whole)} of ${counted(walls, "wall")} whole`
            : counted(open_edges, "open edge");
    const words = h("small", {}, `${squareMetres(floor_area)} · ${rest}`);
    const bar = h("progress", { max: walls, value: walls_whole, "aria-label": "Walls seen whole" });
    return walls > 0 ? [bar, words] : [words];
}

class Row {
    #link = h("a");
    #strategy = h("small");
    #cells = COLUMNS.slice(1).map((name) => h("td", { "data-name": name }));

    /**
     * @param {string} id
     * @param {(id: string, isChosen: boolean) => void} choose
     */
    constructor(id, choose) {
        this.box = h("input", { type: "checkbox" });
        this.box.addEventListener("change", () => choose(id, this.box.checked));
        this.#link.href = `#/sessions/${id}`;
        const name = h("th", { scope: "row" }, this.#link, this.#strategy);
        this.element = h("tr", {}, h("td", { class: "choice" }, this.box), name, ...this.#cells);
    }

    /** @param {Summary} session */
    update(session) {
        const name = sessionName(session.name, session.id);
        setText(this.#link, name);
        setText(this.#strategy, strategyName(session.strategy));
        this.box.ariaLabel = `Compare ${name}`;
        this.element.dataset.status = session.status;
        const contents = [
            [badge(session.status)],
            progressOf(session),
            [figure(session.cost.scans)],
            [figure(session.cost.total)],
            [session.lower_bound > 0 ? figure(session.lower_bound) : "–"],
            [
                h(
                    "time",
                    { datetime: session.updated, title: session.updated },
                    ago(session.updated),
                ),
            ],
        ];
        contents.forEach((content, i) => this.#cells[i].replaceChildren(...content));
    }
}

/** @param {Access} access */
function emptyNotice(access) {
    const command = h(
        "code",
        {},
        `scansearch simulate office --url ${new URL(".", location.href).href.slice(0, -1)}`,
    );
    const invitation = h(
        "a",
        { class: "button primary", href: "#/try" },
        "Try it with a simulated robot",
    );
    return notice(
        "No sessions yet",
        h("p", {}, "A session appears here as soon as a robot creates one."),
        ...(access.read_only ? [] : [invitation, h("p", {}, "Or, from a terminal:"), command]),
    );
}

/**
 * @param {HTMLElement} main
 * @param {{cursor: string, access: Access, signal: AbortSignal}} options
 */
export function showList(main, { cursor, access, signal }) {
    /** @type {Map<string, Row>} */
    const rows = new Map();
    /** @type {string[]} The last two that were ticked. */
    let chosen = [];
    const compare = button(
        { disabled: "", title: "Tick two sessions" },
        () => (location.hash = `#/sessions/${chosen.join("/")}`),
        "Compare two",
    );
    /** @type {(id: string, isChosen: boolean) => void} */
    const choose = (id, isChosen) => {
        chosen = [...chosen.filter((other) => other !== id), ...(isChosen ? [id] : [])].slice(-2);
        rows.forEach((row, each) => (row.box.checked = chosen.includes(each)));
        compare.disabled = chosen.length < 2;
    };
    const body = h("tbody");
    const head = h(
        "tr",
        {},
        h("td"),
        ...COLUMNS.map((name) => h("th", { scope: "col", "data-name": name }, name)),
    );
    const older = h("a", { class: "button" }, "Older");
    const pager = h(
        "nav",
        { class: "actions", "aria-label": "Pages" },
        ...(cursor ? [h("a", { class: "button", href: "#/" }, "Newest")] : []),
        older,
    );
    const start = access.read_only
        ? []
        : [h("a", { class: "button primary", href: "#/try" }, "Try it")];
    const heading = h(
        "header",
        {},
        h("h1", {}, "Sessions"),
        h("div", { class: "actions" }, compare, ...start),
    );
    const full = h(
        "div",
        { hidden: "" },
        heading,
        h("table", {}, h("thead", {}, head), body),
        pager,
    );
    const [trouble, empty] = [alertLine(), emptyNotice(access)];
    empty.hidden = true;
    main.replaceChildren(h("div", { class: "list" }, trouble, full, empty));
    document.title = "Sessions · scansearch";

    // Rows stay in place, so that a refresh takes nobody's focus.
    /** @param {{sessions: Summary[], next_cursor?: string}} page */
    const show = ({ sessions, next_cursor }) => {
        for (const [id, row] of rows) {
            if (!sessions.some((session) => session.id === id)) {
                row.element.remove();
                rows.delete(id);
                choose(id, false);
            }
        }
        sessions.forEach((session, i) => {
            const row = rows.get(session.id) ?? new Row(session.id, choose);
            rows.set(session.id, row);
            row.update(session);
            if (body.children[i] !== row.element) {
                body.insertBefore(row.element, body.children[i] ?? null);
            }
        });
        older.hidden = next_cursor === undefined;
        older.href = `#/before/${next_cursor}`;
        full.hidden = sessions.length === 0 && cursor === "";
        empty.hidden = !full.hidden;
    };
    whileVisible(async (visible) => {
        const path = `v1/sessions?limit=${PAGE}${cursor && `&cursor=${cursor}`}`;
        while (!visible.aborted) {
            try {
                show(await callJson(path, { signal: visible }));
                setText(trouble, "");
            } catch (error) {
                setText(trouble, visible.aborted ? "" : `${messageOf(error)} Reconnecting…`);
            }
            await pause(REFRESH_MS, visible);
        }
    }, signal);
}
