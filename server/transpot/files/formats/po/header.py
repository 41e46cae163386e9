"""What the header of a gettext catalogue says."""

import gettext
import re
from dataclasses import dataclass, field, replace

from transpot.files.core.naming import HeaderLanguages
from transpot.text import plurals
from transpot.text.dates import date_number
from transpot.text.languages import english_name, known, named

# What gettext's tools write where nobody has translated yet.
_NOBODY = ("FULL NAME", "Automatically generated")
_MOST_FORMS = 100
# `msgfmt` tries a rule on these.
_TRIED = range(1001)


@dataclass(frozen=True)
class PluralForms:
    # By form: its name.
    names: tuple[str, ...]
    # The form that is used for the number 1.
    singular: int = 0
    is_single: bool = False
    # The next three serve the checks, and do not bear on the pairs. The count is 0 where the header states none.
    count: int = field(default=0, repr=False)
    form_by_number: tuple[int, ...] = field(default=(), repr=False)
    # What is wrong with the header's rule.
    fault: str = field(default="", repr=False)

    def numbers_of(self, form: int) -> list[int]:
        """Among the first few hundred."""
        return [number for number, its_form in enumerate(self.form_by_number) if its_form == form]

    def sources(self, form: int) -> tuple[int, ...]:
        """What a form translates: 0 for msgid and 1 for msgid_plural."""
        if self.is_single and form == 0:
            return 0, 1
        return (0,) if form == self.singular else (1,)


@dataclass(frozen=True)
class Header:
    """`text` may still have the quotes and escapes of a PO file."""

    text: str

    def language(self) -> str | None:
        name = self._field("Language").partition(".")[0]
        return known(name) or named(name)

    def languages(self) -> HeaderLanguages:
        team = named(self._field("X-Poedit-Language") or self._field("Language-Team"))
        return HeaderLanguages(known(self._field("X-Source-Language")), self.language(), team)

    def date(self) -> int:
        return date_number(self._field("PO-Revision-Date"))

    def author(self) -> str:
        """Without the address."""
        name = self._field("Last-Translator")
        return "" if name in _NOBODY else name

    def plural_forms(self, language: str) -> PluralForms:
        usual = PluralForms(plurals.categories(language), form_by_number=plurals.usual_forms(language))
        joined = re.sub(r'"\s*"', "", self.text)
        rule = re.search(r"nplurals\s*=\s*(\d{1,9})\s*;\s*plural\s*=([^;\\\n\"]*)", joined)
        if rule is None:
            # A text with no header is a part of a catalogue.
            return replace(usual, fault="The header has no Plural-Forms with a rule." if joined.strip('" \r\n') else "")
        try:
            # The standard library checks the expression, and limits its length and depth.
            form_of = gettext.c2py(rule[2].strip())
            forms = [form_of(number) for number in _TRIED]
        except (ValueError, ArithmeticError, SyntaxError):
            return replace(usual, fault="The rule in the header's Plural-Forms cannot be worked out.")
        count = min(int(rule[1]), _MOST_FORMS)
        names = plurals.categories_by_form(language, forms.__getitem__)
        by_number = tuple(forms[: len(plurals.NUMBERS)])
        return PluralForms(names, forms[1], count == 1, count, by_number, _fault(language, count, forms))

    def _field(self, name: str) -> str:
        match = re.search(rf'(?:^|"|\\n){name}:[ \t]*([^\\"<\n]*)', self.text, re.M | re.I)
        return match[1].strip() if match else ""


def _fault(language: str, count: int, forms: list[int]) -> str:
    if stray := next(([number, form] for number, form in enumerate(forms) if not 0 <= form < count), None):
        return f"The header's Plural-Forms gives form {stray[1]} for {stray[0]}, and has nplurals={count}."
    if confused := plurals.confused_numbers(language, forms):
        numbers = f"{confused[0]} and {confused[1]}"
        return f"The header's Plural-Forms gives one form for {numbers}, which differ in {english_name(language)}."
    return ""
