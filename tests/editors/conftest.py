import shutil

import pytest

from support import SAMPLE, keyed, writers

KEYED = ("android", "json")
HOSTILE = "**gras** <b>html</b> ${1:x} $(zap) [l](a) \\ `c`"


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    for name in ("memory.tsv", "try-me.po"):
        shutil.copy(SAMPLE / name, folder)
    writers.write(folder / "odd.po", writers.po([("Zebra crossing", f"Zèbre {HOSTILE}")]))
    # With no translation yet, so they add no pair.
    for name in KEYED:
        keyed.FORMATS[name].write(folder, {"export": "Export the encryption key"}, {"export": ""})
    return folder


@pytest.fixture(params=KEYED)
def translation(request):
    """The name of a keyed file in the project, and its text with ‸ at the empty translation."""
    format_ = keyed.FORMATS[request.param]
    return format_.target, format_.writer({"export": "‸"}, "fr")


@pytest.fixture(scope="session")
def hostile():
    """Memory text that looks like Markdown, HTML and a snippet."""
    return HOSTILE
