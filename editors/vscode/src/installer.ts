// Installs the server into a folder, with the uv and the wheel that the extension holds.

import { spawn } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as pause } from "node:timers/promises";
import { lock } from "proper-lockfile";

/** As package.mjs writes it. */
interface Contents {
  wheel: string;
  digest: string;
  /** The Pythons that will do, as uv asks for them. */
  python: string;
}

/** Written once all is installed. */
interface Receipt {
  digest: string;
  hasExtras: boolean;
}

export interface Watcher {
  /** Before anything is downloaded. */
  onStart(downloadsPython: boolean): void;
  onProgress(message: string): void;
  /** Each line of uv's output. */
  onLine(line: string): void;
  signal: AbortSignal;
}

export interface Wish {
  /** The taggers and the encoder's libraries. Once installed, they stay. */
  extras?: boolean;
  /** Whether to throw away what is there. */
  anew?: boolean;
}

const OFFLINE = /failed to fetch|error sending request|timed out|network timeout|network was disabled|offline mode/i;

export class InstallFailure extends Error {
  /** Whether the network is to blame. */
  readonly isOffline: boolean;

  constructor(output: string[]) {
    const causes = output.filter((line) => /^\s*(error|cause):/.test(line));
    super((causes.at(-1) ?? output.at(-1) ?? "uv gave no cause").replace(/^\s*(error|cause):/, "").trim());
    this.isOffline = OFFLINE.test(output.join("\n"));
  }
}

const IS_WINDOWS = process.platform === "win32";
const EXE = IS_WINDOWS ? ".exe" : "";
/** A window that was killed holds the lock no longer than this. */
const LOCK_MILLISECONDS = 20_000;

export class Installer {
  readonly program: string;
  private readonly environment: string;
  private readonly python: string;
  private readonly receiptFile: string;
  private readonly uvFile: string;
  private readonly contents: Contents;

  constructor(
    private readonly bundle: string,
    private readonly storage: string,
    /** Further variables for uv. */
    private readonly variables: () => Record<string, string>,
  ) {
    this.environment = join(storage, "server");
    const scripts = join(this.environment, IS_WINDOWS ? "Scripts" : "bin");
    this.program = join(scripts, `transpot${EXE}`);
    this.python = join(scripts, `python${EXE}`);
    this.receiptFile = join(this.environment, "receipt.json");
    this.uvFile = join(bundle, "uv", `uv${EXE}`);
    this.contents = JSON.parse(readFileSync(join(bundle, "contents.json"), "utf8"));
  }

  /** Whether this extension's own wheel is installed, and can run. */
  isCurrent(): boolean {
    return this.receipt()?.digest === this.contents.digest;
  }

  /** Whether that of any version is. */
  isInstalled(): boolean {
    return this.receipt() !== undefined;
  }

  async install(wish: Wish, watcher: Watcher): Promise<void> {
    mkdirSync(this.storage, { recursive: true });
    const release = await this.locked(watcher);
    try {
      // Another window may have done it meanwhile.
      if (this.isCurrent() && !wish.anew && !wish.extras) return;
      const earlier = this.receipt();
      const hasExtras = Boolean(wish.extras || earlier?.hasExtras);
      if (earlier && !wish.anew) watcher.onStart(false);
      else await this.makeEnvironment(watcher);
      await this.installWheel(hasExtras, watcher);
      watcher.onProgress("Starting");
      await this.run(this.program, ["--version"], watcher);
      writeFileSync(this.receiptFile, JSON.stringify({ digest: this.contents.digest, hasExtras } satisfies Receipt));
      // Until now it let a second try go on where the first had stopped.
      await this.uv(["cache", "clean"], watcher).catch(() => undefined);
    } finally {
      await release().catch(() => undefined);
    }
  }

  /** Nothing if the Python that it was made from is gone. */
  private receipt(): Receipt | undefined {
    try {
      const home = /^home = (.*)$/m.exec(readFileSync(join(this.environment, "pyvenv.cfg"), "utf8"))?.[1].trim() ?? "";
      const needed = [this.program, IS_WINDOWS ? join(home, "python.exe") : this.python];
      return needed.every((path) => existsSync(path)) ? JSON.parse(readFileSync(this.receiptFile, "utf8")) : undefined;
    } catch {
      return undefined;
    }
  }

