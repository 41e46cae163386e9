// Keeps the empty keys that steps have made off the disk.

import * as vscode from "vscode";
import { type LanguageClient, State, type TextEdit } from "vscode-languageclient/node";

/** VS Code waits 1.5 s for a save's edits, and stops asking a listener that is late too often. */
const PATIENCE_MILLISECONDS = 800;

export class Saving {
  private client: LanguageClient | undefined;
  /** For the documents that may have such a key: the last step's edits for saving, and the text that they are for. */
  private readonly prepared = new WeakMap<vscode.TextDocument, { text: string; edits: TextEdit[] }>();
  /** Those that are being saved with the prepared edits, and those whose key the server may have taken out. */
  private readonly unanswered = new WeakSet<vscode.TextDocument>();
  private readonly parked = new WeakSet<vscode.TextDocument>();

  /** The library starts a server that has died again. Each new one is told which files have unsaved work. */
  follow(client: LanguageClient): void {
    this.client = client;
    client.onDidChangeState(({ newState }) => {
      if (newState !== State.Running) return;
      for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) this.recover(document);
    });
  }

  /** `edits` are for the document as it now is. */
  prepare(document: vscode.TextDocument, edits: TextEdit[]): void {
    this.prepared.set(document, { text: edits.length ? document.getText() : "", edits });
  }

  /**
   * Saving takes an empty key out from under the cursor, and at the next letter `resume` brings it back. It says whether
   * it did. To put the key back at once would leave the file unsaved, and Auto Save would never rest.
   */
  listen(resume: () => Promise<boolean>): vscode.Disposable[] {
    return [
      vscode.workspace.onWillSaveTextDocument((event) => {
        if (this.client && this.prepared.has(event.document)) event.waitUntil(this.edits(this.client, event));
      }),
      vscode.workspace.onDidSaveTextDocument(async (document) => {
        if (this.unanswered.delete(document) && isInFront(document)) {
          // No server knows where the key was, so Undo puts it back.
          await vscode.commands.executeCommand("undo");
          this.recover(document);
        } else if (this.prepared.has(document)) {
          this.parked.add(document);
        }
      }),
      vscode.workspace.onDidChangeTextDocument(async ({ document, contentChanges, reason }) => {
        const isTyped = contentChanges.length > 0 && reason === undefined && isInFront(document);
        if (isTyped && this.parked.has(document) && !(await resume())) this.parked.delete(document);
      }),
    ];
  }

  /** Where the server is dead, late or new, the prepared edits serve. */
  private async edits(client: LanguageClient, event: vscode.TextDocumentWillSaveEvent): Promise<vscode.TextEdit[]> {
    const { document } = event;
    const params = client.code2ProtocolConverter.asWillSaveTextDocumentParams(event);
    const answer = await Promise.race([
      client.sendRequest<TextEdit[] | null>("textDocument/willSaveWaitUntil", params).catch(() => null),
      new Promise<null>((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS, null)),
    ]);
    const prepared = this.prepared.get(document);
    if (answer?.length || !prepared?.edits.length || prepared.text !== document.getText()) {
      return client.protocol2CodeConverter.asTextEdits(answer ?? []);
    }
    this.unanswered.add(document);
    return client.protocol2CodeConverter.asTextEdits(prepared.edits);
  }

  private recover(document: vscode.TextDocument): void {
    if (!this.prepared.has(document)) this.prepare(document, []);
    const textDocument = this.client?.code2ProtocolConverter.asTextDocumentIdentifier(document);
    this.client?.sendRequest("transpot/recover", { textDocument }).catch(() => undefined);
  }
}

function isInFront(document: vscode.TextDocument): boolean {
  return document === vscode.window.activeTextEditor?.document;
}
