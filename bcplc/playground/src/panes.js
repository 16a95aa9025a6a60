// Which panes are in view, and how large.
//
// A wide page shows one pane of each of two groups beside the editor. A narrow page has room for one
// pane in all. The style sheet decides, from the attributes that are set here.

import { byId } from "./dom.js";

const main = document.querySelector("main");
const tabs = [...document.querySelectorAll("[data-shows]")];

export function showPane(id) {
  for (const pane of byId(id).parentElement.querySelectorAll(".pane")) pane.hidden = pane.id !== id;
  main.dataset.latest = byId(id).parentElement.id;
  for (const tab of tabs) {
    const { shows } = tab.dataset;
    tab.ariaPressed = tab.closest("#all-panes") ? shows === id : !byId(shows).hidden;
  }
}

/** A pane that is not offered has no tab. */
export function offerPane(id, isOffered) {
  for (const tab of tabs.filter((tab) => tab.dataset.shows === id)) tab.hidden = !isOffered;
}

export function setUpPanes() {
  for (const tab of tabs) tab.onclick = () => showPane(tab.dataset.shows);
  makeDraggable(byId("between-columns"), "--left", (event, all) => (event.clientX - all.left) / all.width);
  makeDraggable(byId("between-rows"), "--top", (event, all) => (event.clientY - all.top) / all.height);
  showPane("output");
  showPane("code");
}

function makeDraggable(handle, property, fraction) {
  handle.onpointerdown = (event) => {
    event.preventDefault();
    handle.setPointerCapture(event.pointerId);
  };
  handle.onpointermove = (event) => {
    if (!handle.hasPointerCapture(event.pointerId)) return;
    const share = Math.max(0.15, Math.min(0.85, fraction(event, main.getBoundingClientRect())));
    main.style.setProperty(property, `${100 * share}%`);
  };
}
