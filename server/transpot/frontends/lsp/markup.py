"""Writes users' text so that an editor shows it as text."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from urllib.parse import quote

from lsprotocol import types

from transpot.frontends.excerpts import excerpt, one_line
from transpot.frontends.lsp.abilities import PlugIn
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
    plug_in: PlugIn = field(default_factory=PlugIn)

    @classmethod
    def for_client(cls, capabilities: types.ClientCapabilities, formats: Sequence[types.MarkupKind] | None) -> "Markup":
        """`formats` come in the editor's order of preference."""
        known = [kind for kind in formats or () if isinstance(kind, types.MarkupKind)]
        if formats and known[:1] != [types.MarkupKind.Markdown]:
            return cls(types.MarkupKind.PlainText)
        markdown = capabilities.general and capabilities.general.markdown
        tags = (markdown and markdown.allowed_tags) or ()
        return cls(types.MarkupKind.Markdown, tags, PlugIn.of(capabilities))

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
        return _link(self.faint(short_place(file, line)), self.plug_in.open, {"file": file, "line": line})

    def inserting(self, label: str, text: str) -> str:
        """`label`, which is marked up already, as a link that writes a text into the target."""
        return _link(label, self.plug_in.step, {"action": "text", "text": text})

    def to_concordance(self, text: str, search: Mapping[str, object]) -> str:
        """A link where the editor can follow one."""
        command = self.plug_in.concordance
        return _link(self.text(text), command, search) if command else self.faint(text)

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


def short_place(file: str, line: int) -> str:
    short = "/".join(file.replace("\\", "/").split("/")[-2:])
    return f"{short}:{line}"


def _link(label: str, command: str, argument: Mapping[str, object]) -> str:
    """Just the label, where the editor has no such command."""
    if not command:
        return label
    arguments = quote(json.dumps([argument]), safe="")
    # VS Code decodes it twice.
    return f"[{label}](command:{quote(command, safe='')}?{quote(arguments, safe='')})"
