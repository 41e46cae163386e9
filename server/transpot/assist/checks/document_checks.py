"""Checks a document that is open in an editor. After an edit, only the blocks that it has touched are checked again.

The work comes in small steps, so that the caller can pause between them or give it up.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from transpot.assist.checks.checker import Checker
from transpot.assist.checks.consistency import Targets, inconsistency
from transpot.assist.checks.entry_checks import EntryChecks
from transpot.assist.checks.findings import Finding
from transpot.assist.checks.silencing import NamedFinding, Silenced
from transpot.documents.buffer import Buffer
from transpot.documents.document import Document
from transpot.documents.translations import Translations
from transpot.files.core.blocks import Block
from transpot.index.memory import Memory
from transpot.results import DocumentFinding, Span
from transpot.segment import Segment
from transpot.text.edits import Fault


class _CheckedBlock:
    """Its lines and offsets count from the block's start."""

    def __init__(self, block: Block, file: str, checks: EntryChecks) -> None:
        self.translations = Translations(block, file)
        self.segments = self.translations.segments
        self.part = checks.add(self.segments)
        # What the checks with an index have found in each pair by itself. None until they have run.
        self.of_pairs: list[NamedFinding] | None = None
        # Where it starts in the version that was last checked.
        self.start = 0
        # By a finding's unit and name: where the block started when it was last placed, and the result.
        self._placed: dict[tuple[int, str, str, Span | None], tuple[int, DocumentFinding]] = {}

    def placed(self, named: NamedFinding) -> DocumentFinding:
        """Gives a finding with its place in the document."""
        unit, finding = named.unit, named.finding
        key = id(unit), named.name, finding.message, finding.span
        start, placed = self._placed.get(key, (0, None))
        if placed is None:
            span = self.translations.stretch(unit, finding.span)
            edits = self.translations.written(unit, finding.fix.edits) if finding.fix else ()
            title = finding.fix.title if finding.fix and edits else ""
            placed = DocumentFinding(finding.check, named.name, finding.message, span, finding.severity(), title, edits)
        placed = placed if start == self.start else placed.moved(self.start - start)
        self._placed[key] = self.start, placed
        return placed


class _Rivalry(NamedTuple):
    """A segment whose source is mostly translated in another way."""

    block: _CheckedBlock
    unit: Segment
    rival: Segment
    times: int
    # The rival's block. None for one in another file.
    home: _CheckedBlock | None


