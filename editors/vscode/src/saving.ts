// Keeps the empty keys that steps have made off the disk.
// A save waits for the steps that were asked for before it, and no step writes while the document is being saved.

import * as vscode from "vscode";
import { type LanguageClient, State, type TextEdit } from "vscode-languageclient/node";
import { Queue } from "./queue";
import { RemovedKey } from "./removed_key";

/** So long a save waits for the server. */
const PATIENCE_MILLISECONDS = 800;
/** So long it waits in all. VS Code allows 1.5 s, and stops asking a listener that has been late four times. */
const LONGEST_WAIT_MILLISECONDS = 1200;
/** VS Code reports no save that fails or is cancelled, so steps go on after this time. */
const LONGEST_SAVE_MILLISECONDS = 3000;

interface Tracked {
  /** Steps' edits and saves take turns in it. */
  writes: Queue;
  /** The last step's edits for saving, and the text that they are for. */
  prepared?: { text: string; edits: TextEdit[] };
  removed?: RemovedKey;
  /** The text of a save that could not wait, with the changes of the steps that it should have waited for. */
  owed?: string;
  /** The version that the last save is sure to have. `isDirty` is false after any save, even one that an edit has missed. */
  savedVersion?: number;
  /** Lets the steps go on after a save. */
  endSave?: () => void;
}

export class Saving {
  readonly steps = new Queue();
  private client: LanguageClient | undefined;
  /** The documents that may have such a key. */
  private readonly tracked = new WeakMap<vscode.TextDocument, Tracked>();

  /** The library starts a server that has died again. Each new one is told which files have unsaved work. */
  follow(client: LanguageClient): void {
    this.client = client;
    client.onDidChangeState(({ newState }) => newState === State.Running && this.recover(client));
  }

  /** Records that a step has changed the text, and keeps its `edits` for a save that the server does not answer. */
  recordStep(document: vscode.TextDocument, before: string, after: string, edits: TextEdit[]): void {
    const tracked = this.track(document);
    tracked.prepared = edits.length ? { text: after, edits } : undefined;
    if (tracked.owed === before) tracked.owed = after;
  }

  /** Runs `write` once no save of the document is under way. A save that starts meanwhile waits for it. */
  betweenSaves<T>(document: vscode.TextDocument, write: () => Promise<T>): Promise<T> {
    return this.track(document).writes.add(write);
  }

  /** Puts back the key that the last save took out, if the cursor is still in its place. */
  async restoreKey(editor: vscode.TextEditor): Promise<void> {
    await this.betweenSaves(editor.document, () => this.restoreAt(editor, editor.document.offsetAt(editor.selection.active)));
  }

  listen(): vscode.Disposable[] {
    return [
      vscode.workspace.onWillSaveTextDocument((event) => {
        const tracked = this.tracked.get(event.document);
        if (!this.client || !tracked) return;
        const waited = Promise.race([this.beforeSave(this.client, event), sleep(LONGEST_WAIT_MILLISECONDS)]);
        event.waitUntil(
          waited.then(() => {
            tracked.savedVersion = event.document.version;
          }),
        );
      }),
      vscode.workspace.onDidSaveTextDocument((document) => this.tracked.get(document)?.endSave?.()),
      vscode.workspace.onDidChangeTextDocument(async ({ document, contentChanges: [change] }) => {
        const editor = editorOf(document);
        const removed = this.tracked.get(document)?.removed;
        if (change && editor && removed && !removed.isUntouched(document)) await this.restoreAt(editor, change.rangeOffset);
      }),
    ];
  }

  private track(document: vscode.TextDocument): Tracked {
    const tracked = this.tracked.get(document) ?? { writes: new Queue() };
    this.tracked.set(document, tracked);
    return tracked;
  }

  private async restoreAt(editor: vscode.TextEditor, offset: number): Promise<void> {
    const tracked = this.track(editor.document);
    if (tracked.removed && !(await tracked.removed.restore(editor, offset))) tracked.removed = undefined;
  }

