"""Aligned sentences as TMX, as a table, or as their numbers."""

import json
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from xml.sax.saxutils import escape

from transpot.files.core import unreviewed
from transpot.files.prose.paragraphs import tidy
from transpot.reports import AlignedDocument, AlignedSentences
from transpot.text.languages import Languages


def as_beads(documents: Sequence[AlignedDocument]) -> Iterator[str]:
    for document in documents:
        for bead in document.beads:
            yield json.dumps([list(bead.source_numbers), list(bead.target_numbers)], separators=(",", ":")) + "\n"


def as_table(documents: Sequence[AlignedDocument], languages: Languages) -> Iterator[list[str]]:
    yield [languages.source, languages.target, "note"]
    for document in documents:
        for bead in document.beads:
            if bead.source and bead.target:
                mark = unreviewed.DOUBTFUL if bead.doubtful else unreviewed.ALIGNED
                yield [bead.source, bead.target, document.name + mark]


def as_tmx(documents: Sequence[AlignedDocument], languages: Languages) -> Iterator[str]:
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n'
        f'<header creationtool="Transpot" creationtoolversion="{version("transpot")}" segtype="sentence" '
        f'o-tmf="Transpot" adminlang="en" srclang="{languages.source}" datatype="plaintext"/>\n<body>\n'
    )
    for document in documents:
        for bead in document.beads:
            if bead.source and bead.target:
                yield _unit(bead, document.name, languages)
    yield "</body>\n</tmx>\n"


def _unit(bead: AlignedSentences, document_name: str, languages: Languages) -> str:
    properties = f'<prop type="x-document">{escape(tidy(document_name))}</prop>'
    if bead.doubtful:
        properties += '<prop type="x-doubtful">true</prop>'
    return (
        f"<tu>{properties}\n"
        f'  <tuv xml:lang="{languages.source}"><seg>{escape(bead.source)}</seg></tuv>\n'
        f'  <tuv xml:lang="{languages.target}"><seg>{escape(bead.target)}</seg></tuv>\n'
        "</tu>\n"
    )
