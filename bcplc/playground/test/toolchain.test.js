// The repository's test programs in the page's worker: each must do what is expected of it natively,
// and compile to the very bytes that the native bcplc writes. BCPLC names that program.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import { address, browser, repository } from "./browser.js";

const NATIVE = process.env.BCPLC ?? path.join(repository, "target/debug/bcplc");
const CODE_FLAGS = [[], ["-O0", "--no-compact"], ["--no-compact"], ["-O0"]];
const RUN_FLAGS = ["--command-line"];

const page = await browser.newPage();
await page.goto(`${address}licences.txt`);
await page.evaluate(async () => {
  const { Toolchain } = await import("./toolchain.js");
  globalThis.toolchain = await Toolchain.load();
});

/** Bytes cross to the page and back as strings with a character for each. */
function bcplc(args, files, input = "") {
  return page.evaluate(
    async ({ args, files, input }) => {
      const bytes = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
      const text = (bytes) => Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join("");
      const ended = await toolchain.finish({ args, input: bytes(input), files: files.map(([name, it]) => [name, bytes(it)]) });
      return {
        status: ended.status,
        stdout: text(await ended.stdout.arrayBuffer()),
        stderr: await ended.stderr.text(),
        files: Object.fromEntries(ended.files.map(([name, it]) => [name, text(it)])),
      };
    },
    { args, files, input },
  );
}

