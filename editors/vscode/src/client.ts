// The language client, and what it does beyond plain LSP.

import * as vscode from "vscode";
import { type Hover, LanguageClient } from "vscode-languageclient/node";
import { glob, SERVED } from "./files";

export interface Search {
  query: string;
  reverse: boolean;
  view?: string;
  /** Whether to open the occurrences that have no sure translation. */
  others?: boolean;
}

export interface NewTerm {
  source: string;
  target: string;
  /** Whether the selected term is the target. */
  reverse?: boolean;
  note?: string;
}

export interface Hooks {
  showLookup(search: Search): void;
  /** The term as the user has completed it. Nothing if they gave up. */
  completeTerm(term: NewTerm): Promise<NewTerm | undefined>;
}

/** The only commands that a hover's links may run. They take a `Search`, a `Step` and a `Place`. */
export const LINKS = { concordanceCommand: "transpot.openSearch", stepCommand: "transpot.takeStep", openCommand: "transpot.openPlace" };

/** In a label, VS Code draws $(name) as an icon unless it is escaped. */
export function withoutIcons(label: string): string {
  return label.replace(/\$\([A-Za-z0-9-]+(~[A-Za-z]+)?\)/g, "\\$&");
}

export function createClient(program: string, { showLookup, completeTerm }: Hooks): LanguageClient {
  const client: LanguageClient = new LanguageClient(
    "transpot",
    "Transpot",
    { command: program, args: ["lsp"] },
    {
      documentSelector: [{ scheme: "file", pattern: glob(SERVED) }, { language: "po" }],
      initializationOptions: () => vscode.workspace.getConfiguration().get("transpot"),
      synchronize: { configurationSection: "transpot" },
      markdown: { supportHtml: true, isTrusted: { enabledCommands: Object.values(LINKS) } },
      middleware: {
        async provideHover(document, position, token, next) {
          const editor = vscode.window.activeTextEditor;
          if (editor?.document !== document || editor.selection.isEmpty || !editor.selection.contains(position)) {
            return next(document, position, token);
          }
          const hover = await client.sendRequest<Hover | null>("transpot/hover", selectionIn(client, editor), token);
          return client.protocol2CodeConverter.asHover(hover);
        },
        async provideCompletionItem(document, position, context, token, next) {
          const found = await next(document, position, context, token);
          for (const item of (Array.isArray(found) ? found : found?.items) ?? []) {
            if (typeof item.label === "string") item.label = withoutIcons(item.label);
            else item.label.label = withoutIcons(item.label.label);
          }
          return found;
        },
        // `Saving` asks for these edits, since it has to answer with no server too.
        willSaveWaitUntil: async () => [],
        handleDiagnostics(uri, diagnostics, next) {
          // VS Code reports JSON's syntax errors itself.
          const isJson = vscode.workspace.textDocuments.some((open) => open.uri.fsPath === uri.fsPath && open.languageId === "json");
          next(uri, isJson ? diagnostics.filter(({ code }) => code !== "syntax") : diagnostics);
        },
        async executeCommand(command, args, next) {
          if (command === "transpot.addTerm") {
            const term = "reverse" in args[0] ? await completeTerm(args[0]) : args[0];
            return term && next(command, [term]);
          }
          if (command === "transpot.showLookup") return showLookup(args[0]);
          if (command !== "transpot.showSketch") return next(command, args);
          return showLookup({ query: args[0].word, reverse: args[0].reverse, view: "sketch" });
        },
      },
    },
  );
  client.registerProposedFeatures();
  client.registerFeature({
    fillClientCapabilities(capabilities) {
      // VS Code renders <mark>, though the library does not list it.
      capabilities.general?.markdown?.allowedTags?.push("mark");
      // Our status bar item shows the progress.
      if (capabilities.window) capabilities.window.workDoneProgress = false;
      capabilities.experimental = { transpot: LINKS };
    },
    // Only PO is formatted. As a formatter of JSON or TypeScript, we would make VS Code ask which one to use.
    preInitialize(capabilities) {
      capabilities.documentFormattingProvider = false;
      capabilities.documentRangeFormattingProvider = false;
    },
    initialize() {
      const registration = { id: "po", registerOptions: { documentSelector: [{ language: "po" }] } };
      client.getFeature("textDocument/formatting").register(registration);
      client.getFeature("textDocument/rangeFormatting").register(registration);
    },
    getState: () => ({ kind: "static" }),
    clear() {},
  });
  return client;
}

/** The selected text, or the term at the cursor. */
export async function termIn(client: LanguageClient, editor: vscode.TextEditor | undefined): Promise<Search> {
  const term = editor && (await client.sendRequest<Search | null>("transpot/term", selectionIn(client, editor)));
  return term ?? { query: editor?.document.getText(editor.selection) ?? "", reverse: false };
}

export function selectionIn(client: LanguageClient, editor: vscode.TextEditor) {
  const converter = client.code2ProtocolConverter;
  return { textDocument: converter.asTextDocumentIdentifier(editor.document), range: converter.asRange(editor.selection) };
}
