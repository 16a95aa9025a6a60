// The page, used as a visitor would use it.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import { address, repository } from "./browser.js";
import { linkTo, program, visit } from "./visitor.js";

const COUNTDOWN = 'GET "libhdr"\nLET start(n) BE\n{ WHILE n DO\n    n := n - 1 // down\n}\n';
const ADDER = program('writes("Two numbers: "); writef("sum %n*n", readn() + readn())\n  UNTIL rdch() = endstreamch LOOP\n  writes("end*n")');

test("the code follows the text and the options, in bands of one hue", async (t) => {
  const { page, sees, texts, writes } = await visit(t);
  assert.equal(await page.evaluate(() => crossOriginIsolated), false);
  await writes(COUNTDOWN);
  await page.uncheck("text=Optimise");
  await page.selectOption("#word-size", "16");
  await sees("#summary", "of 16 bits");
  assert.deepEqual((await texts('#ocode [data-line="0:4"] code')).slice(0, 4), ["LP 2", "LN 1", "MINUS", "SP 2"]);
  assert.deepEqual(await texts('#bcode [data-line="0:4"] .hex'), ["0C02", "0001", "700B", "1402"]);
  const hues = [".cm-line:nth-child(4)", '#ocode [data-line="0:4"]', '#bcode [data-line="0:4"]', ".cm-line:nth-child(3)"];
  const [source, ocode, bcode, other] = await Promise.all(hues.map((it) => page.getAttribute(it, "data-hue")));
  assert.ok(source === ocode && source === bcode && source !== other);
  assert.deepEqual(await texts(".cm-line .as-keyword"), ["GET", "LET", "BE", "WHILE", "DO"]);
  assert.deepEqual(await texts(".cm-line .as-comment"), ["// down"]);

  await page.uncheck("text=Compact");
  await sees("#summary", "; 0 of");
  await page.click(".cm-line:nth-child(4)");
  await sees("#bcode .linked", "MINUS");
  await page.hover('#bcode code:text("SP 2")');
  await sees(".tip", "pop a value into cell 2");
  await page.click('#bcode code:has-text("JT")');
  await sees(".cm-line.linked", "WHILE n DO");
});

