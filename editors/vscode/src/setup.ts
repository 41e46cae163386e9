// Gives the program to start: the user's own, or else the extension's, which is installed before the user's eyes.

import * as vscode from "vscode";
import { Installer, InstallFailure, type Watcher, type Wish } from "./installer";
import { findProgram, givenProgram, type Search } from "./program";
import { showFault, showWork } from "./status";

const RETRY = "Retry";
const DETAILS = "Show Details";
const LIBRARIES = "about 200 MB of libraries from PyPI";
const CANCELLED = "The server is not installed. Click to install it.";

export class Setup {
  /** Why the last call gave no program. */
  fault = "The server did not start. Run “Transpot: Restart the Server”.";
  private readonly installer: Installer;
  private log?: vscode.OutputChannel;
  private installation?: AbortController;

  constructor(
    context: vscode.ExtensionContext,
    private readonly item: vscode.StatusBarItem,
    /** Starts the server again, with this wish. */
    private readonly retry: (wish: Wish) => void,
  ) {
    this.installer = new Installer(context.asAbsolutePath("bundle"), context.globalStorageUri.fsPath, proxy);
  }

  async program(wish: Wish): Promise<string | undefined> {
    const search = searchHere();
    const found = findProgram(search);
    const given = givenProgram(search);
    if (found) {
      if (wish.extras || wish.anew) void vscode.window.showInformationMessage(`Nothing is installed, since your own program is used: ${asText(found)}`);
      return found;
    }
    if (given) {
      this.fail(`The program “${given}” was not found. Mend the setting transpot.path, or empty it to have a server installed.`, wish);
      return undefined;
    }
    if (wish.extras || wish.anew || !this.installer.isCurrent()) await this.install(wish);
    return this.installer.isCurrent() ? this.installer.program : undefined;
  }

  dispose(): void {
    this.installation?.abort();
    this.log?.dispose();
  }

  private async install(wish: Wish): Promise<void> {
    const stop = new AbortController();
    this.installation = stop;
    const isUpdate = this.installer.isInstalled() && !wish.anew;
    const options = { location: vscode.ProgressLocation.Notification, title: "Transpot", cancellable: true };
    try {
      await vscode.window.withProgress(options, (progress, token) => {
        token.onCancellationRequested(() => stop.abort());
        let announcement = "Installing the server.";
        const watcher: Watcher = {
          onStart(downloadsPython) {
            announcement = `${plan(isUpdate, wish, downloadsPython)} None of your text is sent.`;
          },
          onProgress: (message) => {
            progress.report({ message: `${announcement} ${message}…` });
            showWork(this.item, `installing, ${message.charAt(0).toLowerCase()}${message.slice(1)}`, announcement);
          },
          onLine: (line) => this.output().appendLine(line),
          signal: stop.signal,
        };
        watcher.onProgress("Looking for Python");
        return this.installer.install(wish, watcher);
      });
    } catch (error) {
      if (stop.signal.aborted) {
        this.fault = CANCELLED;
        showFault(this.item, CANCELLED);
      } else {
        this.fail(explained(error), wish, DETAILS);
      }
    }
  }

  private output(): vscode.OutputChannel {
    this.log ??= vscode.window.createOutputChannel("Transpot Installation");
    return this.log;
  }

  private fail(message: string, wish: Wish, ...buttons: string[]): void {
    this.fault = message;
    showFault(this.item, `${message}\n\nClick to try again.`);
    void vscode.window.showErrorMessage(asText(message), RETRY, ...buttons).then((choice) => {
      if (choice === RETRY) this.retry(wish);
      if (choice === DETAILS) this.output().show();
    });
  }
}

function searchHere(): Search {
  const path = vscode.workspace.getConfiguration("transpot").inspect<string>("path");
  return {
    userPath: path?.globalValue,
    workspacePath: path?.workspaceValue,
    folder: vscode.workspace.workspaceFolders?.[0]?.uri.fsPath,
    trusted: vscode.workspace.isTrusted,
  };
}

/** The user's own setting, never the workspace's. */
function proxy(): Record<string, string> {
  const address = vscode.workspace.getConfiguration("http").inspect<string>("proxy")?.globalValue;
  return address ? { HTTPS_PROXY: address } : {};
}

function plan(isUpdate: boolean, wish: Wish, downloadsPython: boolean): string {
  if (isUpdate && wish.extras) return "Installing the extras. This downloads about 60 MB of libraries from PyPI.";
  if (isUpdate) return "Updating the server. Any libraries that it lacks are downloaded from PyPI.";
  const python = downloadsPython ? ", and Python, about 30 MB, from the makers of uv" : "";
  return `Installing the server, once. This downloads ${LIBRARIES}${python}.`;
}

function explained(error: unknown): string {
  const cause = (error instanceof Error ? error.message : String(error)).replace(/\.$/, "");
  if (error instanceof InstallFailure && error.isOffline) {
    return `Transpot needs the internet once, to install its server, and could not reach it. Check the connection or the setting http.proxy, and retry. (${cause})`;
  }
  return `Transpot could not install its server: ${cause}. It needs 1 GB of free space, and no other program may be running it.`;
}

/** A notification would make a link of [text](address). */
function asText(message: string): string {
  return message.replaceAll("](", "] (");
}
