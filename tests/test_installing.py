"""The ways to install the program that the README gives, outside the checkout."""

import os
import shutil
import subprocess
import sys

import pytest

from support import ROOT, SAMPLE, require
from support.clean_machine import share_kernels
from support.model_client import connected, said

pytestmark = pytest.mark.installation


def succeeds(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=600, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def wheel(folder):
    succeeds(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", folder, ROOT)
    return next(folder.glob("*.whl"))


def git_url(folder):
    """Of what a commit of the work tree would hold."""
    require(shutil.which("git"), "git")
    git = ["git", "--git-dir", folder / "transpot.git", "--work-tree", ROOT]
    succeeds("git", "init", "--bare", folder / "transpot.git")
    succeeds(*git, "add", "--all")
    succeeds(*git, "-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "-m", "All")
    return f"git+{(folder / 'transpot.git').as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
async def test_an_installed_program_runs_demo_and_mcp(source, tmp_path, monkeypatch):
    monkeypatch.setenv("UV_TOOL_DIR", str(tmp_path / "tools"))
    monkeypatch.setenv("UV_TOOL_BIN_DIR", str(tmp_path / "bin"))
    monkeypatch.delenv("PYTHONPATH", raising=False)
    if source is not wheel:
        monkeypatch.setenv("NUMBA_CACHE_DIR", share_kernels(tmp_path / "tools" / "transpot", tmp_path / "compiled"))
    succeeds("uv", "tool", "install", "--python", sys.executable, source(tmp_path), cwd=tmp_path)
    program = shutil.which("transpot", path=os.fspath(tmp_path / "bin"))
    assert "disque dur  16×" in succeeds(program, "demo", "--copy", "sample", cwd=tmp_path)
    assert (tmp_path / "sample" / "memory.tsv").read_bytes() == (SAMPLE / "memory.tsv").read_bytes()
    async with connected("sample", program=[program], cwd=tmp_path) as client:
        assert '"disque dur" 16×' in await said(client, "lookup", query="hard disk")
