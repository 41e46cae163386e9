"""One plug-in line and one command, on a machine that has no Transpot."""

import os
import shutil

import pytest

from support import ROOT, SAMPLE, eventually, writers
from support.clean_machine import offline, without_transpot
from support.neovim import is_ready, started

pytestmark = [pytest.mark.editor, pytest.mark.skipif(os.name == "nt", reason="needs links")]
INIT = f"""vim.opt.rtp:append([[{ROOT}]])
vim.g.transpot = {{ panel = false }}
Said = ""
vim.notify = function(message) Said = message end"""


def said(nvim):
    return nvim.exec_lua("return Said")


def health(nvim):
    nvim.command("checkhealth transpot")
    report = "\n".join(nvim.current.buffer[:])
    nvim.command("bwipeout")
    return report


@pytest.mark.installation
def test_one_command_gives_a_server(tmp_path):
    home = tmp_path / "a home"
    folder = writers.write(tmp_path / "work" / "new.po", writers.po([("Replace the hard disk", "")])).parent
    shutil.copy(SAMPLE / "memory.tsv", folder)
    with started(home, folder, INIT, without_transpot(home, programs=["uv"])) as nvim:
        nvim.command("edit new.po")
        assert said(nvim).endswith("Run :TranspotInstall.")
        assert "The server is not installed" in (report := health(nvim)) and "programs/uv" in report
        with offline(home / "CONFIG"):
            nvim.command("TranspotInstall")
            eventually(lambda: "needs the internet" in said(nvim), 120)
        nvim.command("TranspotInstall")
        eventually(lambda: "installing" not in said(nvim), 300)
        assert said(nvim) == "Transpot: the server is installed."
        eventually(lambda: is_ready(nvim), 120)
        assert "312 pairs, en → fr" in (report := health(nvim)) and str(home / "DATA") in report
        nvim.command("help :TranspotInstall")
        assert nvim.current.buffer.name.endswith("transpot.txt")


def test_health_names_what_is_missing(tmp_path):
    (tmp_path / "empty").mkdir()
    with started(tmp_path, tmp_path, INIT, {"PATH": str(tmp_path / "empty")}) as nvim:
        assert "Neither uv nor Python 3.11" in health(nvim)
        broken = writers.write(tmp_path / "empty" / "transpot", "#!/bin/sh\necho No module named numpy >&2\nexit 1\n")
        broken.chmod(0o755)
        assert "does not run: No module named numpy" in health(nvim)
        nvim.exec_lua('require("transpot").setup({ cmd = { "/absent/transpot", "lsp" } })')
        assert "/absent/transpot was not found" in health(nvim)
