// How a program waits: for a line of input, for a key or the mouse, or for time to pass.
//
// A worker hears from its page only between tasks, and a program is one long task. Shared memory would
// get round that, but needs headers that a plain web host does not send. So there are three methods:
//
// - "suspend": the browser can suspend WebAssembly, which ends the task.
// - "relay": a request that blocks is answered by the service worker, which asks the page.
// - "spin": neither can be had. Time passes, but nothing is heard.

/** A program that only looks for events, and does not wait, really pauses no more often than this. */
const POLL_MILLISECONDS = 12;
/** The program's own loop asks again after this long. */
const LONGEST_MILLISECONDS = 5000;

/** Gives `wait`, for the program to import, and `enter`, which calls the program. */
export function pauser({ method, address }, { listen, receive, sendAll, sendDue, beforeRead }) {
  const pause = { suspend: suspension, relay, spin }[method]({ address, listen, receive });
  let lastPause = -Infinity;

  function wait(milliseconds) {
    if (milliseconds === 0 && performance.now() - lastPause < POLL_MILLISECONDS) return;
    (milliseconds < POLL_MILLISECONDS ? sendDue : sendAll)();
    if (milliseconds === Infinity) beforeRead();
    const paused = pause(Math.min(milliseconds, LONGEST_MILLISECONDS));
    lastPause = performance.now();
    return paused;
  }

  return method === "suspend"
    ? { wait: new WebAssembly.Suspending(wait), enter: (start) => WebAssembly.promising(start)() }
    : { wait, enter: (start) => start() };
}

function suspension({ listen, receive }) {
  let wake;
  listen((message) => {
    receive(message);
    wake?.();
  });
  // A timer may take 4 ms to do nothing, and a message does not.
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => wake();
  return (milliseconds) =>
    new Promise((resolve) => {
      const timer = milliseconds > 0 ? setTimeout(resolve, Math.ceil(milliseconds)) : port2.postMessage(0);
      wake = () => resolve(clearTimeout(timer));
    });
}

function relay({ address, receive }) {
  return (milliseconds) => {
    const request = new XMLHttpRequest();
    request.open("GET", `${address}&wait=${Math.ceil(milliseconds)}`, false);
    request.send();
    if (request.status !== 200) throw new Error("the page's service worker does not answer");
    JSON.parse(request.responseText).forEach(receive);
  };
}

function spin() {
  return (milliseconds) => {
    const end = performance.now() + milliseconds;
    while (performance.now() < end);
  };
}
