// The editor and the listing, kept in step with the project's files and with each other.

import { ANALYSIS, Editor } from "./editor/editor.js";
import { askServer } from "./editor/server.js";
import { showFileTabs } from "./files.js";
import { Listing } from "./listing.js";
import { isBcpl, isSource, listingCommand } from "./project.js";

/** How long typing must pause before the listing follows. Colours follow at once. */
const LISTING_DELAY_MILLISECONDS = 120;

export class Workbench {
  #toolchain;
  #onChange;
  #editor;
  #listing;
  #project;
  /** The file in the editor. */
  file;
  /** The source in the listing: the last one that was in the editor. */
  #listed;
  /** Counts changes, so that an answer about an older text can be dropped. */
  #version = 0;
  #isCompiling = false;

  /** `toolchain` is a promise of one. `onChange` hears that the project's files have changed. */
  constructor(toolchain, onChange) {
    this.#toolchain = toolchain;
    this.#onChange = onChange;
    const ifListed = (line) => (this.file === this.#listed ? line : undefined);
    const onPoint = (line) => [this.#editor, this.#listing].forEach((it) => it.point(ifListed(line)));
    this.#editor = new Editor({
      ask: (questions) => this.#ask(questions),
      onPoint,
      onCursor: (line) => this.#choose(ifListed(line)),
      onChange: (text) => {
        this.file.text = text;
        this.#onChange();
        this.refresh();
      },
    });
    this.#listing = new Listing({
      onPoint: (line) => this.#editor.point(ifListed(line)),
      onChoose: (line) => this.#editor.choose(ifListed(line), { scrolls: true }),
    });
  }

  open(project) {
    this.#project = project;
    this.#show(project.files[0]);
  }

  goTo(name, line) {
    const file = this.#project.files.find((file) => file.name === name);
    if (!file) return;
    if (file !== this.file) this.#show(file);
    this.#editor.goToLine(line);
  }

  /** Compiles the project again, once any compilation under way has ended. */
  async refresh() {
    this.#version += 1;
    if (this.#isCompiling) return;
    this.#isCompiling = true;
    try {
      while (!(await this.#compile(this.#version)));
    } catch (error) {
      this.#listing.showProblem(`The compiler could not be started: ${error.message}`);
    }
    this.#isCompiling = false;
  }

  /** Says whether it came to the end before anything changed. */
  async #compile(version) {
    const isStale = () => version !== this.#version;
    const answers = await this.#ask(ANALYSIS);
    if (isStale()) return false;
    this.#editor.showAnalysis(answers);

    const began = performance.now();
    while (this.#listing.isShown && !isStale() && performance.now() - began < LISTING_DELAY_MILLISECONDS) {
      await new Promise((resolve) => setTimeout(resolve, 15));
    }
    if (isStale()) return false;
    const outcome = await (await this.#toolchain).finish(listingCommand(this.#project, this.#listed.name));
    const [page, messages] = await Promise.all([outcome.stdout.text(), outcome.stderr.text()]);
    if (isStale()) return false;
    if (outcome.status !== 0) {
      const hasOwnErrors = answers.diagnostics?.some(({ severity }) => severity === 1);
      const first = messages.split("\n").find((line) => line.includes("error"));
      this.#listing.showProblem(hasOwnErrors ? "The code will follow once the errors are mended." : first);
      return true;
    }
    const hues = this.#listing.show(page);
    this.#editor.showBands(this.file === this.#listed ? hues : new Map());
    if (this.file === this.#listed) this.#choose(this.#editor.cursorLine);
    return true;
  }

  async #ask(questions) {
    const toolchain = await this.#toolchain;
    return isBcpl(this.file.name) ? askServer(toolchain, this.#project, this.file, questions) : {};
  }

  #choose(line) {
    this.#listing.choose(line);
    this.#editor.choose(line, { scrolls: false });
  }

  #show(file) {
    const { files } = this.#project;
    const listed = [file, this.#listed, ...files].find((it) => files.includes(it) && isSource(it.name));
    if (listed !== this.#listed) this.#listing.clear();
    [this.file, this.#listed] = [file, listed];
    this.#editor.show(file);
    const changed = (next) => (this.#onChange(), this.#show(next));
    showFileTabs(files, file, {
      choose: (other) => this.#show(other),
      add: (name) => changed(files[files.push({ name, text: "" }) - 1]),
      rename: (file, name) => changed(Object.assign(file, { name })),
      remove: (file) => changed((files.splice(files.indexOf(file), 1), files[0])),
    });
    this.refresh();
  }
}
