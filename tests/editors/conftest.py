import shutil

import pytest

from support import SAMPLE, writers

HOSTILE = "**gras** <b>html</b> ${1:x} $(zap) [l](a) \\ `c`"


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    for name in ("memory.tsv", "try-me.po"):
        shutil.copy(SAMPLE / name, folder)
    writers.write(folder / "odd.po", writers.po([("Zebra crossing", f"Zèbre {HOSTILE}")]))
    return folder


@pytest.fixture(scope="session")
def hostile():
    """Memory text that looks like Markdown, HTML and a snippet."""
    return HOSTILE
