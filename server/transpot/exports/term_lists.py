"""Term lists as tables and as TBX. Each is marked as unreviewed."""

from collections.abc import Iterator

from transpot.files.core import unreviewed
from transpot.files.formats.tbx import concept
from transpot.files.prose.paragraphs import tidy
from transpot.reports import ListedTerm, TermList

_HEADINGS = ("count", "occurrences", "confidence", "rivals", "example", "translated example", "place")


def as_rows(term_list: TermList) -> Iterator[list[str | int]]:
    """The confidence is a whole percentage, in any locale."""
    languages = term_list.languages
    yield [languages.source, languages.target, *_HEADINGS, unreviewed.HEADING]
    for term in term_list.terms:
        translation = term.translation
        confidence = round(100 * translation.score)
        figures = [translation.count, term.occurrences, confidence]
        cited = ["", "", ""]
        if translation.examples:
            example = translation.examples[0]
            cited = [example.source, example.target, f"{example.file}:{example.line}"]
        yield [term.source, translation.text, *figures, _rivals(term), *cited, ""]


def as_tbx(term_list: TermList) -> Iterator[str]:
    """TBX 2, which more tools read than TBX 3."""
    languages = term_list.languages
    yield (
        f'<?xml version="1.0" encoding="UTF-8"?>\n{unreviewed.COMMENT}\n'
        f'<martif type="TBX" xml:lang="{languages.source}">\n'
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


def _rivals(term: ListedTerm) -> str:
    return " | ".join(f"{rival.text} ({rival.count})" for rival in term.rivals)
