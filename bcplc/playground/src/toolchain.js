// bcplc, as the page sees it: a command line and some files in, and output and files out.
//
// A command is `{ args, files, input }`. Each file is a pair of a name and its text or bytes, and
// `input` is the standard input, or `undefined` for lines that will be typed.

import { choosePausing, openMailbox } from "./mailbox.js";

const newWorker = () => new Worker(new URL("worker.js", import.meta.url));
const bytesOf = (contents) => (typeof contents === "string" ? new TextEncoder().encode(contents) : contents);

export class Toolchain {
  #module;
  #pausing = choosePausing();
  #worker = newWorker();
  #lastCommand = Promise.resolve();

  static async load() {
    const response = await fetch(new URL("bcplc.wasm", import.meta.url));
    if (!response.ok) throw new Error(`the server answered ${response.status} for bcplc.wasm`);
    // Not every host gives the media type that compiling from a stream insists on.
    return new Toolchain(await WebAssembly.compile(await response.arrayBuffer()));
  }

  constructor(module) {
    this.#module = module;
  }

  /**
   * Runs a command that ends by itself, after any before it. Gives its `status`, its `stdout` and
   * `stderr` as blobs, and the `files` that it changed.
   */
  finish({ input = "", ...command }) {
    const run = async () => {
      const streams = { stdout: [], stderr: [] };
      const output = ({ parts }) => parts.forEach(({ stream, bytes }) => streams[stream].push(bytes));
      const settings = { isTerminal: false, pausing: { method: "spin" } };
      const ending = await this.#send(this.#worker, { ...command, input, ...settings }, { output });
      return { ...ending, stdout: new Blob(streams.stdout), stderr: new Blob(streams.stderr) };
    };
    return (this.#lastCommand = this.#lastCommand.then(run, run));
  }

  /**
   * Starts a command at a terminal, in a worker of its own. `listeners` has a function for each type
   * of message from it. Gives `post`, to send it one; `stop`; and `ended`, which has its `status` and
   * `files`, or nothing if it was stopped.
   */
  async start(command, listeners) {
    const method = await this.#pausing;
    const worker = newWorker();
    const { pausing, post, close } = openMailbox(method, worker);
    let stop;
    const stopped = new Promise((resolve) => (stop = () => resolve({})));
    const exited = this.#send(worker, { ...command, isTerminal: true, pausing }, listeners);
    const ended = Promise.race([exited, stopped]).finally(() => {
      worker.onmessage = null;
      worker.terminate();
      close();
    });
    return { post, stop, ended };
  }

  #send(worker, { files, input, ...rest }, listeners) {
    return new Promise((resolve, reject) => {
      worker.onerror = (event) => reject(new Error(event.message ?? "the worker could not be started"));
      worker.onmessage = ({ data }) => (data.type === "exit" ? resolve(data) : listeners[data.type]?.(data));
      const contents = files.map(([name, contents]) => [name, bytesOf(contents)]);
      worker.postMessage({ module: this.#module, files: contents, input: bytesOf(input), ...rest });
    });
  }
}
