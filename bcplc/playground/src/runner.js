// Run and Stop: one program at a time, joined to the console and the screen.

import { Console } from "./console.js";
import { byId } from "./dom.js";
import { offerPane, showPane } from "./panes.js";
import { runCommand } from "./project.js";
import { Screen } from "./screen.js";

const INPUT_ERROR = 1;
const DEAF = "\nThis browser cannot pause a program here, so its input is empty. Write that in the Input pane first.\n";

export class Runner {
  #toolchain;
  #console;
  #screen;
  /** A promise of the process, while there is one. */
  #current;

  /** `toolchain` is a promise of one. */
  constructor(toolchain, { goTo }) {
    this.#toolchain = toolchain;
    const post = async (message) => (await this.#current)?.post(message);
    this.#console = new Console({ goTo, onInput: (line) => post({ type: "input", ...line }) });
    this.#screen = new Screen({ onEvent: (event) => post({ type: "event", event }) });
  }

  async run(project) {
    this.reset();
    showPane("output");
    this.#showState("running", "Running…");
    const command = runCommand(project);
    let began;
    const start = (toolchain) => ((began = performance.now()), toolchain.start(command, this.#listeners()));
    const current = (this.#current = this.#toolchain.then(start));
    const ending = await current.then(({ ended }) => ended).catch((error) => ({ error }));
    if (this.#current !== current) return;
    this.#current = undefined;

    const { status, files = [], error } = ending;
    const time = duration(performance.now() - began);
    if (error) this.#console.remark(`The program could not be run: ${error.message}\n`);
    this.#console.end(files);
    this.#screen.close();
    if (status === 0) return this.#showState("finished", `Finished in ${time}`);
    if (status === undefined) return this.#showState("stopped", "Stopped");
    this.#showState("failed", `Ended with status ${status}`);
    showPane("output");
    // Of the compiler's errors, it is the first that matters most.
    if (status === INPUT_ERROR) this.#console.scrollToStart();
  }

  stop() {
    this.#current?.then((process) => process.stop(), () => {});
  }

  /** Stops any program, and takes away all that it left. */
  reset() {
    this.stop();
    this.#current = undefined;
    this.#console.clear();
    this.#screen.close();
    if (!byId("screen").hidden) showPane("code");
    offerPane("screen", false);
    this.#showState("idle", "");
  }

  #listeners() {
    return {
      output: ({ parts }) => parts.forEach(({ stream, bytes }) => this.#console.write(stream, bytes)),
      reading: ({ canHear }) => {
        if (!canHear) return this.#console.remark(DEAF);
        if (byId("typing").hidden) showPane("output");
        this.#console.askForLine();
      },
      window: (change) => {
        this.#screen.update(change);
        if (!change.size) return;
        offerPane("screen", true);
        showPane("screen");
        this.#screen.focus();
      },
    };
  }

  #showState(state, text) {
    document.body.dataset.state = state;
    byId("status").textContent = text;
    byId("stop").disabled = state !== "running";
  }
}

function duration(milliseconds) {
  return milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}
