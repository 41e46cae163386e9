"""`transpot check`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from transpot.assist.checks import silencing
from transpot.assist.checks.checker import Checker, Targets
from transpot.errors import TranspotError
from transpot.files.discovery import choosing
from transpot.files.discovery.choosing import Input
from transpot.files.discovery.finding import Finder
from transpot.files.discovery.listing import unreadable
from transpot.files.documents.buffer import Buffer
from transpot.files.documents.units import Unit, units
from transpot.files.formats import decoding
from transpot.files.formats.entries import EditableFormat
from transpot.files.formats.interface import File
from transpot.frontends.cli.console import engine_for, say, warn
from transpot.frontends.excerpts import counted, one_line
from transpot.index.memory import known_as
from transpot.settings import SettingsSource, resolve


def run(options: SettingsSource, paths: Sequence[str], thorough: bool) -> int:
    """The exit status."""
    settings = resolve([Path.cwd()], options)
    named = resolve([Path.cwd()], SettingsSource({"memory": list(paths)}, "", Path.cwd()), options)
    named = replace(named, glossary=(), source_corpus=(), target_corpus=())
    faults: list[str] = []
    files = [file for file in Finder(named).find(faults.append) if not file.is_glossary]
    for fault in faults:
        warn(fault)
    languages = choosing.choose(files, named)
    if not (inputs := choosing.select(files, languages)):
        raise choosing.nothing_serves(files, named)
    # Files outside this folder are their own memory, unless another is named.
    memory = settings.memory or (() if all(file.path.is_relative_to(Path.cwd()) for file in inputs) else named.memory)
    settings = replace(
        named, memory=memory, glossary=settings.glossary, source=languages.source, target=languages.target
    )
    read, targets, count = [_read(file, faults) for file in inputs], Targets(), 0
    for file, (_, some) in zip(inputs, read, strict=True):
        targets.add(str(file.path), some if not file.swapped else ())
    if any(some for _, some in read):
        with engine_for(settings) as engine:
            indexed, ignored = engine.memory(), silencing.ignored(settings)
        checkers = [Checker(own, ignored, thorough) for own in (indexed, indexed.reversed)]
        for file, (buffer, some) in zip(inputs, read, strict=True):
            for found in (found for unit in some for found in checkers[file.swapped].check(unit, targets)):
                line, column = (
                    buffer.position(found.unit.stretch(found.finding.span)[0]) if buffer else (found.unit.line - 1, 0)
                )
                place = f"{known_as(str(file.path), Path.cwd())}:{line + 1}:{column + 1}"
                print(one_line(f"{place}: {found.finding.message} [{found.name}]"))
                count += 1
    say(f"{counted(count, 'finding')} in {counted(sum(len(some) for _, some in read), 'pair')}.")
    return 1 if count else 2 if faults else 0


def _read(file: Input, faults: list[str]) -> tuple[Buffer | None, list[Unit]]:
    """In the file's own direction."""

    def complain(message: str) -> None:
        faults.append(message)
        warn(message)

    own = replace(file, swapped=False, languages=file.languages.reversed() if file.swapped else file.languages)
    pairs = list(own.pairs(complain))
    if not (pairs and isinstance(file.format, EditableFormat)):
        return None, [Unit(pair.source, pair.target, pair.line) for pair in pairs]
    try:
        opened = File(file.path, own.languages)
        buffer = Buffer.of(decoding.whole(opened), "utf-32")
        return buffer, list(units(file.format.syntax(opened, decoding.head(opened)), buffer, lambda at, message: None))
    except (OSError, TranspotError) as error:
        complain(unreadable(file.path, error))
        return None, []
