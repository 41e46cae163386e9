"""Writes users' text so that an editor shows it as text."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import quote

from lsprotocol import types

from transpot.frontends.excerpts import excerpt, one_line
from transpot.results import Span

# Each sign where it could mean something. Neovim shows the backslashes, so no more are written than needed.
_SIGNS = re.compile(
    r"[\\`*\[\]<|~]|(?<![^\W_])_|_(?![^\W_])|&(?=#?\w+;|#?\w*$)|\$(?=\(|.*\$)|(?<=\w):(?=//)|(?<=www)\.|(?<=\w)@(?=\w)"
    r"|^[#>+=-]|(?<=^\d)[.)](?= |$)|(?<=^\d\d)[.)](?= |$)|(?<=^\d{3})[.)](?= |$)|(?<=^\d{4})[.)](?= |$)"
)
# Characters of a sentence that a card shows.
WIDTH = 90
_TAGS = {"**": "strong", "*": "em", "~~": "del"}
_EDGES = re.compile(r"^([\W_]*)(.*?)([\W_]*)$", re.S)


@dataclass(frozen=True)
class Markup:
    kind: types.MarkupKind
    # The HTML elements that the editor renders. They are surer than Markdown's signs, which parsers read differently.
    tags: Sequence[str] = ()
    # The editor's command that opens the concordance, if its hovers can link to one.
    concordance: str = ""

    @classmethod
    def for_client(cls, capabilities: types.ClientCapabilities, formats: Sequence[types.MarkupKind] | None) -> "Markup":
        if formats and types.MarkupKind.Markdown not in formats:
            return cls(types.MarkupKind.PlainText)
        markdown = capabilities.general and capabilities.general.markdown
        tags = (markdown and markdown.allowed_tags) or ()
        match capabilities.experimental:
            case {"transpot": {"concordanceCommand": str(command)}}:
                return cls(types.MarkupKind.Markdown, tags, command)
        return cls(types.MarkupKind.Markdown, tags)

    @property
    def _plain(self) -> bool:
        return self.kind == types.MarkupKind.PlainText

    def text(self, text: str) -> str:
        return one_line(text) if self._plain else _SIGNS.sub(r"\\\g<0>", one_line(text))

    def strong(self, text: str, sign: str = "**") -> str:
        """Next to a letter, Markdown's signs fail around punctuation, so that stays outside them."""
        tag = _TAGS[sign]
        if tag in self.tags:
            return f"<{tag}>{self.text(text)}</{tag}>"
        before, middle, after = (self.text(piece) for piece in next(_EDGES.finditer(text)).groups())
        return before + (f"{sign}{middle}{sign}" if middle and not self._plain else middle) + after

    def faint(self, text: str) -> str:
        return self.strong(text, "*")

    def place(self, file: str, line: int) -> str:
        short = "/".join(file.replace("\\", "/").split("/")[-2:])
        return self.faint(f"{short}:{line}")

    def to_concordance(self, text: str, search: Mapping[str, object]) -> str:
        """A link where the editor can follow one."""
        if not self.concordance:
            return self.faint(text)
        arguments = quote(json.dumps([search]), safe="")
        # VS Code decodes it twice.
        return f"[{self.text(text)}](command:{quote(self.concordance, safe='')}?{quote(arguments, safe='')})"

    def removed(self, text: str) -> str:
        return f"[-{self.text(text)}-]" if self._plain else self.strong(text, "~~")

    def marked(self, text: str) -> str:
        if self._plain:
            return f"[{self.text(text)}]"
        return f"<mark>{self.text(text)}</mark>" if "mark" in self.tags else self.strong(text)

    def sentence(self, text: str, spans: Sequence[Span], width: int) -> str:
        return "".join(self.marked(piece) if mark else self.text(piece) for piece, mark in excerpt(text, spans, width))

    def lines(self, lines: Sequence[str], quoted: bool = False) -> str:
        indent = "  " if self._plain else "> "
        prefix = indent if quoted else ""
        return ("\n" if self._plain else "  \n").join(prefix + line for line in lines)

    def content(self, blocks: Sequence[str]) -> types.MarkupContent:
        return types.MarkupContent(self.kind, "\n\n".join(filter(None, blocks)))
