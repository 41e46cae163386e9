"""Placeholders that a program could not fill in, or that would lose its values."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from transpot.assist.checks import masking
from transpot.assist.checks.breaks import branching, dialects, plural_forms
from transpot.assist.checks.breaks.comparing import Expectation, differences
from transpot.assist.checks.breaks.dialects import Dialect
from transpot.assist.checks.breaks.parsed_text import Argument, Malformed, Pattern
from transpot.assist.checks.findings import Finding, of_differences
from transpot.segment import Platform, Segment
from transpot.text.languages import Languages
from transpot.text.plurals import Reach

_CHECK = "placeholders"
_SIGNS = re.compile(r"[%{}$~@]")
_CODE = re.compile(r"``.{1,500}?``|:[a-z]{1,20}:`[^`]{1,500}`", re.S)
_ADDRESS = re.compile(r"://[!-~]*")
_ENCODED = re.compile(r"%[02-9A-F][0-9A-F]")


@dataclass(frozen=True)
class _Texts:
    # The source that the target stands for.
    source: str
    target: str
    # The other forms of the source.
    forms: tuple[str, ...]

    def without_what_is_read_by(self, dialect: Dialect) -> "_Texts":
        def rest(text: str) -> str:
            arguments = dialect.parse(text).all_arguments() if dialect.reads(text) else []
            return masking.hidden(text, (argument.span for argument in arguments))

        return _Texts(rest(self.source), rest(self.target), tuple(map(rest, self.forms)))

    def joined_sources(self) -> str:
        return "\n".join([self.source, *self.forms])


def findings(unit: Segment, languages: Languages) -> Iterator[Finding]:
    constraints = unit.constraints
    has_signs = constraints.variant or _SIGNS.search(unit.source) or _SIGNS.search(unit.target)
    if not has_signs or constraints.platform is Platform.NONE:
        return
    texts = _texts(unit)
    named, ruled_out = dialects.flagged(constraints)
    for dialect in named:
        if dialect.reads(texts.forms[-1] if texts.forms else texts.source):
            yield from _compared(unit, texts, dialect, languages.target)
            ruled_out |= {"printf", "numbered", "percents"} if dialect.flavour else {dialect.family}
            texts = texts.without_what_is_read_by(dialect)

    if unit.has_a_key_for_a_source():
        return
    texts = _without_look_alikes(texts, languages)
    for family, (signs, guesses) in dialects.GUESSES.items():
        sources = texts.joined_sources()
        if family in ruled_out or not any(sign in sources or sign in texts.target for sign in signs):
            continue
        candidates = guesses(sources, texts.target, constraints.platform)
        if guess := next((dialect for dialect in candidates if dialect.reads(texts.source)), None):
            yield from _compared(unit, texts, guess, languages.target)
            texts = texts.without_what_is_read_by(guess)
    yield from _of_selector(unit)


def _texts(unit: Segment) -> _Texts:
    """A form for many numbers must show all that the general form does, though its own source is the singular."""
    variant = unit.constraints.variant
    if variant is None:
        return _Texts(unit.source, unit.target, ())
    source = variant.sources[-1].strip() if variant.reach is Reach.MANY_NUMBERS else unit.source
    return _Texts(source, unit.target, variant.sources)


def _without_look_alikes(texts: _Texts, languages: Languages) -> _Texts:
    """Percentages, what is encoded in an address, and what reStructuredText shows as code."""

    def plain(text: str, language: str, other: str) -> str:
        text = masking.without_leading_percents(text, language, other)
        text = _ADDRESS.sub(lambda address: masking.hiding(_ENCODED, address[0]), text)
        # What only the translation shows as code is still there.
        return _CODE.sub(lambda code: code[0] if _is_text_in(code[0], other) else masking.HIDDEN * len(code[0]), text)

    forms = tuple(plain(form, languages.source, texts.target) for form in texts.forms)
    source = plain(texts.source, languages.source, texts.target)
    return _Texts(source, plain(texts.target, languages.target, texts.source), forms)


def _is_text_in(code: str, other: str) -> bool:
    return code.strip("`") in _CODE.sub("", other)


def _compared(unit: Segment, texts: _Texts, dialect: Dialect, language: str) -> Iterator[Finding]:
    forms = [dialect.parse(form) for form in texts.forms if dialect.reads(form)]
    source = dialect.parse(texts.source) if dialect.reads(texts.source) else Pattern()
    try:
        target = dialect.parse(texts.target)
    except Malformed as fault:
        yield Finding(_CHECK, str(fault), "syntax", fault.span)
        return
    supplied = [argument for pattern in (source, *forms) for argument in pattern.all_arguments()]
    variant = unit.constraints.variant
    if variant and variant.selectors[0]:
        supplied.append(Argument("", (0, 0), branching.fluent_name(variant.selectors[0])))
    expected = Expectation(texts.source, source, supplied, language, flavour=dialect.flavour)
    if variant and forms:
        expected = _of_a_form(expected, texts.forms[-1], forms[-1], variant.reach, dialect, unit)

    if unit.constraints.platform is Platform.FLUENT and dialect.family == "braces":
        yield from _of_fluent(expected, target, is_a_term=unit.key.startswith("-"))
    elif dialect.family == "dollars" and not dialect.is_certain:
        yield from differences(*_without_prices(expected, target, texts.target))
    else:
        refusals = _of_android(unit, source, target) or _of_msgfmt(unit, dialect, expected, target)
        yield from differences(expected, target) or refusals
    yield from plural_forms.of_branches(source, target, language)


def _of_a_form(
    expected: Expectation, general: str, pattern: Pattern, reach: Reach, dialect: Dialect, unit: Segment
) -> Expectation:
    """gettext's programs fill every form with the values of the plural."""
    expected = replace(expected, reach=reach)
    if not (dialect.is_certain and unit.constraints.flags):
        return expected
    may_stop_early = dialect.flavour is None or dialect.flavour.may_stop_early
    if dialect.needs_all or (not may_stop_early and any(one.name.isdecimal() for one in pattern.arguments)):
        return Expectation(general, pattern, pattern.arguments, expected.language, flavour=dialect.flavour)
    wanted = pattern
    if reach is not Reach.MANY_NUMBERS and len(expected.pattern.arguments) < len(pattern.arguments):
        # What the source's singular leaves out may be left out.
        shown = {one.kind if one.is_in_order else one.name for one in expected.pattern.arguments}
        wanted = Pattern([one for one in pattern.arguments if {one.kind, one.name} & shown])
    return replace(expected, supplied=pattern.all_arguments(), source=general, pattern=wanted)


