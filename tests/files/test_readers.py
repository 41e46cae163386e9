"""One suite for all readers, then each format's own rules."""

import gzip
import lzma
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import writers
from support.reading import pairs_of, read
from transpot import TranspotError

PAIRS = [
    ("Café & <tea>", "Thé « vert » à l'été"),
    ('Say "hi" \\o/', "Dis « salut », ça va"),
    ("Sa&ve %s", "Enregistré; %s"),
]
TEXT = st.text("ab é\"'\\&<>#,;%{}\n設😀", min_size=1, max_size=12).map(str.strip).filter(bool)
every_format = pytest.mark.parametrize("name", writers.EVERY)
every_text_format = pytest.mark.parametrize("name", writers.TEXTUAL)


@every_format
@given(pairs=st.lists(st.tuples(TEXT, TEXT), min_size=1, max_size=5))
def test_write_then_read(tmp_path_factory, name, pairs):
    assert pairs_of(tmp_path_factory.getbasetemp() / name, writers.EVERY[name](pairs)) == pairs


@every_text_format
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_encoding_line_end_and_case(tmp_path, name, encoding, line_end):
    data = writers.EVERY[name](PAIRS, "EN_us", "FR-fr").replace("\n", line_end).encode(encoding)
    assert pairs_of(tmp_path / name.upper(), data) == PAIRS


@every_format
def test_read_against_its_direction(tmp_path, name):
    assert pairs_of(tmp_path / name, writers.EVERY[name](PAIRS), "fr", "en") == [(b, a) for a, b in PAIRS]


@every_text_format
@pytest.mark.slow
def test_a_long_file_is_whole_and_its_lines_are_right(tmp_path, name):
    text = writers.EVERY[name]([(f"source {n} é", f"cible {n} é") for n in range(15_000)])
    pairs, warnings = read(writers.write(tmp_path / name, text))
    lines = text.split("\n")
    assert ([pair.target for pair in pairs], warnings) == ([f"cible {n} é" for n in range(15_000)], [])
    assert all(pair.source in lines[pair.line - 1] for pair in pairs)


@every_format
def test_empty_sides_are_no_pairs_and_duplicates_are(tmp_path, name):
    text = writers.EVERY[name]([("a", ""), ("b", " "), ("same", "same"), ("same", "same")])
    assert pairs_of(tmp_path / name, text) == [("same", "same")] * 2


def encoded(name, pairs):
    content = writers.EVERY[name](pairs)
    return content if isinstance(content, bytes) else content.encode()


@every_format
def test_inside_gz_xz_and_zip(tmp_path, name):
    data = encoded(name, PAIRS)
    packed = {
        f"{name}.gz": gzip.compress(data),
        f"{name}.XZ": lzma.compress(data),
        "a.zip": writers.zipped({f"../in/{name}": data}),
    }
    assert [pairs_of(tmp_path / file, content) for file, content in packed.items()] == [PAIRS] * 3


@every_format
@pytest.mark.slow
def test_a_mutated_file_never_crashes_a_reader(tmp_path, name):
    draw, data = random.Random(name), encoded(name, PAIRS * 3)
    for number in range(150):
        mutant = bytearray(gzip.compress(data) if number % 5 == 0 else data)
        for _ in range(draw.randint(1, 4)):
            at, other = draw.randrange(len(mutant) + 1), draw.randrange(len(data))
            new = draw.choice([b"", draw.randbytes(2), data[other : other + 30], b"<", b'"', b"\\", b"&#", b"\n"])
            mutant[at : at + draw.choice([0, 1, len(new), 9, 9999])] = new
        try:
            pairs, _ = read(writers.write(tmp_path / (name + ".gz" * (number % 5 == 0)), bytes(mutant)))
        except TranspotError as error:
            assert name in str(error)
        else:
            assert all(pair.source.encode() and pair.target.encode() and pair.line > 0 for pair in pairs)


@pytest.mark.parametrize("name", ["a.po", "a.tmx", "a.xlf", "a2.xliff", "a.ts", "a.tbx", "a.txt", "a.mo", "a.sdltm"])
def test_a_file_that_is_cut_off_gives_its_start_and_a_warning(tmp_path, name):
    whole = [(f"source {n}", f"cible {n}") for n in range(300)]
    data = encoded(name, whole)
    end = len(data) - 9000 if name == "a.sdltm" else data.rindex(b"source 250" if name == "a.txt" else b"cible 250") + 3
    for file, content in ((name, data[:end]), (f"{name}.gz", gzip.compress(data)[:-60]))[
        : 1 if name[2:] in ("mo", "sdltm") else 2
    ]:
        pairs, warnings = read(writers.write(tmp_path / file, content))
        assert [(pair.source, pair.target) for pair in pairs[:200]] == whole[:200]
        assert int(warnings[0].removeprefix(f"{tmp_path / file}:").partition(":")[0]) > 200


