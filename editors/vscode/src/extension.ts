// Starts the server where there is translation work, and ties it to the status bar and the commands.

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { createClient, OPEN_SEARCH, type Search, termIn } from "./client";
import { BILINGUAL, glob, isTranslation } from "./files";
import { Panel } from "./panel";
import { findProgram } from "./program";
import { report, type Status, showStatus } from "./status";

const MISSING =
  "The transpot program was not found. Install Python 3.11 or later and run “pipx install .” in the Transpot folder, " +
  "or give the program's path in the setting transpot.path. Then run “Transpot: Restart the Server”.";

let started: Promise<LanguageClient | undefined> | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const item = vscode.window.createStatusBarItem("transpot.status", vscode.StatusBarAlignment.Right);
  item.name = "Transpot";
  item.command = "transpot.concordance";

  const panel = new Panel(vscode.Uri.joinPath(context.extensionUri, "dist"), async (method, params) => {
    const client = await start();
    if (!client) throw new Error(MISSING);
    return client.sendRequest(`transpot/${method}`, params);
  });

  async function launch(): Promise<LanguageClient | undefined> {
    const path = vscode.workspace.getConfiguration("transpot").inspect<string>("path");
    const program = findProgram({
      userPath: path?.globalValue,
      workspacePath: path?.workspaceValue,
      folder: vscode.workspace.workspaceFolders?.[0]?.uri.fsPath,
      trusted: vscode.workspace.isTrusted,
    });
    if (!program) {
      showStatus(item, { ready: true, pairs: 0, source: null, target: null, message: MISSING });
      void vscode.window.showErrorMessage(MISSING);
      return undefined;
    }
    const client = createClient(program, (search) => panel.show(search));
    client.onNotification("$/transpot/status", (status: Status) => showStatus(item, status));
    // The client reports a failed start itself.
    return client.start().then(
      () => client,
      () => undefined,
    );
  }

  function start(): Promise<LanguageClient | undefined> {
    started ??= launch();
    return started;
  }

  async function restart(): Promise<void> {
    await deactivate();
    await start();
  }

  context.subscriptions.push(
    item,
    vscode.commands.registerCommand("transpot.restart", restart),
    vscode.commands.registerCommand("transpot.concordance", async () => {
      const client = await start();
      if (client) panel.show(await termIn(client, vscode.window.activeTextEditor));
    }),
    vscode.commands.registerCommand("transpot.pretranslateFile", async () => {
      const document = vscode.window.activeTextEditor?.document;
      const client = document && (await start());
      if (!document || !client) return;
      const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
      await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: "Pre-translating" }, () =>
        client.sendRequest("workspace/executeCommand", { command: "transpot.pretranslate", arguments: [{ textDocument }] }),
      );
    }),
    vscode.commands.registerCommand("transpot.status", async () => {
      const status = await (await start())?.sendRequest<Status>("transpot/status", {});
      if (status) await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content: report(status) }));
    }),
    // The file that is in front decides the language pair.
    vscode.window.onDidChangeActiveTextEditor(async (editor) => {
      const client = await started;
      if (!editor || !client) return;
      await client.sendRequest("transpot/status", { textDocument: { uri: client.code2ProtocolConverter.asUri(editor.document.uri) } });
    }),
    vscode.commands.registerCommand(OPEN_SEARCH, (search: Search) => panel.show(search)),
    vscode.workspace.onDidOpenTextDocument((document) => isTranslation(document) && start()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => started && restart()),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (started && event.affectsConfiguration("transpot.path")) void restart();
      else if (event.affectsConfiguration("transpot")) void start();
    }),
  );
  if (await hasWork()) await start();
}

export async function deactivate(): Promise<void> {
  const client = await started;
  started = undefined;
  await client?.dispose();
}

async function hasWork(): Promise<boolean> {
  const settings = Object.values(vscode.workspace.getConfiguration().get<object>("transpot") ?? {});
  if (vscode.workspace.textDocuments.some(isTranslation) || settings.some((value) => Array.isArray(value) && value.length)) {
    return true;
  }
  const patterns = ["transpot.toml", glob(BILINGUAL.filter((extension) => !["tsv", "tab"].includes(extension)))];
  const found = await Promise.all(patterns.map((pattern) => vscode.workspace.findFiles(pattern, "**/node_modules/**", 1)));
  return found.flat().length > 0;
}
