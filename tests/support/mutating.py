"""Damages files, and does with them all that the product does with a file."""

import os
import re
from itertools import count

from support import specimens
from transpot.assist.checks.document_checks import DocumentChecks
from transpot.assist.checks.silencing import Silenced
from transpot.documents.document import NewTarget
from transpot.documents.saved_file import SavedFile
from transpot.documents.sources import segments_of, source_texts
from transpot.documents.writing import Writer
from transpot.errors import TranspotError
from transpot.files.discovery import finding, selecting
from transpot.segment import State
from transpot.settings import Settings, resolve
from transpot.text.codes import CodedText
from transpot.text.languages import Languages
from transpot.tools.evaluation import reference_sets
from transpot.tools.sketch import cql

LANGUAGES = Languages("en", "fr")
SIGNS = [
    *(sign.encode() for sign in "<>&\"'\\{}[]()%#:;,=|*-/!?$ \t\r\n\0\ufeff\u2028²٣😀"),
    *(b"\xff", b"\xed\xa0\x80", b"\xff\xff\xff\x7f", b"-1", b"9" * 30, b"9" * 5000),
    *(b"<!--", b"<![CDATA[", b"&#xD800;", b"&#1114112;", b"\\ud800", b"\\U99999999", b"\\777"),
]
_times = count(1)


def mutated(data, random):
    for _ in range(random.choice((1, 1, 2, 5))):
        start = random.randrange(len(data) + 1)
        end = min(start + random.choice((0, 1, 3, 20, 200)), len(data))
        elsewhere = random.randrange(len(data) + 1)
        piece = random.choice(
            (b"", random.choice(SIGNS), random.randbytes(end - start), data[elsewhere:][:40], data[start:end] * 30)
        )
        data = data[:start] + piece + (data[end:] if random.random() > 0.05 else b"")
    return data


def exercise(kind, folder, data):
    """How many entries were read. Raises unless every complaint says where its cause is."""
    path = specimens.SPECIMENS[kind].write(folder, data)
    # Readers keep what they have read for as long as a file's time stays the same.
    os.utime(path, (next(_times),) * 2)
    complaints = []
    entries = 0
    for use in _uses(kind):
        try:
            entries += use(path, complaints.append)
        except TranspotError as error:
            complaints.append(str(error))
    for complaint in complaints:
        assert re.match(rf"({re.escape(str(folder))}\b|query: |'from' and 'to')", complaint), complaint
    return entries


def _uses(kind):
    if kind in specimens.OTHERS:
        return [{"settings": _as_settings, "gitignore": _as_rules, "set": _as_set, "cql": _as_query}[kind]]
    return [_as_prose] if kind in specimens.PROSE else [_as_memory, _in_an_editor]


def _as_memory(path, warn):
    files = finding.Finder(Settings((), (path,), "en", "fr")).find(warn)
    return sum(1 for file in selecting.select(files, LANGUAGES).inputs for _ in file.pairs(warn))


def _in_an_editor(path, warn):
    saved = SavedFile.read(path, LANGUAGES, warn)
    document = saved.document.in_languages(LANGUAGES)
    length = len(document.text)
    for offset in (0, length // 3, length // 2, length * 3 // 4, length):
        document.declared(offset)
        document.field_at(offset)
    document.outline.counts()
    document.rewrapped(0, length)
    if document.has_entries():
        checks = DocumentChecks(document, Silenced())
        list(checks.quick_steps(document))
        assert all(0 <= finding.span[0] <= finding.span[1] <= length for finding in checks.findings())
        rows = [row for segment, row in segments_of(document, warn) if segment.coded_target.is_empty()]
        if document.is_a_translation():
            targets = [NewTarget(row, CodedText('Un <"mot">'), State.DRAFT) for row in rows]
            saved.edited(Writer(document, saved.encodable).written(targets).edits)
    return 0


def _as_prose(path, warn):
    return len(source_texts(path, LANGUAGES, warn))


def _as_settings(path, warn):
    return len(resolve([path.parent]).memory)


def _as_rules(path, warn):
    return len(finding.Finder(Settings((path.parent,))).find(warn))


def _as_set(path, warn):
    return len(reference_sets.read_set(path).cases)


def _as_query(path, warn):
    return int(cql.parsed(path.read_text("utf-8", "replace")[:2000]) is not None)
