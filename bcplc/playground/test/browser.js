// What the tests share: a plain web server with the playground in a sub-folder, and Chromium.

import fs from "node:fs";
import path from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import { chromium } from "playwright-core";

const playground = fileURLToPath(new URL("..", import.meta.url));
export const repository = path.join(playground, "../..");

const BROWSERS = ["chromium", "chromium-browser", "google-chrome"];

function findBrowser() {
  const folders = process.env.PATH.split(path.delimiter);
  const found = BROWSERS.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(fs.existsSync);
  if (!found) throw new Error("Chromium is not on PATH");
  return found;
}

const server = await esbuild.context({});
const { port } = await server.serve({ servedir: playground, host: "127.0.0.1", port: 0 });
export const address = `http://127.0.0.1:${port}/dist/`;

export const browser = await chromium.launch({ executablePath: findBrowser(), args: ["--disable-gpu", "--disable-quic"] });

after(async () => {
  await browser.close();
  await server.dispose();
});
