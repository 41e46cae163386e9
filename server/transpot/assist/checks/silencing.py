"""The checks and findings that are off."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from transpot.assist.checks.findings import Finding
from transpot.assist.checks.first_names import first_names
from transpot.base.replacing import update_file
from transpot.errors import TranspotError
from transpot.files.core.decoding import wide_encoding
from transpot.segment import Segment
from transpot.settings import CHECKS, Settings
from transpot.text.characters import line_end_of

FILE_NAME = ".transpot-ignore"


@dataclass(frozen=True)
class NamedFinding:
    unit: Segment
    finding: Finding
    name: str


@dataclass(frozen=True)
class Silenced:
    # Of checks, and of single findings.
    names: frozenset[str] = frozenset()

    def __contains__(self, check: str) -> bool:
        return check in self.names

    def named(self, unit: Segment, findings: Iterable[Finding]) -> Iterator[NamedFinding]:
        """Those that are not silenced."""
        for finding in findings:
            name = finding.name(unit.source)
            earlier = first_names(unit, finding) if finding.check in self._checks_of_findings else ()
            if finding.check not in self.names and name not in self.names and self.names.isdisjoint(earlier):
                yield NamedFinding(unit, finding, name)

    def leaves_a_check_with_index(self) -> bool:
        return any(check.needs_index and name not in self.names for name, check in CHECKS.items())

    @cached_property
    def _checks_of_findings(self) -> frozenset[str]:
        return frozenset(name.partition("-")[0] for name in self.names)


def _file(settings: Settings) -> Path:
    """The nearest one, or else where it would be."""
    root = settings.root()
    for folder in (root, *root.parents):
        if (folder / FILE_NAME).is_file():
            return folder / FILE_NAME
    return root / FILE_NAME


def silenced(settings: Settings) -> Silenced:
    names: list[str] = []
    with suppress(OSError):
        names = re.findall(r"(?<![^\r\n])[\w-]+", _decoded(_file(settings).read_bytes()))
    unasked = (name for name, check in CHECKS.items() if not check.is_on and name not in settings.enable)
    return Silenced(frozenset((*settings.ignore, *names, *unasked)))


def silence(settings: Settings, name: str) -> Path:
    if not re.fullmatch(rf"({'|'.join(CHECKS)})(-[0-9a-f]{{8}})?", name):
        raise TranspotError(f"'{name[:80]}' names no check and no finding.")
    path = _file(settings)
    update_file(path, lambda data: _with_line(data, name))
    return path


def _with_line(data: bytes, line: str) -> bytes:
    text = _decoded(data)
    line_end = line_end_of(text)
    added = (line_end if text and text[-1] not in "\r\n" else "") + line + line_end
    return data + added.encode(wide_encoding(data) or "ascii")


def _decoded(data: bytes) -> str:
    """Names are ASCII. PowerShell's `>` writes UTF-16."""
    return data.decode(wide_encoding(data) or "ascii", "replace").removeprefix("\ufeff")
