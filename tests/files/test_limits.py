"""What passes a limit is refused with the file's name, by a process that has little memory."""

import gzip
import json
import os
import re
import subprocess
import sys
import zipfile

import pytest

from support import ROOT, TRANSPOT, sample_pairs, swelling, writers
from support.client import Client
from support.reading import texts_in
from support.writers import write

pytestmark = [pytest.mark.slow, pytest.mark.skipif(os.name == "nt", reason="needs resource limits")]

EXPANDS = r":\d+: what this file repeats expands past the limit"
UNPACKS = ": it unpacks to over 64 MB"
STOPPED = ": it crashes its reader, or needs more memory than there is"


@pytest.fixture(scope="module")
def capped(tmp_path_factory):
    """Runs a command as `run_process` does, with 600 MB."""
    folder = tmp_path_factory.mktemp("streams")
    files = folder / "output", folder / "errors"
    command = [sys.executable, "-P", ROOT / "tests" / "support" / "forking.py", str(600 * 2**20)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as parent:

        def run(*arguments, cwd="."):
            print(json.dumps([arguments, cwd, *files], default=str), file=parent.stdin, flush=True)
            status = int(parent.stdout.readline())
            done = subprocess.CompletedProcess(arguments, status, *(file.read_text("utf-8") for file in files))
            assert status >= 0 and "Traceback" not in done.stderr, done.stderr
            return done

        yield run


def written(folder, name):
    """The first of the files."""
    return [write(folder / file, content) for file, content in getattr(swelling, name)().items()][0]  # noqa: RUF015


@pytest.mark.parametrize(
    ("name", "content", "message", "kept"),
    [
        (
            "a.tmx",
            lambda: writers.tmx([("a", "b"), ("X", "b")]).replace(">X<", ">" + "<hi>" * 10**6),
            r"a.tmx:4: elements nest deeper than the limit",
            1,
        ),
        (
            "a.po",
            lambda: writers.po([("x" * 200_000, "y"), ("a", "b")]),
            r"a.po:6: this segment is longer than the limit",
            1,
        ),
        (
            "a.tsv",
            lambda: writers.table([("x" * 20_000_000, "y"), ("a", "b")]),
            r"a.tsv:2: this entry is longer than the limit",
            1,
        ),
        ("a.zip", lambda: writers.zipped({"a.tmx": " " * 70 * 2**20}), r"a.zip: it unpacks to over 64 MB", 0),
        ("a.mo.gz", lambda: gzip.compress(bytes(2**20)) * 2000, r"a.mo.gz: it (unpacks to|is larger)", 0),
    ],
)
def test_limits_under_a_memory_cap(capped, tmp_path, name, content, message, kept):
    done = capped("read", write(tmp_path / name, content()))
    assert re.search(message, done.stderr) and len(done.stdout.splitlines()) == kept, done.stderr


@pytest.mark.parametrize(
    ("name", "message"),
    [
        *((f"{kind}_keys", EXPANDS) for kind in ("json", "yaml", "android", "stringsdict", "fluent", "xcstrings")),
        *((f"{kind}_forms", EXPANDS) for kind in ("po", "mo", "qt", "json")),
        *((name, EXPANDS) for name in ("tmx_entity_uses", "xliff_names", "json_depth", "xlsx_strings")),
        *((name, EXPANDS) for name in ("tbx_synonyms", "csv_synonyms")),
        ("tmx_entities", ":2: the entity &e3; expands past the limit"),
        ("yaml_depth", ":2: .*(deeper than the limit|maximum nesting)"),
        ("xlsx_entities", ": this workbook cannot be opened .*amplification"),
        ("ods_repeats", STOPPED),
        ("xls_far_cells", STOPPED),
        ("sdltm_computed", ":1: .*it stores no column source_segment"),
        ("zip_false_size", "/a.tmx: .*it is larger than it says"),
        ("xlsx_false_size", ": .*it is larger than it says"),
        ("xz_dictionary", ": .*it asks for more memory than there is"),
    ],
)
def test_a_memory_that_would_swell(capped, tmp_path, name, message):
    path = written(tmp_path, name)
    assert re.search(re.escape(path.name) + message, capped("read", path, "--from", "en", "--to", "fr").stderr)


@pytest.mark.parametrize("name", ["tmx_entity_uses", "json_forms", "qt_forms"])
def test_a_catalogue_that_would_swell_is_not_checked_to_its_end(capped, tmp_path, name):
    done = capped("check", written(tmp_path, name).name, cwd=tmp_path)
    assert "this file repeats expands past the limit" in done.stdout + done.stderr


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("docx_paragraphs", "align a.docx a.docx --from en --to fr", UNPACKS),
        ("pdf_stream", "align a.pdf a.pdf --from en --to fr", STOPPED),
        ("toml_depth", "index", ": it is nested deeper than the limit"),
        ("toml_keys", "index", ": it is nested deeper than the limit"),
        ("set_packed", "eval a.json.xz", UNPACKS),
        ("set_depth", "eval a.json", ": this is not a set"),
    ],
)
def test_another_file_that_would_swell(capped, tmp_path, name, arguments, message):
    path = written(tmp_path, name)
    done = capped(*arguments.split(), cwd=tmp_path)
    assert done.returncode == 2 and path.name + message in done.stderr, done.stderr


@pytest.mark.parametrize(("name", "pairs"), [("yaml_aliases", 1), ("gitignore_stars", 1), ("odt_notes", 0)])
def test_what_is_never_expanded(capped, tmp_path, name, pairs):
    written(tmp_path, name)
    done = capped("read", tmp_path)
    assert (done.returncode, len(done.stdout.splitlines())) == (0 if pairs else 2, pairs), done.stderr


@pytest.mark.parametrize("name", ["html_tags", "html_comments", "markdown_nesting", "markdown_cells"])
def test_a_page_of_endless_markup_gives_its_text(capped, tmp_path, name):
    path = written(tmp_path, name)
    done = capped("align", path, write(tmp_path / "b.txt", "Un mot"), "--from", "en", "--to", "fr", "--format", "beads")
    assert done.returncode == 0 and done.stdout, done.stderr


def test_a_server_with_no_cap_outlives_a_workbook_that_wants_all_memory(tmp_path):
    written(tmp_path, "xls_far_cells")
    write(tmp_path / "fr.po", writers.po(sample_pairs()))
    with Client(tmp_path, "-m", tmp_path / "a.xls", "-m", tmp_path / "fr.po", program=TRANSPOT) as client:
        assert "a.xls: it needs more memory than the limit of 2 GB" in str(client.notes)
        assert client.call("transpot/lookup", query="hard disk")["translations"]


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_an_honest_zip_file_is_read_whole(tmp_path, method):
    pairs = [(f"word {n}", f"mot {n}") for n in range(5000)]
    with zipfile.ZipFile(tmp_path / "a.zip", "w", method) as archive:
        archive.writestr("a.tmx", writers.tmx(pairs))
    assert texts_in(tmp_path / "a.zip") == pairs
