"""VS Code, as code-server in Chromium, with the packed extension. `.ci/editors` installs and packs them."""

import json
import os
import re
import shlex
import shutil
import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode

from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

from support import ROOT, TOOLS, eventually, require, writers
from support.browser import chromium
from support.clean_machine import share_kernels, without_transpot

NODE = TOOLS / "programs" / "bin" / "node"
CODE_SERVER = TOOLS / "node_modules" / "code-server"
EXTENSION = ROOT / "editors" / "vscode"
SETTINGS = {
    "workbench.startupEditor": "none",
    "workbench.secondarySideBar.defaultVisibility": "hidden",
    "window.autoDetectColorScheme": True,
    "chat.disableAIFeatures": True,
    "editor.minimap.enabled": False,
    "editor.hover.above": False,
    "files.autoSave": "off",
    "json.schemaDownload.enable": False,
    # With no graphics card, whatever moves is drawn by the processor.
    "workbench.reduceMotion": "on",
    "editor.cursorBlinking": "solid",
    "git.enabled": False,
}
# Spinners and progress bars ignore the setting.
NO_ANIMATION = """const sheet = new CSSStyleSheet();
sheet.replaceSync("*, ::before, ::after { animation-iteration-count: 1 !important }");
document.adoptedStyleSheets.push(sheet);"""
HOVER = ".monaco-hover:not(.hidden) .rendered-markdown"
ATTEMPTS = 15
ATTEMPT_MILLISECONDS = 5_000
SERVER_FLAGS = (
    "--bind-addr 127.0.0.1:0 --auth none --disable-telemetry --disable-update-check --disable-workspace-trust "
    "--disable-getting-started-override --disable-proxy"
)


@contextmanager
def windows(home, settings=None, program="transpot"):
    """Gives a function that opens a window on a folder and a file. The cache of indexes is empty.

    With no `program`, the machine has Python and no Transpot.
    """
    require(CODE_SERVER.is_dir() and (EXTENSION / "transpot.vsix").is_file(), "VS Code")
    writers.write(home / "user" / "User" / "settings.json", json.dumps(SETTINGS | (settings or {})))
    command = [NODE, CODE_SERVER / "out" / "node" / "entry.js"]
    command += ["--user-data-dir", home / "user", "--extensions-dir", home / "extensions"]
    env = os.environ | {"EXTENSIONS_GALLERY": "{}", "TRANSPOT_CACHE": str(home / "indexes")}
    env |= {f"XDG_{kind}_HOME": str(home / kind) for kind in ("CONFIG", "DATA", "CACHE")}
    if program:
        # VS Code takes PATH from a login shell, which knows nothing of this environment.
        machine = {"transpot.path": shutil.which(str(program))}
        writers.write(home / "user" / "Machine" / "settings.json", json.dumps(machine))
    else:
        env = without_transpot(home, env)
        env["NUMBA_CACHE_DIR"] = share_kernels(storage(home) / "server", home / "compiled")
        writers.write(home / ".profile", f"PATH={shlex.quote(env['PATH'])}")
    subprocess.run(
        [*command, "--install-extension", EXTENSION / "transpot.vsix"], env=env, check=True, capture_output=True
    )
    with (home / "log").open("w") as log:
        server = subprocess.Popen(
            [*command, *SERVER_FLAGS.split()], env=env, stdout=log, stderr=log, start_new_session=True
        )
    try:
        address = eventually(lambda: re.search(r"http://(127.0.0.1:\d+)", (home / "log").read_text()))[1]
        with chromium() as browser:

            def window(folder=None, file=None, height=620):
                # Else the server takes seconds to compress its scripts.
                headers = {"Accept-Encoding": "identity"}
                page = browser.new_page(viewport={"width": 1200, "height": height}, extra_http_headers=headers)
                page.add_init_script(NO_ANIMATION)
                expect.set_options(timeout=30_000)
                if folder is None:
                    page.goto(f"http://{address}/?ew=true")
                    return page
                payload = json.dumps([["openFile", f"vscode-remote://{address}{file}"]])
                page.goto(f"http://{address}/?{urlencode({'folder': folder, 'payload': payload})}")
                expect(page.locator(".tab.active").first).to_contain_text(file.name, timeout=90_000)
                return page

            yield window
    finally:
        os.killpg(server.pid, signal.SIGKILL)


