"""Each kind of document as paragraphs."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from html.parser import HTMLParser
from pathlib import Path

from transpot.base import isolation
from transpot.files.core import archives, decoding
from transpot.files.core.file import File
from transpot.files.prose.markdown_parsing import markdown_parser
from transpot.files.prose.office import docx_body, docx_text
from transpot.files.prose.paragraphs import Passage, mended, tidy, without_running_lines
from transpot.files.prose.pdf_pages import page_texts
from transpot.text.characters import with_short_references

_UNREAD = frozenset({"script", "style", "nav", "footer", "template", "noscript", "svg", "pre"})
_INLINE = frozenset(
    "a abbr b bdi bdo br cite code data del dfn em font i img ins kbd mark q ruby s samp small span strong sub sup "
    "time tt u var wbr".split()
)
# A page with fewer characters than this is taken for a picture.
_LEAST_ON_A_PAGE = 10


def _text(file: File, boilerplate: bool) -> Iterator[Passage]:
    lines = [Passage(line, number) for number, line in enumerate(decoding.whole(file).split("\n"), 1)]
    return mended(lines if boilerplate else without_running_lines(lines))


def _markdown(file: File) -> Iterator[Passage]:
    text = re.sub(r"\A---\n.*?\n---\n", lambda head: "\n" * head[0].count("\n"), decoding.whole(file), flags=re.S)
    for block in markdown_parser().parse(text):
        line = block.map[0] + 1 if block.map else 1
        if block.type == "html_block":
            yield from (Passage(passage.text, line + passage.line - 1) for passage in _Html().paragraphs(block.content))
        elif block.children:
            kept = (t.content or " " for t in block.children if t.type in ("text", "code_inline") or "break" in t.type)
            yield Passage("".join(kept), line)


class _Html(HTMLParser):
    def paragraphs(self, text: str) -> list[Passage]:
        self._found: list[Passage] = []
        self._held: list[str] = []
        self._line = 1
        self._unread = ""
        # The parser of some Python versions raises for these.
        self.feed(with_short_references(text).replace("<![", "<!-["))
        # This ends a tag or a comment that is still open. With many of those, `close` takes quadratic time.
        self.feed("<!---->")
        self.handle_endtag("p")
        return self._found

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag == "br":
            self._held.append(" ")
        self._break(tag)
        if tag in _UNREAD and not self._unread:
            self._unread = tag

    def handle_endtag(self, tag: str) -> None:
        self._break(tag)
        if tag == self._unread:
            self._unread = ""

    def handle_data(self, data: str) -> None:
        if not self._unread and (self._held or data.strip()):
            self._line = self._line if self._held else self.getpos()[0]
            self._held.append(data)

    def _break(self, tag: str) -> None:
        if tag not in _INLINE and self._held:
            self._found.append(Passage("".join(self._held), self._line))
            self._held = []


def _html(file: File) -> Iterator[Passage]:
    return iter(_Html().paragraphs(decoding.whole(file)))


def _docx(file: File) -> Iterator[Passage]:
    for number, paragraph in enumerate(docx_body(file).split("</w:p>"), 1):
        yield Passage(docx_text(paragraph), number)


def _pdf(file: File) -> Iterator[Passage]:
    try:
        pages = isolation.parsed_apart(page_texts, file.read())
    except isolation.Stopped as error:
        raise file.error(None, f"{error}. Save it as text, or split it.") from None
    except isolation.Failed:
        raise file.error(None, "it is damaged, locked or no PDF file. Open it and save it again.") from None
    pictures = sum(len(page.strip()) < _LEAST_ON_A_PAGE for page in pages)
    if 2 * pictures > len(pages):
        file.warn(None, f"{pictures} of its {len(pages)} pages have no text, as in a scan. Run OCR on it first.")
    # PDFium writes this mark for a hyphen at a line's end.
    texts = (re.sub("[\ufffe\x02](\r\n)?", "-\n", page) for page in pages)
    lines = [Passage(line, number) for number, text in enumerate(texts, 1) for line in text.splitlines()]
    return mended(without_running_lines(lines))


def conllu_words(file: File) -> Iterator[tuple[int, list[list[str]]]]:
    """Each sentence's first line, and the columns of its rows."""
    rows: list[list[str]] = []
    for number, line in enumerate((decoding.whole(file) + "\n").split("\n"), 1):
        columns = line.split("\t")
        if len(columns) == 10 and re.fullmatch(r"\d{1,6}(-\d{1,6})?", columns[0]):
            rows.append(columns)
        elif not line.strip() and rows:
            yield number - len(rows), rows
            rows = []
        elif line.strip() and line[0] != "#" and len(columns) != 10:
            file.warn(number, "this row has not the ten columns of CoNLL-U, so it is skipped.")


def conllu_surface(rows: list[list[str]]) -> Iterator[tuple[str, list[str]]]:
    """The written tokens, each with the space after it and its row. A contraction has the row of its first word."""
    skipped = 0
    for row, following in zip(rows, [*rows[1:], rows[-1]], strict=True):
        first, _, last = row[0].partition("-")
        if int(first) > skipped:
            skipped = int(last or 0)
            space = "" if "SpaceAfter=No" in row[9] else " "
            yield tidy(row[1]) + space, following if last else row


def _conllu(file: File) -> Iterator[Passage]:
    return (Passage("".join(text for text, _ in conllu_surface(rows)), line) for line, rows in conllu_words(file))


_PLAIN = (".txt", ".text", ".rst")
_READERS: dict[str, Callable[[File], Iterator[Passage]]] = {
    **dict.fromkeys((".md", ".markdown"), _markdown),
    **dict.fromkeys((".html", ".htm", ".xhtml"), _html),
    ".docx": _docx,
    ".pdf": _pdf,
    ".conllu": _conllu,
}


def suffix_of(path: Path) -> str:
    return archives.suffix_of(path.name)


def is_binary(path: Path) -> bool:
    return suffix_of(path) in (".docx", ".pdf")


def is_document(path: Path) -> bool:
    return suffix_of(path) in (*_PLAIN, *_READERS)


def paragraphs(file: File, boilerplate: bool = True) -> list[Passage]:
    """A file of any other name is read as text. Without `boilerplate`, a text's running lines go, as a PDF's do."""
    if not is_document(file.path) and "\0" in decoding.head(file):
        raise file.error(None, "this is not text. Save it as text, Markdown, HTML, DOCX or PDF.")
    reader = _READERS.get(suffix_of(file.path), partial(_text, boilerplate=boilerplate))
    tidied = (Passage(tidy(passage.text), passage.line) for passage in reader(file))
    return [passage for passage in tidied if passage.text]
