"""The order of the layers is checked by import-linter, with the contracts in pyproject.toml."""

import ast
import re
import subprocess
import sys

import pytest

import transpot
from support import ROOT

PACKAGE = ROOT / "server" / "transpot"


def test_no_front_end_takes_an_index_from_the_engine():
    for path in (PACKAGE / "frontends").rglob("*.py"):
        used = {node.attr for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.Attribute)}
        assert not used & {"memory", "corpora", "_indexes"}, path


def test_the_files_that_the_architecture_page_names_exist():
    names = re.findall(r"`([\w/]+\.py|[\w/]+/)`", (ROOT / "docs" / "architecture.md").read_text("utf-8"))
    assert "engine/" in names
    assert [name for name in names if not (PACKAGE / name).exists() and not (ROOT / name).exists()] == []


@pytest.mark.slow
def test_the_server_does_not_load_what_only_some_jobs_need():
    code = "import sys, transpot.frontends.lsp.launch, transpot.frontends.cli.app; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "pygls" in loaded
    assert not loaded & {"numba", "scipy", "markdown_it"}


def test_public_names():
    assert [getattr(transpot, name).__name__ for name in transpot.__all__] == ["Engine", "TranspotError", "load"]