def _of_fluent(expected: Expectation, target: Pattern, is_a_term: bool) -> Iterator[Finding]:
    """Only variables come from the program. A language may use terms and messages as it likes, and give terms cases."""
    supplied = [*expected.supplied]
    supplied += (argument for argument in target.all_arguments() if is_a_term or not argument.name.startswith("$"))
    for finding in differences(replace(expected, supplied=supplied), target):
        yield replace(finding, is_mild="$" not in finding.subject)


def _without_prices(expected: Expectation, target: Pattern, text: str) -> tuple[Expectation, Pattern]:
    """$5 is a price if the translation has a 5 of its own. A translation may add a price or a name of the shell."""
    digits = re.findall(r"(?<!\$)(?<!\$ )\d", text)
    arguments = [argument for argument in expected.pattern.arguments if argument.text[1:] not in digits]
    return replace(expected, pattern=Pattern(arguments)), target if arguments else Pattern()


def _of_android(unit: Segment, source: Pattern, target: Pattern) -> list[Finding]:
    """Its build refuses a string with several placeholders that have no numbers."""
    constraints = unit.constraints
    in_order = [argument for argument in target.arguments if argument.is_in_order]
    is_checked = constraints.platform is Platform.ANDROID and not constraints.variant and not constraints.flags
    if not (is_checked and in_order and len(target.arguments) > 1) or any(one.is_in_order for one in source.arguments):
        return []
    return [
        Finding(_CHECK, "Android builds several placeholders only with numbers, as in %1$s.", "order", in_order[0].span)
    ]


def _of_msgfmt(unit: Segment, dialect: Dialect, expected: Expectation, target: Pattern) -> list[Finding]:
    """It refuses a value that is shown in fewer formats than in the source, and Qt's %L1 for a plain %1."""
    if not (dialect.is_certain and unit.constraints.flags):
        return []
    formats = {(argument.name, argument.kind) for argument in target.arguments}
    names = {name for name, _ in formats}
    shown = (argument for argument in expected.pattern.arguments if argument.name in names)
    lost = [argument for argument in shown if (argument.name, argument.kind) not in formats]
    localized = [argument for argument in target.arguments if argument.text.startswith("%L")]
    is_simple = "qt-format" in unit.constraints.flags and "%L" not in expected.source
    return of_differences(_CHECK, "placeholder", lost, localized if is_simple else [])


def _of_selector(unit: Segment) -> Iterator[Finding]:
    """Where all of a Fluent message is one selection."""
    variant = unit.constraints.variant
    if variant is None or unit.key.startswith("-") or not variant.is_first:
        return
    original, name = map(branching.fluent_name, variant.selectors)
    if name.startswith("$") and name != original and not any(name in source for source in variant.sources):
        yield Finding(_CHECK, f"The source does not have the variable {name}, which chooses among the forms.", name)
