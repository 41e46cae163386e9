"""Writes Fluent's patterns: plain text, and selections among whole sentences."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from transpot.files.core.escaping import Escaping, backslashed
from transpot.text.codes import CodedText
from transpot.text.edits import Fault

_PLACEABLE = r"\{ *(?:[$-]?[A-Za-z][\w.-]*(?: *\([^(){}]*\))?|-?\d+(?:\.\d+)?) *\}"
_LITERAL = r'\{ *"((?:[^"\\\n]|\\.)*)" *\}'
# A brace that belongs to no placeable, and neither opens nor closes a selection.
STRAY_BRACES = re.compile(rf"{_LITERAL}|{_PLACEABLE}|\{{[^{{}}\n]*->(?= *\r?$)|^ *\}}|(?P<stray>[{{}}])", re.M)
_SIGNS = re.compile(rf"({_PLACEABLE})|[{{}}\r]|(?<=\n)[\[*. ]")
STEP = " " * 4


class FluentEscaping(Escaping):
    pattern = re.compile(rf"\r?\n *|{_LITERAL}")

    def unescape(self, match: re.Match[str]) -> str:
        if match[1] is None:
            return "\n"
        return re.sub(r"\\u[0-9a-fA-F]{4}|\\.", lambda escape: backslashed(escape[0]), match[1])

    def escape(self, text: str, before: str) -> str:
        """Placeables stay. Any other brace is text, as is a sign that would open a variant."""
        text = _SIGNS.sub(lambda sign: sign[1] or _literal(sign[0]), text)
        return re.sub(r"\n(?!\n)", "\n" + 2 * STEP, text)

    def whole(self, text: CodedText, before: str) -> str:
        """White space at either end counts only as a literal."""
        start, end = text.core()
        return _literal(text.text[:start]) + self.escape(text.text[start:end], before) + _literal(text.text[end:])


def _literal(text: str) -> str:
    escapes = "".join(sign if sign.isprintable() else f"\\u{ord(sign):04X}" for sign in text)
    return f'{{"{escapes}"}}' if text else ""


class StrayBraces(FluentEscaping):
    """Serves a text that the parser refuses, since a brace was typed into it."""

    def faults(self, written: str) -> Iterator[Fault]:
        for sign in STRAY_BRACES.finditer(written):
            # A stretch of text holds no selection, so a brace at its start closes none.
            if brace := "}" if sign[0] == "}" else sign["stray"]:
                message = f"this {brace} is part of no placeable. As text, write it as {_literal(brace)}."
                yield Fault(sign.start(), message, sign.end(), _literal(brace))


@dataclass(frozen=True)
class Branch:
    """One way through a pattern: a whole sentence, and the variants that lead to it. A default comes last."""

    forms: tuple[str, ...]
    # What chooses each form.
    selectors: tuple[str, ...]
    # As the file has it.
    written: str


def pattern_of(branches: Sequence[Branch], indent: str, depth: int = 0) -> str:
    """Writes a pattern whose first line has this indent. `depth` selections have been written around it."""
    if len(branches[0].forms) == depth:
        return branches[0].written
    groups = [list(group) for _, group in groupby(branches, key=lambda branch: branch.forms[depth])]
    lines = [f"{{ {branches[0].selectors[depth]} ->"]
    for group in groups:
        head = f"{indent}   {'*' if group is groups[-1] else ' '}[{group[0].forms[depth]}]"
        inner = indent + 2 * STEP
        gap = f"\n{inner}" if len(group[0].forms) > depth + 1 else " "
        lines.append(head + gap + pattern_of(group, inner, depth + 1))
    return "\n".join([*lines, indent + "}"])


class SharedText(FluentEscaping):
    """Serves a branch that has some of its text in common with others, as where words stand around a selection.

    Its spans reach over the whole pattern, so a new text for it is a new pattern.
    """

    def __init__(self, branches: Sequence[Branch], number: int, around: tuple[str, str, str, str]) -> None:
        """`around` holds the pattern before and after the branch's own variant, then its text before and after it."""
        self._branches = branches
        self._number = number
        self._around = around

    def whole(self, text: CodedText, before: str) -> str:
        """Where the shared text does not suit the new one, each variant gets a sentence of its own."""
        opening, closing, head, tail = self._around
        own = text.text.removeprefix(head).removesuffix(tail)
        if head + own + tail == text.text and own.strip() and len(self._branches[self._number].forms) == 1:
            return opening + super().whole(CodedText(own), before) + closing
        branches = list(self._branches)
        branches[self._number] = replace(branches[self._number], written=super().whole(text, before))
        return pattern_of(branches, STEP)
