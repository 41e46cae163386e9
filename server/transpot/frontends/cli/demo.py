"""A tour of the bundled sample."""

import shutil
from pathlib import Path

from transpot.errors import TranspotError
from transpot.frontends.cli.console import engine_for
from transpot.frontends.cli.report import show
from transpot.settings import resolve

_PACKAGE = Path(__file__).parents[2]
_QUERIES = ("hard disk", "incremental backup", "vault")
_SOURCE = "Check the file system of the remote server."
_PREFIX = "Vérifiez le sys"


def run(copy: Path | None) -> None:
    # A wheel carries the sample inside the package; a checkout has it at the top.
    sample = _PACKAGE / "sample" if (_PACKAGE / "sample").is_dir() else _PACKAGE.parents[1] / "data"
    if copy:
        try:
            shutil.copytree(sample, copy, copy_function=shutil.copyfile)
        except OSError as error:
            raise TranspotError(
                f"{copy}: the sample cannot be copied there ({error.strerror}). Name a new folder."
            ) from None
    with engine_for(resolve([sample]).without_references()) as engine:
        engine.wait()
        print(f"The sample is a model-written memory of {engine.status().pairs} pairs about backup software.")
        for query in _QUERIES:
            print(f'\n$ transpot lookup "{query}"')
            show(engine.lookup(query, limit=3, examples=2))
        print(f"\nTranslating “{_SOURCE}”, you type “{_PREFIX}” and are offered:")
        for completion in engine.complete(_SOURCE, _PREFIX, limit=3).completions:
            print(f"  {completion.text}")
    print(
        "\nTry next:\n"
        '  transpot lookup "your term"          in a folder that holds your own TMX, XLIFF or PO files\n'
        + (
            f"  Open {copy / 'try-me.po'} in your editor, and hover a term."
            if copy
            else "  transpot demo --copy transpot-sample  then open try-me.po there in your editor, and hover a term"
        )
    )
