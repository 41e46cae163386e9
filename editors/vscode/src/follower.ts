// Follows the cursor: it keeps the keys' contexts, the counts and the panel current, and shows ghost text on arrival.

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import type { Section, SegmentPanel } from "./segment";

interface Answer {
  kind: string;
  counts: { done: number; draft: number; empty: number } | null;
  is_empty_target: boolean;
  sections: Section[];
}

const run = vscode.commands.executeCommand;
const NOTHING: Answer = { kind: "", counts: null, is_empty_target: false, sections: [] };
/** After a jump, and after a key, when completion has more need of the server. */
const MILLISECONDS_OF_REST = { move: 30, typing: 200 };

export class Follower implements vscode.Disposable {
  private timer?: NodeJS.Timeout;
  private isAsking = false;
  private isStale = false;
  private readonly wrapped = new WeakSet<vscode.TextDocument>();
  private readonly answers = new WeakMap<vscode.TextDocument, Answer>();
  private readonly counts = vscode.window.createStatusBarItem("transpot.counts", vscode.StatusBarAlignment.Right, 1);
  private readonly listeners = [
    vscode.window.onDidChangeActiveTextEditor((editor) => {
      // The panel itself may have taken the focus.
      if (editor) this.show(editor, { ...(this.answers.get(editor.document) ?? NOTHING), is_empty_target: false });
      this.refresh();
    }),
    vscode.window.onDidChangeTextEditorSelection(({ kind }) => this.refresh(kind === vscode.TextEditorSelectionChangeKind.Keyboard)),
    vscode.workspace.onDidChangeTextDocument(({ document }) => document === vscode.window.activeTextEditor?.document && this.refresh(true)),
  ];

  constructor(
    private readonly client: () => Promise<LanguageClient | undefined> | undefined,
    private readonly panel: SegmentPanel,
  ) {
    this.counts.name = "Transpot: entries";
    this.counts.command = "transpot.next";
    this.counts.tooltip = "Go to the next unfinished entry";
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(this.counts, ...this.listeners).dispose();
  }

  refresh(isTyping = false): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.ask(), MILLISECONDS_OF_REST[isTyping ? "typing" : "move"]);
  }

  /** One question at a time. */
  private async ask(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const client = await this.client();
    this.isStale = this.isAsking;
    if (!editor || !client || this.isAsking) return;
    this.isAsking = true;
    const cursor = editor.selection.active;
    const params = client.code2ProtocolConverter.asTextDocumentPositionParams(editor.document, cursor);
    const answer = await client.sendRequest<Answer>("transpot/panel", params).catch(() => NOTHING);
    this.isAsking = false;
    this.answers.set(editor.document, answer);
    const hasMoved = !cursor.isEqual(editor.selection.active);
    if (editor === vscode.window.activeTextEditor) this.show(editor, hasMoved ? { ...answer, is_empty_target: false } : answer);
    if (this.isStale) await this.ask();
  }

  private show(editor: vscode.TextEditor, { kind, counts, is_empty_target, sections }: Answer): void {
    void run("setContext", "transpot.kind", kind);
    void run("setContext", "transpot.isCounted", counts !== null);
    if (counts) {
      this.counts.text = Object.entries(counts)
        .map(([stage, count]) => `${count.toLocaleString("en")} ${stage}`)
        .join(" · ");
      this.counts.show();
      this.wrap(editor.document);
    } else {
      this.counts.hide();
    }
    this.panel.show(editor, sections, counts !== null || sections.length > 0);
    if (is_empty_target) void run("editor.action.inlineSuggest.trigger");
  }

  /** XML and JSON have other uses, so their settings are left alone. The toggle lasts while the file is open. */
  private wrap(document: vscode.TextDocument): void {
    if (this.wrapped.has(document)) return;
    this.wrapped.add(document);
    const settings = vscode.workspace.getConfiguration(undefined, document);
    if (settings.get("transpot.wrap") && settings.get("editor.wordWrap") === "off") void run("editor.action.toggleWordWrap");
  }
}
