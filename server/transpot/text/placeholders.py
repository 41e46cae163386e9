"""Placeholders and markup: what a segment holds beside its words. Each match is one token.

Every repeat is bounded, so that a text full of opening signs is still read in linear time.
"""

import re

_NAME = r"[A-Za-z_]\w{0,60}"

_PERCENT = (
    # Apple's plurals, Ruby, Windows and LibreOffice.
    rf"%(?:\d{{1,2}}\$)?#@{_NAME}@|%\{{{_NAME}\}}|%<{_NAME}>[\d.]{{0,6}}[a-z]|%[A-Z][A-Z_]{{2,60}}\d?%?"
    r"|%[a-z][A-Za-z_]{2,60}%"
    # Qt, then C, Python and Apple.
    r"|%L\d+"
    r"|%(?:\(\w{1,60}\)|\d{1,2}\$)?[-+#0'I,]{0,3}(?:\d{1,3}|\*)?(?:\.(?:\d{1,3}|\*))?(?:ll?|hh?|[zjtLq])?"
    r"[A-Za-z@](?![a-z])|%\d+"
)
_DOLLAR = rf"\$t?\([\w.:-]{{1,60}}\)|\${_NAME}\$?|\$\d\b(?![.,]\d)"

_SELECTOR = r"\s{0,40}(?:zero|one|two|few|many|other|=\d{1,9})\s{0,40}\{"
_ANY_SELECTOR = r"\s{0,40}[\w=-]{1,40}\s{0,40}\{"
# An ICU message's words lie between its head and its selectors. Each of those is a token, with its braces.
_ICU = (
    r"\{\s{0,9}\w{1,60}\s?,\s{0,9}(?:plural|selectordinal|select)\s?,"
    rf"(?:\s{{0,40}}offset:\s?\d{{1,9}})?{_ANY_SELECTOR}|\}}{_SELECTOR}|(?<!\}})\}}{_ANY_SELECTOR}"
)
_FLUENT = (
    r"\{\s?(?:[$-][\w.-]{1,60}|[A-Z]{2,20}\([^(){}]{0,100}\))\s?(?:\}|->)"
    r"|\*\[\w{1,40}\]|\[(?:zero|one|two|few|many|other)\]"
)
_BRACES = (
    r"\$?\{\{[^{}\n]{0,100}\}\}|\$?\{[\w.\[\]]{0,60}(?:![rsa])?(?:,-?\d{1,3})?(?::[^{}\s]{0,30})?\}"
    r"|\{ [\w.-]{1,60} \}|\{\w{1,60}, ?(?:number|date|time)(?:,[^{}]{0,40})?\}"
)
_ATTRIBUTE = r"""\s{1,9}[\w:@-]{1,40}\s?=\s?(?:"[^"<>]{0,500}"|'[^'<>]{0,500}'|[^\s"'<>]{1,500})"""
_TAG = rf"</?(?:[A-Za-z][\w:-]{{0,60}}|\d{{1,2}})(?:{_ATTRIBUTE}){{0,20}}\s?/?>"
# A role of reStructuredText, the target of its link, and the target of Markdown's.
_LINK = r":(?:[a-z]{1,20}:){1,2}(?=`)|<[^<>`\n]{1,200}>(?=`)|\]\([^\s()]{1,500}\)"
_ENTITY = r"&(?:[a-z]{2,8}|#\d{1,7}|#x[\dA-Fa-f]{1,6});"
_ADDRESS = r"https?://[!#-&*-;=?-Z_a-z~]{1,2000}(?<![.,;:!?])"

# What may hold white space. A text with neither "<" nor "{" has none of it.
SPACED_MARKUP = "|".join([_ICU, _FLUENT, _BRACES, _TAG, _LINK])
MARKUP = "|".join([SPACED_MARKUP, _PERCENT, _DOLLAR, _ENTITY, _ADDRESS])


def has_words(text: str) -> bool:
    """Whether a text has a letter outside its placeholders and markup."""
    return any(map(str.isalpha, re.sub(MARKUP, "", text)))
