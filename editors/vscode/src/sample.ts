// Opens a copy of the sample, which the user may change.

import { cpSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";

function folderOf(context: vscode.ExtensionContext): vscode.Uri {
  return vscode.Uri.file(join(context.globalStorageUri.fsPath, "sample"));
}

function isTheWorkspace(folder: vscode.Uri): boolean {
  return vscode.workspace.workspaceFolders?.[0]?.uri.fsPath === folder.fsPath;
}

/** Another project's memory would answer for it, so a window that has one stays as it is. */
export async function openSample(context: vscode.ExtensionContext, isServing: boolean): Promise<void> {
  const folder = folderOf(context);
  cpSync(context.asAbsolutePath(join("bundle", "sample")), folder.fsPath, { recursive: true, force: false });
  const file = vscode.Uri.joinPath(folder, "try-me.po");
  const isOpen = vscode.workspace.textDocuments.some((document) => document.uri.fsPath === file.fsPath);
  const isFree = !vscode.workspace.workspaceFolders && (isOpen || !isServing);
  if (isFree || isTheWorkspace(folder)) await vscode.window.showTextDocument(file, { viewColumn: vscode.ViewColumn.Beside, preview: false });
  else await vscode.commands.executeCommand("vscode.openFolder", folder, { forceNewWindow: true });
}

/** In the window that `openSample` has opened. */
export async function arriveAtSample(context: vscode.ExtensionContext): Promise<void> {
  const folder = folderOf(context);
  if (isTheWorkspace(folder) && !vscode.window.activeTextEditor) await vscode.window.showTextDocument(vscode.Uri.joinPath(folder, "try-me.po"));
}
