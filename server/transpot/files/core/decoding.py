"""Bytes to text, in blocks. What the bytes show beats what the file declares."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from transpot.base.limits import WHOLE_FILE_BYTES
from transpot.errors import TranspotError
from transpot.files.core.archives import Damaged
from transpot.files.core.file import File
from transpot.text.languages import UNKNOWN, primary

BLOCK_BYTES = 2**18
_OVERLAP = 2_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_DECLARATION = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)|Content-Type:[^\n]*charset=([\w.:-]+)""", re.I)
# Windows writes these supersets under the standards' names.
_SUPERSETS = {"iso8859-1": "cp1252", "shift_jis": "cp932", "gb2312": "gb18030", "gbk": "gb18030", "euc_kr": "cp949"}
_WESTERN = "cp1252"
_CYRILLIC = ("cp1251", "koi8_r", "cp866")
_CODE_PAGES = {
    "bs cs hr hu pl ro sk sl sq": ("cp1250", "iso8859_2"),
    "be bg mk ru sr uk": _CYRILLIC,
    "el": ("cp1253",),
    "az tr": ("cp1254",),
    "he yi": ("cp1255",),
    "ar fa ur": ("cp1256",),
    "et lt lv": ("cp1257",),
    "vi": ("cp1258",),
    "th": ("cp874",),
    "ja": ("cp932", "euc_jp"),
    "zh": ("gb18030", "cp950"),
    "ko": ("cp949",),
}
_UNDECODED = re.compile("[\udc80-\udcff]")


def blocks(file: File) -> Iterator[str]:
    """The file's text, with no byte-order mark and with `\\n` as its line end."""
    lone_returns: bool | None = None
    held = ""
    for text in _decoded(file):
        text = held + text
        held = ""
        if "\r" in text:
            if lone_returns is None:
                lone_returns = text.count("\r") > 2 * text.count("\r\n") and text.count("\r") > 2 * text.count("\n")
            if text.endswith("\r"):
                text = text[:-1]
                held = "\r"
            text = text.replace("\r\n", "\n")
            text = text.replace("\r", "\n") if lone_returns else text
        yield text
    if held:
        yield "\n"


def whole(file: File) -> str:
    if file.text is not None:
        return str(file.text)
    texts = []
    length = 0
    for text in blocks(file):
        texts.append(text)
        length += len(text)
        if length > WHOLE_FILE_BYTES:
            raise file.too_large()
    return "".join(texts)


def head(file: File) -> str:
    """The first block of the file's text."""
    return next(_quiet_blocks(file), "")


def everywhere(file: File, search: Callable[[str], Iterable[str]]) -> list[str]:
    """The distinct things that a search finds in the whole file, in order. None is longer than `_OVERLAP`."""
    results: dict[str, None] = {}
    end = ""
    # The fault is reported when the pairs are read.
    with suppress(TranspotError):
        for text in _quiet_blocks(file):
            results |= dict.fromkeys(search(end + text))
            end = text[-_OVERLAP:]
    return list(results)


def _quiet_blocks(file: File) -> Iterator[str]:
    return blocks(replace(file, on_warning=lambda message: None, on_bytes=lambda count: None))


def _decoded(file: File) -> Iterator[str]:
    with file.open() as stream:
        data = start = stream.read(BLOCK_BYTES)
        encoding = wide_encoding(data)
        decoder = None
        line = 1
        warned = False
        while True:
            file.on_bytes(len(data))
            # Until a byte outside ASCII comes, every candidate encoding reads the same.
            if decoder is None and (encoding or not data.isascii()):
                encoding = encoding or narrow_encoding(data, start, file)
                errors = "surrogateescape" if encoding == "utf-8" else "replace"
                decoder = codecs.getincrementaldecoder(encoding)(errors)
            text = decoder.decode(data, not data) if decoder else data.decode("ascii")
            if damage := _damage(text, encoding):
                if not warned:
                    message = f"some bytes are not valid {encoding}. Check the accents here, or save the file as UTF-8."
                    file.warn(line + text.count("\n", 0, damage - 1), message)
                warned = True
                text = _UNDECODED.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode(_WESTERN, "replace"), text)
            line += text.count("\n")
            yield text.removeprefix("\ufeff")
            if not data:
                return
            try:
                data = stream.read(BLOCK_BYTES)
            except Damaged as fault:
                file.warn(line, f"nothing can be read past this line, since {fault}. Get a new copy of the file.")
                data = b""


