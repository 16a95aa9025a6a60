// Links the columns of a listing, for `--emit html` and for the playground.
//
// Pointing at a row marks everything from its source line. Choosing one also marks, more strongly,
// everything from its OCODE operation, and scrolls the other columns there. Pointing at a mnemonic,
// or choosing its row without a mouse, explains it.

const FIELD_NAMES = ["size", "OP", "MOD", "D"];
const COMPACTED = "Compacted: the target is near enough for the instruction to take one word.";

/**
 * `root` holds the columns, whose rows may be replaced at any time. `onPoint` and `onChoose` hear
 * of the reader's moves, and the result's `point` and `choose` make the same ones. Each takes a line
 * such as "0:12", which is line 12 of the first file, or `undefined`.
 */
export function linkColumns(root, { onPoint, onChoose } = {}) {
  const tip = document.body.appendChild(element("div", "tip"));
  tip.role = "tooltip";
  tip.hidden = true;
  let pointedLine, chosenRow;

  function mark(name, attribute, value, ...others) {
    for (const old of root.querySelectorAll(`.${name}`)) old.classList.remove(name);
    const found = value === undefined ? [] : root.querySelectorAll(`[data-${attribute}="${value}"]`);
    const marked = [...others, ...found];
    for (const each of marked) each.classList.add(name);
    return marked;
  }

  function point(line) {
    if (line !== pointedLine) mark("near", "line", (pointedLine = line));
  }

  function choose(line, row) {
    chosenRow = row;
    const linked = mark("linked", "line", line);
    const chosen = mark("chosen", "op", row?.dataset.op, ...(row ? [row] : []));
    for (const column of root.querySelectorAll(".rows")) {
      const first = [...chosen, ...linked].find((other) => column.contains(other));
      if (first) bringIntoView(first, column);
    }
  }

  function chooseRow(row) {
    choose(lineOf(row), row);
    onChoose?.(lineOf(row));
  }

  function explain(row) {
    tip.hidden = !row?.dataset.tip;
    if (tip.hidden) return;
    tip.replaceChildren(...explanation(row));
    placeBeside(tip, row.querySelector("code").getBoundingClientRect());
  }

  root.addEventListener("pointerover", ({ target, pointerType }) => {
    if (pointerType === "touch") return;
    point(lineOf(target));
    onPoint?.(lineOf(target));
    explain(target.closest("code, .fields, .compacted")?.closest(".row"));
  });

  root.addEventListener("pointerleave", ({ pointerType }) => {
    if (pointerType === "touch") return;
    point(undefined);
    onPoint?.(undefined);
    explain(undefined);
  });

  root.addEventListener("click", (event) => {
    const link = event.target.closest(".row a");
    const row = link ? root.querySelector(link.hash) : event.target.closest(".row");
    if (link) event.preventDefault();
    if (!row) return;
    chooseRow(row);
    if (!event.pointerType || event.pointerType === "touch") explain(row);
  });

  root.addEventListener("keydown", (event) => {
    if (event.key === "Escape") explain(undefined);
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const rows = step ? [...(event.target.closest(".rows")?.querySelectorAll(".row") ?? [])] : [];
    const here = rows.indexOf(chosenRow);
    const from = here >= 0 ? here : rows.findIndex((row) => row.closest(".chosen, .linked"));
    const row = rows[from + step];
    if (!row) return;
    event.preventDefault();
    chooseRow(row);
    explain(row);
  });

  for (const type of ["wheel", "touchstart"]) {
    document.addEventListener(type, () => explain(undefined), { passive: true });
  }
  root.addEventListener("focusout", () => root.matches(":hover") || explain(undefined));

  return { point, choose };
}

function lineOf(node) {
  return node.closest("[data-line]")?.dataset.line;
}

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** The instruction, what it does, and how it is packed. */
function explanation(row) {
  const parts = [row.querySelector("code").cloneNode(true), element("p", "", row.dataset.tip)];
  if (row.querySelector(".compacted")) parts.push(element("p", "", COMPACTED));
  const fields = [...row.querySelectorAll(".fields i")].map((field, index) =>
    element("div", "", element("i", "", field.textContent), FIELD_NAMES[index]),
  );
  if (fields.length > 0) parts.push(element("div", "packing", ...fields));
  return parts;
}

function placeBeside(tip, anchor) {
  const margin = 6;
  tip.style.left = "0";
  const { width, height } = tip.getBoundingClientRect();
  const fitsBelow = anchor.bottom + height + 2 * margin < innerHeight;
  tip.style.left = `${Math.max(margin, Math.min(anchor.left, innerWidth - width - margin))}px`;
  tip.style.top = `${fitsBelow ? anchor.bottom + margin : anchor.top - height - margin}px`;
}

function bringIntoView(rows, column) {
  const [place, view] = [rows.getBoundingClientRect(), column.getBoundingClientRect()];
  if (place.top < view.top || place.bottom > view.bottom) {
    column.scrollTop += place.top - view.top - Math.max(0, (view.height - place.height) / 3);
  }
}