/** What a program's opening comments ask for; see tests/tests/programs/program.rs. */
function readProgram(folder, name) {
  const read = (name) => fs.readFileSync(path.join(folder, name), "latin1");
  const comments = read(name).match(/^(?:\s*(?:#!|\/\/).*)*/)[0];
  const all = (key) => Array.from(comments.matchAll(new RegExp(`^// *${key}:(.*)`, "gm")), (it) => it[1].trim());
  const words = (key) => all(key).flatMap((it) => it.match(/"[^"]*"|\S+/g)).map((it) => it.replaceAll('"', ""));
  const beside = fs.readdirSync(folder).filter((it) => it.endsWith(".h"));
  const sources = [name, ...words("with")];
  const input = name.replace(/b$/, "in");
  return {
    sources,
    files: [...new Set([...sources, ...words("files"), ...beside])].map((it) => [it, read(it)]),
    wordSizes: all("words").length > 0 ? words("words") : ["16", "24", "32", "36", "64"],
    engines: ["interp", "step"].filter((it) => all("engines").length === 0 || words("engines").includes(it)),
    flags: words("flags"),
    args: words("args"),
    input: fs.existsSync(path.join(folder, input)) ? read(input) : "",
    output: read(name.replace(/b$/, "out")),
    status: Number(all("status")[0] ?? 0),
    messages: all("stderr"),
    hasMistake: all("mistake").length > 0,
  };
}

async function checkRun(program, options) {
  const { status, stdout, stderr } = await bcplc(["--run", ...options, ...program.sources, "--", ...program.args], program.files, program.input);
  const setting = `with ${options.join(" ")}\n${stderr}`;
  assert.equal(status, program.status, `the status is ${status} ${setting}`);
  assert.equal(stdout, program.output, `the output differs ${setting}`);
  for (const message of program.messages) assert.ok(stderr.includes(message), `no "${message}" ${setting}`);
}

/** An object, and then an image, which has the library in it too. */
async function checkBytes(program, folder, options) {
  for (const inputs of [["-c", program.sources[0]], program.sources]) {
    const native = spawnSync(NATIVE, [...options, ...inputs, "-o", "-"], { cwd: folder, encoding: "latin1" });
    assert.equal(native.status, 0, native.error ?? native.stderr);
    const { files, stderr } = await bcplc([...options, ...inputs, "-o", "made"], program.files);
    assert.ok(files.made === native.stdout, `the bytes differ with ${[...options, ...inputs].join(" ")}\n${stderr}`);
  }
}

for (const part of ["tests/language", "tests/library", "samples", "samples/wordcount"]) {
  const folder = path.join(repository, part);
  const names = fs.readdirSync(folder).filter((it) => it.endsWith(".out")).map((it) => it.replace(/out$/, "b"));
  assert.ok(names.length > 0);
  for (const name of names) {
    test(`${part}/${name}`, async () => {
      const program = readProgram(folder, name);
      for (const [turn, wordSize] of program.wordSizes.entries()) {
        const options = (shift) => ["-w", wordSize, ...CODE_FLAGS[(turn + shift) % CODE_FLAGS.length], ...program.flags];
        for (const [index, engine] of program.engines.entries()) {
          const sanitise = engine === "step" && !program.hasMistake ? ["--sanitize"] : [];
          const memory = ["--memory", String(2 ** Math.min(24, wordSize))];
          await checkRun(program, [...options(2 * index), "--engine", engine, ...memory, ...sanitise]);
        }
        await checkBytes(program, folder, options(0).filter((it) => !RUN_FLAGS.includes(it)));
      }
    });
  }
}

const run = (body, options, rest = "") => {
  const source = `GET "libhdr"\n${rest}\nLET start() = VALOF { ${body}; RESULTIS 0 }\n`;
  return bcplc(["--run", "p.b", ...options], [["p.b", source]]);
};

test("an address that is right in its low 32 bits is still outside memory", async () => {
  for (const options of [["--engine", "interp"], ["--engine", "step"], ["--sanitize", "--memory", "100000"]]) {
    for (const [use, message] of [["writen(!far)", /outside|reads/], ["!far := 2", /outside|writes/], ["freevec(far)", /freevec/]]) {
      const { status, stdout, stderr } = await run(`LET v = getvec(1); LET far = v + (1 << 35); !v := 1; ${use}`, ["-w", "64", ...options]);
      assert.deepEqual([status, stdout], [70, ""], `${use} ${options}`);
      assert.match(stderr, message);
    }
  }
});

test("a frame whose bytes would wrap a 32-bit address overflows the stack", async () => {
  const procedure = "LET f(n) = VALOF { LET v = VEC n.words; LET x = n; v!0 := x; RESULTIS n -> f(n - 1) + x, 0 }";
  for (const words of [2 ** 29, 2 ** 29 + 1000]) {
    const rest = `MANIFEST { n.words = ${words} }\n${procedure}`;
    const { status, stderr } = await run("writen(f(3))", ["-w", "64"], rest);
    assert.equal(status, 70);
    assert.match(stderr, /^error: stack overflow/m);
  }
});

test("recursion is as deep as BCPL's stack allows, whatever the browser's", async () => {
  const { stdout } = await run("writen(depth(500000))", [], "LET depth(n) = n -> depth(n - 1) + 1, 0");
  assert.equal(stdout, "500000");
});

test("the same bytes at every word size", async () => {
  const folder = path.join(repository, "tests/language");
  const program = readProgram(folder, "match.b");
  for (let bits = 16; bits <= 64; bits += 1) await checkBytes(program, folder, ["-w", String(bits)]);
});

test("what the browser has no room for is an error with a message", async () => {
  const nested = await run(`writen(${"1+(".repeat(100000)}result2${")".repeat(100000)})`, []);
  assert.match(nested.stderr, /^error: the program is nested too deeply for this browser's stack/);
  const memory = await run("newline()", ["-w", "64", "--memory", String(2 ** 32 + 100000)]);
  assert.match(memory.stderr, /^error: p.b: cannot have 4295067296 words of memory/);
  const disk = await run('selectoutput(findoutput("big")); writes("0123456789") REPEAT', []);
  assert.match(disk.stderr, /^error: cannot write to .*big.*: No space left/);
});

test("arguments may be in any script", async () => {
  const word = "é日本語".repeat(20);
  const { stdout } = await run("{ LET ch = rdch(); IF ch = '*n' BREAK; wrch(ch) } REPEAT", ["--", word]);
  assert.equal(Buffer.from(stdout, "latin1").toString(), ` ${word}`);
});
