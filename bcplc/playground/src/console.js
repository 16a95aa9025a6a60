// The program's terminal: its output, the line that is being typed for it, and the files that it wrote.

import { byId, download, element, oncePerFrame } from "./dom.js";

/** Earlier output is dropped. */
const MOST_CHARACTERS = 100_000;
const MOST_FILES_SHOWN = 50;

const ESCAPE = /\x1b\[([\d;?]{0,32})([@-~])/;
const UNFINISHED_ESCAPE = /\x1b(\[[\d;?]{0,32})?$/;
const PLACE = /([\w.-]+\.[bh]):(\d+)(?::\d+)?/g;

export class Console {
  #pane = byId("output");
  #text = byId("text");
  #line = byId("line");
  #goTo;
  #streams;
  /** Each is `{ text, className }`. */
  #unshown = [];
  #shownCharacters = 0;
  #showSoon = oncePerFrame(() => this.#show());
  #pictures = [];

  /** `onInput` hears `{ text, isLast }`. `goTo` is given the name of a file, and a line in it. */
  constructor({ onInput, goTo }) {
    this.#goTo = goTo;
    const send = (ending, isLast) => {
      const text = this.#line.value + ending;
      this.#line.value = "";
      this.#add(text, "typed");
      byId("typing").hidden = isLast;
      onInput({ text, isLast });
    };
    byId("end-input").onclick = () => send("", true);
    this.#line.onkeydown = (event) => {
      const isEnter = event.key === "Enter" && !event.ctrlKey && !event.metaKey && !event.isComposing;
      if (!isEnter && !(event.key === "d" && event.ctrlKey)) return;
      event.preventDefault();
      send(isEnter ? "\n" : "", !isEnter);
    };
    this.#pane.onclick = () => getSelection().isCollapsed && this.#line.focus();
  }

  clear() {
    const stream = () => ({ decoder: new TextDecoder(), held: "", style: { colour: "", isBold: false } });
    this.#streams = { stdout: stream(), stderr: stream() };
    this.#unshown = [];
    this.#shownCharacters = 0;
    this.#pictures.splice(0).forEach(URL.revokeObjectURL);
    [this.#text, byId("written")].forEach((part) => part.replaceChildren());
    byId("dropped").hidden = byId("typing").hidden = true;
  }

  /** Of a terminal's escape sequences, those for colour are obeyed and the rest are left out. */
  write(name, bytes) {
    const stream = this.#streams[name];
    const all = stream.held + stream.decoder.decode(bytes, { stream: true });
    const end = all.length - (all.slice(-40).match(UNFINISHED_ESCAPE)?.[0].length ?? 0);
    stream.held = all.slice(end);
    const parts = all.slice(0, end).split(ESCAPE);
    for (let index = 0; index < parts.length; index += 3) {
      const { colour, isBold } = stream.style;
      this.#add(parts[index], `${name} ${colour} ${isBold ? "bold" : ""}`);
      if (parts[index + 2] === "m") restyle(stream.style, parts[index + 1].split(";").map(Number));
    }
  }

  /** Says something of the page's own. */
  remark(text) {
    this.#add(text, "remark");
  }

  askForLine() {
    this.#show();
    if (!byId("typing").hidden) return;
    byId("typing").hidden = false;
    this.#line.focus();
  }

  /** `files` are pairs of a name and its bytes. */
  end(files) {
    Object.keys(this.#streams).forEach((name) => this.#add(this.#streams[name].decoder.decode(), name));
    byId("typing").hidden = true;
    byId("written").append(...files.slice(0, MOST_FILES_SHOWN).map(([name, bytes]) => this.#offer(name, bytes)));
    if (files.length > MOST_FILES_SHOWN) byId("written").append(`and ${files.length - MOST_FILES_SHOWN} more files`);
    this.#show();
  }

  scrollToStart() {
    this.#pane.scrollTop = 0;
  }

  #offer(name, bytes) {
    const label = `Save ${name} (${bytes.length.toLocaleString("en")} bytes)`;
    const offer = element("figure", {}, element("button", { onclick: () => download(name, bytes) }, label));
    if (/\.bmp$/i.test(name)) {
      this.#pictures.push(URL.createObjectURL(new Blob([bytes], { type: "image/bmp" })));
      offer.append(element("img", { src: this.#pictures.at(-1), alt: name }));
    }
    return offer;
  }

  #add(text, className) {
    if (!text) return;
    const last = this.#unshown.at(-1);
    if (last?.className === className) last.text += text;
    else this.#unshown.push({ text, className });
    // No frame is painted while the page is hidden.
    if (last?.text.length > 4 * MOST_CHARACTERS || this.#unshown.length > MOST_CHARACTERS) this.#trimUnshown();
    this.#showSoon();
  }

  #trimUnshown() {
    let room = MOST_CHARACTERS;
    const first = this.#unshown.findLastIndex(({ text }) => (room -= text.length) < 0);
    if (first < 0) return;
    this.#unshown.splice(0, first);
    this.#unshown[0].text = this.#unshown[0].text.slice(-room);
    byId("dropped").hidden = false;
  }

  #show() {
    const pane = this.#pane;
    const follows = pane.scrollHeight - pane.scrollTop - pane.clientHeight < 40;
    this.#trimUnshown();
    for (const { text, className } of this.#unshown.splice(0)) {
      const parts = className.startsWith("stderr") ? this.#withLinks(text) : [text];
      this.#text.append(element("span", { className }, ...parts));
      this.#shownCharacters += text.length;
    }
    for (let first; this.#shownCharacters > MOST_CHARACTERS; first.remove()) {
      first = this.#text.firstChild;
      this.#shownCharacters -= first.textContent.length;
      byId("dropped").hidden = false;
    }
    if (follows) pane.scrollTop = pane.scrollHeight;
  }

  /** Makes a link of each place in a message, such as `main.b:12`. */
  #withLinks(text) {
    const parts = [];
    let done = 0;
    for (const { 0: place, 1: name, 2: line, index } of [...text.matchAll(PLACE)].slice(0, 500)) {
      const onclick = (event) => (event.stopPropagation(), this.#goTo(name, Number(line)));
      parts.push(text.slice(done, index), element("a", { onclick }, place));
      done = index + place.length;
    }
    return [...parts, text.slice(done)];
  }
}

function restyle(style, codes) {
  while (codes.length > 0) {
    const code = codes.shift();
    if (code === 0 || code === 39) style.colour = "";
    if (code === 0 || code === 22 || code === 1) style.isBold = code === 1;
    if ((code >= 30 && code <= 37) || (code >= 90 && code <= 97)) style.colour = `colour-${code % 10}`;
    if (code === 38 || code === 48) {
      const [number] = codes.splice(0, codes.shift() === 5 ? 1 : 3);
      if (code === 38) style.colour = number < 16 ? `colour-${number % 8}` : "";
    }
  }
}
