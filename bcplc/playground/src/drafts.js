// The projects that the user has changed lately, in the browser's storage.
//
// Each has a key of its own, so that opening an example or a link overwrites none.

import { checkedProject } from "./project.js";

const PREFIX = "bcpl-playground:";
const MOST_DRAFTS = 12;

export const newDraftKey = () => PREFIX + Math.random().toString(36).slice(2);

/** Each is `{ key, time, project }`, and the latest is first. */
export function drafts() {
  const read = (key) => {
    const { time, project } = JSON.parse(localStorage.getItem(key));
    return [{ key, time: Number(time), project: checkedProject(project) }];
  };
  const keys = orElse([], () => Object.keys(localStorage).filter((key) => key.startsWith(PREFIX)));
  return keys.flatMap((key) => orElse([], () => read(key))).sort((one, other) => other.time - one.time);
}

/** Says whether it could. */
export function saveDraft(key, project) {
  return orElse(false, () => {
    const isNew = localStorage.getItem(key) === null;
    localStorage.setItem(key, JSON.stringify({ time: Date.now(), project }));
    if (isNew) drafts().slice(MOST_DRAFTS).forEach((old) => localStorage.removeItem(old.key));
    return true;
  });
}

/** Storage may be forbidden, full or damaged. */
function orElse(fallback, attempt) {
  try {
    return attempt();
  } catch {
    return fallback;
  }
}
