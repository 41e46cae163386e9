"""Term lists as CSV and TBX."""

import csv
import io
from collections.abc import Iterable, Iterator

from transpot.files.formats.adding import concept
from transpot.files.formats.delimited import FORMULA
from transpot.files.prose.paragraphs import tidy
from transpot.text.languages import Languages
from transpot.tools.termbase.extracting import Row


def _rivals(row: Row) -> str:
    return " | ".join(f"{rival.text} ({row.count(rival)})" for rival in row.rivals)


def as_csv(rows: Iterable[Row], languages: Languages, separator: str) -> Iterator[str]:
    """With a byte-order mark, by which Excel knows UTF-8. The confidence is a whole percentage, in any locale."""

    def line(*cells: object) -> str:
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerow(
            "'" * bool(FORMULA.match(cell := tidy(str(own)))) + cell for own in cells
        )
        return text.getvalue()

    yield "\ufeff" + line(
        languages.source,
        languages.target,
        "count",
        "occurrences",
        "confidence",
        "rivals",
        "example",
        "translated example",
        "place",
    )
    for row in rows:
        found = row.translation
        example = next(((e.source, e.target, f"{e.file}:{e.line}") for e in found.examples), ("", "", ""))
        yield line(
            row.source, found.text, row.count(found), row.occurrences, round(100 * found.score), _rivals(row), *example
        )


def as_tbx(rows: Iterable[Row], languages: Languages) -> Iterator[str]:
    """TBX 2, which more tools read than TBX 3."""
    yield (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<martif type="TBX" xml:lang="{languages.source}">\n'
        "<martifHeader><fileDesc><sourceDesc><p>Extracted by Transpot</p></sourceDesc></fileDesc></martifHeader>\n"
        "<text><body>\n"
    )
    for row in rows:
        found = row.translation
        note = f"{row.count(found)} of {row.occurrences} occurrences, confidence {found.score:.0%}."
        note += f" Also: {_rivals(row)}." * bool(row.rivals) + "".join(
            f" {e.source} = {e.target}" for e in found.examples
        )
        yield concept(languages, tidy(row.source), tidy(found.text), 2, tidy(note)) + "\n"
    yield "</body></text>\n</martif>\n"