class DocumentChecks:
    """Serves all versions of one document, in one pair of languages. One thread at a time may use it."""

    def __init__(self, document: Document, silenced: Silenced) -> None:
        self.checks = EntryChecks(document.languages, silenced)
        self._document = document
        self._file = str(document.path)
        self._blocks: dict[Block, _CheckedBlock] = {}
        self._quick: list[DocumentFinding] = []
        # The rest serves the checks with an index. First, what all their findings rest on.
        self._basis: object = None
        self._root = Path()
        self._of_pairs: dict[tuple[str, str], tuple[Finding, ...]] = {}
        # The targets that the memory may have learnt since, and so the words that it may now accept.
        self._recent: set[str] = set()
        self._own_version: str | None = None
        self._by_source: dict[str, set[_CheckedBlock]] = defaultdict(set)
        self._changed_sources: set[str] = set()
        self._rivalries: dict[str, list[_Rivalry]] = {}

    def quick_steps(self, document: Document) -> Iterator[None]:
        """Runs the checks that need no index on a version."""
        assert document.parse
        order: dict[Block, _CheckedBlock] = {}
        for block, start in document.parse.readable():
            if block not in self._blocks:
                self._add(block)
                yield
            order[block] = self._blocks[block]
            order[block].start = start
        for block in self._blocks.keys() - order.keys():
            self._remove(block)
        self._document, self._blocks = document, order
        faults = [] if "syntax" in self.checks.silenced else document.parse.faults()
        by_part = {checked.part: checked for checked in order.values()}
        self._quick = [of_fault(document.buffer, fault) for fault in faults]
        for part, named in self.checks.findings(by_part):
            self._quick.append(by_part[part].placed(named))
            yield

    def indexed_steps(self, checker: Checker) -> Iterator[None]:
        """Runs the other checks on the version that `quick_steps` has last been through."""
        self._forget_what_is_outdated(checker.memory)
        for checked in [checked for checked in self._blocks.values() if checked.of_pairs is None]:
            findings: list[NamedFinding] = []
            for unit in checked.segments:
                if (texts := (unit.source, unit.target)) not in self._of_pairs:
                    self._of_pairs[texts] = checker.of_pair(unit)
                    yield
                findings += checker.silenced.named(unit, self._of_pairs[texts])
            checked.of_pairs = findings
        targets = Targets([self._file])
        while self._changed_sources:
            source = self._changed_sources.pop()
            blocks = sorted(self._by_source[source], key=lambda checked: checked.start)
            units = [(checked, unit) for checked in blocks for unit in checked.segments if unit.source == source]
            homes = {id(unit): checked for checked, unit in units}
            targets.add(unit for _, unit in units)
            rivals = ((checked, unit, checker.rival(unit, targets)) for checked, unit in units)
            if found := [_Rivalry(one, unit, *rival, homes.get(id(rival[0]))) for one, unit, rival in rivals if rival]:
                self._rivalries[source] = found
            yield

    def findings(self) -> list[DocumentFinding]:
        """Gives all that is known. Where `indexed_steps` has not ended, some may be missing."""
        indexed = [checked.placed(named) for checked in self._blocks.values() for named in checked.of_pairs or ()]
        for checked, unit, rival, times, home in chain.from_iterable(self._rivalries.values()):
            if home:
                rival = rival._replace(line=self._document.buffer.line(home.start) + 1 + rival.line)
            named = self.checks.silenced.named(unit, [inconsistency(unit, rival, times, self._root)])
            indexed += map(checked.placed, named)
        return self._quick + sorted(indexed, key=lambda finding: finding.span)

    def _add(self, block: Block) -> None:
        checked = self._blocks[block] = _CheckedBlock(block, self._file, self.checks)
        # They are worked out now, while the step is small.
        _ = checked.part.candidates, block.name_hashes
        for unit in checked.segments:
            self._by_source[unit.source].add(checked)
            self._note_change(unit.source)
            if self._basis and (unit.source, unit.target) not in self._of_pairs:
                self._recent.add(unit.target.lower())

    def _remove(self, block: Block) -> None:
        checked = self._blocks.pop(block)
        self.checks.remove(checked.part)
        for unit in checked.segments:
            self._by_source[unit.source].discard(checked)
            self._note_change(unit.source)

    def _note_change(self, source: str) -> None:
        self._changed_sources.add(source)
        self._rivalries.pop(source, None)

    def _forget_what_is_outdated(self, memory: Memory) -> None:
        """That the memory learns this very document bears only on the words that it has gained."""
        versions = dict(memory.versions)
        own_version = versions.pop(self._file, None)
        basis = memory.main.source, memory.provisional, versions
        if basis != self._basis:
            self._basis, self._root, self._of_pairs, self._recent = basis, memory.root, {}, set()
            self._changed_sources.update(self._by_source)
            self._rivalries = {}
            for checked in self._blocks.values():
                checked.of_pairs = None
        elif own_version != self._own_version:
            recent, self._recent = "\n".join(self._recent), set()
            for checked in self._blocks.values():
                for named in checked.of_pairs or ():
                    if named.finding.check == "spelling" and named.finding.subject in recent:
                        self._of_pairs.pop((named.unit.source, named.unit.target), None)
                        checked.of_pairs = None
        self._own_version = own_version


def of_fault(buffer: Buffer, fault: Fault) -> DocumentFinding:
    """It reaches from its place to the end of its line."""
    span = fault.start, max(buffer.offset(buffer.line(fault.start), len(buffer.rope)), fault.start)
    finding = DocumentFinding("syntax", "syntax", fault.message[0].upper() + fault.message[1:], span, "error")
    if fault.fix is None:
        return finding
    return replace(finding, fix=f"Write it as {fault.fix}", edits=(((fault.start, fault.end), fault.fix),))
