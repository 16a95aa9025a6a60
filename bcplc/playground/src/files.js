// The row of tabs for a project's files, with which they are chosen, added, renamed and removed.

import { byId, element } from "./dom.js";
import { MOST_FILES, NAME_RULE, isFileName, isSource } from "./project.js";

/** `actions` has `choose(file)`, `add(name)`, `rename(file, name)` and `remove(file)`. */
export function showFileTabs(files, chosen, actions) {
  const isLastSource = (file) => !files.some((other) => other !== file && isSource(other.name));

  function objection(name, file) {
    if (!isFileName(name)) return NAME_RULE;
    if (files.some((other) => other !== file && other.name === name)) return "Another file has that name.";
    return file && isLastSource(file) && !isSource(name) ? "One file's name must end in .b" : "";
  }

  /** Puts a field in the place of a button. */
  function askForName(button, file, accept) {
    const field = element("input", { value: file?.name ?? "", placeholder: "name.b", ariaLabel: "The file's name" });
    Object.assign(field, { autocapitalize: "off", spellcheck: false, onblur: () => field.replaceWith(button) });
    field.oninput = () => field.setCustomValidity("");
    field.onkeydown = ({ key }) => {
      if (key === "Escape") field.blur();
      if (key !== "Enter") return;
      const name = field.value.trim();
      field.setCustomValidity(objection(name, file));
      if (!field.reportValidity()) return;
      field.onblur = null;
      accept(name);
    };
    button.replaceWith(field);
    field.focus();
    field.select();
  }

  function tab(file) {
    const button = element("button", { ariaPressed: file === chosen }, file.name);
    if (file !== chosen) return [Object.assign(button, { onclick: () => actions.choose(file) })];
    button.title = "Click to rename";
    button.onclick = () => askForName(button, file, (name) => actions.rename(file, name));
    const onclick = () => (!file.text || confirm(`Remove ${file.name}?`)) && actions.remove(file);
    const remove = element("button", { className: "remove", ariaLabel: `Remove ${file.name}`, onclick }, "×");
    return isLastSource(file) ? [button] : [button, remove];
  }

  const add = element("button", { ariaLabel: "Add a file", title: "Add a source, a header or data" }, "+");
  add.onclick = () => askForName(add, undefined, actions.add);
  byId("files").replaceChildren(...files.flatMap(tab), ...(files.length < MOST_FILES ? [add] : []));
}
