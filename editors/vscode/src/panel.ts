// The concordance panel: a webview whose questions are passed on to the server.

import { isAbsolute } from "node:path";
import * as vscode from "vscode";
import type { Search } from "./client";

export type FromView =
  | { kind: "ready" }
  | { kind: "call"; id: number; method: string; params: object }
  | { kind: "open"; file: string; line: number };
export type ToView = { kind: "search"; search: Search } | { kind: "answer"; id: number; result?: unknown; error?: string };

export class Panel {
  private panel?: vscode.WebviewPanel;
  private search: Search = { query: "", reverse: false };

  constructor(
    private readonly files: vscode.Uri,
    private readonly call: (method: string, params: object) => Promise<unknown>,
  ) {}

  show(search: Search): void {
    this.search = search;
    if (this.panel) {
      this.panel.reveal();
      this.post({ kind: "search", search });
      return;
    }
    const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [this.files] };
    this.panel = vscode.window.createWebviewPanel("transpot", "Concordance", vscode.ViewColumn.Beside, options);
    this.panel.onDidDispose(() => {
      this.panel = undefined;
    });
    const { webview } = this.panel;
    const address = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(this.files, name));
    webview.onDidReceiveMessage((message) => this.receive(message));
    webview.html = `<!doctype html><html lang="en"><meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy"
        content="default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}">
      <link rel="stylesheet" href="${address("view.css")}"><body><script src="${address("view.js")}"></script>`;
  }

  private post(message: ToView): void {
    void this.panel?.webview.postMessage(message);
  }

  private async receive(message: FromView): Promise<void> {
    if (message.kind === "ready") {
      this.post({ kind: "search", search: this.search });
    } else if (message.kind === "open") {
      const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
      const uri = folder && !isAbsolute(message.file) ? vscode.Uri.joinPath(folder, message.file) : vscode.Uri.file(message.file);
      const line = Math.max(message.line - 1, 0);
      const options = { viewColumn: vscode.ViewColumn.One, selection: new vscode.Range(line, 0, line, 0) };
      await vscode.commands.executeCommand("vscode.open", uri, options);
    } else {
      try {
        this.post({ kind: "answer", id: message.id, result: await this.call(message.method, message.params) });
      } catch (error) {
        this.post({ kind: "answer", id: message.id, error: error instanceof Error ? error.message : String(error) });
      }
    }
  }
}
