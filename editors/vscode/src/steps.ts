// The keys of the loop. The server works each step out, and this carries it out.

import * as vscode from "vscode";
import { ErrorCodes, type LanguageClient, type Position, type TextEdit } from "vscode-languageclient/node";
import { selectionIn, withoutIcons } from "./client";
import { makeEditsAndMove, textAfter } from "./edits";
import type { Saving } from "./saving";

export interface Step {
  action: string;
  number?: number;
  text?: string;
}

interface Outcome {
  edits: TextEdit[];
  position: Position;
  remark: string;
  on_save: TextEdit[];
}

const run = vscode.commands.executeCommand;
/** A step is worked out again if the text has changed meanwhile. */
const TRIES = 3;
const REMARK_MILLISECONDS = 5000;
let lastRemark: vscode.Disposable | undefined;

/** By command: its action. */
export const ACTIONS = {
  confirm: "confirm",
  next: "next",
  previous: "previous",
  nextEntry: "next_entry",
  previousEntry: "previous_entry",
  markAsDraft: "draft",
  copySource: "copy_source",
  insertMarkup: "markup",
};

export class Steps {
  constructor(
    private readonly client: () => Promise<LanguageClient | undefined> | undefined,
    private readonly saving: Saving,
  ) {}

  /** After those that were asked for before. Where the key is the editor's own, `otherwise` is done. */
  take(step: Step, otherwise?: () => Thenable<unknown>): Promise<boolean> {
    return this.saving.steps.add(async () => {
      // A server that has stopped must not take Enter and Tab with it.
      const isTaken = await this.carryOut(step).catch((error) => (otherwise ? false : Promise.reject(error)));
      if (!isTaken) await otherwise?.();
      return isTaken;
    });
  }

  /** It never accepts a suggestion. */
  async enter(action: string): Promise<void> {
    await this.take({ action }, async () => {
      await run("hideSuggestWidget");
      await run("default:type", { text: "\n" });
    });
  }

  /** With nothing to accept, it asks for the list rather than write a tab into a translation. */
  async tab(): Promise<void> {
    if (await this.take({ action: "stay" }, () => run("tab"))) await run("editor.action.triggerSuggest");
  }

  private async carryOut(step: Step): Promise<boolean> {
    const editor = vscode.window.activeTextEditor;
    const client = await this.client();
    if (!editor || !client) return false;
    for (let tries = 0; tries < TRIES; tries++) {
      await this.saving.restoreKey(editor);
      const version = editor.document.version;
      const ask = () => client.sendRequest<Outcome | null>("transpot/step", { ...selectionIn(client, editor), ...step });
      // If the server dies over it, the next one is asked.
      const outcome = await ask().catch((error) => (error.code === ErrorCodes.PendingResponseRejected ? ask() : Promise.reject(error)));
      if (!outcome) return false;
      const write = async () => editor.document.version === version && this.apply(client, editor, outcome);
      if (!(await this.saving.betweenSaves(editor.document, write))) continue;
      lastRemark?.dispose();
      if (outcome.remark) lastRemark = vscode.window.setStatusBarMessage(withoutIcons(outcome.remark), REMARK_MILLISECONDS);
      else void run("editor.action.inlineSuggest.trigger");
      break;
    }
    return true;
  }

  /** Resolves to false, and changes nothing, if the user has typed meanwhile. */
  private async apply(client: LanguageClient, editor: vscode.TextEditor, outcome: Outcome): Promise<boolean> {
    const { document } = editor;
    const edits = outcome.edits.map((edit) => client.protocol2CodeConverter.asTextEdit(edit));
    const cursor = client.protocol2CodeConverter.asPosition(outcome.position);
    const [before, after] = [document.getText(), textAfter(document, edits)];
    // After the edits, this could close a list that the next letter has opened.
    void run("hideSuggestWidget");
    if (!edits.length) move(editor, cursor);
    else if (!(await makeEditsAndMove(editor, edits, offsetIn(after, cursor)))) return false;
    this.saving.recordStep(document, before, after, outcome.on_save);
    return true;
  }
}

function move(editor: vscode.TextEditor, place: vscode.Position): void {
  const cursor = new vscode.Selection(place, place);
  // Setting a cursor that is there already would pull it back over a key that was typed since.
  if (!editor.selection.isEqual(cursor)) editor.selection = cursor;
  editor.revealRange(cursor, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

function offsetIn(text: string, { line, character }: vscode.Position): number {
  return text.split("\n", line).reduce((offset, above) => offset + above.length + 1, character);
}
