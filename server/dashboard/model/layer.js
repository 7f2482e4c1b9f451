// One kind of line on the map, through all of a session. Each line knows the entries at which it
// came and went, so any step is one pass over the lines, in either direction.
/** @import { LayerChange, Point } from "../api/types.js" */

/** @typedef {{from: number, to: number, born: number, died: number}} Line Ends are vertex numbers. */

export class Layer {
    /** @type {Point[]} */
    #vertices = [];
    /** @type {Map<string, number>} */
    #numbers = new Map();
    /** @type {Line[]} In order of birth. */
    #lines = [];
    /** @type {Map<string, Line[]>} By their ends; two scans may bring the same floor edge. */
    #alive = new Map();

    /** @param {Point} point */
    #numberOf(point) {
        const key = `${point[0]} ${point[1]}`;
        let number = this.#numbers.get(key);
        if (number === undefined) {
            number = this.#vertices.push(point) - 1;
            this.#numbers.set(key, number);
        }
        return number;
    }

    /**
     * @param {number} index Of the entry; never less than before.
     * @param {LayerChange} change
     */
    apply(index, { removed, added }) {
        for (const [a, b] of removed) {
            const line = this.#alive.get(`${this.#numberOf(a)} ${this.#numberOf(b)}`)?.pop();
            if (line !== undefined) {
                line.died = index;
            }
        }
        for (const [a, b] of added) {
            const line = {
                from: this.#numberOf(a),
                to: this.#numberOf(b),
                born: index,
                died: Infinity,
            };
            const key = `${line.from} ${line.to}`;
            this.#lines.push(line);
            this.#alive.set(key, [...(this.#alive.get(key) ?? []), line]);
        }
    }

    /**
     * The lines after that entry, joined end to start. Rings come out closed, though perhaps cut
     * and joined differently, which leaves every winding number as it was.
     * @param {number} index
     * @returns {Point[][]}
     */
    chainsAt(index) {
        const lines = this.#lines;
        const leaving = new Int32Array(this.#vertices.length).fill(-1);
        const sibling = new Int32Array(lines.length);
        const starts = [];
        for (let i = 0; i < lines.length && lines[i].born <= index; i++) {
            if (lines[i].died > index) {
                sibling[i] = leaving[lines[i].from];
                leaving[lines[i].from] = i;
                starts.push(lines[i].from);
            }
        }
        const chains = [];
        for (let vertex of starts) {
            if (leaving[vertex] >= 0) {
                const chain = [this.#vertices[vertex]];
                for (let line = leaving[vertex]; line >= 0; line = leaving[vertex]) {
                    leaving[vertex] = sibling[line];
                    vertex = lines[line].to;
                    chain.push(this.#vertices[vertex]);
                }
                chains.push(chain);
            }
        }
        return chains;
    }
}
