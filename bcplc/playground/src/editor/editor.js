// The editor, CodeMirror. It knows no grammar: all that it shows of BCPL comes from the compiler.

import { acceptCompletion, completionStatus, moveCompletionSelection } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentService } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, tooltips } from "@codemirror/view";
import { byId, element } from "../dom.js";
import { help, withCode } from "./help.js";
import { bands, colours, emphasis, marks, problems } from "./marks.js";

/** What to ask the server, for `showAnalysis`. */
export const ANALYSIS = {
  "semanticTokens/full": {},
  codeAction: {
    range: { start: { line: 0, character: 0 }, end: { line: 2 ** 30, character: 0 } },
    context: { diagnostics: [] },
  },
};

/** A new line starts under the first command of the line before, which may follow a bracket. */
const indentation = indentService.of((context, position) => {
  const { text } = context.lineAt(position, -1);
  const [start, bracket] = text.match(/^\s*(\{\s*|\$\(\w*\s*)?/);
  const isClosed = bracket && /\}|\$\)/.test(text);
  const width = context.countColumn(isClosed ? start.slice(0, -bracket.length) : start);
  return bracket && !isClosed && !bracket.endsWith(" ") ? width + 1 : width;
});

/** Enter must stay a new line, whatever is on offer, so it is Tab that takes the first offer. */
function completeWithTab(view) {
  if (completionStatus(view.state) !== "active") return false;
  return acceptCompletion(view) || (moveCompletionSelection(true)(view) && acceptCompletion(view));
}

export class Editor {
  #view = new EditorView({ parent: byId("editor") });
  #extensions;
  /** The text, the cursor and the history of each file that has been shown. */
  #states = new WeakMap();
  #file;
  #near;

  /** `onCursor` and `onPoint` hear the number of a line. `ask` takes questions for the server. */
  constructor({ onChange, onCursor, onPoint, ask }) {
    const lineUnder = ({ target }, view) => {
      const line = target.closest(".cm-line");
      return line ? view.state.doc.lineAt(view.posAtDOM(line)).number : undefined;
    };
    const keys = [...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...searchKeymap];
    this.#extensions = [
      [lintGutter(), lineNumbers(), highlightSpecialChars(), history(), bracketMatching(), indentation],
      [marks, help(ask), EditorView.lineWrapping, EditorState.tabSize.of(8), tooltips({ parent: byId("tooltips") })],
      keymap.of([{ key: "Tab", run: completeWithTab }, ...keys, ...lintKeymap, indentWithTab]),
      EditorState.languageData.of(() => [{ commentTokens: { line: "//" } }]),
      EditorView.contentAttributes.of({ "aria-label": "Source" }),
      EditorView.domEventHandlers({
        mouseover: (event, view) => void onPoint(lineUnder(event, view)),
        mouseleave: () => void onPoint(undefined),
      }),
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        if (docChanged) onChange(state.doc.toString());
        if (selectionSet) queueMicrotask(() => onCursor(this.cursorLine));
      }),
    ];
  }

  get cursorLine() {
    const { doc, selection } = this.#view.state;
    return doc.lineAt(selection.main.head).number;
  }

  show(file) {
    if (this.#file) this.#states.set(this.#file, this.#view.state);
    this.#file = file;
    this.#view.setState(this.#states.get(file) ?? EditorState.create({ doc: file.text, extensions: this.#extensions }));
    this.#view.dispatch({ effects: EditorView.scrollIntoView(this.#view.state.selection.main.head, { y: "center" }) });
    byId("problems").replaceChildren();
  }

  /** `answers` are the server's, about the present text. */
  showAnalysis(answers) {
    const { state } = this.#view;
    const types = answers.initialize?.capabilities.semanticTokensProvider.legend.tokenTypes ?? [];
    const effects = colours(state.doc, answers["semanticTokens/full"]?.data ?? [], types);
    const found = problems(state.doc, answers.diagnostics ?? [], answers.codeAction ?? [], withCode);
    this.#view.dispatch(setDiagnostics(state, found), { effects });
    byId("problems").replaceChildren(...found.sort((a, b) => a.from - b.from).map((it) => this.#listed(it)));
  }

  #listed({ from, severity, message, actions }) {
    const place = `Line ${this.#view.state.doc.lineAt(from).number}`;
    const where = element("button", { className: "where", onclick: () => this.#select(from) }, place);
    const fixes = actions.map(({ name, apply }) => element("button", { className: "fix", onclick: () => apply(this.#view) }, name));
    return element("li", { className: severity }, where, withCode(message), ...fixes);
  }

  showBands(hues) {
    this.#view.dispatch({ effects: bands(this.#view.state.doc, hues) });
  }

  point(line) {
    if (line !== this.#near) this.#view.dispatch({ effects: emphasis(this.#view.state.doc, "near", (this.#near = line)) });
  }

  choose(line, { scrolls }) {
    const { doc } = this.#view.state;
    const scrolling = scrolls && line <= doc.lines ? [EditorView.scrollIntoView(doc.line(line).from, { yMargin: 40 })] : [];
    this.#view.dispatch({ effects: [emphasis(doc, "linked", line), ...scrolling] });
  }

  goToLine(line) {
    const { doc } = this.#view.state;
    const { from, text } = doc.line(Math.max(1, Math.min(line, doc.lines)));
    this.#select(from + text.length - text.trimStart().length);
  }

  #select(offset) {
    const anchor = Math.min(offset, this.#view.state.doc.length);
    this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.#view.focus();
  }
}
