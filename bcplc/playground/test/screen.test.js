// Programs that draw: their frames on the canvas, and the keys and the mouse that reach them.

import assert from "node:assert/strict";
import test from "node:test";
import { linkTo, visit } from "./visitor.js";

const drawing = (body) => `GET "libhdr"\nGET "sdl.h"\nGET "sdl.b"\n.\nGET "libhdr"\nGET "sdl.h"
LET start() = VALOF
{ initsdl()
  mkscreen("<u id=intruder>", 200, 100)
  ${body}
  closesdl()
  RESULTIS 0
}`;

const ECHO = drawing(`writes("ready*n")
  { UNTIL getevent() DO sdldelay(5)
    SWITCHON eventtype INTO
    { CASE sdle_keydown: writef("down %n*n", eventa2); ENDCASE
      CASE sdle_keyup: writef("up %n*n", eventa2); ENDCASE
      CASE sdle_mousebuttondown: writef("press %n at %n %n*n", eventa1, eventa2, eventa3); ENDCASE
      CASE sdle_mousebuttonup: writes("release*n")
    }
  } REPEATUNTIL eventtype = sdle_quit`);

/** Waits until a pixel has a colour. Rows count from the top. */
function shows(page, x, y, colour) {
  const hasColour = ([x, y, colour]) =>
    String(document.getElementById("canvas").getContext("2d").getImageData(x, y, 1, 1).data) === `${colour},255`;
  return page.waitForFunction(hasColour, [x, y, colour]);
}

test("the last of many frames stays, the right way up, and its title is text", async (t) => {
  const { page, runs } = await visit(t, linkTo(drawing(`FOR i = 0 TO 2047 DO { fillsurf(maprgb(i & 255, 20, 30)); updatescreen() }
    setcolour(maprgb(1, 2, 3)); drawfillrect(10, 10, 30, 30); updatescreen()`)));
  assert.equal(await runs(), "");
  await shows(page, 20, 20, [255, 20, 30]);
  await shows(page, 20, 80, [1, 2, 3]);
  assert.equal(await page.textContent("#window-title"), "<u id=intruder>");
});

test("a frame is shown though the program never waits again", async (t) => {
  const { page, sees } = await visit(t, linkTo(drawing("fillsurf(maprgb(9, 8, 7)); updatescreen(); LOOP REPEAT")));
  await page.click("#run");
  await shows(page, 0, 0, [9, 8, 7]);
  await page.click("#stop");
  await sees("#status", "Stopped");
});

for (const pausing of ["suspend", "relay"]) {
  test(`keys, buttons and Close arrive in order, with SDL's numbers (${pausing})`, async (t) => {
    const { page, sees, ends, output } = await visit(t, linkTo(ECHO), { pausing });
    await page.click("#run");
    await sees("#text", "ready");
    for (const key of ["a", "ArrowUp", "Enter", "F2"]) await page.keyboard.press(key);
    await page.click("#canvas", { position: { x: 50.5, y: 25.5 } });
    await page.click("#close-window");
    await ends();
    const keys = [97, 273, 13, 283].map((number) => `down ${number}\nup ${number}\n`).join("");
    assert.equal(await output(), `ready\n${keys}press 1 at 50 25\nrelease\n`);
  });

  test(`a program that only polls hears a key (${pausing})`, async (t) => {
    const body = 'writes("ready*n"); UNTIL getevent() & eventtype = sdle_keydown LOOP';
    const { page, sees } = await visit(t, linkTo(drawing(body)), { pausing });
    await page.click("#run");
    await sees("#text", "ready");
    await page.keyboard.press("x");
    await sees("#status", "Finished");
  });
}

test("the sketch pad draws where a finger is, on a canvas that has shrunk to fit", async (t) => {
  const { page } = await visit(t, undefined, { viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true });
  await page.selectOption("#examples", { label: "Pictures: a sketch pad" });
  await page.tap("#run");
  await shows(page, 120, 90, [255, 255, 255]);
  const { width, height } = await page.locator("#canvas").boundingBox();
  assert.ok(width < 360 && Math.abs(width / height - 480 / 360) < 0.01);
  await page.tap("#canvas", { position: { x: width / 4, y: height / 4 } });
  await shows(page, 120, 90, [32, 32, 32]);
});

test("a .bmp file that a program writes is shown", async (t) => {
  const source = `GET "libhdr"\nGET "graphics.h"\nGET "graphics.b"
    LET start() = VALOF { opengraphics(40, 30, mode8bit); wrgraph("plot.bmp"); closegraphics(); RESULTIS 0 }`;
  const { page, runs } = await visit(t, linkTo(source));
  await runs();
  await page.waitForFunction(() => document.querySelector("#written img")?.naturalWidth === 40);
});
