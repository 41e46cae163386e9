// Starts the server where there is translation work, and ties it to the status bar and the commands.

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { createClient, LINKS, type Search, termIn } from "./client";
import { ConcordancePanel } from "./concordance";
import { isProject, isQt, isWork } from "./files";
import { Follower } from "./follower";
import { addToGlossary, completeTerm } from "./glossary";
import type { Wish } from "./installer";
import { arriveAtSample, openSample } from "./sample";
import { Saving } from "./saving";
import { SegmentPanel } from "./segment";
import { Setup } from "./setup";
import { report, type Status, showFault, showStatus } from "./status";
import { ACTIONS, type Step, Steps } from "./steps";
import { openPlace, type Place } from "./webviews";

let started: Promise<LanguageClient | undefined> | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const item = vscode.window.createStatusBarItem("transpot.status", vscode.StatusBarAlignment.Right);
  item.name = "Transpot";
  const setup = new Setup(context, item, (wish) => void restart(wish));
  let program: string | undefined;

  const files = vscode.Uri.joinPath(context.extensionUri, "dist");
  const saving = new Saving();
  const steps = new Steps(() => started, saving);
  const segment = new SegmentPanel(files, (step) => steps.take(step));
  const follower = new Follower(() => started, segment);
  const panel = new ConcordancePanel(files, async (method, params) => {
    const client = await start();
    if (!client) throw new Error(setup.fault);
    return client.sendRequest(`transpot/${method}`, params);
  });

  async function launch(wish: Wish): Promise<LanguageClient | undefined> {
    program = await setup.program(wish);
    if (!program) return undefined;
    const client = createClient(program, { showLookup: (search) => panel.show(search), completeTerm });
    client.onNotification("$/transpot/status", (status: Status) => {
      showStatus(item, status);
      follower.refresh();
    });
    saving.follow(client);
    void vscode.commands.executeCommand("setContext", "transpot.isRunning", true);
    // The client reports a failed start itself.
    return client.start().then(
      () => client,
      () => {
        showFault(item, "The server did not start. Click to try again, or run “Transpot: Install the Server Again”.");
        return undefined;
      },
    );
  }

  function start(wish: Wish = {}): Promise<LanguageClient | undefined> {
    started ??= launch(wish);
    return started;
  }

  async function restart(wish: Wish = {}): Promise<void> {
    await deactivate();
    await start(wish);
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
    setup,
    ...loopCommands(steps, segment),
    ...saving.listen(),
    vscode.window.registerWebviewViewProvider(SegmentPanel.id, segment),
    vscode.commands.registerCommand("transpot.addToGlossary", async () => {
      const editor = vscode.window.activeTextEditor;
      const client = await started;
      if (editor && client) await addToGlossary(client, editor);
    }),
    vscode.commands.registerCommand("transpot.restart", () => restart()),
    vscode.commands.registerCommand("transpot.reinstall", () => restart({ anew: true })),
    vscode.commands.registerCommand("transpot.installExtras", () => restart({ extras: true })),
    vscode.commands.registerCommand("transpot.openSample", () => openSample(context, started !== undefined)),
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
      if (!status) return;
      const content = `Program: ${program}\n${report(status)}`;
      await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content }));
    }),
    vscode.commands.registerCommand(LINKS.concordanceCommand, (search: Search) => panel.show(search)),
    vscode.window.onDidChangeVisibleTextEditors(startForWork),
    vscode.workspace.onDidGrantWorkspaceTrust(() => started && restart()),
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      if (started && event.affectsConfiguration("transpot.path")) void restart();
      else if (event.affectsConfiguration("transpot") && (await isProject())) void start();
    }),
  );
  // An installation takes a while, and commands wait for this function.
  void arriveAtSample(context);
  void startForWork(vscode.window.visibleTextEditors);
  if (await isProject()) void start();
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
  const stopping = started;
  const client = await stopping;
  // Two restarts may have waited for one installation.
  if (started !== stopping) return;
  started = undefined;
  await client?.dispose();
}
