"""A command's result, on standard output or in a file."""

import os
import stat
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from transpot.base.replacing import write_file
from transpot.errors import TranspotError, one_of
from transpot.exports import recoding, table_writing
from transpot.files import registry
from transpot.files.core import archives
from transpot.files.core.file import File
from transpot.files.discovery import protecting
from transpot.files.discovery.file_names import UNREAD
from transpot.files.discovery.protecting import holds_translations
from transpot.settings import Settings
from transpot.text.languages import UNKNOWN, Languages

_OTHER_SUFFIXES = (".pdf", ".html", ".htm", ".doc", ".rtf", ".tar", ".pot", ".pptx", ".ppt", *UNREAD, *archives.ZIPS)
# Any text may have these.
_PLAIN_SUFFIXES = (".txt", ".utf8")


def chosen_format(given: str | None, output: Path | None, suffixes: Mapping[str, Sequence[str]]) -> str:
    """`given`, or else the one that the output's name says, or else the first of those whose `suffixes` are listed."""
    if given is not None:
        one_of("--format", given, list(suffixes))
    suffix = archives.suffix_of(output.name) if output else ""
    by_name = next((name for name in suffixes if suffix in suffixes[name]), None)
    if by_name is None and _names_a_format(suffix):
        usable = ", ".join(names[0] for names in suffixes.values() if names)
        raise TranspotError(f"{output}: this command writes no {suffix} file. Use one of {usable}.")
    return given or by_name or next(iter(suffixes))


def refuse_another_format(file: Path, output: Path | None) -> None:
    """Serves a result that has the format of `file`. A table keeps its separator, so CSV does not become TSV."""
    own = archives.suffix_of(file.name)
    suffix = archives.suffix_of(output.name) if output else ""
    formats = registry.candidates(file.name)
    is_alike = suffix == own or any(format_.claims(suffix) and not format_.is_table for format_ in formats)
    if formats and _names_a_format(suffix) and not is_alike:
        raise TranspotError(f"{output}: the result has the format of {file.name}. Give it the extension {own}.")


def _names_a_format(suffix: str) -> bool:
    is_read = any(suffix in format_.suffixes for format_ in registry.FORMATS)
    return suffix in _OTHER_SUFFIXES or (is_read and suffix not in _PLAIN_SUFFIXES)


def refuse_an_input(output: Path | None, settings: Settings, documents: Sequence[Path], hint: str = "") -> None:
    """Standard output counts too, where the shell adds it to a file."""
    try:
        status = Path(os.path.realpath(output)).stat() if output else os.fstat(sys.stdout.fileno())
    except (OSError, ValueError):
        return
    if not (stat.S_ISREG(status.st_mode) and (output or status.st_size)):
        return
    if path := protecting.same_file(status, protecting.inputs_of(settings, documents)):
        raise TranspotError(f"{path}: this is one of the inputs, so it is not overwritten. Name another output{hint}.")


def refuse_translations(output: Path | None, is_forced: bool) -> None:
    """Keeps an output from replacing somebody's work."""
    if output and not is_forced and holds_translations(output):
        raise TranspotError(f"{output}: it holds translations or terms. Name another output, or give --force.")


def write_bytes(data: bytes, output: Path | None, expected: bytes | None = None) -> None:
    """As bytes, so that Windows leaves the line ends alone. For `expected`, see `write_file`."""
    if output is None:
        sys.stdout.buffer.write(data)
        # So that a full disk is told in place of the summary.
        sys.stdout.buffer.flush()
    else:
        write_file(output, archives.packed(output, data), expected)


def write_text(
    lines: Iterable[str], output: Path | None, warn: Callable[[str], None], languages: Languages | None = None
) -> None:
    text = "".join(lines)
    if output is None:
        write_bytes(text.encode(errors="replace"), None)
    else:
        write_bytes(recoding.encoded_for(File(output, languages or Languages(UNKNOWN, UNKNOWN), warn), text), output)


def write_table(
    rows: table_writing.Rows,
    format_: str,
    output: Path | None,
    warn: Callable[[str], None],
    languages: Languages,
    separator: str | None = None,
) -> None:
    if format_ == "xlsx":
        write_bytes(table_writing.as_xlsx(rows), output)
    else:
        text = table_writing.as_delimited(rows, separator or table_writing.SEPARATORS[format_])
        write_text([text], output, warn, languages)