test("an error is shown in place, and its fix mends it", async (t) => {
  const { page, sees, texts, runs, source } = await visit(t, linkTo(program('writes("é😀"); wrtef("%n*n", 6 * 7)')));
  await sees("#problems .error", "Line 4");
  assert.deepEqual(await texts(".cm-lintRange-error"), ["wrtef"]);
  await sees("#listing-problem", "errors");
  assert.match(await runs(), /^error: .*wrtef/);
  await sees("#status", "status 1");
  await page.click("#problems .fix");
  await sees("#bcode", "writef");
  assert.match(await source(), /; writef\(/);
  assert.deepEqual(await texts("#problems li"), []);
  assert.equal(await runs(), "é😀42\n");
});

test("names are completed and described", async (t) => {
  const { page, sees, source } = await visit(t, linkTo(program("")));
  await page.click(".cm-line:nth-child(4)");
  await page.keyboard.type("newli");
  await sees(".cm-tooltip-autocomplete", "newline");
  await page.waitForTimeout(200);
  await page.keyboard.press("Tab");
  await page.keyboard.type("()\nRETURN");
  assert.match(await source(), /\{ newline\(\)\n {2}RETURN\n/);
  await page.hover(".cm-line .as-function:text('newline')");
  await sees(".description", "global 84");
});

test("a fault names its line, which is a link", async (t) => {
  const { page, sees, runs } = await visit(t, linkTo(program("writen(share(0))", "LET share(n) = 10 / n")));
  assert.match(await runs(), /^error: division by zero\n {2}at share \(p.b:2\)/);
  await sees("#status", "status 70");
  await page.click("#text a");
  await sees(".cm-line.linked", "LET share");
});

test("Stop ends a silent loop and a flood, and the page works meanwhile", async (t) => {
  const { page, sees, writes, runs, output } = await visit(t, linkTo(program('writes("begun*n")\n  LOOP REPEAT')));
  await page.click("#run");
  await sees("#text", "begun");
  await writes(program('FOR i = 1 DO writef("line %n*n", i)'));
  await sees("#bcode", "writef");
  await page.click("#stop");
  await sees("#status", "Stopped");
  await page.keyboard.press("Control+Enter");
  await sees("#dropped");
  await page.click("#stop");
  await sees("#status", "Stopped");
  assert.ok((await output()).length <= 100_000);
  await writes(program('FOR i = 1 TO 50000 DO writef("line %n*n", i)'));
  assert.match(await runs(), /line 49999\nline 50000\n$/);
});

for (const pausing of ["suspend", "relay"]) {
  test(`a program reads lines as they are typed (${pausing})`, async (t) => {
    const { page, sees, ends, output } = await visit(t, linkTo(ADDER), { pausing });
    await page.click("#run");
    await sees("#line");
    assert.equal(await output(), "Two numbers: ");
    await page.keyboard.type("40\n2\n");
    await sees("#text", "sum 42");
    await page.click("#end-input");
    await ends();
    assert.equal(await output(), "Two numbers: 40\n2\nsum 42\nend\n");

    await page.click("#run");
    await sees("#line");
    await page.click("#stop");
    await sees("#status", "Stopped");
  });
}

test("a browser that cannot pause says so, and takes input that is written first", async (t) => {
  const { page, runs } = await visit(t, linkTo(ADDER), { pausing: "spin" });
  assert.match(await runs(), /cannot pause.*\nsum 0\nend\n$/);
  await page.click("#lower >> text=Input");
  await page.fill("#input textarea", "1 2");
  assert.equal(await runs(), "Two numbers: sum 3\nend\n");
});

for (const pausing of ["suspend", "relay", "spin"]) {
  test(`a delay lasts at least its time (${pausing})`, async (t) => {
    const body = "LET before = sys(Sys_cputime)\n  delay(300)\n  writen(sys(Sys_cputime) - before >= 299)";
    assert.equal(await (await visit(t, linkTo(program(body)), { pausing })).runs(), "-1");
  });
}

test("a link carries the files, the options and the input", async (t) => {
  const { page, sees, writes } = await visit(t);
  const main = program('LET v = VEC 50\n  rdargs("WORD", v, 50)\n  writef("%s %n %n %n ✓", v!0, bitsperword, answer, readn())', 'GET "answer"');
  await writes(main);
  await page.click('[aria-label="Add a file"]');
  await page.keyboard.type("answer.h\n");
  await writes("MANIFEST { answer = 42 }");
  await page.selectOption("#word-size", "24");
  await page.uncheck("text=Compact");
  await page.click("#lower >> text=Input");
  await page.fill("#input input", '"a b"');
  await page.fill("#input textarea", "7");
  await page.click("#share");
  await sees("#notice", "copied");

  const friend = await visit(t, await page.evaluate(() => navigator.clipboard.readText()));
  assert.equal(await friend.source(), main);
  assert.equal(await friend.page.isChecked("text=Compact"), false);
  assert.equal(await friend.output(), "");
  assert.equal(await friend.runs(), "a b 24 42 7 ✓");
});

test("a bad link is refused with its reason", async (t) => {
  const { page, sees, source } = await visit(t);
  const file = { name: "p.b", text: "" };
  for (const [link, reason] of [
    [linkTo(COUNTDOWN).slice(0, -9), "cut short"],
    [linkTo({ files: [file], wordSize: 7 }), "word size"],
    [`${address}#program=%%%`, "damaged"],
    [linkTo({ files: [{ ...file, name: "--debug.b" }] }), "name that is not allowed"],
    [linkTo({ files: [file, file] }), "one name"],
    [linkTo(null), "no source"],
    [linkTo(" ".repeat(5 << 20)), "more than 4 MiB"],
  ]) {
    await page.goto(link);
    await sees("#notice", reason);
    assert.match(await source(), /Collatz/);
  }
});

test("changes outlast a reload, an example and a link", async (t) => {
  const { page, sees, writes, source } = await visit(t);
  await writes("// mine");
  await page.reload();
  await sees(".cm-line", "// mine");
  await page.selectOption("#examples", { label: "Hello, world" });
  await writes("// my hello");
  await page.goto(linkTo("// theirs"));
  await sees(".cm-line", "// theirs");
  await page.focus("#examples");
  await page.selectOption("#examples", await page.getAttribute("#examples option:has-text('welcome.b')", "value"));
  assert.equal(await source(), "// mine");
});

test("hostile text stays text", async (t) => {
  const markup = "</script></code><img src=x onerror=alert(1)><u id=intruder>";
  const text = program(
    `writes("${markup}"); sawritef("${markup} p.b:1*n")\n  selectoutput(findoutput("<u id=intruder>.bmp")); wrch(named)`,
    `EXTERNAL { other : "${markup}" }\nSTATIC { named = 1 } // ${markup}\nLET other() = named`,
  );
  const { page, sees, runs, writes, source } = await visit(t, linkTo({ files: [{ name: "p.b", text }], input: markup }));
  const hasNoIntruder = async () => assert.equal(await page.locator("#intruder, img[src=x]").count(), 0);
  await sees("#ocode", markup);
  assert.equal(await source(), text);
  await page.hover(".cm-line >> text=named");
  await sees(".description", markup);
  await hasNoIntruder();
  await page.hover("#ocode code:has-text('LSTR')");
  await sees(".tip", markup);
  assert.ok((await runs()).includes(`${markup}${markup} p.b:1\n`));
  await sees("#written", "<u id=intruder>.bmp");
  await hasNoIntruder();
  await writes(program("", 'GET "x<u id=intruder>"'));
  await sees("#problems", "<u id=intruder>");
  await runs();
  await hasNoIntruder();
});

test("a file that the program writes can be saved", async (t) => {
  const { page, runs } = await visit(t, linkTo(program('selectoutput(findoutput("note.txt")); writes("kept*n")')));
  await runs();
  const [saved] = await Promise.all([page.waitForEvent("download"), page.click("#written button")]);
  assert.deepEqual([saved.suggestedFilename(), fs.readFileSync(await saved.path(), "utf8")], ["note.txt", "kept\n"]);
});

test("every example compiles with no warning, and does what it says", async (t) => {
  const { page, sees, texts, output, ends } = await visit(t);
  const sample = (name) => fs.readFileSync(path.join(repository, "samples", name), "utf8");
  const expected = {
    Welcome: ` 9 takes 19 ${"#".repeat(19)}\n`,
    Hello: sample("hello.out"),
    Input: "Is it 50? ",
    Recursion: sample("queens.out"),
    // The set meets the real axis from -2 to 0.25, and a column is 1/24.
    Floats: `\n     ${"@".repeat(54)}%`,
    Coroutines: " 223  227  229\n",
    Patterns: "((2 + 4) * 7) = 42\n",
    Several: sample("wordcount/main.out"),
    Word: "7! = 5040",
    "The sanitiser": "reads element 10 of `squares`",
    "BCPL of 1979": sample("hanoi.out"),
    "Lower-case": sample("primes.out"),
  };
  for (const label of await texts('#examples [label="Examples"] option')) {
    await page.selectOption("#examples", { label });
    await sees("#bcode .row");
    assert.deepEqual(await texts("#problems li"), [], label);
    await page.click("#run");
    if (label.startsWith("Pictures")) {
      await sees("#canvas");
      continue;
    }
    await (label.startsWith("Input") ? sees("#line") : ends());
    const [, text] = Object.entries(expected).find(([start]) => label.startsWith(start));
    assert.ok((await output()).includes(text), `${label}\n${await output()}`);
  }
});

test("on a phone all of it fits, and a tap explains an instruction", async (t) => {
  const { page, sees } = await visit(t, address, { viewport: { width: 340, height: 640 }, isMobile: true, hasTouch: true });
  await page.tap("#bcode code");
  await sees(".tip", "top of the stack");
  const outside = () =>
    page.$$eval("header *, main > *, .row, .tip", (all) => all.filter((it) => it.getBoundingClientRect().right > 340).length);
  assert.equal(await outside(), 0);
  await page.tap("#run");
  await sees("#text", "12 takes  9");
  assert.equal(await page.isVisible("#bcode"), false);
  assert.equal(await outside(), 0);
});
