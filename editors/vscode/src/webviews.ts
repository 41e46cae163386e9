// What the two webviews share.

import { isAbsolute } from "node:path";
import * as vscode from "vscode";

export interface Place {
  file: string;
  line: number;
}

/** A page that runs the bundle of this name, and can load nothing else. */
export function page(webview: vscode.Webview, files: vscode.Uri, name: string): string {
  const address = (suffix: string) => webview.asWebviewUri(vscode.Uri.joinPath(files, name + suffix));
  return `<!doctype html><html lang="en"><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}">
    <link rel="stylesheet" href="${address(".css")}"><body><script src="${address(".js")}"></script>`;
}

export async function openPlace({ file, line }: Place, viewColumn: vscode.ViewColumn): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const uri = folder && !isAbsolute(file) ? vscode.Uri.joinPath(folder, file) : vscode.Uri.file(file);
  const row = Math.max(line - 1, 0);
  await vscode.commands.executeCommand("vscode.open", uri, { viewColumn, selection: new vscode.Range(row, 0, row, 0) });
}
