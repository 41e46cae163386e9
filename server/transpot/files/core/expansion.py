"""How much a reader may make of a file. A key, a source or an entity is written once, and may be used without end."""

from transpot.base.limits import EXPANDED_CHARACTERS, EXPANSION_RATIO

TOO_MUCH = (
    f"what this file repeats expands past the limit of {EXPANDED_CHARACTERS:,} characters and {EXPANSION_RATIO} times "
    "its size, so it is read only up to here. Look for a very long key or source, or for too many forms or synonyms."
)


def allowance(size: int) -> int:
    """In characters, for a file of so many bytes or characters."""
    return max(EXPANDED_CHARACTERS, EXPANSION_RATIO * size)
