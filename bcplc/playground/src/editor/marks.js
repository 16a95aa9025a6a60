// What the compiler's answers add to the text: colours, bands of hue, and diagnostics.
// Each moves with the text until the next answer replaces it.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import { extentOf, offsetOf } from "./server.js";

/** Gives a field of decorations, and an effect that replaces them. */
function layer() {
  const replace = StateEffect.define();
  const field = StateField.define({
    create: () => Decoration.none,
    update(old, { effects, changes }) {
      const effect = effects.findLast((effect) => effect.is(replace));
      return effect ? Decoration.set(effect.value, true) : old.map(changes);
    },
    provide: (field) => EditorView.decorations.from(field),
  });
  return { field, replace };
}

const layers = { colours: layer(), bands: layer(), near: layer(), linked: layer() };

export const marks = Object.values(layers).map(({ field }) => field);

/** `data` has five numbers for each token, and places it by its distance from the last. */
export function colours(doc, data, tokenTypes) {
  const styles = tokenTypes.map((type) => Decoration.mark({ class: `as-${type}` }));
  const ranges = [];
  for (let index = 0, line = 0, character = 0; index < data.length; index += 5) {
    const [lines, characters, length, type] = data.slice(index, index + 4);
    line += lines;
    character = lines > 0 ? characters : character + characters;
    const [from, to] = [0, length].map((past) => offsetOf(doc, { line, character: character + past }));
    if (from < to) ranges.push(styles[type].range(from, to));
  }
  return layers.colours.replace.of(ranges);
}

const onLine = (doc, line, spec) => (line <= doc.lines ? [Decoration.line(spec).range(doc.line(line).from)] : []);

/** `hues` maps the numbers of lines to hues. */
export function bands(doc, hues) {
  const band = ([line, hue]) => onLine(doc, line, { attributes: { "data-hue": hue } });
  return layers.bands.replace.of([...hues].flatMap(band));
}

/** Makes one line, or none, "near" or "linked", as in the listing. */
export function emphasis(doc, kind, line) {
  return layers[kind].replace.of(onLine(doc, line, { class: kind }));
}

/** The server's diagnostics as the editor's, each with any of `fixes` that is for it. */
export function problems(doc, diagnostics, fixes, render) {
  const identity = ({ range, message }) => JSON.stringify([extentOf(doc, range), message]);
  return diagnostics.map((diagnostic) => ({
    ...extentOf(doc, diagnostic.range),
    severity: diagnostic.severity === 1 ? "error" : "warning",
    message: diagnostic.message,
    renderMessage: () => render(diagnostic.message),
    actions: fixes.filter((fix) => identity(fix.diagnostics[0]) === identity(diagnostic)).map((fix) => action(doc, fix)),
  }));
}

function action(doc, { title, edit }) {
  const edits = Object.values(edit.changes).flat();
  const changes = edits.map(({ range, newText }) => ({ ...extentOf(doc, range), insert: newText }));
  // The places are those of the text that the server saw.
  return { name: title.replaceAll("`", ""), apply: (view) => view.state.doc.eq(doc) && view.dispatch({ changes }) };
}
