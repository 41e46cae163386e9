"""A look-up as a terminal shows it."""

from collections.abc import Sequence

from rich.console import Console
from rich.padding import Padding
from rich.text import Text

from transpot.frontends.excerpts import counted, excerpt, one_line, remarks
from transpot.results import Example, Lookup, Span

_EXAMPLE_WIDTH = 110


def show(result: Lookup) -> None:
    console = Console(highlight=False)

    def line(indent: int, *pieces: str | Text | tuple[str, str]) -> None:
        text = Text.assemble(*pieces)
        if console.is_terminal:
            console.print(Padding.indent(text, indent))
        else:
            console.print(Text(" " * indent) + text, soft_wrap=True)

    def marked(text: str, spans: Sequence[Span], style: str) -> Text:
        # With no colour, brackets mark the spot.
        shape = "{}" if console.color_system else "[{}]"
        pieces = excerpt(text, spans, _EXAMPLE_WIDTH)
        return Text.assemble(*((shape.format(piece), style) if mark else piece for piece, mark in pieces))

    def show_examples(examples: Sequence[Example]) -> None:
        for example in examples:
            if example.source:
                line(4, marked(example.source, example.source_spans, "bold cyan"))
            line(4, marked(example.target, example.target_spans, "bold green"))
            line(6, (one_line(f"{example.file}:{example.line}"), "dim"))

    def show_lookup(result: Lookup) -> None:
        count = counted(result.occurrences, "occurrence") if result.occurrences else "not in the memory"
        caveat = ", counts from a sample" if result.sampled else ""
        line(0, (one_line(result.query), "bold cyan"), f": {count}{caveat}")
        readings = [t for t in result.translations if t.origin == "memory" and not t.count]
        for translation in (t for t in result.translations if t not in readings):
            variants = f"  also: {', '.join(translation.variants[:4])}" if translation.variants else ""
            if translation.examples:
                line(0)
            line(
                2, (one_line(translation.text), "bold green"), f"  {remarks(translation)}", (one_line(variants), "dim")
            )
            if note := translation.explanation():
                line(4, (one_line(note), "italic"))
            show_examples(translation.examples)
        if readings and result.translations[0].doubtful:
            line(2, (one_line(f"or perhaps: {', '.join(reading.text for reading in readings)}"), "dim"))
        if result.unspotted and len(readings) == len(result.translations):
            line(2, "No translation could be spotted in:")
            show_examples(result.unspotted)
        for part in result.parts:
            line(0)
            show_lookup(part)

    show_lookup(result)
