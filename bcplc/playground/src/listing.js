// OCODE and BCODE beside the editor. They are the columns of the page that `bcplc --emit html` writes.

import { linkColumns } from "../../src/listing/view.js";
import { byId } from "./dom.js";

/** A larger page takes the browser too long to lay out after every key. */
const MOST_MEBIBYTES = 8;

/** The listed source is the first of its files. */
const keyOf = (line) => (line === undefined ? undefined : `0:${line}`);
const lineOf = (key) => (key?.startsWith("0:") ? Number(key.slice(2)) : undefined);

/** A library that the source includes comes before the source's own code, which is where to start. */
function ownCodeAt(rows) {
  const [first, own] = [rows.querySelector("[data-line]"), rows.querySelector('[data-line^="0:"]')];
  return own ? own.getBoundingClientRect().top - first.getBoundingClientRect().top : 0;
}

export class Listing {
  #root = byId("columns");
  #links;

  /** The two functions hear the number of a source line, or `undefined`. */
  constructor({ onPoint, onChoose }) {
    this.#links = linkColumns(this.#root, {
      onPoint: (key) => onPoint(lineOf(key)),
      onChoose: (key) => onChoose(lineOf(key)),
    });
  }

  get isShown() {
    return this.#root.childElementCount > 0;
  }

  /** Shows a page, and gives the hue of each source line that has code. */
  show(html) {
    if (html.length > MOST_MEBIBYTES << 20) {
      this.clear();
      this.showProblem("The listing is too long to show here. The program can still run.");
      return new Map();
    }
    const page = new DOMParser().parseFromString(html, "text/html");
    const scrolled = [...this.#root.querySelectorAll(".rows")].map((rows) => rows.scrollTop);
    this.#root.replaceChildren(page.getElementById("ocode"), page.getElementById("bcode"));
    this.#root.querySelectorAll(".rows").forEach((rows, index) => (rows.scrollTop = scrolled[index] ?? ownCodeAt(rows)));
    byId("summary").textContent = page.getElementById("summary").textContent;
    this.showProblem("");
    const lines = page.querySelectorAll('#source [data-line^="0:"]');
    return new Map(Array.from(lines, ({ dataset }) => [lineOf(dataset.line), dataset.hue]));
  }

  /** The last good listing stays, dimmed. */
  showProblem(text) {
    Object.assign(byId("listing-problem"), { textContent: text, hidden: !text });
    this.#root.classList.toggle("stale", Boolean(text));
  }

  clear() {
    this.#root.replaceChildren();
    byId("summary").textContent = "";
  }

  point(line) {
    this.#links.point(keyOf(line));
  }

  choose(line) {
    this.#links.choose(keyOf(line));
  }
}
