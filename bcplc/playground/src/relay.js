// The service worker, for a browser that cannot suspend WebAssembly (see worker/pause.js).
//
// It answers a program's request for messages by asking the pages, of which the program's own replies.
// It keeps nothing, so the browser may end it at any time, and it leaves every other request alone.

/** A page that has gone never replies. */
const PATIENCE_MILLISECONDS = 20_000;

addEventListener("install", () => skipWaiting());
// A page is without its service worker on its first visit, and after a forced reload.
addEventListener("activate", (event) => event.waitUntil(clients.claim()));
addEventListener("message", (event) => event.waitUntil(clients.claim()));

addEventListener("fetch", (event) => {
  const { pathname, searchParams } = new URL(event.request.url);
  if (pathname !== location.pathname || !searchParams.has("process")) return;
  const question = { process: searchParams.get("process"), wait: Number(searchParams.get("wait")) };
  event.respondWith(ask(question).then((messages) => new Response(JSON.stringify(messages))));
});

async function ask(question) {
  const pages = await clients.matchAll();
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MILLISECONDS, []);
    for (const page of pages) {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }) => (clearTimeout(timer), resolve(data));
      page.postMessage(question, [port2]);
    }
  });
}
