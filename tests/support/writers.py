"""Writes pairs as each format has them, without using the product."""

from xml.sax.saxutils import escape


def po(pairs, source="en", target="fr"):
    def quoted(text):
        return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", '\\n"\n"').replace("\t", "\\t") + '"'

    header = f'msgid ""\nmsgstr ""\n"Language: {target}\\n"\n"X-Source-Language: {source}\\n"\n'
    return header + "".join(f"\nmsgid {quoted(a)}\nmsgstr {quoted(b)}\n" for a, b in pairs)


def tmx(pairs, source="en", target="fr"):
    units = "".join(
        f'<tu><tuv xml:lang="{source}"><seg>{escape(a)}</seg></tuv><tuv xml:lang="{target}"><seg>{escape(b)}</seg></tuv></tu>\n'
        for a, b in pairs
    )
    head = f'<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4"><header srclang="{source}"/><body>\n'
    return f"{head}{units}</body></tmx>\n"


def xliff(pairs, source="en", target="fr"):
    units = "".join(
        f'<trans-unit id="{n}"><source>{escape(a)}</source><target>{escape(b)}</target></trans-unit>\n'
        for n, (a, b) in enumerate(pairs)
    )
    return f'<xliff version="1.2"><file source-language="{source}" target-language="{target}"><body>\n{units}</body></file></xliff>\n'


def xliff2(pairs, source="en", target="fr"):
    units = "".join(
        f'<unit id="u{n}"><segment><source>{escape(a)}</source><target>{escape(b)}</target></segment></unit>\n'
        for n, (a, b) in enumerate(pairs)
    )
    return f'<xliff version="2.0" srcLang="{source}" trgLang="{target}"><file id="f">\n{units}</file></xliff>\n'


def qt(pairs, source="en", target="fr"):
    messages = "".join(
        f"<message><source>{escape(a)}</source><translation>{escape(b)}</translation></message>\n" for a, b in pairs
    )
    return f'<TS version="2.1" language="{target}" sourcelanguage="{source}"><context>\n{messages}</context></TS>\n'


def table(pairs, source="en", target="fr", separator="\t"):
    def cell(text):
        return '"' + text.replace('"', '""') + '"' if set(text) & {separator, '"', "\n"} or text[:1] == "#" else text

    return "".join(separator.join(map(cell, row)) + "\n" for row in [(source, target), *pairs])


# By file name.
EDITABLE = {"a.po": po, "a.tmx": tmx, "a.xlf": xliff, "a2.xliff": xliff2, "a.ts": qt, "a.tsv": table}


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path
