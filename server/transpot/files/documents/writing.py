"""Writes translations into a document, and reads the result back before anyone gets it."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

from transpot.files.documents.buffer import Buffer
from transpot.files.documents.document import Document
from transpot.files.documents.units import Contents, Unit
from transpot.files.formats.characters import cleaned, line_end_of
from transpot.files.formats.entries import Edit, Entry, Filling, Syntax, applied, ignore
from transpot.files.formats.interface import State
from transpot.text.codes import CodedText

# An entry's key, its source and its target.
_Content: TypeAlias = tuple[str, str, str]

# Leaving a translation out may leave a plural incomplete, which is then left out too.
_TRIES = 3


@dataclass(frozen=True)
class Written:
    edits: list[Edit] = field(default_factory=list)
    drafts: list[Filling] = field(default_factory=list)
    # Those that the file now shows as done, each as the checks see it.
    done: list[tuple[Filling, Unit]] = field(default_factory=list)
    # The file's other translations.
    others: list[Unit] = field(default_factory=list)


@dataclass(frozen=True)
class _Version:
    contents: Contents
    # How many entries have each content, of those whose targets have text and no syntax error.
    targets: Counter[_Content]
    done: Counter[_Content]


class Writer:
    def __init__(self, document: Document, syntax: Syntax, encoded: Callable[[str], str]) -> None:
        """`encoded` gives a text as the file's encoding will hold it."""
        self._document = document
        self._text = document.buffer.text
        self._syntax = syntax
        self._encoded = encoded

    def written(self, fillings: Sequence[Filling]) -> Written:
        """Leaves out what does not read back exactly. No other entry may change, and no syntax error may arise."""
        for _ in range(_TRIES):
            edits = self._edits(fillings)
            if not edits:
                break
            after = self._read(applied(self._text, edits))
            gained = after.targets - self._before.targets
            fillings = [one for one in fillings if _content(self._text, one.entry, one.text) in gained]
            has_new_faults = len(after.contents.faults) > len(self._before.contents.faults)
            if not (has_new_faults or self._before.targets - after.targets) and gained.total() == len(fillings):
                return self._sorted(edits, fillings, after)
        return Written()

    def _edits(self, fillings: Sequence[Filling]) -> list[Edit]:
        """Gives them in order, with the document's own line ends."""
        line_end = line_end_of(self._text)
        edits = (edit.with_line_end(line_end) for edit in self._syntax.filled(self._text, fillings)) if fillings else ()
        changes = (edit for edit in edits if edit.text != self._text[edit.start : edit.end])
        return sorted((edit._replace(text=self._encoded(edit.text)) for edit in changes), key=lambda edit: edit[:2])

    @cached_property
    def _before(self) -> _Version:
        return self._read(self._text)

    def _read(self, text: str) -> _Version:
        version = _Version(Contents(), Counter(), Counter())
        document = replace(self._document, buffer=Buffer.of(text, "utf-32"))
        deque(document.read_with(self._syntax, version.contents), maxlen=0)
        for entry in self._syntax.targets(text, ignore):
            target = entry.coded_target(text)
            if not (target.is_empty() or entry.faults(text)):
                content = _content(text, entry, target)
                version.targets[content] += 1
                version.done[content] += entry.state is State.DONE
        return version

    def _sorted(self, edits: list[Edit], fillings: Sequence[Filling], after: _Version) -> Written:
        """Sorts the fillings by the state that the file gives them, which several may share."""
        units: dict[_Content, list[Unit]] = defaultdict(list)
        for unit in after.contents.units:
            units[unit.key, unit.source, unit.target].append(unit)
        done = after.done - self._before.done
        written = Written(edits)
        for filling in sorted(fillings, key=lambda filling: filling.is_draft):
            key, source, target = content = _content(self._text, filling.entry, filling.text)
            if done[content] > 0 and (alike := units[key, cleaned(source), cleaned(target)]):
                done[content] -= 1
                written.done.append((filling, alike.pop()))
            else:
                written.drafts.append(filling)
        written.others.extend(unit for alike in units.values() for unit in alike)
        return written


def _content(text: str, entry: Entry, target: CodedText) -> _Content:
    return entry.key, entry.coded_source(text).text, target.text
