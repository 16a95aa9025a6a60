// Help from the language server while typing: completion, and what the name under the pointer is.

import { autocompletion } from "@codemirror/autocomplete";
import { hoverTooltip } from "@codemirror/view";
import { element } from "../dom.js";
import { extentOf, positionOf } from "./server.js";

/** The editor's names for the protocol's kinds of completion. */
const KINDS = { 3: "function", 6: "variable", 14: "keyword", 21: "constant" };

/** `ask` takes questions for the server about the file in the editor. */
export function help(ask) {
  async function complete(context) {
    const word = context.matchBefore(/[A-Za-z][\w.]*/);
    if (!context.explicit && !(word?.text.length >= 2)) return null;
    const { completion } = await ask({ completion: { position: positionOf(context.state.doc, context.pos) } });
    const option = ({ label, kind, detail, documentation, sortText }) => ({
      label,
      type: KINDS[kind],
      boost: -Number(sortText[0]),
      info: detail && (() => description(detail, documentation?.value)),
    });
    return completion && { from: word?.from ?? context.pos, options: completion.map(option), validFor: /^[\w.]*$/ };
  }

  async function describe({ state: { doc } }, offset) {
    const { hover } = await ask({ hover: { position: positionOf(doc, offset) } });
    if (!hover) return null;
    const [, declaration, meaning] = hover.contents.value.match(/^```bcpl\n(.*?)\n```\s*(.*)$/s);
    const { from, to } = extentOf(doc, hover.range);
    return { pos: from, end: to, above: true, create: () => ({ dom: description(declaration, meaning) }) };
  }

  return [autocompletion({ override: [complete], icons: false, selectOnOpen: false }), hoverTooltip(describe)];
}

function description(declaration, markdown = "") {
  const plain = (text) => text.replace(/\\(\W)|\[([^\]]*)\]\([^)]*\)/g, (_, escaped, label) => escaped ?? label);
  const meaning = markdown && withCode(markdown, plain);
  return element("div", { className: "description" }, element("pre", {}, declaration), meaning);
}

/** Text in which what stands between backquotes is code. `plain` prepares the rest. */
export function withCode(text, plain = (part) => part) {
  const parts = text.split(/(?<!\\)`([^`\n]+)`/);
  return element("span", {}, ...parts.map((part, index) => (index % 2 ? element("code", {}, part) : plain(part))));
}
