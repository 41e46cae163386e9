// Makes text edits, or works out what they would give.

import type * as vscode from "vscode";

/** Resolves to false, and changes nothing, if the user has typed meanwhile. */
export function makeEdits(editor: vscode.TextEditor, edits: vscode.TextEdit[]): Thenable<boolean> {
  return editor.edit((builder) => {
    for (const { range, newText } of edits) {
      if (range.isEmpty) builder.insert(range.start, newText);
      else builder.replace(range, newText);
    }
  });
}

/** Returns the document's text as the edits would leave it. They must be in order. */
export function textAfter(document: vscode.TextDocument, edits: vscode.TextEdit[]): string {
  const text = document.getText();
  const starts = [0, ...edits.map(({ range }) => document.offsetAt(range.end))];
  const kept = starts.map((start, place) => text.slice(start, edits[place] && document.offsetAt(edits[place].range.start)));
  return kept.map((piece, place) => piece + (edits[place]?.newText ?? "")).join("");
}
