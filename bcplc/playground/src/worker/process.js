// One run of bcplc, the same program as on the command line, in an instance of its own.
//
// Its operating system is WASI, kept in memory, and the calls of the module "page", whose other side
// is lib/system/src/web/page.rs.

import { File, OpenFile, WASI, WASIProcExit } from "@bjorn3/browser_wasi_shim";
import { Console, Keyboard } from "./console.js";
import { Disk } from "./disk.js";
import { Display } from "./display.js";
import { pauser } from "./pause.js";

const FAULT = 70;

/** `listen` is given a function, to call with each message from the page. */
export async function runProcess({ module, args, files, input, isTerminal, pausing }, listen) {
  const disk = new Disk(files);
  const console = new Console(isTerminal);
  const keyboard = new Keyboard(pausing.method !== "spin");
  const stdin = input ? new OpenFile(new File(input)) : keyboard;
  const system = new WASI(["bcplc", ...args], [], [stdin, ...console.streams, disk.root], { debug: false });
  const memory = () => system.inst.exports.memory.buffer;
  const display = new Display(memory);

  const receive = (message) => (message.type === "event" ? display : keyboard).receive(message);
  const sendAll = () => [console, display].forEach((device) => device.send());
  const sendDue = () => [console, display].forEach((device) => device.sendIfDue());
  const pause = pauser(pausing, { listen, receive, sendAll, sendDue, beforeRead: () => keyboard.announce() });

  let status;
  try {
    system.inst = await WebAssembly.instantiate(module, {
      wasi_snapshot_preview1: { ...system.wasiImport, args_sizes_get: argumentSizes(system, memory) },
      page: { wait: pause.wait, ...display.calls },
    });
    await pause.enter(system.inst.exports._start);
    status = 0;
  } catch (error) {
    status = error instanceof WASIProcExit ? error.code : FAULT;
    if (!(error instanceof WASIProcExit)) console.complain(explain(error));
  }
  sendAll();
  return { status, files: disk.changedFiles() };
}

/** The shim's own call counts characters, where it should count bytes. */
function argumentSizes({ args }, memory) {
  return (count, bytes) => {
    const view = new DataView(memory());
    view.setUint32(count, args.length, true);
    view.setUint32(bytes, new TextEncoder().encode(args.join("\0")).length + 1, true);
    return 0;
  };
}

function explain(error) {
  return /call stack|recursion/i.test(error.message)
    ? "the program is nested too deeply for this browser's stack"
    : `the browser stopped the tools: ${error.message}`;
}
