// Finds a transpot program that the user has installed.

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join, resolve } from "node:path";

export interface Search {
  /** The setting as the user gave it, and as the workspace did. */
  userPath?: string;
  workspacePath?: string;
  folder?: string;
  trusted: boolean;
}

/** The setting that counts. */
export function givenProgram(search: Search): string | undefined {
  return (search.trusted && search.workspacePath) || search.userPath;
}

/** An absolute path. Nothing in an untrusted workspace, and nothing that it names, is ever chosen. */
export function findProgram(search: Search): string | undefined {
  const folder = search.trusted ? search.folder : undefined;
  const given = givenProgram(search);
  if (given && /[\\/]/.test(given)) {
    const path = resolve(folder ?? homedir(), given.replace(/^~(?=[\\/])/, homedir()));
    return [path, `${path}.exe`].find(isProgram);
  }
  const folders = [
    ...(folder ? [join(folder, ".venv", "bin"), join(folder, ".venv", "Scripts")] : []),
    // A relative entry would mean the working folder.
    ...(process.env.PATH ?? "").split(delimiter).filter((entry) => isAbsolute(entry)),
    join(homedir(), ".local", "bin"),
  ];
  const name = given || "transpot";
  return folders.flatMap((entry) => [join(entry, `${name}.exe`), join(entry, name)]).find(isProgram);
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
