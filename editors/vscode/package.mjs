// Packs the extension with Transpot's wheel, the sample and uv. It needs Python with pip.
// With no argument, transpot.vsix for this machine. With "all" or names of platforms, transpot-PLATFORM.vsix for each.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createVSIX } from "@vscode/vsce";

const UV = "0.13.15";
/**
 * By VS Code's name: the tag of uv's wheel, and the Pythons for which all dependencies have wheels, as uv asks for them.
 * @type {Record<string, {tag: string, python: string}>}
 */
const PLATFORMS = {
  "win32-x64": { tag: "win_amd64", python: "cpython->=3.11,<3.15-windows-x86_64" },
  "win32-arm64": { tag: "win_arm64", python: "cpython->=3.13,<3.15-windows-aarch64" },
  "darwin-x64": { tag: "macosx_11_0_x86_64", python: "cpython->=3.11,<3.14-macos-x86_64" },
  "darwin-arm64": { tag: "macosx_11_0_arm64", python: "cpython->=3.11,<3.15-macos-aarch64" },
  "linux-x64": { tag: "manylinux2014_x86_64", python: "cpython->=3.11,<3.15-linux-x86_64" },
  "linux-arm64": { tag: "manylinux2014_aarch64", python: "cpython->=3.11,<3.15-linux-aarch64" },
};
const BUNDLE = "bundle";

/** @param {string[]} parameters */
function pip(...parameters) {
  execFileSync(process.platform === "win32" ? "python" : "python3", ["-m", "pip", "--quiet", ...parameters], { stdio: "inherit" });
}

/** @param {string} tag */
function addUv(tag) {
  const scratch = mkdtempSync(join(tmpdir(), "uv-"));
  pip("install", `uv==${UV}`, "--only-binary", ":all:", "--platform", tag, "--target", scratch);
  const scripts = join(scratch, process.platform === "win32" && !readdirSync(scratch).includes("bin") ? "Scripts" : "bin");
  const program = tag.startsWith("win") ? "uv.exe" : "uv";
  rmSync(join(BUNDLE, "uv"), { recursive: true, force: true });
  cpSync(join(scratch, `uv-${UV}.dist-info`, "licenses"), join(BUNDLE, "uv"), { recursive: true });
  cpSync(join(scripts, program), join(BUNDLE, "uv", program));
  rmSync(scratch, { recursive: true });
}

const asked = process.argv.slice(2);
const named = asked.includes("all") ? Object.keys(PLATFORMS) : asked;
const targets = named.length ? named : [`${process.platform}-${process.arch}`];
const unknown = targets.find((target) => !Object.hasOwn(PLATFORMS, target));
if (unknown) {
  console.error(`${unknown}: there is no such platform. Use all, or some of: ${Object.keys(PLATFORMS).join(", ")}.`);
  process.exit(2);
}

rmSync(BUNDLE, { recursive: true, force: true });
mkdirSync(BUNDLE);
pip("wheel", "--no-deps", "--wheel-dir", BUNDLE, join("..", ".."));
const [wheel] = readdirSync(BUNDLE);
const digest = createHash("sha256").update(readFileSync(join(BUNDLE, wheel))).digest("hex");
cpSync(join("..", "..", "data"), join(BUNDLE, "sample"), { recursive: true });

for (const target of targets) {
  const { tag, python } = PLATFORMS[target];
  addUv(tag);
  writeFileSync(join(BUNDLE, "contents.json"), JSON.stringify({ wheel, digest, python }));
  const packagePath = named.length ? `transpot-${target}.vsix` : "transpot.vsix";
  await createVSIX({ target, packagePath, dependencies: false, allowMissingRepository: true });
}
