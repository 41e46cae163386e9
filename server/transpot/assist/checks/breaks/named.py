"""Reads placeholders that have a name or a number: in braces, after a dollar, or after a percent sign."""

import re
from itertools import count

from transpot.assist.checks.breaks.parsed_text import Argument, Malformed, Pattern
from transpot.assist.checks.masking import hidden

_NAME = r"[A-Za-z_][A-Za-z\d_]{0,60}"
_FIELD = r"[\w.\[\]-]{0,60}"
_STYLE = r"(?:(?:[!:]|, ?(?:-?\d|number|date|time))[^{}]{0,60})?"
# As "()[]{}" is.
_NO_LIST_OF_BRACKETS = r"(?<![\])](?=\{\}))(?<![\[(][\])] (?=\{\}))"

# Each alternative has one group, which is the name. What lies around it says whose placeholder it is.
_BRACES = re.compile(
    r"\{\{\{?-? *([^{},|]{1,100}?) *(?:[,|][^{}]{0,100})?\}?\}\}"
    rf"|[%$]\{{({_FIELD})\}}|{_NO_LIST_OF_BRACKETS}\{{(?: (?![A-Z]))?({_FIELD}) ?{_STYLE}\}}|\{{(\d{{1,3}}), ?choice,"
)
_PERCENTS = re.compile(
    rf"%(?:\d{{1,2}}\$)?#@({_NAME})@|%<({_NAME})>[-+\d.]{{0,6}}[a-z]|%([A-Za-z_][\w.-]{{2,60}}|id)%(?![sd@]\b)"
    r"|%(arg)\b|%([A-Z][A-Z_]{2,60}\d?)",
    re.A,
)
_DOLLARS = re.compile(
    rf"\$t?\(([\w.:-]{{1,60}})\)|\$({_NAME})\$|(?<![\w$])\$({_NAME})|\$(\d)(?![\d.,]?\d)|@:([\w.]*\w)", re.A
)
_NUMBERED = re.compile(r"%L?([1-9]\d?|n)")
_PLAINLY_NUMBERED = re.compile(r"%([1-9]\d?)")
_SHELL = re.compile(rf"\$(?:\{{({_NAME})\}}|({_NAME}))?")
_FORMAT_FIELDS = re.compile(rf"\{{\{{|\}}\}}|\{{({_FIELD})((?:[!:,](?:[^{{}}]|\{{\w*\}}){{0,60}})?)\}}|[{{}}]")
_JAVA_FIELDS = re.compile(r"'[^']*'?|\{(\d{1,3})(?:\}|, ?(number|date|time|choice) ?(?=[,}]))|\{")
_JAVA_KINDS = {"choice": "number", "time": "date"}
_TILDES = re.compile(r"~[\d,:@#]{0,9}([^%&~\n])|~.", re.S)


def _arguments(pattern: re.Pattern[str], text: str) -> list[Argument]:
    arguments = []
    order = count()
    for match in pattern.finditer(text):
        group = match.lastindex or 0
        name = match[group] or str(next(order))
        # Browser extensions ignore the case of $NAME$.
        name = name.lower() if match[0].endswith("$") else name
        arguments.append(Argument(match[0], match.span(), f"{match[0][0]}{group} {name}"))
    return arguments


def in_braces(text: str) -> Pattern:
    return Pattern(_arguments(_BRACES, text))


def after_percents(text: str) -> Pattern:
    return Pattern(_arguments(_PERCENTS, text))


def after_dollars(text: str) -> Pattern:
    return Pattern(_arguments(_DOLLARS, text))


def numbered(text: str) -> Pattern:
    """As in Qt."""
    return Pattern(_arguments(_NUMBERED, text))


def of_kde(text: str) -> Pattern:
    """Raises `Malformed`."""
    arguments = _arguments(_PLAINLY_NUMBERED, text)
    places = {int(argument.text[1:]) for argument in arguments}
    if max(places, default=0) - len(places) > 1:
        raise Malformed(f"%{max(places)} is used, and more than one argument before it is not.")
    return Pattern(arguments)


def of_the_shell(text: str) -> Pattern:
    """Raises `Malformed`."""
    matches = list(_SHELL.finditer(text))
    if stray := next((match for match in matches if match[0] == "$"), None):
        raise Malformed("This $ starts no variable that gettext fills in.", stray.span())
    return Pattern([Argument(match[0], match.span(), match[1] or match[2]) for match in matches])


def of_lisp(text: str) -> Pattern:
    directives = (match for match in _TILDES.finditer(text) if match[1])
    return Pattern(
        [
            Argument(match[0], match.span(), str(place), match[1].lower(), True)
            for place, match in enumerate(directives, 1)
        ]
    )


def of_dotnet(text: str) -> Pattern:
    """A translation may format a value in its own way. Raises `Malformed`."""
    return Pattern([Argument(argument.text, argument.span, argument.name) for argument in of_python(text).arguments])


def of_python(text: str) -> Pattern:
    """As `str.format` reads it. Raises `Malformed`."""
    arguments = []
    order = count()
    for field in _FORMAT_FIELDS.finditer(text):
        if field[0] in "{}":
            raise Malformed(f"This {field[0]} is part of no placeholder. As text, write it twice.", field.span())
        if field[1] is not None:
            name = field[1] or str(next(order))
            arguments.append(Argument(field[0], field.span(), name, f"format{field[2]}", is_in_order=not field[1]))
    in_order = [argument for argument in arguments if argument.is_in_order]
    if in_order and any(argument.name.isdecimal() and not argument.is_in_order for argument in arguments):
        raise Malformed("{} has no number, and other placeholders have one.", in_order[0].span)
    return Pattern(arguments)


def of_java(text: str) -> Pattern:
    """As `MessageFormat` reads it: an apostrophe quotes what follows. Raises `Malformed`."""
    fields = list(_JAVA_FIELDS.finditer(text))
    quotes = [field for field in fields if field[0][0] == "'"]
    if quoted := next((quote for quote in quotes if re.search(r"\{\d", quote[0])), None):
        message = "This apostrophe quotes what follows, so no placeholder there is filled in. Write ''."
        raise Malformed(message, (quoted.start(), quoted.start() + 1))
    if stray := next((field for field in fields if field[0] == "{"), None):
        raise Malformed("This { starts no placeholder. As text, write it as '{'.", stray.span())
    check_balance(hidden(text, (quote.span() for quote in quotes)))
    arguments = (field for field in fields if field[1])
    return Pattern(
        [
            Argument(f"{{{field[1]}}}", field.span(), field[1], _JAVA_KINDS.get(field[2], field[2] or "any"))
            for field in arguments
        ]
    )


def check_balance(text: str) -> None:
    """Raises `Malformed`."""
    opened = []
    for brace in re.finditer("[{}]", text):
        if brace[0] == "{":
            opened.append(brace)
        elif not opened:
            raise Malformed("This } closes nothing.", brace.span())
        else:
            opened.pop()
    if opened:
        raise Malformed("This { is never closed.", opened[0].span())
