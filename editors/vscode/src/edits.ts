// Makes text edits, or works out what they would give. Edits are always in the order of the text.

import * as vscode from "vscode";

/**
 * Makes the edits and puts the cursor at `cursor`, an offset in the text that they give. Only snippets do both with no
 * key between. It resolves to false, and changes nothing, if the user has typed meanwhile.
 */
export function makeEditsAndMove(editor: vscode.TextEditor, edits: vscode.TextEdit[], cursor: number): Thenable<boolean> {
  const { document } = editor;
  const { holder, offset } = editAt(document, edits, cursor);
  // A snippet would scroll only as far as the window's edge.
  editor.revealRange(holder.range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  const snippets = [...new Set([...edits, holder])].map((edit) => {
    const snippet = new vscode.SnippetTextEdit(edit.range, asSnippet(edit.newText, edit === holder ? offset : undefined));
    snippet.keepWhitespace = true;
    return snippet;
  });
  const workspaceEdit = new vscode.WorkspaceEdit();
  workspaceEdit.set(document.uri, snippets);
  return vscode.workspace.applyEdit(workspaceEdit);
}

/** Returns a snippet that inserts the text as it is, and leaves the cursor at the offset `cursor` in it. */
export function asSnippet(text: string, cursor?: number): vscode.SnippetString {
  const snippet = new vscode.SnippetString().appendText(text.slice(0, cursor));
  // A plain tab stop, $0, would take the digits that follow it as its number.
  return cursor === undefined ? snippet : snippet.appendPlaceholder("", 0).appendText(text.slice(cursor));
}

/** Returns the document's text as the edits would leave it. */
export function textAfter(document: vscode.TextDocument, edits: vscode.TextEdit[]): string {
  const text = document.getText();
  const starts = [0, ...edits.map(({ range }) => document.offsetAt(range.end))];
  const kept = starts.map((start, place) => text.slice(start, edits[place] && document.offsetAt(edits[place].range.start)));
  return kept.map((piece, place) => piece + (edits[place]?.newText ?? "")).join("");
}

/** Finds the edit whose new text holds an offset of the edited text, and the offset in it. Between edits it makes an empty one. */
function editAt(document: vscode.TextDocument, edits: vscode.TextEdit[], offsetAfter: number): { holder: vscode.TextEdit; offset: number } {
  let growth = 0;
  for (const edit of edits) {
    const start = document.offsetAt(edit.range.start);
    const offset = offsetAfter - growth - start;
    if (offset < 0) break;
    if (offset <= edit.newText.length) return { holder: edit, offset };
    growth += start + edit.newText.length - document.offsetAt(edit.range.end);
  }
  return { holder: vscode.TextEdit.insert(document.positionAt(offsetAfter - growth), ""), offset: 0 };
}