def _damage(text: str, encoding: str | None) -> int:
    """One more than the offset of the first character that could not be decoded, or 0."""
    if encoding != "utf-8":
        return text.find("\ufffd") + 1
    try:
        text.encode()
    except UnicodeEncodeError as error:
        return error.start + 1
    return 0


def wide_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16 and UTF-32."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:4096]
    zeros = [sample[at::4].count(0) for at in range(4)]
    if sum(zeros) * 50 <= len(sample):
        return None
    if min(zeros[2:]) * 4.5 > len(sample) or min(zeros[:2]) * 4.5 > len(sample):
        return "utf-32-le" if zeros[3] > zeros[0] else "utf-32-be"
    even = zeros[0] + zeros[2]
    odd = zeros[1] + zeros[3]
    return "utf-16-le" if odd > 3 * even else "utf-16-be" if even > 3 * odd else None


def narrow_encoding(data: bytes, start: bytes, file: File) -> str:
    """The encoding of bytes that are not all ASCII, in a file that begins with `start`."""
    text = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode(data)
    stray = len(_UNDECODED.findall(text)) if _damage(text, "utf-8") else 0
    sound = len(text) - len(text.encode("ascii", "ignore")) - stray
    if sound > 2 * stray or (not stray and len(data) >= BLOCK_BYTES):
        return "utf-8"
    declared = _declared(start)
    if declared and _decodes(data, declared):
        return declared
    guess = _guess(data, {primary(file.languages.source), primary(file.languages.target)})
    file.warn(None, f"this is not UTF-8, so it is read as {guess}. If letters look wrong, save the file as UTF-8.")
    return guess


def encoding_of_text(data: bytes, file: File) -> str:
    """The encoding in which to write more text to a whole file."""
    if wide := wide_encoding(data):
        return wide
    return (_declared(data) or "utf-8") if data.isascii() else narrow_encoding(data, data, file)


def stated_subset(data: bytes, encoding: str) -> str:
    """The standard that a file names, where it is read in Windows' superset of that. Otherwise `encoding`."""
    name = _named_codec(data)
    return name if name and _SUPERSETS.get(name) == encoding else encoding


def _declared(start: bytes) -> str | None:
    name = _named_codec(start)
    return name and _SUPERSETS.get(name, name)


def _named_codec(start: bytes) -> str | None:
    declaration = _DECLARATION.search(start)
    try:
        name = codecs.lookup((declaration[1] or declaration[2]).decode()).name if declaration else "ascii"
        readable = b"<a>\n".decode(name) == "<a>\n"
    except (LookupError, UnicodeError):
        return None
    return name if readable and not re.match("ascii|utf|.*escape|idna", name) else None


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        codecs.getincrementaldecoder(encoding)().decode(data)
    except UnicodeError:
        return False
    return True


def _guess(data: bytes, languages: set[str]) -> str:
    """A code page that the languages use. Where they are unknown, whichever reads most like a language."""
    from charset_normalizer import from_bytes

    pages = [page for codes, pages in _CODE_PAGES.items() if languages & set(codes.split()) for page in pages]
    # Western text has its accented letters among plain ones; other scripts have whole words of high bytes.
    western = 4 * len(re.findall(rb"[\x80-\xff]{3}", data)) * 3 < len(re.findall(rb"[\x80-\xff]", data))
    if not pages and (western or UNKNOWN not in languages):
        return _WESTERN
    usable = [page for page in pages or chain(*_CODE_PAGES.values()) if _decodes(data, page)]
    if len(usable) > 1 and not (pages and western):
        sample = b"\n".join(line for line in data.splitlines()[:-1] or [data] if not line.isascii())
        if best := from_bytes(sample, cp_isolation=usable, preemptive_behaviour=False).best():
            return _likeliest_cyrillic(data, usable) if best.encoding in _CYRILLIC else best.encoding
    return usable[0] if usable else _WESTERN


def _likeliest_cyrillic(data: bytes, usable: list[str]) -> str:
    """Each of these pages turns the others' text into letters too, but only one gives the frequent ones."""
    pages = [page for page in usable if page in _CYRILLIC]
    return max(pages, key=lambda page: len(re.findall("[оеаинтсрв]", data.decode(page, "ignore").lower())))
