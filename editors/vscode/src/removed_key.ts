// An empty key that a save has taken out from under the cursor. It comes back when the user goes on in that place.
// To put it back at once would leave the file unsaved, and Auto Save would never rest.

import * as vscode from "vscode";
import { asSnippet, textAfter } from "./edits";

export class RemovedKey {
  /** The offset in the saved text at which the user went on. */
  private typedAt: number | undefined;

  private constructor(
    private readonly before: string,
    private readonly cursor: number,
    private readonly saved: string,
    /** The span of the saved text that stands in the key's place. */
    private readonly start: number,
    private readonly end: number,
  ) {}

  /** Describes the key that these edits are about to take from under the cursor, if there is one. */
  static by({ document, selection }: vscode.TextEditor, edits: vscode.TextEdit[]): RemovedKey | undefined {
    const place = edits.findIndex(({ range }) => range.contains(selection.active));
    if (place < 0) return undefined;
    const before = document.getText();
    const { range, newText } = edits[place];
    const start = document.offsetAt(range.start) + textAfter(document, edits.slice(0, place)).length - before.length;
    return new RemovedKey(before, document.offsetAt(selection.active), textAfter(document, edits), start, start + newText.length);
  }

  /** Whether the document is still as the save left it. */
  isUntouched(document: vscode.TextDocument): boolean {
    return document.getText() === this.saved;
  }

  /**
   * Puts the key back, with what was typed in its place since. `offset` is where the user types, or has the cursor.
   * It does nothing and returns false if the user has gone on elsewhere.
   */
  async restore(editor: vscode.TextEditor, offset: number): Promise<boolean> {
    const text = editor.document.getText();
    this.typedAt ??= offset;
    const typed = text.slice(this.typedAt, this.typedAt + text.length - this.saved.length);
    const isInItsPlace = this.start <= this.typedAt && this.typedAt <= this.end && !typed.includes("\n");
    if (!isInItsPlace || text !== this.saved.slice(0, this.typedAt) + typed + this.saved.slice(this.typedAt)) return false;
    // This fails if another letter comes first, and that letter then asks again.
    await replaceAtOnce(editor, this.before.slice(0, this.cursor) + typed, this.before.slice(this.cursor));
    return true;
  }
}

/** Sets the text before and after the cursor, by replacing the lines that differ. Undo takes it with the last letter. */
function replaceAtOnce(editor: vscode.TextEditor, beforeCursor: string, afterCursor: string): Thenable<boolean> {
  const { document } = editor;
  const [lines, above, below] = [document.getText(), beforeCursor, afterCursor].map((text) => text.split(/\r?\n/));
  let head = 0;
  while (head < Math.min(above.length, lines.length) - 1 && above[head] === lines[head]) head++;
  let tail = 0;
  while (tail < Math.min(below.length, lines.length - head) - 1 && below.at(-1 - tail) === lines.at(-1 - tail)) tail++;
  const range = new vscode.Range(new vscode.Position(head, 0), document.lineAt(lines.length - 1 - tail).range.end);
  const start = above.slice(head).join("\n");
  const snippet = asSnippet(start + below.slice(0, below.length - tail).join("\n"), start.length);
  return editor.insertSnippet(snippet, range, { undoStopBefore: false, undoStopAfter: false, keepWhitespace: true });
}
