"""`transpot sketch` and `transpot concordance`."""

import sys
from typing import Annotated

from rich.cells import cell_len
from typer import Argument, Option, Typer

from transpot.frontends.cli.console import engine_for, say, settings_here, warn_if_clamped
from transpot.frontends.cli.options import JsonOption, with_options
from transpot.frontends.excerpts import counted, excerpt, one_line
from transpot.results import Sketch, json_line, plain
from transpot.settings import SettingsSource

sketches = Typer()

_Reverse = Annotated[bool, Option("--reverse", "-r", help="Use the target language's text.")]
_Corpus = Annotated[bool, Option("--corpus", help="Use the comparable corpus, not the memory.")]
_Files = Annotated[
    str, Option(metavar="PATTERNS", help="Only these files: names or globs, with ; between.", show_default=False)
]

_CONTEXT = 40


@sketches.command()
@with_options
def sketch(
    options: SettingsSource,
    word: Annotated[str, Argument(show_default=False)],
    other: Annotated[str, Argument(help="A word to compare it with.", show_default=False)] = "",
    tag: Annotated[
        str, Option(help="Such as NOUN or VERB. Default: the word's most frequent.", show_default=False)
    ] = "",
    measure: Annotated[str, Option(help="logdice, or mi for mutual information.")] = "logdice",
    reverse: _Reverse = False,
    corpus: _Corpus = False,
    files: _Files = "",
    other_files: Annotated[str, Option(metavar="PATTERNS", help="Files to compare with.", show_default=False)] = "",
    limit: Annotated[int, Option(min=0, help="Collocates for each relation.")] = 6,
    examples: Annotated[int, Option(min=0, help="Examples for each collocate.")] = 1,
    as_json: JsonOption = False,
) -> None:
    """Show how a word is used, or how two differ."""
    with engine_for(settings_here(options)) as engine:
        result = engine.sketch(
            word,
            other,
            tag=tag,
            measure=measure,
            reverse=reverse,
            corpus=corpus,
            files=files,
            other_files=other_files,
            limit=limit,
            examples=examples,
        )
    warn_if_clamped(result)
    if as_json:
        sys.stdout.write(json_line(plain(result)))
    else:
        _show(result)


def _show(result: Sketch) -> None:
    heading = (
        f"{result.word} ({result.tag}): {counted(result.count, 'occurrence')}"
        if result.count
        else f"{result.word}: not found"
    )
    print(one_line(heading + (f", against {result.other}: {result.other_count:,}" if result.other else "")))
    for relation in result.relations:
        print(f"\n{one_line(relation.name)}  {relation.count:,}")
        for collocate in relation.collocates:
            figures = f"{collocate.count:6,}× {collocate.salience:5.1f}"
            figures += (
                ""
                if collocate.other_count is None
                else f"  |{collocate.other_count:6,}× {collocate.other_salience:5.1f}"
            )
            translation = f" → {collocate.translation}" if collocate.translation else ""
            print(f"  {_padded(one_line(collocate.word), 18)}{figures}  {one_line(collocate.phrase + translation)}")
            for example in collocate.examples:
                pieces = excerpt(example.source, example.source_spans, 90)
                print("      " + "".join(f"[{piece}]" if marked else piece for piece, marked in pieces))
    if result.similar:
        print("\nsimilar words\n  " + one_line(", ".join(f"{word.word} {word.score:.2f}" for word in result.similar)))
    if result.note:
        print(f"\n{result.note}")


def _padded(text: str, width: int, before: bool = False) -> str:
    """A Chinese character is two columns wide."""
    space = " " * (width - cell_len(text))
    return space + text if before else text + space


@sketches.command()
@with_options
def concordance(
    options: SettingsSource,
    query: Annotated[
        str, Argument(help='Words, or CQL such as \'\\[lemma="take"] \\[tag="NOUN"]\'.', show_default=False)
    ],
    sort: Annotated[str, Option(help="text, or left or right to sort by context.")] = "text",
    reverse: _Reverse = False,
    corpus: _Corpus = False,
    files: _Files = "",
    limit: Annotated[int, Option(min=0, help="Lines at most.")] = 50,
    as_json: JsonOption = False,
) -> None:
    """Show a query's matches as keyword-in-context lines."""
    with engine_for(settings_here(options)) as engine:
        result = engine.concordance(query, sort=sort, reverse=reverse, corpus=corpus, files=files, limit=limit)
    warn_if_clamped(result)
    if as_json:
        sys.stdout.write(json_line(plain(result)))
        return
    for line in result.lines:
        context = line.left + line.right
        is_wide_script = cell_len(context) > 1.5 * len(context)
        width = _CONTEXT // 2 if is_wide_script else _CONTEXT
        left = _padded(one_line(line.left)[-width:], _CONTEXT, before=True)
        right = _padded(one_line(f"[{line.match}]{line.right[:width]}"), _CONTEXT + 20)
        print(f"{left}{right}  {one_line(line.file)}:{line.line}")
    say(f"{counted(result.occurrences, 'occurrence')}. {result.note}".strip())
