"""What a program fills into a text, and the branches that it chooses among."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from transpot.assist.checks.findings import Literal
from transpot.results import Span


@dataclass(frozen=True)
class Argument(Literal):
    # The same for placeholders that get the same value: a name, or a place among the program's values.
    name: str
    # The type that the value must have. Empty for any.
    kind: str = ""
    # Whether it gets its value by its order alone, as a bare `%s` does.
    is_in_order: bool = False


@dataclass(frozen=True)
class Choice:
    """An ICU plural or select. Its branch `other` serves when no other does, and may be absent."""

    # Of the argument that chooses.
    chooser: Argument
    is_plural: bool
    # By selector.
    branches: "dict[str, Pattern]"
    is_ordinal: bool = False


@dataclass(frozen=True)
class Pattern:
    """A text, as the program sees it."""

    arguments: list[Argument] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    # Of a branch: where it is.
    span: Span | None = None

    def all_choices(self) -> Iterator[Choice]:
        for choice in self.choices:
            yield choice
            for branch in choice.branches.values():
                yield from branch.all_choices()

    def all_arguments(self) -> list[Argument]:
        """Those of any branch, and those that choose."""
        arguments = list(self.arguments)
        for choice in self.all_choices():
            arguments.append(choice.chooser)
            arguments += (argument for branch in choice.branches.values() for argument in branch.arguments)
        return arguments


class Malformed(Exception):
    """The program would refuse the text."""

    def __init__(self, message: str, span: Span | None = None) -> None:
        super().__init__(message)
        self.span = span
