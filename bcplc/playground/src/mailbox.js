// How the page's messages reach a running program, by the best method that the browser has.
// worker/pause.js is the other side, and describes the methods.

const RELAY = new URL("relay.js", import.meta.url);
/** How long a service worker may take to start. */
const PATIENCE_MILLISECONDS = 10_000;

/** Gives the name of the method, once it is ready for use. */
export async function choosePausing() {
  if ("Suspending" in WebAssembly) return "suspend";
  if (!navigator.serviceWorker) return "spin";
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS, "spin"));
  return Promise.race([startRelay().then(() => "relay", () => "spin"), late]);
}

async function startRelay() {
  const { serviceWorker } = navigator;
  const isClaimed = new Promise((resolve) => serviceWorker.addEventListener("controllerchange", resolve));
  await serviceWorker.register(RELAY);
  serviceWorker.startMessages();
  if (serviceWorker.controller?.scriptURL === RELAY.href) return;
  (await serviceWorker.ready).active.postMessage("claim");
  await isClaimed;
}

/** Gives `pausing`, for the worker; `post`, to send it a message; and `close`. */
export function openMailbox(method, worker) {
  if (method !== "relay") {
    return { pausing: { method }, post: (message) => worker.postMessage(message), close() {} };
  }
  const process = crypto.randomUUID();
  const messages = [];
  let waiting;

  function deliver() {
    if (!waiting) return;
    clearTimeout(waiting.timer);
    waiting.port.postMessage(messages.splice(0));
    waiting = undefined;
  }

  function onQuestion({ data, ports }) {
    if (data.process !== process) return;
    waiting = { port: ports[0], timer: setTimeout(deliver, data.wait) };
    if (messages.length > 0 || data.wait === 0) deliver();
  }

  navigator.serviceWorker.addEventListener("message", onQuestion);
  return {
    pausing: { method, address: `${RELAY}?process=${process}` },
    post(message) {
      messages.push(message);
      deliver();
    },
    close() {
      navigator.serviceWorker.removeEventListener("message", onQuestion);
      deliver();
    },
  };
}
