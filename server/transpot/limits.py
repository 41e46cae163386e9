"""How large input may be. Each limit is far above real use, and docs/reference.md states it."""

from transpot.errors import TranspotError

QUERY_CHARACTERS = 2_000
SEGMENT_CHARACTERS = 100_000


def check_length(name: str, text: str, most: int) -> None:
    if len(text) > most:
        raise TranspotError(f"{name}: it has {len(text):,} characters, and the limit is {most:,}. Send a shorter text.")
