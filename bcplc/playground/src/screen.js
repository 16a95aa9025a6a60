// The canvas that is a program's window. Events go to the program as a few words each, which
// lib/system/src/web/display.rs reads.

import { byId, oncePerFrame } from "./dom.js";

/** What each key gives without Shift on an American keyboard, as a browser does not say. */
const UNSHIFTED = {
  ...{ Minus: "-", Equal: "=", BracketLeft: "[", BracketRight: "]", Backslash: "\\", Semicolon: ";" },
  ...{ Quote: "'", Backquote: "`", Comma: ",", Period: ".", Slash: "/" },
  ...Object.fromEntries(Array.from("0123456789", (digit) => [`Digit${digit}`, digit])),
};
const CONTROLS = { Enter: "\r", Tab: "\t", Backspace: "\b", Escape: "\x1b", Delete: "\x7f" };
/** The buttons in the order of their bits in an event. */
const BUTTONS = ["left", "right", "middle"];

export class Screen {
  #canvas = byId("canvas");
  #send;
  #isOpen = false;
  #pixels;
  #paintSoon = oncePerFrame(() => this.#paint());
  /** The name under which each key went down, by its place on the keyboard. */
  #heldKeys = new Map();
  #heldButtons = 0;

  constructor({ onEvent }) {
    this.#send = (...words) => this.#isOpen && onEvent(words.join(" "));
    const canvas = this.#canvas;
    canvas.onkeydown = (event) => this.#keyDown(event);
    canvas.onkeyup = ({ code }) => this.#release(code);
    canvas.onfocus = () => this.#send("focus", true);
    canvas.onblur = () => {
      [...this.#heldKeys.keys()].forEach((code) => this.#release(code));
      this.#send("focus", false);
    };
    canvas.onpointermove = canvas.onpointerup = canvas.onpointercancel = (event) => this.#pointer(event);
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.#pointer(event);
    };
    canvas.oncontextmenu = () => !this.#isOpen;
    byId("close-window").onclick = () => this.#send("close");
  }

  /** Obeys a message from the worker. */
  update({ size, title, showsPointer, pixels, isClosed }) {
    if (size) {
      Object.assign(this.#canvas, size, { style: `--width: ${size.width}; --height: ${size.height}` });
      this.#pixels = undefined;
      this.#setOpen(true);
    }
    if (title !== undefined) byId("window-title").textContent = title;
    if (showsPointer !== undefined) this.#canvas.style.cursor = showsPointer ? "" : "none";
    if (pixels) this.#pixels = pixels;
    if (isClosed) this.close();
    this.#paintSoon();
  }

  /** The last picture stays. */
  close() {
    this.#setOpen(false);
    this.#canvas.style.cursor = "";
  }

  focus() {
    this.#canvas.focus();
  }

  #setOpen(isOpen) {
    this.#isOpen = isOpen;
    this.#heldButtons = 0;
    this.#heldKeys.clear();
    byId("close-window").hidden = !isOpen;
  }

  #paint() {
    const pixels = this.#pixels;
    if (!pixels) return;
    this.#pixels = undefined;
    const image = new ImageData(this.#canvas.width, this.#canvas.height);
    const { data } = image;
    for (let index = 0; index < pixels.length; index += 1) {
      data[4 * index] = (pixels[index] >> 16) & 255;
      data[4 * index + 1] = (pixels[index] >> 8) & 255;
      data[4 * index + 2] = pixels[index] & 255;
      data[4 * index + 3] = 255;
    }
    this.#canvas.getContext("2d").putImageData(image, 0, 0);
  }

  #keyDown(event) {
    const { key, code } = event;
    // The browser keeps its own shortcuts, and Shift-Tab is the way out for those with no mouse.
    const isBrowsers = event.metaKey || (key === "Tab" && event.shiftKey) || (key === "Enter" && event.ctrlKey);
    if (!this.#isOpen || isBrowsers) return;
    if (!event.ctrlKey && !/^F(5|11|12)$/.test(key)) event.preventDefault();
    const typed = [...key].length === 1 ? key : CONTROLS[key];
    const plain = (event.shiftKey && UNSHIFTED[code]) || typed?.toLowerCase();
    const name = plain ? plain.codePointAt(0) : /^(Shift|Control|Alt)$/.test(key) ? code : key;
    if (!this.#heldKeys.has(code)) this.#heldKeys.set(code, name);
    this.#send("key-down", this.#heldKeys.get(code), typed?.codePointAt(0) ?? "none");
  }

  #release(code) {
    if (this.#heldKeys.has(code)) this.#send("key-up", this.#heldKeys.get(code));
    this.#heldKeys.delete(code);
  }

  #pointer({ type, clientX, clientY, buttons }) {
    const { width, height } = this.#canvas;
    const shown = this.#canvas.getBoundingClientRect();
    const within = (part, whole) => Math.max(0, Math.min(whole - 1, Math.floor(part * whole)));
    const x = within((clientX - shown.left) / shown.width, width);
    const y = within((clientY - shown.top) / shown.height, height);
    if (type !== "pointercancel") this.#send("pointer", x, y);
    // A second button comes as a move, so it is the bits that tell.
    BUTTONS.forEach((name, bit) => {
      if (((buttons ^ this.#heldButtons) >> bit) & 1) this.#send("button", name, Boolean((buttons >> bit) & 1));
    });
    this.#heldButtons = buttons;
  }
}
