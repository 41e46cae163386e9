// The concordance panel: a webview whose questions are passed on to the server.

import * as vscode from "vscode";
import type { Search } from "./client";
import { openPlace, page } from "./webviews";

export type FromView =
  | { kind: "ready" }
  | { kind: "call"; id: number; method: string; params: object }
  | { kind: "open"; file: string; line: number };
export type ToView =
  | { kind: "search"; search: Search; showsMethods: boolean }
  | { kind: "answer"; id: number; result?: unknown; error?: string };

export class ConcordancePanel {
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
      this.postSearch();
      return;
    }
    const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [this.files] };
    this.panel = vscode.window.createWebviewPanel("transpot", "Concordance", vscode.ViewColumn.Beside, options);
    this.panel.onDidDispose(() => {
      this.panel = undefined;
    });
    const { webview } = this.panel;
    webview.onDidReceiveMessage((message) => this.receive(message));
    webview.html = page(webview, this.files, "concordance");
  }

  private postSearch(): void {
    const showsMethods = vscode.workspace.getConfiguration("transpot").get("methods", false);
    this.post({ kind: "search", search: this.search, showsMethods });
  }

  private post(message: ToView): void {
    void this.panel?.webview.postMessage(message);
  }

  private async receive(message: FromView): Promise<void> {
    if (message.kind === "ready") {
      this.postSearch();
    } else if (message.kind === "open") {
      await openPlace(message, vscode.ViewColumn.One);
    } else {
      try {
        this.post({ kind: "answer", id: message.id, result: await this.call(message.method, message.params) });
      } catch (error) {
        this.post({ kind: "answer", id: message.id, error: error instanceof Error ? error.message : String(error) });
      }
    }
  }
}
