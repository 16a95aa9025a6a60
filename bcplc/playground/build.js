// Builds the playground into dist/, a folder of static files, and with --serve serves that folder.
//
// It fetches what is missing first: the npm packages, and rustup's target for WebAssembly. Until then
// it can import nothing but Node's own modules.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const TARGET = "wasm32-wasip1";
const USAGE = "usage: node build.js [--serve] [--port N]";

const here = path.dirname(fileURLToPath(import.meta.url));
const at = (...parts) => path.join(here, ...parts);

/** Gives what the command wrote to standard output. */
function run(command, args, options = {}) {
  const stdio = ["ignore", "pipe", "inherit"];
  const settings = { cwd: here, stdio, encoding: "utf8", maxBuffer: Infinity, ...options };
  const { error, status, stdout } = spawnSync(command, args, settings);
  if (error) throw new Error(`cannot run ${command}: ${error.message}`);
  if (status !== 0) throw new Error(`${[command, ...args].join(" ")} failed`);
  return stdout;
}

function installPackages() {
  const changed = (file) => fs.statSync(at(file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changed("node_modules/.package-lock.json") >= changed("package-lock.json")) return;
  // On Windows npm is a script, which only a shell can run.
  run("npm ci --ignore-scripts --no-audit --no-fund", [], { shell: true });
}

/** Gives the path of bcplc as WebAssembly. */
function buildCompiler() {
  const library = run("rustc", ["--print", "target-libdir", "--target", TARGET]).trim();
  if (!fs.existsSync(library)) run("rustup", ["target", "add", TARGET]);
  const messages = run("cargo", [
    ...["build", "--locked", "--config", "wasm.toml", "--profile", "web"],
    ...["--package", "bcplc", "--no-default-features", "--message-format", "json-render-diagnostics"],
  ]);
  const programs = messages.trim().split("\n").map((line) => JSON.parse(line).executable);
  return programs.findLast(Boolean);
}

async function bundle(esbuild, wasm) {
  const compiler = fs.readFileSync(wasm);
  fs.rmSync(at("dist"), { recursive: true, force: true });
  const common = { absWorkingDir: here, outdir: "dist", bundle: true, minify: true, metafile: true };
  const copied = { ".html": "copy", ".svg": "copy", ".woff2": "file" };
  const builds = await Promise.all([
    esbuild.build({
      ...common,
      entryPoints: ["index.html", "icon.svg", "main.js", "toolchain.js", "style.css"].map((it) => `src/${it}`),
      format: "esm",
      splitting: true,
      loader: { ".b": "text", ".h": "text", ".in": "text", ...copied },
    }),
    esbuild.build({ ...common, entryPoints: { worker: "src/worker/main.js", relay: "src/relay.js" } }),
  ]);
  fs.writeFileSync(at("dist/bcplc.wasm"), compiler);
  fs.writeFileSync(at("dist/licences.txt"), licences(builds));
}

/** The project's licence, and that of each npm package that went into the files. */
function licences(builds) {
  const inputs = builds.flatMap((build) => Object.keys(build.metafile.inputs));
  const packages = new Set(inputs.map((file) => file.match(/^node_modules\/((@[^/]+\/)?[^/]+)/)?.[1]));
  packages.delete(undefined);
  const entry = (name, folder) => {
    const files = fs.readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
    return [`==== ${name} ====`, ...files.map((file) => fs.readFileSync(path.join(folder, file)))].join("\n\n");
  };
  const others = [...packages].sort().map((name) => entry(name, at("node_modules", name)));
  return [entry("bcplc", at("..")), ...others].join("\n\n");
}

async function main() {
  const options = { serve: { type: "boolean" }, port: { type: "string" }, help: { type: "boolean" } };
  const { values } = parseArgs({ options });
  if (values.help) return console.log(USAGE);
  if (!/^\d{1,5}$/.test(values.port ?? "0")) throw new Error(`--port takes a number\n${USAGE}`);

  installPackages();
  const esbuild = await import("esbuild");
  await bundle(esbuild, buildCompiler());
  console.log(`The playground is in ${at("dist")}`);
  if (!values.serve) return;
  const server = await esbuild.context({});
  const wanted = values.port === undefined ? undefined : Number(values.port);
  const { port } = await server.serve({ servedir: at("dist"), host: "127.0.0.1", port: wanted });
  console.log(`Open http://127.0.0.1:${port}/ in a browser. Ctrl-C stops the server.`);
}

await main().catch((error) => {
  console.error(`error: ${error.message}`);
  process.exit(1);
});
