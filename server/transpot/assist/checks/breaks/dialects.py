"""Which kinds of placeholders an entry has: by its flags, else by its file's format, else by what its source shows."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from transpot.assist.checks.breaks import branching, named, printf
from transpot.assist.checks.breaks.parsed_text import Malformed, Pattern
from transpot.segment import Constraints, Platform


@dataclass(frozen=True)
class Dialect:
    # Dialects of one family use the same signs, so an entry has one of them at most.
    family: str
    # May raise `Malformed`.
    parse: Callable[[str], Pattern]
    flavour: printf.Flavour | None = None
    # Whether the entry is known to be in it. If not, it is only what the source looks like.
    is_certain: bool = True
    # Whether even a form for one number must show every argument.
    needs_all: bool = False

    def reads(self, text: str) -> bool:
        try:
            self.parse(text)
        except Malformed:
            return False
        return True


def _printf(flavour: printf.Flavour, is_certain: bool = True) -> Dialect:
    return Dialect("printf", flavour.parsed, flavour, is_certain)


def _balanced(text: str) -> Pattern:
    named.check_balance(text)
    return named.in_braces(text)


def _unmistakable(text: str) -> Pattern:
    """Of the directives of printf, those that no percentage looks like."""
    arguments = printf.GUESSED.skimmed(text).arguments
    return Pattern([argument for argument in arguments if _UNMISTAKABLE.match(text, argument.span[0])])


_ICU = Dialect("braces", branching.of_icu)
_NUMBERED = Dialect("numbered", named.numbered)
# By the name of a flag, less "-format".
_FLAGGED = {
    "c": _printf(printf.C),
    "objc": _printf(printf.OBJECTIVE_C),
    "python": _printf(printf.PYTHON),
    "java-printf": _printf(printf.JAVA),
    "lua": _printf(printf.LUA),
    "ruby": _printf(printf.RUBY),
    "boost": _printf(printf.BOOST),
    **dict.fromkeys(["awk", "gcc-internal", "javascript", "tcl"], _printf(printf.OTHER)),
    **dict.fromkeys(["perl", "php"], _printf(printf.OTHER_MIXING)),
    **dict.fromkeys(["elisp", "go", "librep", "object-pascal"], _printf(printf.COUNTING_ON)),
    **dict.fromkeys(["python-brace", "rust", "c++"], Dialect("braces", named.of_python)),
    **dict.fromkeys(["csharp", "c-sharp"], Dialect("braces", named.of_dotnet)),
    "java": Dialect("braces", named.of_java),
    "perl-brace": Dialect("braces", named.in_braces),
    "icu-message": _ICU,
    "qt": Dialect("numbered", named.numbered, needs_all=True),
    "qt-plural": _NUMBERED,
    **dict.fromkeys(["kde", "kde-kuit", "smalltalk", "ycp"], Dialect("numbered", named.of_kde)),
    "sh": Dialect("dollars", named.of_the_shell),
    **dict.fromkeys(["lisp", "scheme"], Dialect("tildes", named.of_lisp, needs_all=True)),
}
_FLAG = re.compile(r"(?:(no|ignore|impossible)-|possible-)?(.*)-format")

_UNMISTAKABLE = re.compile(r"(?<!\d)%(?:\(\w+\)|\d+\$|l{0,2}[sdu@](?![A-Za-z]))")
_LIKELY_DIRECTIVE = re.compile(
    r"(?<!\d)%(?:\(\w+\)|\d+\$|[.\d]*l{0,2}[sd@]|[-+#0']?\d*(?:\.\d+)?(?:ll?|z)?[sdiufxXcgrv](?![a-z]))"
    r"|(?<=\d)%[sd@](?![a-z])"
)
_TIME_FORMAT = re.compile(r"(?<![\d%])%[-_0]?[YybBHMIpaAemZFT](?![A-Za-z])")
_NUMBER_AFTER_PERCENT = re.compile(r"%L?[1-9]\d?(?![\d$]|(?:\.\d+)?l{0,2}[sdfuxX]\b)|%n\b")


def flagged(constraints: Constraints) -> tuple[list[Dialect], set[str]]:
    """The dialects that an entry's flags name, and the families that they rule out."""
    dialects = []
    ruled_out = set()
    for flag in filter(None, map(_FLAG.fullmatch, sorted(constraints.flags))):
        if dialect := _FLAGGED.get(flag[2]):
            if flag[1]:
                ruled_out |= {"printf", "numbered"} if dialect.family == "printf" else {dialect.family}
            elif dialect not in dialects:
                dialects.append(dialect)
    return dialects, ruled_out


def for_braces(source: str, target: str, platform: Platform) -> Iterator[Dialect]:
    """Likeliest first. The first that reads the source is the one."""
    if platform is Platform.FLUENT:
        yield Dialect("braces", branching.of_fluent)
    if branching.ICU_HEAD.search(source) or branching.ICU_HEAD.search(target):
        quotes = platform is not Platform.FLUTTER and "'{" not in source and "'#" not in source
        yield _ICU if quotes else Dialect("braces", branching.of_flutter)
    if platform is Platform.DOTNET and re.search(r"\{\d", source):
        yield Dialect("braces", named.of_dotnet)
    if "{" in source and platform is not Platform.FLUENT:
        yield Dialect("braces", _balanced, is_certain=False)
    yield Dialect("braces", named.in_braces, is_certain=False)


def for_percents(source: str, target: str, platform: Platform) -> Iterator[Dialect]:
    yield Dialect("percents", named.after_percents, is_certain=False)


def for_dollars(source: str, target: str, platform: Platform) -> Iterator[Dialect]:
    yield Dialect("dollars", named.after_dollars, is_certain=False)


def for_numbers(source: str, target: str, platform: Platform) -> Iterator[Dialect]:
    if platform is Platform.QT and "$" not in source:
        yield _NUMBERED
    elif _NUMBER_AFTER_PERCENT.search(source) and not _LIKELY_DIRECTIVE.search(source):
        yield Dialect("numbered", named.numbered, is_certain=False)


def for_printf(source: str, target: str, platform: Platform) -> Iterator[Dialect]:
    """A format for dates has other directives in each language."""
    if _TIME_FORMAT.search(source):
        return
    if not _LIKELY_DIRECTIVE.search(source):
        yield Dialect("printf", _unmistakable, is_certain=False)
        return
    flavour = {Platform.ANDROID: printf.JAVA, Platform.APPLE: printf.APPLE}.get(platform, printf.GUESSED)
    yield _printf(flavour, is_certain=False)
    yield Dialect("printf", printf.GUESSED.skimmed, printf.GUESSED, is_certain=False)


# By family: the signs that it needs, and how to guess. What an earlier one has read is hidden from the later ones.
GUESSES = {
    "braces": ("{}", for_braces),
    "percents": ("%", for_percents),
    "numbered": ("%", for_numbers),
    "printf": ("%", for_printf),
    "dollars": ("$@", for_dollars),
}
