// Which files go to the server, and which of them show that there is translation work.

import * as vscode from "vscode";

export const BILINGUAL = ["po", "xlf", "xliff", "sdlxliff", "mqxliff", "mxliff", "tmx", "tsv", "tab", "xcstrings"];
/** One file for each language. These extensions have other uses too, so a path must name a language. */
const TWINS = "json jsonc arb xml strings stringsdict properties resx resw ftl yml yaml md markdown mdx srt vtt sbv".split(" ");
export const SERVED = [...BILINGUAL, ...TWINS, "csv", "ts", "txt"];

/** A code at the end of a name, as in fr, app_pt_BR, values-pt-rBR or fr.lproj. */
const CODE = /(?:^|[-_.]|b\+)([a-z]{2}|fil|ast|ckb|kab|yue)(?:[-_@+]r?[A-Za-z0-9]{2,5}){0,2}(?:\.lproj)?$/;
/** Languages' codes that in a project mostly mean something else. */
const OTHER_USES = ["io", "os", "to", "ts"];
const FOLDERS_UP = 4;
const languages = new Intl.DisplayNames(["en"], { type: "language", fallback: "none" });

/** A glob for these extensions, in either letter case. */
export function glob(extensions: string[]): string {
  return `**/*.{${extensions.flatMap((extension) => [extension, extension.toUpperCase()]).join(",")}}`;
}

export function isTranslation(document: vscode.TextDocument): boolean {
  const has = (extensions: string[]) => vscode.languages.match({ pattern: glob(extensions) }, document) > 0;
  if (has(["ts"])) return /<TS\b/.test(document.getText(new vscode.Range(0, 0, 5, 0)));
  return has(BILINGUAL) || (has(TWINS) && namesALanguage(vscode.workspace.asRelativePath(document.uri, false)));
}

function namesALanguage(path: string): boolean {
  const names = path.replace(/\.\w+$/, "").split(/[\\/]/);
  const endings = names.slice(-1 - FOLDERS_UP).flatMap((name) => [...name.matchAll(/^|[-_.]/g)].map((cut) => name.slice(cut.index)));
  return endings.some((ending) => {
    const code = CODE.exec(ending)?.[1];
    return code !== undefined && !OTHER_USES.includes(code) && languages.of(code) !== undefined;
  });
}
