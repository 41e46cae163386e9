// Starts the server where there is translation work, and ties it to the status bar and the commands.

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { BILINGUAL, createClient, glob, OPEN_SEARCH, type Search, termIn } from "./client";
import { Panel } from "./panel";
import { findProgram } from "./program";

interface Status {
  ready: boolean;
  pairs: number;
  source: string | null;
  target: string | null;
  message: string | null;
}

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
    vscode.commands.registerCommand(OPEN_SEARCH, (search: Search) => panel.show(search)),
    vscode.workspace.onDidOpenTextDocument((document) => isBilingual(document) && start()),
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

function isBilingual(document: vscode.TextDocument): boolean {
  const isQt = () => document.fileName.endsWith(".ts") && /<TS\b/.test(document.getText(new vscode.Range(0, 0, 5, 0)));
  return vscode.languages.match({ pattern: glob(BILINGUAL) }, document) > 0 || isQt();
}

async function hasWork(): Promise<boolean> {
  const settings = Object.values(vscode.workspace.getConfiguration().get<object>("transpot") ?? {});
  if (vscode.workspace.textDocuments.some(isBilingual) || settings.some((value) => Array.isArray(value) && value.length)) {
    return true;
  }
  const patterns = ["transpot.toml", glob(BILINGUAL.filter((extension) => !["tsv", "tab"].includes(extension)))];
  const found = await Promise.all(patterns.map((pattern) => vscode.workspace.findFiles(pattern, "**/node_modules/**", 1)));
  return found.flat().length > 0;
}

function showStatus(item: vscode.StatusBarItem, status: Status): void {
  if (!status.ready) item.text = `$(sync~spin) Transpot: ${status.message}`;
  else if (status.message && !status.pairs) item.text = "$(warning) Transpot";
  else item.text = `$(book) ${status.pairs.toLocaleString("en")} pairs`;
  item.tooltip = status.message ?? `Transpot, ${status.source} → ${status.target}. Click for the concordance.`;
  item.show();
}
