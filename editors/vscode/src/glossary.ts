// Asks for a new term's translation and note.

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { type NewTerm, selectionIn } from "./client";

/** For the selection, or the term at the cursor. */
export async function addToGlossary(client: LanguageClient, editor: vscode.TextEditor): Promise<void> {
  const term = await client.sendRequest<NewTerm | null>("transpot/newTerm", selectionIn(client, editor));
  if (term) await vscode.commands.executeCommand("transpot.addTerm", term);
  else vscode.window.setStatusBarMessage("Select the term to add.", 5000);
}

export async function completeTerm(term: NewTerm): Promise<NewTerm | undefined> {
  const [given, asked] = term.reverse ? (["target", "source"] as const) : (["source", "target"] as const);
  const title = `Add “${term[given]}” to the glossary`;
  const other = await vscode.window.showInputBox({
    title,
    prompt: term.reverse ? "The source term that it translates" : "Its translation",
    value: term[asked],
    validateInput: (value) => (value.trim() ? undefined : "A term needs both languages."),
  });
  const note = other && (await vscode.window.showInputBox({ title, prompt: "A note, if you like" }));
  return other && note !== undefined ? { ...term, [asked]: other, note } : undefined;
}
