"""Writes many translations into a document, and reads the result back before anyone gets it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

from transpot.documents.document import Document, NewTarget
from transpot.documents.translations import Translations
from transpot.segment import Segment, State
from transpot.text.characters import cleaned
from transpot.text.edits import Edit

# A segment's key, its source and its target.
_Content: TypeAlias = tuple[str, str, str]

# Leaving a translation out may leave a plural incomplete, which is then left out too.
_TRIES = 3


@dataclass(frozen=True)
class Written:
    edits: list[Edit] = field(default_factory=list)
    drafts: list[NewTarget] = field(default_factory=list)
    # Those that the file now shows as done, each as the checks see it.
    done: list[tuple[NewTarget, Segment]] = field(default_factory=list)
    # The file's other translations.
    others: list[Segment] = field(default_factory=list)


class _Version:
    def __init__(self, document: Document) -> None:
        assert document.parse
        self.parse = document.parse
        self.fault_count = len(self.parse.faults())
        # How many segments have each content, of those whose targets have text and no syntax error.
        self.targets = Counter[_Content]()
        self.done = Counter[_Content]()
        for row in document.outline.rows():
            segment = row.segment
            if not (segment.coded_target.is_empty() or (segment.state is State.DRAFT and row.faults())):
                content = segment.key, segment.source, segment.target
                self.targets[content] += 1
                self.done[content] += segment.state is State.DONE


class Writer:
    def __init__(self, document: Document, encoded: Callable[[str], str] = str) -> None:
        """`encoded` gives a text as the file's encoding will hold it."""
        self._document = document
        self._encoded = encoded

    def written(self, targets: Sequence[NewTarget]) -> Written:
        """Leaves out what does not read back exactly. No other segment may change, and no syntax error may arise."""
        for _ in range(_TRIES):
            edits = self._document.set_targets(targets, is_reviewed=False)
            edits = [edit._replace(text=self._encoded(edit.text)) for edit in edits]
            if not edits:
                break
            after = _Version(self._document.edited(edits))
            gained = after.targets - self._before.targets
            targets = [target for target in targets if _content(target) in gained]
            has_new_faults = after.fault_count > self._before.fault_count
            if not (has_new_faults or self._before.targets - after.targets) and gained.total() == len(targets):
                return self._sorted(edits, targets, after)
        return Written()

    @cached_property
    def _before(self) -> _Version:
        return _Version(self._document)

    def _sorted(self, edits: list[Edit], targets: Sequence[NewTarget], after: _Version) -> Written:
        """Sorts the targets by the state that the file gives them, which several may share."""
        checked: dict[_Content, list[Segment]] = defaultdict(list)
        for segment in (one for block, _ in after.parse.readable() for one in Translations(block).segments):
            checked[segment.key, segment.source, segment.target].append(segment)
        done = after.done - self._before.done
        written = Written(edits)
        for target in sorted(targets, key=lambda target: target.state is State.DRAFT):
            key, source, text = content = _content(target)
            if done[content] > 0 and (alike := checked[key, cleaned(source), cleaned(text)]):
                done[content] -= 1
                written.done.append((target, alike.pop()))
            else:
                written.drafts.append(target)
        written.others.extend(segment for alike in checked.values() for segment in alike)
        return written


def _content(target: NewTarget) -> _Content:
    return target.row.segment.key, target.row.segment.source, target.text.text if target.text else ""
