// The page: it holds the project, and joins the menu, the options and the buttons to the other parts.

import { byId, download, element } from "./dom.js";
import { drafts, newDraftKey, saveDraft } from "./drafts.js";
import { EXAMPLES } from "./examples.js";
import { carriesProject, hashFor, projectFrom } from "./link.js";
import { setUpPanes, showPane } from "./panes.js";
import { WORD_SIZES, checkedProject } from "./project.js";
import { Runner } from "./runner.js";
import { Toolchain } from "./toolchain.js";
import { Workbench } from "./workbench.js";

const USUAL_WORD_SIZES = [16, 32, 64];
const NOTICE_MILLISECONDS = 5000;

/** Each has the name of its part of a project. */
const fields = [...document.querySelectorAll("[data-option]")];
const valueProperty = (field) => (field.type === "checkbox" ? "checked" : "value");

let project, draftKey, noticeTimer;
let hasWarnedOfStorage = false;

const toolchain = Toolchain.load();
const workbench = new Workbench(toolchain, keep);
const runner = new Runner(toolchain, { goTo: (name, line) => workbench.goTo(name, line) });

function open(next, key = newDraftKey()) {
  [project, draftKey] = [checkedProject(next), key];
  for (const field of fields) field[valueProperty(field)] = project[field.dataset.option];
  runner.reset();
  showPane("output");
  showPane("code");
  workbench.open(project);
}

/** Saves a change. The address no longer carries the project, so a reload must find the draft. */
function keep() {
  forgetLink();
  if (saveDraft(draftKey, project) || hasWarnedOfStorage) return;
  hasWarnedOfStorage = true;
  notify("This browser will not store your changes. Use Share or Save to keep them.", { stays: true });
}

function forgetLink() {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function notify(text, { stays = false } = {}) {
  const notice = Object.assign(byId("notice"), { textContent: text, hidden: false });
  notice.onclick = () => (notice.hidden = true);
  clearTimeout(noticeTimer);
  if (!stays) noticeTimer = setTimeout(notice.onclick, NOTICE_MILLISECONDS);
}

/** Says whether the address had a project. It is not run until the user asks. */
async function openLink() {
  try {
    if (carriesProject(location.hash)) return open(await projectFrom(location.hash)), true;
  } catch (error) {
    notify(`This link cannot be opened: ${error.message}.`, { stays: true });
  }
  return false;
}

async function share() {
  try {
    history.replaceState(null, "", await hashFor(project));
  } catch (error) {
    return notify(`There is no link: ${error.message}.`, { stays: true });
  }
  const isCopied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  notify(isCopied ? "Link copied. It carries the whole program." : "The address bar now has a link that carries the whole program.");
}

function fillMenu() {
  const when = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
  const examples = EXAMPLES.map(({ title }, index) => new Option(title, index));
  const own = drafts().map(({ key, time, project }) => new Option(`${project.files[0].name}, ${when.format(time || 0)}`, key));
  byId("examples").replaceChildren(
    element("option", { value: "", hidden: true }, "Examples"),
    element("optgroup", { label: "Examples" }, ...examples),
    element("optgroup", { label: "Changed lately", hidden: own.length === 0 }, ...own),
  );
  byId("examples").value = "";
}

function openFromMenu({ target: { value } }) {
  const draft = drafts().find(({ key }) => key === value);
  forgetLink();
  if (draft || EXAMPLES[value]) open(draft?.project ?? EXAMPLES[value], draft?.key);
  fillMenu();
}

function fillWordSizes() {
  const all = Array.from({ length: WORD_SIZES.most + 1 }, (_, bits) => bits).slice(WORD_SIZES.least);
  const options = (sizes) => sizes.map((bits) => new Option(`${bits} bits`, bits));
  const others = options(all.filter((bits) => !USUAL_WORD_SIZES.includes(bits)));
  byId("word-size").append(...options(USUAL_WORD_SIZES), element("optgroup", { label: "Others" }, ...others));
}

setUpPanes();
fillWordSizes();
fillMenu();
Object.assign(byId("examples"), { onchange: openFromMenu, onfocus: fillMenu });
byId("run").onclick = () => runner.run(project);
byId("stop").onclick = () => runner.stop();
byId("share").onclick = share;
byId("save").onclick = () => download(workbench.file.name, workbench.file.text);
addEventListener("hashchange", openLink);
// If another tab changes the same draft, each keeps its own from then on.
addEventListener("storage", ({ key }) => key === draftKey && (draftKey = newDraftKey()));
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  runner.run(project);
});
for (const field of fields) {
  field.oninput = () => {
    const { option } = field.dataset;
    project[option] = option === "wordSize" ? Number(field.value) : field[valueProperty(field)];
    // Trying an option on an example is no reason to push an older draft out.
    if (typeof project[option] === "string" || drafts().some(({ key }) => key === draftKey)) keep();
    forgetLink();
    workbench.refresh();
  };
}

if (!(await openLink())) {
  const [latest] = drafts();
  open(latest?.project ?? EXAMPLES[0], latest?.key);
}
