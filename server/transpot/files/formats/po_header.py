"""What the header of a gettext catalogue says."""

import gettext
import re
from dataclasses import dataclass

from transpot.files.formats.dates import date_number
from transpot.files.formats.naming import HeaderLanguages
from transpot.text import plurals
from transpot.text.languages import known, named

# What gettext's tools write where nobody has translated yet.
_NOBODY = ("FULL NAME", "Automatically generated")


@dataclass(frozen=True)
class PluralForms:
    # By form: its name.
    names: tuple[str, ...]
    # The form that is used for the number 1.
    singular: int = 0
    is_single: bool = False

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
        usual = PluralForms(plurals.categories(language))
        joined = re.sub(r'"\s*"', "", self.text)
        rule = re.search(r"nplurals\s*=\s*(\d+)\s*;\s*plural\s*=([^;\\\n\"]*)", joined)
        if rule is None:
            return usual
        try:
            # The standard library checks the expression, and limits its length and depth.
            form_of = gettext.c2py(rule[2].strip())
            return PluralForms(plurals.categories_by_form(language, form_of), form_of(1), rule[1] == "1")
        except (ValueError, ArithmeticError, SyntaxError):
            return usual

    def _field(self, name: str) -> str:
        match = re.search(rf'(?:^|"|\\n){name}:[ \t]*([^\\"<\n]*)', self.text, re.M | re.I)
        return match[1].strip() if match else ""