  private async beforeSave(client: LanguageClient, event: vscode.TextDocumentWillSaveEvent): Promise<void> {
    const tracked = this.track(event.document);
    const patience = sleep(PATIENCE_MILLISECONDS);
    const earlierSteps = this.steps.idle();
    tracked.endSave?.();
    const areTaken = await Promise.race([earlierSteps.then(() => true), patience]);
    const cleaned = tracked.writes.add(() => this.clean(client, event, patience));
    const saved = new Promise<void>((resolve) => {
      tracked.endSave = resolve;
      setTimeout(resolve, LONGEST_SAVE_MILLISECONDS);
    });
    void tracked.writes.add(() => saved);
    if (areTaken && (await Promise.race([cleaned, patience]))) return;
    await cleaned;
    tracked.owed = event.document.getText();
    void earlierSteps.then(() => this.saveAgain(client, event));
  }

  /** Takes the empty keys out, by the prepared edits if the server is dead, late or new. Returns false if some may be left. */
  private async clean(client: LanguageClient, event: vscode.TextDocumentWillSaveEvent, patience: Promise<undefined>): Promise<boolean> {
    const { document } = event;
    const text = document.getText();
    const answer = await Promise.race([editsForSaving(client, event), patience]);
    if (answer && document.getText() !== text) return this.clean(client, event, patience);
    const { prepared } = this.track(document);
    const edits = !answer?.length && prepared?.text === text ? prepared.edits : answer;
    return edits !== undefined && this.remove(client, document, text, edits);
  }

  /** Completes a save that could not wait for the server, unless the user has changed the document since. */
  private async saveAgain(client: LanguageClient, event: vscode.TextDocumentWillSaveEvent): Promise<void> {
    const { document } = event;
    const text = this.track(document).owed;
    this.track(document).owed = undefined;
    if (text !== document.getText()) return;
    const edits = await editsForSaving(client, event);
    if (!edits) return;
    const isClean = await this.betweenSaves(document, () => this.remove(client, document, text, edits));
    // VS Code ignores the user's own Ctrl+S during a save, so none is started without need.
    if (isClean && document.version !== this.track(document).savedVersion) await document.save();
  }

  /** Makes the edits for saving. Returns false if the document is closed, or no longer has the text that they are for. */
  private async remove(client: LanguageClient, document: vscode.TextDocument, text: string, edits: TextEdit[]): Promise<boolean> {
    if (document.isClosed || document.getText() !== text) return false;
    if (!edits.length) return true;
    const changes = edits.map((edit) => client.protocol2CodeConverter.asTextEdit(edit));
    const editor = editorOf(document);
    this.track(document).removed = editor && RemovedKey.by(editor, changes);
    // VS Code would drop edits that the listener returns, if a step has changed the document since the save began.
    // A workspace edit is the slower way, and a save does not wait long.
    if (editor) return makeEdits(editor, changes);
    const workspaceEdit = new vscode.WorkspaceEdit();
    workspaceEdit.set(document.uri, changes);
    return vscode.workspace.applyEdit(workspaceEdit);
  }

  private async recover(client: LanguageClient): Promise<void> {
    // A new server knows a key as ours only if the document has it and the saved file does not.
    const editor = vscode.window.activeTextEditor;
    if (editor && this.tracked.has(editor.document)) await this.restoreKey(editor);
    for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
      this.track(document);
      const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
      client.sendRequest("transpot/recover", { textDocument }).catch(() => undefined);
    }
  }
}

/** Asks the server which edits take the empty keys out. It gives undefined if the server dies first. */
async function editsForSaving(client: LanguageClient, event: vscode.TextDocumentWillSaveEvent): Promise<TextEdit[] | undefined> {
  const params = client.code2ProtocolConverter.asWillSaveTextDocumentParams(event);
  return client.sendRequest<TextEdit[] | null>("textDocument/willSaveWaitUntil", params).then(
    (edits) => edits ?? [],
    () => undefined,
  );
}

/** Resolves to false, and changes nothing, if the user has typed meanwhile. */
function makeEdits(editor: vscode.TextEditor, edits: vscode.TextEdit[]): Thenable<boolean> {
  return editor.edit((builder) => {
    for (const { range, newText } of edits) {
      if (range.isEmpty) builder.insert(range.start, newText);
      else builder.replace(range, newText);
    }
  });
}

function sleep(milliseconds: number): Promise<undefined> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Returns the document's editor, if that is in front. */
function editorOf(document: vscode.TextDocument): vscode.TextEditor | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor?.document === document ? editor : undefined;
}
