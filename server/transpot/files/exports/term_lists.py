"""Term lists as CSV and TBX."""

import csv
import io
from collections.abc import Iterable, Iterator

from transpot.files.exports.adding import concept
from transpot.files.prose.paragraphs import tidy
from transpot.files.tables.delimited import FORMULA
from transpot.reports import ListedTerm, TermList

_HEADINGS = ("count", "occurrences", "confidence", "rivals", "example", "translated example", "place")


def as_csv(term_list: TermList, separator: str) -> Iterator[str]:
    """With a byte-order mark, by which Excel knows UTF-8. The confidence is a whole percentage, in any locale."""
    languages = term_list.languages
    yield "\ufeff" + _csv_line([languages.source, languages.target, *_HEADINGS], separator)
    for term in term_list.terms:
        translation = term.translation
        confidence = round(100 * translation.score)
        cells = [term.source, translation.text, translation.count, term.occurrences, confidence, _rivals(term)]
        if translation.examples:
            example = translation.examples[0]
            cells += [example.source, example.target, f"{example.file}:{example.line}"]
        else:
            cells += ["", "", ""]
        yield _csv_line(cells, separator)


def as_tbx(term_list: TermList) -> Iterator[str]:
    """TBX 2, which more tools read than TBX 3."""
    languages = term_list.languages
    yield (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<martif type="TBX" xml:lang="{languages.source}">\n'
        "<martifHeader><fileDesc><sourceDesc><p>Extracted by Transpot</p></sourceDesc></fileDesc></martifHeader>\n"
        "<text><body>\n"
    )
    for term in term_list.terms:
        translation = term.translation
        note = f"{translation.count} of {term.occurrences} occurrences, confidence {translation.score:.0%}."
        if term.rivals:
            note += f" Also: {_rivals(term)}."
        for example in translation.examples:
            note += f" {example.source} = {example.target}"
        yield concept(languages, tidy(term.source), tidy(translation.text), 2, tidy(note)) + "\n"
    yield "</body></text>\n</martif>\n"


def _csv_line(cells: Iterable[object], separator: str) -> str:
    texts = [tidy(str(cell)) for cell in cells]
    line = io.StringIO()
    csv.writer(line, delimiter=separator).writerow("'" + text if FORMULA.match(text) else text for text in texts)
    return line.getvalue()


def _rivals(term: ListedTerm) -> str:
    return " | ".join(f"{rival.text} ({rival.count})" for rival in term.rivals)