def test_po_rules(tmp_path):
    text = (
        writers.po([])
        + r"""
#, fuzzy
msgid "doubt"
msgstr "doute"

msgctxt "menu"
msgid ""
"two "
"lines"
msgstr "deux\tlignes"
msgid "%d file"
msgid_plural "%d files"
msgstr[0] "%d fichier"
msgstr[1] "%d fichiers"

#~ msgid "old"
#~ msgstr "vieux"
"""
    )
    assert pairs_of(tmp_path / "a.po", text) == [
        ("two lines", "deux\tlignes"),
        ("%d file", "%d fichier"),
        ("%d files", "%d fichiers"),
    ]


def test_tmx_goes_by_code_and_drops_inline_codes(tmp_path):
    text = """<tmx version="1.1"><header/><body><!-- <tu><tuv lang="en"><seg>no</seg></tuv></tu> --><tu>
    <tuv lang="de"><seg>fett</seg></tuv><tuv lang="fr-CA"><seg>épais</seg></tuv><tuv lang="FR"><seg><hi>gr</hi>as &amp;amp;</seg></tuv>
    <tuv lang="en-GB"><seg><bpt i="1">&lt;b></bpt>bo<ph>x<sub>y</sub></ph>ld<ept i="1">&lt;/b></ept></seg></tuv></tu></body></tmx>"""
    assert pairs_of(tmp_path / "a.tmx", text) == [("bold", "gras &amp;")]
    assert pairs_of(tmp_path / "a.tmx", text, "en", "de") == [("bold", "fett")]


def test_xliff_rules(tmp_path):
    text = """<xliff version="1.2"><file source-language="en" target-language="fr"><body>
    <trans-unit id="1"><source>A. B.</source><seg-source><mrk mtype="seg" mid="1">A.</mrk> <mrk mtype="seg" mid="2"><mrk mtype="term">B</mrk>.</mrk></seg-source>
      <target><mrk mtype="seg" mid="2"><g id="1">Bé</g>.</mrk><mrk mtype="seg" mid="1">Ah<x id="2"/>.</mrk></target></trans-unit>
    <trans-unit id="2"><source>C</source><alt-trans><source>C</source><target>non</target></alt-trans></trans-unit>
    <trans-unit id="3" translate="no"><source>D</source><target>non</target></trans-unit>
    <group translate="no"><trans-unit id="4"><source>E</source><target>non</target></trans-unit></group>
    <trans-unit id="5"><source>F</source><target><![CDATA[<eff>]]></target></trans-unit></body></file>
    <file source-language="en" target-language="de"><trans-unit id="1"><source>G</source><target>nein</target></trans-unit></file></xliff>"""
    assert pairs_of(tmp_path / "a.sdlxliff", text) == [("A.", "Ah."), ("B.", "Bé."), ("F", "<eff>")]


def test_xliff_2_rules(tmp_path):
    text = """<xliff version="2.0" srcLang="en" trgLang="fr"><file><unit id="1">
    <mtc:matches><mtc:match><source>A</source><target>non</target></mtc:match></mtc:matches>
    <segment><source><pc id="1">A</pc><ph id="2"/></source><target>Ah</target></segment>
    <ignorable><source>-</source><target>-</target></ignorable><segment><source>B</source></segment></unit></file></xliff>"""
    assert pairs_of(tmp_path / "a.xlf", text) == [("A", "Ah")]


def test_qt_rules(tmp_path):
    text = """<TS language="fr_FR"><context>
    <message><source>A</source><translation type="unfinished">non</translation></message>
    <message><source>B</source><translation type="vanished">non</translation></message>
    <message numerus="yes"><source>%n day(s)</source><translation><numerusform>%n jour</numerusform><numerusform>%n jours</numerusform></translation></message>
    </context></TS>"""
    assert pairs_of(tmp_path / "a.ts", text) == [("%n day(s)", "%n jour"), ("%n day(s)", "%n jours")]


def test_line_aligned_twins(tmp_path):
    writers.write(tmp_path / "a.fr", "un\r\n\r\ntrois\u2028suite\r\n".encode("utf-16"))
    pairs, _ = read(writers.write(tmp_path / "a.en", "one\ntwo\nthree"))
    assert [(pair.source, pair.target, pair.line) for pair in pairs] == [
        ("one", "un", 1),
        ("three", "trois\u2028suite", 3),
    ]
