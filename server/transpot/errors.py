"""What goes wrong in ways that a user can mend."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


class TranspotError(Exception):
    """Wrong usage or unusable input. The message names the cause and the remedy."""


def located(file: object, line: int | None, message: str) -> str:
    return f"{file}:{line}: {message}" if line else f"{file}: {message}"


def did_you_mean(given: str, known: list[str]) -> str:
    close = get_close_matches(given, known, 1)
    return f"Did you mean '{close[0]}'?" if close else f"Use one of: {', '.join(known)}."


def needs_extra(extra: str) -> str:
    """It gives no command with the project's name, which could fetch a stranger's package."""
    in_vs_code = 'in VS Code, run "Transpot: Install the Extras"'
    return f'Install Transpot with its extra "{extra}", as docs/installing.md says; {in_vs_code}.'


def one_of(name: str, given: str, known: Sequence[str]) -> None:
    if given not in known:
        raise TranspotError(f"{name}: '{given[:80]}' is not known. {did_you_mean(given[:80], list(known))}")


def printable(text: str) -> str:
    """The text with nothing that a terminal would obey."""
    return _CONTROLS.sub("\ufffd", text)
