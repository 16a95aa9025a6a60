// The standard streams: output on its way to the page, and lines that are typed there.

import { ConsoleStdout, Fd, Inode, wasi } from "@bjorn3/browser_wasi_shim";
import { Allowance } from "./allowance.js";

class Stream extends ConsoleStdout {
  constructor(isTerminal, write) {
    super(write);
    this.isTerminal = isTerminal;
  }

  /** WASI knows a terminal as a device for characters. */
  fd_fdstat_get() {
    return this.isTerminal ? super.fd_fdstat_get() : { ret: 0, fdstat: new wasi.Fdstat(wasi.FILETYPE_UNKNOWN, 0) };
  }
}

export class Console {
  #allowance = new Allowance({ burst: 5000, perSecond: 200 });
  /** Each is some writes in a row to one stream. */
  #unsent = [];

  constructor(isTerminal) {
    this.streams = ["stdout", "stderr"].map((name) => new Stream(isTerminal, (bytes) => this.#write(name, bytes)));
  }

  #write(stream, bytes) {
    if (this.#unsent.at(-1)?.stream !== stream) this.#unsent.push({ stream, writes: [] });
    this.#unsent.at(-1).writes.push(bytes);
    this.sendIfDue();
  }

  complain(message) {
    this.#write("stderr", new TextEncoder().encode(`error: ${message}\n`));
  }

  sendIfDue() {
    if (this.#unsent.length > 0 && this.#allowance.take()) this.send();
  }

  send() {
    const parts = this.#unsent.splice(0).map(({ stream, writes }) => ({ stream, bytes: joined(writes) }));
    if (parts.length > 0) postMessage({ type: "output", parts });
  }
}

function joined(arrays) {
  const all = new Uint8Array(arrays.reduce((length, array) => length + array.length, 0));
  arrays.reduce((start, array) => (all.set(array, start), start + array.length), 0);
  return all;
}

/** A read fails with "try again" until there is a line, and the program then waits. */
export class Keyboard extends Fd {
  #inode = Inode.issue_ino();
  #typed = new Uint8Array();
  #hasEnded = false;
  #canHear;

  constructor(canHear) {
    super();
    this.#canHear = canHear;
  }

  receive({ text, isLast }) {
    this.#typed = joined([this.#typed, new TextEncoder().encode(text)]);
    this.#hasEnded ||= isLast;
  }

  fd_read(size) {
    const data = this.#typed.subarray(0, size);
    if (this.#typed.length > 0 || this.#hasEnded) {
      this.#typed = this.#typed.subarray(size);
      return { ret: 0, data };
    }
    return { ret: wasi.ERRNO_AGAIN, data };
  }

  /** Tells the page that the program waits for a line. */
  announce() {
    this.#hasEnded ||= !this.#canHear;
    postMessage({ type: "reading", canHear: this.#canHear });
  }

  fd_fdstat_get() {
    return { ret: 0, fdstat: new wasi.Fdstat(wasi.FILETYPE_CHARACTER_DEVICE, 0) };
  }

  fd_filestat_get() {
    return { ret: 0, filestat: new wasi.Filestat(this.#inode, wasi.FILETYPE_CHARACTER_DEVICE, 0n) };
  }
}
