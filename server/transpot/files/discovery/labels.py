"""Whether a file's sources are what it says."""

from transpot.files.keyed.messages import is_a_key
from transpot.text import identification
from transpot.text.languages import english_name

SAMPLE_PAIRS = 50
_FEWEST_KEYS = 5
_KEYS_SHARE = 0.8


def doubt(sources: list[str], language: str) -> str:
    """Empty if there is none."""
    keys = sum(map(is_a_key, sources))
    if keys >= max(_FEWEST_KEYS, _KEYS_SHARE * len(sources)):
        return f"its sources seem to be keys, such as “{sources[0][:40]}”, rather than text."
    if other := language_of(sources, language):
        seeming = f"its source is not {english_name(language)}: it seems to be {english_name(other)}."
        return f"{seeming} If so, read it with --from {other}, or correct the file."
    return ""


def language_of(sources: list[str], label: str) -> str | None:
    """The language that the sources are surely in, if it is not that of their label."""
    return identification.instead_of(label, "\n".join(source[:200] for source in sources)) if sources else None
