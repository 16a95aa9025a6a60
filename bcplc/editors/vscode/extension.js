// Starts `bcplc --lsp`, and starts it again when its settings change.

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

function start(watcher) {
  const settings = workspace.getConfiguration("bcpl");
  const server = { command: settings.get("compiler"), args: ["--lsp", ...settings.get("options")] };
  client = new LanguageClient("bcpl", "BCPL", server, {
    documentSelector: [{ language: "bcpl" }],
    synchronize: { fileEvents: watcher },
  });
  return client.start();
}

async function stop() {
  if (client?.isRunning()) await client.stop();
}

exports.activate = (context) => {
  const watcher = workspace.createFileSystemWatcher("**/*.{b,bcl,bcp,bcpl,bpl,h}");
  const onSettings = workspace.onDidChangeConfiguration(async (change) => {
    if (!change.affectsConfiguration("bcpl")) return;
    await stop();
    await start(watcher);
  });
  context.subscriptions.push(watcher, onSettings);
  return start(watcher);
};

exports.deactivate = stop;
