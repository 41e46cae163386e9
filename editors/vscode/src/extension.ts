// Starts the server where there is translation work, and ties it to the status bar and the commands.

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { createClient, LINKS, type Search, termIn } from "./client";
import { ConcordancePanel } from "./concordance";
import { isProject, isQt, isWork } from "./files";
import { Follower } from "./follower";
import { addToGlossary, completeTerm } from "./glossary";
import { findProgram } from "./program";
import { SegmentPanel } from "./segment";
import { report, type Status, showStatus } from "./status";
import { ACTIONS, type Step, Steps } from "./steps";
import { openPlace, type Place } from "./webviews";

const MISSING =
  "The transpot program was not found. Install Python 3.11 or later and run “pipx install .” in the Transpot folder, " +
  "or give the program's path in the setting transpot.path. Then run “Transpot: Restart the Server”.";

let started: Promise<LanguageClient | undefined> | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const item = vscode.window.createStatusBarItem("transpot.status", vscode.StatusBarAlignment.Right);
  item.name = "Transpot";
  item.command = "transpot.concordance";

  const files = vscode.Uri.joinPath(context.extensionUri, "dist");
  const steps = new Steps(() => started);
  const segment = new SegmentPanel(files, (step) => steps.take(step));
  const follower = new Follower(() => started, segment);
  const panel = new ConcordancePanel(files, async (method, params) => {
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
    const client = createClient(program, { showLookup: (search) => panel.show(search), completeTerm });
    client.onNotification("$/transpot/status", (status: Status) => {
      showStatus(item, status);
      follower.refresh();
    });
    void vscode.commands.executeCommand("setContext", "transpot.isRunning", true);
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

  /** Other extensions open documents too, so only those that the user sees count. */
  async function startForWork(editors: readonly vscode.TextEditor[]): Promise<void> {
    for (const { document } of editors) {
      // Or VS Code would find it full of errors.
      if (document.languageId === "typescript" && isQt(document)) await vscode.languages.setTextDocumentLanguage(document, "xml");
      if (!started && (await isWork(document))) await start();
    }
  }

  context.subscriptions.push(
    item,
    follower,
    ...loopCommands(steps, segment),
    vscode.window.registerWebviewViewProvider(SegmentPanel.id, segment),
    vscode.commands.registerCommand("transpot.addToGlossary", async () => {
      const editor = vscode.window.activeTextEditor;
      const client = await started;
      if (editor && client) await addToGlossary(client, editor);
    }),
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
    vscode.commands.registerCommand(LINKS.concordanceCommand, (search: Search) => panel.show(search)),
    vscode.window.onDidChangeVisibleTextEditors(startForWork),
    vscode.workspace.onDidGrantWorkspaceTrust(() => started && restart()),
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      if (started && event.affectsConfiguration("transpot.path")) void restart();
      else if (event.affectsConfiguration("transpot") && (await isProject())) void start();
    }),
  );
  await startForWork(vscode.window.visibleTextEditors);
  if (await isProject()) await start();
}

function loopCommands(steps: Steps, segment: SegmentPanel): vscode.Disposable[] {
  const register = vscode.commands.registerCommand;
  return [
    ...Object.entries(ACTIONS).map(([name, action]) => register(`transpot.${name}`, () => steps.take({ action }))),
    register(LINKS.stepCommand, async (step: Step) => {
      if (step.action === "text") await leaveTheHover();
      await steps.take(step);
    }),
    register(LINKS.openCommand, async (place: Place) => {
      await leaveTheHover();
      await openPlace(place, vscode.ViewColumn.Beside);
    }),
    register("transpot.acceptWord", () => steps.take({ action: "word" }, () => vscode.commands.executeCommand("cursorWordEndRight"))),
    register("transpot.enter", () => steps.enter("enter")),
    register("transpot.insertLineBreak", () => steps.enter("line_break")),
    register("transpot.tab", () => steps.tab()),
    register("transpot.insertFromPanel", () => segment.pick("step")),
    register("transpot.openExample", () => segment.pick("place")),
  ];
}

/** A click on a link has given it the focus. Older versions of VS Code cannot close it. */
async function leaveTheHover(): Promise<void> {
  await vscode.commands.executeCommand("workbench.action.focusActiveEditorGroup");
  await vscode.commands.executeCommand("editor.action.hideHover").then(undefined, () => undefined);
}

export async function deactivate(): Promise<void> {
  const client = await started;
  started = undefined;
  await client?.dispose();
}
