import shutil
from types import SimpleNamespace

import keyed_loop
import pytest
from day import Day

from support import SAMPLE, keyed, projects, writers

KEYED = ("android", "json")
SECRETS = [("The bilby hides", "Le bilby se cache"), ("Numbats dig burrows", "Les numbats creusent des terriers")]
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


@pytest.fixture(scope="module")
def days(tmp_path_factory):
    """A real project that was never indexed, with new files to translate."""
    folder, pairs = projects.python_documentation(tmp_path_factory.mktemp("project"))
    writers.write(folder / "notes.en.md", "Open the file\n")
    writers.write(folder / "notes.fr.md", "\n")
    writers.write(folder / "more.po", writers.po([("Open the file", ""), ("A quokka smiles", "")]))
    keyed_loop.write_files(folder)
    reference = writers.write(
        tmp_path_factory.mktemp("reference") / "other.tmx",
        writers.tmx([*SECRETS, ("Tapirs swim", "Nagent les tapirs")]),
    )
    writers.write(folder / "transpot.toml", f"reference = ['{reference}']\n")
    writers.write(folder / "secret.po", writers.po([(source, "") for source, _ in SECRETS]))
    return SimpleNamespace(folder=folder, po=Day(folder, pairs, "guide.po"), xliff=Day(folder, pairs, "guide.xlf"))


@pytest.fixture(params=KEYED)
def translation(request):
    """The name of a keyed file in the project, and its text with ‸ at the empty translation."""
    format_ = keyed.FORMATS[request.param]
    return format_.target, format_.writer({"export": "‸"}, "fr")


@pytest.fixture(scope="session")
def hostile():
    """Memory text that looks like Markdown, HTML and a snippet."""
    return HOSTILE
