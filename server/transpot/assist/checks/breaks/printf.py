"""Reads the directives of printf and its heirs (GNU gettext manual, "The Translator's View")."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from transpot.assist.checks.breaks.parsed_text import Argument, Malformed, Pattern

_STAR = r"\*(?:\d{1,3}\$)?"


def _directives(head: str, flags: str, size: str) -> re.Pattern[str]:
    """`head` may have the groups `place` and `name`. A % that starts no directive has an empty letter."""
    return re.compile(
        rf"%(?:%|(?:{head})?{flags}(?P<width>\d{{1,9}}|{_STAR})?(?:\.(?P<precision>{_STAR}|\d{{0,9}}))?"
        rf"(?P<size>{size})?(?P<letter>[A-Za-z@%]|<PRI\w{{1,12}}>)|)"
    )


def _kinds(**letters_by_kind: str) -> dict[str, str]:
    return {letter: kind for kind, letters in letters_by_kind.items() for letter in letters}


_PLACE = r"(?P<place>[1-9]\d{0,2})\$"
_NAME = r"\((?P<name>[^()]{0,100})\)"
_C_SIZE = "hh|ll|[hlLqjzZt]"


@dataclass(frozen=True)
class Flavour:
    directives: re.Pattern[str]
    # By letter: the type of its argument. With no table, each letter is a type of its own.
    kinds: Mapping[str, str] = field(default_factory=dict, hash=False)
    # The letters that take no argument.
    idle: str = ""
    heeds_sizes: bool = True
    # Whether directives with a place or a name may stand beside those with none.
    may_mix: bool = False
    # Whether a place may be used while an earlier one is not.
    may_skip: bool = True
    has_places: bool = True
    # Whether the last of the arguments that go by order may be left unused.
    may_stop_early: bool = True
    # Whether a directive with no place takes the argument after the last one that was named.
    counts_on: bool = False

    def parsed(self, text: str) -> Pattern:
        """Raises `Malformed`."""
        arguments = list(self._arguments(text, is_strict=True))
        if not self.may_mix and len({argument.is_in_order for argument in arguments}) > 1:
            bare = next(argument for argument in arguments if argument.is_in_order)
            raise Malformed(f"{bare.text} has no number or name, and other placeholders have one.", bare.span)
        places = {int(argument.name) for argument in arguments if argument.name.isdecimal()}
        if not self.may_skip and len(places) < max(places, default=0):
            skipped = min(set(range(1, max(places))) - places)
            raise Malformed(f"Argument {max(places)} is used and argument {skipped} is not, which C does not allow.")
        return Pattern(arguments)

    def skimmed(self, text: str) -> Pattern:
        """Takes for text whatever is no directive."""
        return Pattern(list(self._arguments(text, is_strict=False)))

    def _arguments(self, text: str, is_strict: bool) -> Iterator[Argument]:
        count = 0
        for directive in self.directives.finditer(text):
            letter = directive["letter"]
            if directive[0] == "%%" or (letter and letter in self.idle and "(" not in directive[0]):
                continue
            kind = letter and self._kind(letter, directive["size"] or "")
            if not kind:
                if is_strict:
                    raise Malformed("This % starts no placeholder. As text, write it as %%.", directive.span())
                continue
            groups = directive.groupdict()
            stars = [(part[1:-1], "int") for part in directive.group("width", "precision") if part and part[0] == "*"]
            for name, its_kind in (*stars, (groups.get("place") or groups.get("name"), kind)):
                count = int(name) if self.counts_on and name and name.isdecimal() else count + (not name)
                yield Argument(directive[0], directive.span(), name or str(count), its_kind, is_in_order=not name)

    def _kind(self, letter: str, size: str) -> str:
        """Empty for a letter that is not known."""
        kind = self.kinds.get(letter, "") if self.kinds and len(letter) == 1 else letter.strip("%")
        if not (kind and self.heeds_sizes) or (kind, size) == ("float", "l"):
            return kind
        return _SAME_SIZES.get(size, size) + kind


_SAME_SIZES = {"q": "ll", "L": "ll", "Z": "z"}
_C_KINDS = _kinds(int="di", unsigned="ouxXb", float="eEfFgGaA", char="c", lchar="C", text="s", ltext="S", p="p", n="n")

C = Flavour(_directives(_PLACE, "[-+ #0'I]{0,9}", _C_SIZE), _C_KINDS, idle="m%", may_skip=False)
OBJECTIVE_C = replace(C, kinds=_C_KINDS | {"@": "object"})
# Foundation bears what C does not.
APPLE = replace(OBJECTIVE_C, directives=_directives(_PLACE, "[-+#0']{0,9}", _C_SIZE), may_mix=True, may_skip=True)
PYTHON = Flavour(
    _directives(_NAME, "[-+ #0]{0,9}", "[hlL]"),
    _kinds(int="diouxX", float="eEfFgG", char="c", text="sra"),
    idle="%",
    heeds_sizes=False,
    has_places=False,
    may_stop_early=False,
)
JAVA = Flavour(_directives(_PLACE, r"(?:[-+#0,(]{1,9}| (?=[\d.]{0,9}[deEfgG])|)", "[tT]"), idle="n", may_mix=True)
OTHER = Flavour(_directives(rf"{_PLACE}|<(?P<name>\w{{1,100}})>", "(?:[-+ #0]|'.){0,9}", "ll|[hl]"))
OTHER_MIXING = replace(OTHER, may_mix=True)
RUBY = replace(OTHER, may_stop_early=False)
# It also writes an argument of any type as %1%.
BOOST = Flavour(_directives(r"(?P<place>[1-9]\d{0,2})(?:\$|(?=%))", "[-+ #0']{0,9}", _C_SIZE), _C_KINDS | {"%": "any"})
COUNTING_ON = replace(OTHER_MIXING, counts_on=True)
LUA = Flavour(_directives("", "[-+#0]{0,5}", ""), has_places=False, may_stop_early=False)
# Where nothing names the language.
GUESSED = Flavour(
    _directives(rf"{_PLACE}|{_NAME}", "[-+#0',]{0,3}", "hh|ll|[hlzj]"),
    _kinds(int="di", unsigned="uxX", float="fg", char="c", text="srS", object="@", value="v"),
    may_mix=True,
)
