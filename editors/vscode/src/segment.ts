// The panel that shows the entry at the cursor. All that can be clicked in it can also be picked by keys.

import * as vscode from "vscode";
import { withoutIcons } from "./client";
import type { Step } from "./steps";
import { openPlace, type Place, page } from "./webviews";

export interface Piece {
  text: string;
  style: string;
  step: Step | null;
  place: Place | null;
}

export interface Section {
  name: string;
  title: string;
  items: Piece[][][];
}

export class SegmentPanel implements vscode.WebviewViewProvider {
  static readonly id = "transpot.segment";
  private view?: vscode.WebviewView;
  private editor?: vscode.TextEditor;
  private sections: Section[] = [];
  private wasOpened = false;

  constructor(
    private readonly files: vscode.Uri,
    private readonly take: (step: Step) => Promise<unknown>,
  ) {}

  resolveWebviewView(view: vscode.WebviewView): void {
    this.view = view;
    view.webview.options = { enableScripts: true, localResourceRoots: [this.files] };
    view.webview.onDidReceiveMessage((piece: Piece | null) => (piece ? this.follow(piece) : this.post()));
    view.webview.html = page(view.webview, this.files, "segment");
    view.onDidDispose(() => {
      this.view = undefined;
    });
  }

  /** It opens by itself once, and stays closed if the user closes it. */
  show(editor: vscode.TextEditor, sections: Section[], isTranslation: boolean): void {
    this.editor = editor;
    this.sections = sections;
    this.post();
    if (this.wasOpened || !isTranslation || !vscode.workspace.getConfiguration("transpot").get("panel")) return;
    this.wasOpened = true;
    void vscode.commands.executeCommand(`${SegmentPanel.id}.focus`, { preserveFocus: true });
  }

  /** Offers the pieces that have a step, or a place. */
  async pick(wanted: "step" | "place"): Promise<void> {
    const items = this.sections.flatMap((section) => section.items.map((item) => item.flat()));
    const choices = items.flatMap((pieces) =>
      pieces
        .filter((piece) => piece[wanted])
        .map((piece) => {
          const before = pieces.slice(0, pieces.indexOf(piece) + 1);
          const label = before.filter(({ step, style }) => step || style === "removed").at(-1)?.text ?? piece.text;
          const description = piece.place ? `${piece.place.file}:${piece.place.line}` : pieces[0]?.text;
          return { label: withoutIcons(label), description: withoutIcons(description ?? ""), piece };
        }),
    );
    const placeHolder = choices.length ? (wanted === "step" ? "Insert" : "Open an example") : "This entry has no match and no known term.";
    const choice = await vscode.window.showQuickPick(choices, { placeHolder, matchOnDescription: true });
    if (choice) await this.follow(choice.piece);
  }

  private post(): void {
    void this.view?.webview.postMessage(this.sections);
  }

  private async follow({ step, place }: Piece): Promise<void> {
    if (place) return openPlace(place, vscode.ViewColumn.Beside);
    if (!step || !this.editor) return;
    await vscode.window.showTextDocument(this.editor.document, this.editor.viewColumn);
    await this.take(step);
  }
}