  private async locked(watcher: Watcher): Promise<() => Promise<void>> {
    const options = { lockfilePath: join(this.storage, "installing"), stale: LOCK_MILLISECONDS, onCompromised() {} };
    for (;;) {
      try {
        return await lock(this.storage, options);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "ELOCKED") throw error;
      }
      watcher.onProgress("Waiting for another window that is installing it");
      await pause(500, undefined, { signal: watcher.signal });
    }
  }

  private async makeEnvironment(watcher: Watcher): Promise<void> {
    const find = ["python", "find", "--system", "--no-project", this.contents.python];
    // One broken Python on the path fails the search too.
    const found = await this.uv(find, watcher).catch(() => undefined);
    watcher.signal.throwIfAborted();
    watcher.onStart(found === undefined);
    watcher.onProgress(found === undefined ? "Downloading Python" : "Preparing");
    rmSync(this.receiptFile, { force: true });
    const python = found === undefined ? ["--managed-python", "--python", this.contents.python] : ["--python", found];
    rmSync(this.environment, { recursive: true, force: true, maxRetries: 3 });
    await this.uv(["venv", "--no-project", ...python, this.environment], watcher);
  }

  private async installWheel(hasExtras: boolean, watcher: Watcher): Promise<void> {
    const sizes = new Map<string, number>();
    let downloaded = 0;
    const onLine = (line: string) => {
      watcher.onLine(line);
      const [, name, size] = /^Downloading (\S+) \(([\d.]+)MiB\)/.exec(line) ?? [];
      if (name) sizes.set(name, Number(size));
      downloaded += sizes.get(/^\s*Downloaded (\S+)/.exec(line)?.[1] ?? "") ?? 0;
      if (sizes.size) watcher.onProgress(`Downloaded ${Math.round(downloaded)} MB`);
    };
    watcher.onProgress("Choosing libraries");
    const wheel = `./${this.contents.wheel}${hasExtras ? "[all]" : ""}`;
    const options = ["--python", this.python, "--only-binary", ":all:", "--reinstall-package", "transpot"];
    const install = (...more: string[]) => this.uv(["pip", "install", ...options, ...more, wheel], { ...watcher, onLine });
    // An update seldom needs another library, but uv would ask the index all the same.
    if (this.isInstalled()) await install("--offline").catch(() => install());
    else await install();
  }

  private uv(parameters: string[], watcher: Watcher): Promise<string> {
    try {
      // An extension that was packed on Windows has no modes.
      chmodSync(this.uvFile, 0o755);
    } catch {
      // One that was installed for all users has them.
    }
    return this.run(this.uvFile, ["--color", "never", ...parameters], watcher);
  }

  /** Gives the output. It runs outside the workspace, whose files must not choose a Python or an index. */
  private run(program: string, parameters: string[], watcher: Watcher): Promise<string> {
    const env = {
      // A company's proxy has its certificate in the system's store.
      UV_SYSTEM_CERTS: "1",
      ...this.variables(),
      ...process.env,
      UV_CACHE_DIR: join(this.storage, "downloads"),
      UV_PYTHON_INSTALL_DIR: join(this.storage, "python"),
      UV_PYTHON_INSTALL_BIN: "0",
      UV_PYTHON_INSTALL_REGISTRY: "0",
    };
    watcher.onLine(`$ ${[program, ...parameters].join(" ")}`);
    return new Promise((resolve, reject) => {
      const child = spawn(program, parameters, { cwd: this.bundle, env, signal: watcher.signal, windowsHide: true });
      const output: string[] = [];
      const messages: string[] = [];
      createInterface(child.stdout).on("line", (line) => output.push(line));
      createInterface(child.stderr).on("line", (line) => {
        messages.push(line);
        watcher.onLine(line);
      });
      child.on("error", reject);
      child.on("close", (status) => (status === 0 ? resolve(output.join("\n")) : reject(new InstallFailure(messages))));
    });
  }
}