def storage(home):
    """The extension's own."""
    return home / "user" / "User" / "globalStorage" / "transpot.transpot"


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


@contextmanager
def slow_connection(page, milliseconds):
    """Delays all that the window says to its extensions, as a busy or remote machine does."""
    delay = """milliseconds => {
        const send = WebSocket.prototype.send;
        let last = Promise.resolve();
        WebSocket.prototype.send = function (data) {
            const due = new Promise(resolve => setTimeout(resolve, milliseconds));
            last = Promise.all([last, due]).then(() => send.call(this, data));
        };
        window.endDelay = async () => {
            milliseconds = 0;
            for (let awaited; awaited !== last; ) await (awaited = last);
            WebSocket.prototype.send = send;
        };
    }"""
    page.evaluate(delay, milliseconds)
    try:
        yield
    finally:
        page.evaluate("endDelay()")


def insist(attempt):
    """VS Code drops a list that was asked for if it is still starting, or if findings arrive. A user asks again."""

    def succeeds():
        try:
            attempt()
        except (AssertionError, PlaywrightTimeout):
            return False
        return True

    if not any(succeeds() for _ in range(ATTEMPTS - 1)):
        attempt()


def release_keys(page):
    """A list that has closed takes the arrow keys until a timer runs, and a browser lets keys overtake timers."""
    page.evaluate("new Promise(resolve => setTimeout(resolve))")


def pick(page, text, label):
    """Takes the row of Quick Open that has `label` in its name and description."""
    chosen = page.locator(".quick-input-list .monaco-list-row.focused .monaco-icon-label-container").first

    def take():
        press(page, "Escape Control+P")
        page.locator(".quick-input-box input").fill(text, timeout=ATTEMPT_MILLISECONDS)
        expect(chosen).to_contain_text(label, timeout=ATTEMPT_MILLISECONDS)
        chosen.click(timeout=ATTEMPT_MILLISECONDS)

    insist(take)
    release_keys(page)


def open_file(page, folder, name):
    """Opens a file of the workspace by its path, since the explorer's rows move when a file appears."""
    path = folder / name
    # The list shows the recent files at first, and one of them may have the same name.
    pick(page, str(path), path.name + "/".join(path.parent.relative_to(folder).parts))
    expect(page.locator(f'.editor-instance .monaco-editor.focused[data-uri$="{path}"]')).to_be_visible()
    release_keys(page)


def focus_action(page, title, below=0):
    """Opens the code actions, and goes down to one."""

    def focus():
        press(page, "Escape Control+.")
        expect(page.locator(".action-widget").first).to_contain_text(title, timeout=ATTEMPT_MILLISECONDS)
        press(page, "ArrowDown " * below)
        expect(page.locator(".action-widget .focused")).to_contain_text(title, timeout=ATTEMPT_MILLISECONDS)

    insist(focus)


def run_command(page, title):
    pick(page, f">{title}", title)


def webview(page, is_panel=False):
    """The concordance, or the panel that follows the cursor."""
    kind = '[src*="purpose=webviewView"]'
    return page.frame_locator(f"iframe.webview{kind if is_panel else f':not({kind})'}").frame_locator("#active-frame")


def shoot(page, name):
    if folder := os.environ.get("TRANSPOT_SCREENSHOTS"):
        for scheme, suffix in (("dark", "-dark"), ("light", "")):
            page.emulate_media(color_scheme=scheme)
            page.wait_for_timeout(1200)
            page.screenshot(path=Path(folder, f"{name}{suffix}.png"))
