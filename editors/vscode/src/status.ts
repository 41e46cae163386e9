// The server's status, in the status bar and as a report.

import type * as vscode from "vscode";

export interface Status {
  ready: boolean;
  pairs: number;
  source: string | null;
  target: string | null;
  message: string | null;
  formats?: { format: string; files: number }[];
  passed_over?: { file: string; reason: string }[];
}

/** For each reason, a tooltip names so many files. */
const IN_A_TOOLTIP = 3;

export function showStatus(item: vscode.StatusBarItem, status: Status): void {
  if (!status.ready) item.text = `$(sync~spin) Transpot: ${status.message}`;
  else if (status.message && !status.pairs) item.text = "$(warning) Transpot";
  else item.text = `$(book) ${status.pairs.toLocaleString("en")} pairs, ${status.source} → ${status.target}`;
  item.tooltip = `${report(status, IN_A_TOOLTIP)}\n\nClick for the concordance. “Transpot: Show Status” names every file.`;
  item.command = "transpot.concordance";
  item.show();
}

/** Before there is a server. */
export function showWork(item: vscode.StatusBarItem, message: string, tooltip: string): void {
  item.text = `$(sync~spin) Transpot: ${message}`;
  item.tooltip = tooltip;
  item.command = undefined;
  item.show();
}

export function showFault(item: vscode.StatusBarItem, tooltip: string): void {
  item.text = "$(warning) Transpot";
  item.tooltip = tooltip;
  item.command = "transpot.restart";
  item.show();
}

/** As plain text. */
export function report(status: Status, mostFiles = Number.POSITIVE_INFINITY): string {
  const lines = [status.message ?? `Transpot, ${status.source} → ${status.target}`];
  const formats = (status.formats ?? []).map(({ format, files }) => `${format} (${files.toLocaleString("en")})`);
  if (formats.length) lines.push(`Read: ${formats.join(", ")}`);
  const byReason = new Map<string, string[]>();
  for (const { file, reason } of status.passed_over ?? []) byReason.set(reason, [...(byReason.get(reason) ?? []), file]);
  for (const [reason, files] of byReason) {
    lines.push("", `Passed over, since ${reason}:`, ...files.slice(0, mostFiles).map((file) => `    ${file}`));
    if (files.length > mostFiles) lines.push(`    and ${files.length - mostFiles} more`);
  }
  return lines.join("\n");
}
