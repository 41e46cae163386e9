"""Real Neovim, with the plug-in."""

import os
import shutil
import subprocess
import time
from contextlib import contextmanager, suppress

import pynvim
import pytest

from support import ROOT, TOOLS, eventually, require
from support.screen import photograph, screen

NEOVIM = shutil.which("nvim", path=TOOLS / "programs" / "bin")


@contextmanager
def neovim(home, folder, options="{}", before=""):
    """`options` and `before` are Lua. The cache of indexes is empty."""
    shutil.copytree(ROOT / "editors" / "neovim", home / "plugin")
    shutil.copy(ROOT / "editors" / "extensions.json", home)
    setup = f'vim.opt.rtp:append([[{home / "plugin"}]])\n{before}\nrequire("transpot").setup({options})'
    with started(home, folder, setup) as nvim:
        nvim.command(f"helptags {home / 'plugin' / 'doc'}")
        yield nvim


@contextmanager
def started(home, folder, init, env=None):
    """With this init.lua, and in this environment."""
    require(NEOVIM, "Neovim")
    (home / "init.lua").write_text(init)
    with pytest.MonkeyPatch.context() as patch:
        for name, value in (env or {}).items():
            patch.setenv(name, value)
        for kind in ("CONFIG", "DATA", "STATE", "CACHE"):
            patch.setenv(f"XDG_{kind}_HOME", str(home / kind))
        patch.setenv("TRANSPOT_CACHE", str(home / "indexes"))
        patch.chdir(folder)
        nvim = pynvim.attach(
            "child", argv=[NEOVIM, "--embed", "--headless", "-n", "-i", "NONE", "-u", str(home / "init.lua")]
        )
    try:
        yield nvim
    finally:
        nvim.input("<C-\\><C-n>")
        with suppress(EOFError):
            nvim.command("qa!")
        nvim.close()


def is_ready(nvim):
    return nvim.exec_lua(
        "local c = vim.lsp.get_clients({ bufnr = 0 })[1] return c and c:request_sync('transpot/status', {}, 30000).result.ready"
    )


def has_keys(nvim):
    return nvim.funcs.maparg("<M-c>", "i") != ""


def menu(nvim):
    return [item["abbr"] for item in nvim.funcs.complete_info(["items"])["items"]] if nvim.funcs.pumvisible() else []


def ghost(nvim):
    marks = nvim.api.buf_get_extmarks(0, nvim.api.create_namespace("transpot.ghost"), 0, -1, {"details": True})
    return "".join(mark[3]["virt_text"][0][0] for mark in marks)


def panel(nvim):
    buffers = [window.buffer for window in nvim.windows if window.buffer.options["filetype"] == "transpotpanel"]
    return "\n".join(buffers[0][:]) if buffers else ""


def answer(nvim, keys):
    """To a prompt, once it has come."""
    eventually(lambda: nvim.api.get_mode()["mode"].startswith("c"))
    nvim.input(keys)


@contextmanager
def camera(nvim):
    """Gives a function that takes screenshots in an xterm, if they are asked for. That needs Xvfb and ImageMagick."""
    if not os.environ.get("TRANSPOT_SCREENSHOTS"):
        yield lambda name: None
        return
    with screen("1204x634") as env:
        terminal = ["xterm", "-fa", "DejaVu Sans Mono", "-fs", "10", "-geometry", "150x37"]
        subprocess.Popen([*terminal, "-e", NEOVIM, "--remote-ui", "--server", nvim.vvars["servername"]], env=env)
        eventually(nvim.api.list_uis)
        nvim.options["termguicolors"] = True

        def shoot(name):
            for background, suffix in (("dark", "-dark"), ("light", "")):
                nvim.options["background"] = background
                nvim.command("redraw!")
                time.sleep(0.6)
                photograph(env, f"{name}{suffix}")

        yield shoot
