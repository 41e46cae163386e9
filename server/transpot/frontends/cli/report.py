"""A look-up as a terminal shows it."""

from collections.abc import Sequence
from dataclasses import replace

from rich.console import Console
from rich.padding import Padding
from rich.text import Text

from transpot.frontends.excerpts import (
    counted,
    excerpt,
    on_the_other_side,
    one_line,
    other_examples,
    others,
    remarks,
    sure,
)
from transpot.results import Example, Lookup, Span, Translation

_EXAMPLE_WIDTH = 110
# With no sure translation, so many pairs are shown with no claim about them.
_UNSURE = 3


def show(result: Lookup, unfolded: bool = False, reverse: bool = False) -> None:
    """Doubtful translations are folded into one last line, unless `unfolded`."""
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

    def show_the_rest(result: Lookup, readings: Sequence[Translation]) -> None:
        if readings and result.translations[0].doubtful:
            line(2, (one_line(f"or perhaps: {', '.join(reading.text for reading in readings)}"), "dim"))
        if result.unspotted:
            line(0)
            line(2, "No translation could be spotted in:")
            show_examples(result.unspotted)

    def show_lookup(result: Lookup) -> None:
        count = counted(result.occurrences, "occurrence") if result.occurrences else "not in the memory"
        caveat = ", counts from a sample" if result.sampled else ""
        line(0, (one_line(result.query), "bold cyan"), f": {count}{caveat}")
        if result.other_side:
            line(2, f"{on_the_other_side(result)} {'Leave out' if reverse else 'Add'} --reverse to search there.")
        readings = [t for t in result.translations if t.origin == "memory" and not t.count and not t.status]
        shown = [t for t in result.translations if t not in readings] if unfolded else sure(result)
        for translation in shown:
            variants = f"  also: {', '.join(translation.variants[:4])}" if translation.variants else ""
            if translation.examples:
                line(0)
            line(
                2, (one_line(translation.text), "bold green"), f"  {remarks(translation)}", (one_line(variants), "dim")
            )
            if note := translation.explanation():
                line(4, (one_line(note), "italic"))
            show_examples(translation.examples)
        if unfolded:
            show_the_rest(result, readings)
        elif rest := others(result, shown):
            line(0)
            line(2, (f"{rest} (see them with --all)", "dim"))
            if not any(translation.examples for translation in shown):
                show_examples([replace(example, target_spans=()) for example in other_examples(result)[:_UNSURE]])
        for part in result.parts:
            line(0)
            show_lookup(part)

    show_lookup(result)
