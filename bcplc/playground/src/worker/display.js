// The program's window, which is a canvas on the page: frames go out, and events come in.

import { Allowance } from "./allowance.js";

/** Beyond this many events that the program has not asked for, the oldest are dropped. */
const MOST_EVENTS = 4096;

export class Display {
  #allowance = new Allowance({ burst: 10, perSecond: 60 });
  #events = [];
  #frame;
  #isUnsent = false;
  /** The changes that go with the next message. A program may make one for every frame. */
  #settings;

  /** `memory` gives the program's memory. */
  constructor(memory) {
    const bytes = (start, length) => new Uint8Array(memory(), start, length);
    const tell = (change) => {
      this.send();
      postMessage({ type: "window", ...change });
    };
    this.calls = {
      open_window: (width, height) => {
        tell({ size: { width, height } });
        this.#frame = new Uint32Array(width * height);
        this.#events = [];
      },
      close_window: () => tell({ isClosed: true }),
      set_title: (start, length) => this.#set("title", new TextDecoder().decode(bytes(start, length))),
      show_pointer: (isShown) => this.#set("showsPointer", isShown !== 0),
      present: (start) => {
        this.#frame.set(new Uint32Array(memory(), start, this.#frame.length));
        this.#isUnsent = true;
        this.sendIfDue();
      },
      next_event: (start, room) => new TextEncoder().encodeInto(this.#events.shift() ?? "", bytes(start, room)).written,
    };
  }

  #set(name, value) {
    this.#settings = { ...this.#settings, [name]: value };
    this.sendIfDue();
  }

  receive({ event }) {
    if (this.#events.push(event) > MOST_EVENTS) this.#events.shift();
  }

  sendIfDue() {
    if ((this.#isUnsent || this.#settings) && this.#allowance.take()) this.send();
  }

  send() {
    if (!this.#isUnsent && !this.#settings) return;
    const pixels = this.#isUnsent ? this.#frame.slice() : undefined;
    postMessage({ type: "window", pixels, ...this.#settings }, pixels ? [pixels.buffer] : []);
    this.#isUnsent = false;
    this.#settings = undefined;
  }
}
