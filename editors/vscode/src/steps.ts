// The keys of the loop. The server works each step out, and this carries it out.

import * as vscode from "vscode";
import { ErrorCodes, type LanguageClient, type Position, type TextEdit } from "vscode-languageclient/node";
import { selectionIn, withoutIcons } from "./client";
import { makeEdits, textAfter } from "./edits";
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
      const write = async () => {
        if (editor.document.version !== version) return false;
        const before = editor.document.getText();
        const after = textAfter(editor.document, outcome.edits.map((edit) => client.protocol2CodeConverter.asTextEdit(edit)));
        if (!(await apply(client, editor, outcome))) return false;
        this.saving.recordStep(editor.document, before, after, outcome.on_save);
        return true;
      };
      if (!(await this.saving.betweenSaves(editor.document, write))) continue;
      await run("hideSuggestWidget");
      if (!outcome.remark) void run("editor.action.inlineSuggest.trigger");
      break;
    }
    return true;
  }
}

async function apply(client: LanguageClient, editor: vscode.TextEditor, { edits, position, remark }: Outcome): Promise<boolean> {
  const converter = client.protocol2CodeConverter;
  const carried = carriedAlong(client, editor, edits);
  if (edits.length && !(await makeEdits(editor, edits.map((edit) => converter.asTextEdit(edit))))) return false;
  const place = converter.asPosition(position);
  const cursor = new vscode.Selection(place, place);
  // Setting a cursor that is there already would pull it back over a key that was typed since.
  if (carried !== editor.document.offsetAt(place)) editor.selection = cursor;
  editor.revealRange(cursor, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  lastRemark?.dispose();
  if (remark) lastRemark = vscode.window.setStatusBarMessage(withoutIcons(remark), REMARK_MILLISECONDS);
  return true;
}

/** The offset to which VS Code itself will move the cursor. That is not known for a selection, or inside a replaced text. */
function carriedAlong(client: LanguageClient, { document, selection }: vscode.TextEditor, edits: TextEdit[]): number | undefined {
  if (!selection.isEmpty) return undefined;
  let offset = document.offsetAt(selection.active);
  for (const edit of edits) {
    const range = client.protocol2CodeConverter.asRange(edit.range);
    if (!range.isEmpty && range.contains(selection.active)) return undefined;
    if (range.end.isBeforeOrEqual(selection.active)) offset += edit.newText.length - document.getText(range).length;
  }
  return offset;
}
