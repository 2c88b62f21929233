// Starts `semvm lsp`. All of the logic is the server's.

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { promisify } from "node:util";
import { commands, window, workspace, type ExtensionContext } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

// The server goes by a file's name, so no other extension needs to know the language.
const MANIFESTS =
  "**/{*.yaml,*.yml,*.json,*.tpl,*.gotmpl,*.tf,*.tofu,*.hcl,*.txt,*.in,*.toml,*.lock,*.locked,*.gemspec,*.csproj,*.fsproj,*.vbproj,*.props,*.targets,pom.xml,go.mod,go.work,Gemfile,gems.rb,Pipfile,Dockerfile,Dockerfile.*,*.Dockerfile,Containerfile,.*-version,.tool-versions,.nvmrc,rust-toolchain,setup.cfg,setup.py,library.properties,Kustomization}";

let client: LanguageClient | undefined;
let restarted: Promise<void> = Promise.resolve();

export async function activate(context: ExtensionContext): Promise<void> {
  const start = async (): Promise<void> => {
    await deactivate();
    const settings = workspace.getConfiguration("semvm");
    const carried = context.asAbsolutePath(process.platform === "win32" ? "server/semvm.exe" : "server/semvm");
    const command = settings.get<string>("path") || (existsSync(carried) ? carried : "semvm");
    if (!(await runs(command))) {
      void reportMissing(command);
      return;
    }
    client = new LanguageClient(
      "semvm",
      { command, args: ["lsp"] },
      { documentSelector: [{ scheme: "file", pattern: MANIFESTS }], initializationOptions: { online: settings.get<boolean>("online") } },
    );
    await client.start();
  };
  const restart = (): Promise<void> => (restarted = restarted.then(start, start));
  context.subscriptions.push(
    commands.registerCommand("semvm.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("semvm") && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  if (running?.isRunning()) await running.stop();
}

function runs(command: string): Promise<boolean> {
  return promisify(execFile)(command, ["--version"], { timeout: 10_000 }).then(
    ({ stdout }) => stdout.startsWith("semvm "),
    () => false,
  );
}

async function reportMissing(command: string): Promise<void> {
  const message = `Cannot run "${command}", so version constraints are not checked. Put semvm on the PATH, or set semvm.path.`;
  if (await window.showErrorMessage(message, "Open settings")) {
    await commands.executeCommand("workbench.action.openSettings", "semvm.path");
  }
}
