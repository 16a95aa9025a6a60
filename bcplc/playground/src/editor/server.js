// Questions to the language server, `bcplc --lsp`.
//
// It reads a program in a few milliseconds, so each batch of questions gets a server of its own, and
// there is no state to keep in step.

import { serverCommand } from "../project.js";

/**
 * `questions` maps methods, without "textDocument/", to their parameters. The result maps them to
 * their answers, and has the file's `diagnostics` too.
 */
export async function askServer(toolchain, project, file, questions) {
  const uri = `file:///${file.name}`;
  const opened = { textDocument: { uri, languageId: "bcpl", version: 0, text: file.text } };
  const messages = [
    { id: "initialize", method: "initialize", params: { capabilities: {} } },
    { method: "textDocument/didOpen", params: opened },
    ...Object.entries(questions).map(([id, params]) => {
      return { id, method: `textDocument/${id}`, params: { textDocument: { uri }, ...params } };
    }),
  ];
  const { stdout } = await toolchain.finish({ ...serverCommand(project), input: messages.map(framed).join("") });
  const answers = {};
  // JSON has no bare line ends, so a heading cannot occur inside a message.
  for (const json of (await stdout.text()).split(/Content-Length: \d+\r\n\r\n/).slice(1)) {
    const { id, result, params } = JSON.parse(json);
    Object.assign(answers, id ? { [id]: result } : { diagnostics: params.diagnostics });
  }
  return answers;
}

function framed(message) {
  const json = JSON.stringify({ jsonrpc: "2.0", ...message }, (_, it) => it?.toWellFormed?.() ?? it);
  return `Content-Length: ${new TextEncoder().encode(json).length}\r\n\r\n${json}`;
}

export function positionOf(doc, offset) {
  const line = doc.lineAt(offset);
  return { line: line.number - 1, character: offset - line.from };
}

export function offsetOf(doc, { line, character }) {
  if (line >= doc.lines) return doc.length;
  const { from, to } = doc.line(line + 1);
  return Math.min(from + character, to);
}

export function extentOf(doc, { start, end }) {
  return { from: offsetOf(doc, start), to: offsetOf(doc, end) };
}
