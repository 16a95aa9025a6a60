// Someone at the page, for the tests to act through.

import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import { address, browser } from "./browser.js";

/** What to take from Chromium, to make it a browser that must pause a program in each way. */
export const PAUSING = {
  suspend: () => {},
  relay: () => delete WebAssembly.Suspending,
  spin: () => delete WebAssembly.Suspending && delete Navigator.prototype.serviceWorker,
};

export const program = (body, rest = "") => `GET "libhdr"\n${rest}\nLET start() = VALOF\n{ ${body}\n  RESULTIS 0\n}\n`;

/** Makes a link without the page's help. */
export function linkTo(project) {
  const data = typeof project === "string" ? { files: [{ name: "p.b", text: project }] } : project;
  return `${address}#program=${deflateSync(JSON.stringify(data)).toString("base64url")}`;
}

/** Opens `url` in a new profile. When the test ends, the page must have met no error and no other host. */
export async function visit(t, url = address, { pausing = "suspend", ...options } = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const context = await browser.newContext({ viewport: { width: 1400, height: 850 }, permissions, ...options });
  context.setDefaultTimeout(30_000);
  await context.addInitScript(PAUSING[pausing]);
  const troubles = [];
  context.on("weberror", (error) => troubles.push(error.error().message));
  context.on("request", (request) => request.url().replace("blob:", "").startsWith(new URL(address).origin) || troubles.push(request.url()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(troubles, []);
  });
  const page = await context.newPage();
  await page.goto(url);
  await page.locator("#files button").first().waitFor();

  const sees = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
  const ends = () => page.locator('body:not([data-state="running"])').waitFor();
  return {
    page,
    sees,
    ends,
    texts: (selector) => page.locator(selector).allTextContents(),
    source: async () => (await page.locator(".cm-line").allTextContents()).join("\n"),
    output: () => page.textContent("#text"),
    async writes(text) {
      await page.click(".cm-content");
      await page.keyboard.press("Control+a");
      await page.keyboard.insertText(text);
    },
    async runs() {
      await page.click("#run");
      await ends();
      return page.textContent("#text");
    },
  };
}
