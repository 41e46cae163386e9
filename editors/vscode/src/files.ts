// Which files go to the server, and which of them show that there is translation work.

import * as vscode from "vscode";
import formats from "../../extensions.json";

// The server's formats write this list. Most tables are data, so a name or a heading must show languages. Twins have one
// file for each language, and their extensions have other uses too, so a path must name a language.
const { bilingual: BILINGUAL, tables: TABLES, twins: TWINS } = formats;
const PROSE = ["txt", "md", "markdown"];
export const SERVED = Object.values(formats).flat();

/** A code at the end of a name, as in fr, app_pt_BR, values-pt-rBR or fr.lproj. */
const CODE = /(?:^|[-_.]|b\+)([a-z]{2}|fil|ast|ckb|kab|yue)(?:[-_@+]r?[A-Za-z0-9]{2,5}){0,2}(?:\.lproj)?$/;
/** Languages' codes that in a project mostly mean something else. */
const OTHER_USES = ["io", "os", "to", "ts"];
const TABLE_NAME = /memory|glossar|translat|\b(tm|terms)\b/i;
const SIGNS_OF_SOFTWARE = [".git", "package.json", "pyproject.toml", "Cargo.toml", "go.mod", "pom.xml", "Makefile"];
const FOLDERS_UP = 4;
const languages = new Intl.DisplayNames(["en"], { type: "language", fallback: "none" });

/** A glob for these extensions, in either letter case. */
export function glob(extensions: string[]): string {
  return `**/*.{${extensions.flatMap((extension) => [extension, extension.toUpperCase()]).join(",")}}`;
}

function has(document: vscode.TextDocument, extensions: string[]): boolean {
  return vscode.languages.match({ scheme: "file", pattern: glob(extensions) }, document) > 0;
}

/** TypeScript has the same extension. */
export function isQt(document: vscode.TextDocument): boolean {
  return has(document, ["ts"]) && /^\s*(<[?!][^<>]*>\s*)*<TS(\s[^<>]*=|>\s*<)/.test(document.getText(new vscode.Range(0, 0, 9, 0)));
}

function isTranslation(document: vscode.TextDocument): boolean {
  const path = vscode.workspace.asRelativePath(document.uri, false);
  if (has(document, TABLES)) {
    const headings = document.lineAt(0).text.split(/["\s]*[\t,;]["\s]*|"/);
    const sides = headings.filter((heading) => /^(source|target|translation)$/i.test(heading) || (heading !== "id" && isCode(heading)));
    return sides.length > 1 || TABLE_NAME.test(path.split(/[\\/]/).at(-1) ?? "") || namesALanguage(path);
  }
  return isQt(document) || has(document, BILINGUAL) || (has(document, TWINS) && namesALanguage(path));
}

/** Plain text is, too, in a folder that holds bilingual files and no software. */
export async function isWork(document: vscode.TextDocument): Promise<boolean> {
  if (isTranslation(document)) return true;
  const folder = vscode.workspace.getWorkspaceFolder(document.uri);
  if (!folder || !has(document, [...PROSE, ...TABLES])) return false;
  if ((await namesIn(folder)).some((name) => SIGNS_OF_SOFTWARE.includes(name))) return false;
  return (await vscode.workspace.findFiles(new vscode.RelativePattern(folder, glob(BILINGUAL)), undefined, 1)).length > 0;
}

/** Whether the workspace says that it is a translation project. The user's own settings are for all workspaces. */
export async function isProject(): Promise<boolean> {
  const settings = vscode.workspace.getConfiguration("transpot");
  const inputs = ["memory", "reference", "glossary", "source_corpus", "target_corpus"];
  if (inputs.some((key) => settings.inspect<string[]>(key)?.workspaceValue?.length)) return true;
  return (await Promise.all((vscode.workspace.workspaceFolders ?? []).map(namesIn))).flat().includes("transpot.toml");
}

async function namesIn(folder: vscode.WorkspaceFolder): Promise<string[]> {
  const entries = await vscode.workspace.fs.readDirectory(folder.uri).then(undefined, () => []);
  return entries.map(([name]) => name);
}

function isCode(text: string): boolean {
  const match = CODE.exec(text.replace(/^[A-Z]{2}\b/, (capitals) => capitals.toLowerCase()));
  return match?.index === 0 && isLanguage(match[1]);
}

function isLanguage(code: string | undefined): boolean {
  return code !== undefined && !OTHER_USES.includes(code) && languages.of(code) !== undefined;
}

function namesALanguage(path: string): boolean {
  const names = path.replace(/\.\w+$/, "").split(/[\\/]/);
  const endings = names.slice(-1 - FOLDERS_UP).flatMap((name) => [...name.matchAll(/^|[-_.]/g)].map((cut) => name.slice(cut.index)));
  return endings.some((ending) => isLanguage(CODE.exec(ending)?.[1]));
}
