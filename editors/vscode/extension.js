const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = async () => {
  const command = vscode.workspace.getConfiguration("explicitcheck").get("path");
  const documentSelector = [{ language: "iis" }, { language: "ispl" }];
  client = new LanguageClient("explicitcheck", "ExplicitCheck", { command, args: ["lsp"] }, { documentSelector });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot start '${command} lsp'. Install ExplicitCheck, or set explicitcheck.path.`);
  }
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
