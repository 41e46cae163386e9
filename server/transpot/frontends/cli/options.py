"""The options that commands share."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from transpot.settings import FEEDBACKS, FILTERS, SEGMENTATIONS, SettingsSource

_Paths = list[str] | None
_PANEL = "Inputs"

JsonOption = Annotated[bool, Option("--json", help="Print the result as JSON.")]
OutputOption = Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="Write to this file.")]
ForceOption = Annotated[bool, Option("--force", help="Let the output replace a translation or a glossary.")]

METHOD_PANEL = "Method"
FilterOption = Annotated[
    str, Option("--filter", help=f"Drop bad spots: {', '.join(FILTERS)}.", rich_help_panel=METHOD_PANEL)
]
MergeOption = Annotated[bool, Option(help="Merge the variants of a translation.", rich_help_panel=METHOD_PANEL)]
FeedbackOption = Annotated[
    str, Option(help=f"Relevance feedback: {', '.join(FEEDBACKS)}.", rich_help_panel=METHOD_PANEL)
]
SegmentationOption = Annotated[
    str, Option(help=f"Chinese words: {', '.join(SEGMENTATIONS)}.", rich_help_panel=METHOD_PANEL)
]


def _paths(help_text: str, *flags: str) -> object:
    return Annotated[_Paths, Option(*flags, metavar="PATH", help=help_text, rich_help_panel=_PANEL, show_default=False)]


def _text(help_text: str, flag: str, metavar: str) -> object:
    return Annotated[
        str | None, Option(flag, metavar=metavar, help=help_text, rich_help_panel=_PANEL, show_default=False)
    ]


# By setting.
_OPTIONS = {
    "memory": _paths("Translated pairs: a file, folder or glob. Repeatable. Default: this folder.", "--memory", "-m"),
    "reference": _paths("Further memories, which rank after the project's own. Repeatable.", "--reference"),
    "glossary": _paths("Approved terms or a dictionary. Repeatable.", "--glossary"),
    "source_corpus": _paths("Untranslated texts of the field in the source language. Repeatable.", "--source-corpus"),
    "target_corpus": _paths("The same in the target language. Repeatable.", "--target-corpus"),
    "encoder": _text("A multilingual encoder, by hub name or folder. Default: none.", "--encoder", "MODEL"),
    "from": _text("The source language, such as en. Default: what the files say.", "--from", "LANG"),
    "to": _text("The target language, such as fr or pt-BR. Default: what the files say.", "--to", "LANG"),
}


def with_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the shared options, as one `SettingsSource` in its first parameter."""

    @wraps(command)
    def run(**arguments: Any) -> None:
        values = {key: arguments.pop(f"{key}_") for key in _OPTIONS}
        command(SettingsSource(values, "--", Path.cwd()), **arguments)

    specific = list(inspect.signature(command).parameters.values())[1:]
    shared = [
        inspect.Parameter(f"{key}_", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
        for key, annotation in _OPTIONS.items()
    ]
    run.__signature__ = inspect.Signature([*specific, *shared])  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in (*specific, *shared)}
    return run
