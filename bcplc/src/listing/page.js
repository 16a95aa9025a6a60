// Links the three columns. Choosing a row marks everything from its source line, and more
// strongly everything from its OCODE operation.
"use strict";

const ROW = "tr[data-line], tr[data-op]";

function indexBy(attribute) {
  const index = new Map();
  for (const row of document.querySelectorAll(`tr[data-${attribute}]`)) {
    const key = row.dataset[attribute];
    if (!index.has(key)) index.set(key, []);
    index.get(key).push(row);
  }
  return (row) => index.get(row?.dataset[attribute]) ?? [];
}

const sameLine = indexBy("line");
const sameOperation = indexBy("op");
const marked = { near: [], linked: [], chosen: [] };
let current = null;

function mark(name, rows) {
  for (const row of marked[name]) row.classList.remove(name);
  for (const row of rows) row.classList.add(name);
  marked[name] = rows;
}

function choose(row) {
  current = row;
  mark("linked", sameLine(row));
  mark("chosen", [row, ...sameOperation(row)]);
  for (const column of document.querySelectorAll(".rows")) {
    const first = [...marked.chosen, ...marked.linked].find((other) => column.contains(other));
    if (first) bringIntoView(first, column);
  }
}

function bringIntoView(row, column) {
  const [place, view] = [row.getBoundingClientRect(), column.getBoundingClientRect()];
  const margin = 2 * place.height;
  if (place.top < view.top + margin || place.bottom > view.bottom - margin) {
    column.scrollTop += place.top - view.top - view.height / 3;
  }
}

document.addEventListener("mouseover", (event) => mark("near", sameLine(event.target.closest(ROW))));

document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  const row = link ? document.querySelector(link.hash) : event.target.closest(ROW);
  if (!row) return;
  event.preventDefault();
  choose(row);
});

document.addEventListener("keydown", (event) => {
  const step = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
  if (!step) return;
  let row = current ? current[step] : document.querySelector(ROW);
  while (row && !row.matches(ROW)) row = row[step];
  if (!row) return;
  event.preventDefault();
  choose(row);
});
