// A link that carries a project: JSON, deflated, in the part of the address that no server sees.

import { checkedProject } from "./project.js";

const PREFIX = "#program=";
const MOST_MEBIBYTES = 4;

export const carriesProject = (hash) => hash.startsWith(PREFIX);

export async function hashFor(project) {
  const json = new Blob([JSON.stringify(project)]);
  if (json.size > MOST_MEBIBYTES << 20) throw new Error(`a link can carry at most ${MOST_MEBIBYTES} MiB`);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function projectFrom(hash) {
  let data, room = MOST_MEBIBYTES << 20;
  const limit = new TransformStream({
    transform: (bytes, out) => ((room -= bytes.length) < 0 ? out.error() : out.enqueue(bytes)),
  });
  try {
    // A link in a sentence may have taken the full stop with it.
    const base64 = hash.slice(PREFIX.length).match(/^[\w-]*/)[0].replaceAll("-", "+").replaceAll("_", "/");
    const packed = new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]);
    data = await new Response(packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit)).json();
  } catch {
    throw new Error(room < 0 ? `it holds more than ${MOST_MEBIBYTES} MiB` : "it is damaged or cut short");
  }
  return checkedProject(data);
}
