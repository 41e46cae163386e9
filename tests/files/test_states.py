"""Segment states, tracked changes, codes that stand for white space, and gettext's finer points."""

import struct

import pytest

import transpot
from support import eventually, texts, writers
from support.reading import pairs_of, read
from support.writers import write


def xliff(units, header=""):
    return f'<xliff version="1.2"><file source-language="en" target-language="fr">{header}<body>{units}</body></file></xliff>'


def unit(on_unit="", on_target="", after="", target="Oui"):
    mark = '<mrk mtype="seg" mid="1">{}</mrk>'.format
    return xliff(
        f'<trans-unit id="1" {on_unit}><source>Yes</source><seg-source>{mark("Yes")}</seg-source><target {on_target}>{mark(target)}</target>{after}</trans-unit>'
    )


def unit2(on_segment="", source="Yes", data=""):
    return f'<xliff version="2.0" srcLang="en" trgLang="fr"><file><unit id="1">{data}<segment {on_segment}><source>{source}</source><target>Oui</target></segment></unit></file></xliff>'


def trados(level):
    return unit(after=f'<sdl:seg-defs><sdl:seg id="1" conf="{level}"/></sdl:seg-defs>')


def tmx(level):
    return writers.tmx([("Yes", "Oui")]).replace("<tu>", f'<tu><prop type="x-ConfirmationLevel">{level}</prop>')


NO_PAIR, DONE, REVIEW = [], [False], [True]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (unit(on_target='state="new"'), NO_PAIR),
        (unit(on_target='state="needs-translation"'), NO_PAIR),
        (unit(on_target='state="translated" state-qualifier="rejected-grammar"'), NO_PAIR),
        (unit(on_target='state="needs-review-translation"'), REVIEW),
        (unit(on_target='state="needs-adaptation"'), REVIEW),
        (unit('approved="no"', 'state="final"'), DONE),
        (unit(target="[NAB: NOT TRANSLATED]"), NO_PAIR),
        (unit2('state="initial"'), NO_PAIR),
        (unit2('state="reviewed"'), DONE),
        (unit2(), DONE),
        (trados("RejectedTranslation"), NO_PAIR),
        (trados("RejectedSignOff"), NO_PAIR),
        (trados("Draft"), REVIEW),
        (trados("ApprovedSignOff"), DONE),
        (unit('mq:status="NotStarted"'), NO_PAIR),
        (unit('mq:status="Rejected"'), NO_PAIR),
        (unit('mq:status="PreTranslated"'), REVIEW),
        (unit('mq:status="ManuallyConfirmed"'), DONE),
        (unit('m:confirmed="0"'), REVIEW),
        (unit('m:confirmed="1"'), DONE),
        (tmx("RejectedTranslation"), NO_PAIR),
        (tmx("Draft"), REVIEW),
        (tmx("Translated"), DONE),
    ],
)
def test_states(tmp_path, text, expected):
    pairs, warnings = read(write(tmp_path / ("a.tmx" if "<tmx" in text else "a.xlf"), text))
    assert ([pair.needs_review for pair in pairs], warnings) == (expected, [])


def test_a_pair_that_needs_review_ranks_below_the_others_until_it_is_confirmed(tmp_path):
    def document(state):
        units = [*[("final", "le dossier")] * 3, *[(state, "le classeur")] * 4]
        others = "".join(
            f"<trans-unit><source>the {a}</source><target>le {b}</target></trans-unit>"
            for a, b in [("name", "nom"), ("text", "texte")]
        )
        return xliff(
            others
            + "".join(
                f'<trans-unit><source>the folder</source><target state="{s}">{text}</target></trans-unit>'
                for s, text in units
            )
        )

    write(tmp_path / "a.xlf", document("needs-review-translation"))
    with transpot.load(folder=tmp_path) as engine:
        assert [match.target for match in engine.match("the folder").matches][:2] == ["le dossier", "le classeur"]
        assert texts(engine.lookup("folder")) == ["dossier", "classeur"]
        write(tmp_path / "a.xlf", document("final"))
        eventually(lambda: texts(engine.lookup("folder")) == ["classeur", "dossier"])


@pytest.mark.parametrize(
    "changes",
    [
        '<mrk mtype="x-sdl-deleted" sdl:revid="a">vieux <mrk mtype="x-sdl-comment">lecteur</mrk> gris</mrk><mrk mtype="x-sdl-added">disque</mrk>',
        '<mrk mtype="x-mq-tc" mq:tctype="del">lecteur</mrk><mrk mtype="x-mq-tc" mq:tctype="ins">disque</mrk>',
    ],
)
def test_tracked_changes_are_accepted(tmp_path, changes):
    assert pairs_of(tmp_path / "a.sdlxliff", unit(target=f"Le {changes}.")) == [("Yes", "Le disque.")]


def plain_unit(source, on_unit="", header=""):
    return xliff(f"<trans-unit {on_unit}><source>{source}</source><target>Oui</target></trans-unit>", header)


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.xlf", plain_unit('one<x id="1" ctype="lb"/>two'), "one two"),
        (
            "a.xlf",
            plain_unit('one <x id="1" equiv-text="&#9;"/>two<x id="2" equiv-text="&#10;"/>three'),
            "one two three",
        ),
        ("a.xlf", plain_unit('one<ph id="1">&lt;br/&gt;</ph>two<ph id="2">&lt;b&gt;</ph>fold'), "one twofold"),
        ("a.mqxliff", plain_unit('one<ph id="1">&lt;mq:ch val="\t" /&gt;</ph>two'), "one two"),
        (
            "a.sdlxliff",
            plain_unit('one<x id="7"/>two<x id="8"/>fold', header='<tag id="7"><ph name="br">&lt;br&gt;</ph></tag>'),
            "one twofold",
        ),
        ("a.xlf", plain_unit("\n    one\n\t two\n  "), "one two"),
        ("a.xlf", plain_unit("one\n  two", 'xml:space="preserve"'), "one\n  two"),
        ("a.xlf", unit2(source='one<ph id="1" subType="xlf:lb"/>two<cp hex="0009"/>three'), "one two\tthree"),
        (
            "a.xlf",
            unit2(
                source='one<ph id="1" dataRef="d"/>two',
                data='<originalData><data id="d">&lt;br/></data></originalData>',
            ),
            "one two",
        ),
        (
            "a.tmx",
            writers.tmx([("X", "Oui")]).replace(">X<", '>one<ph type="lb">\\line</ph>two<ph type="x-tab"/>three<'),
            "one two three",
        ),
        (
            "a.ts",
            writers.qt([("X", "Oui")]).replace(">X<", '>one<byte value="x9"/>two<byte value="10"/>three<'),
            "one\ttwo\nthree",
        ),
    ],
)
def test_codes_that_stand_for_white_space(tmp_path, name, text, expected):
    assert pairs_of(tmp_path / name, text) == [(expected, "Oui")]


def test_xliff_with_a_prefix(tmp_path):
    text = unit(target="Ou<ph>x</ph>i").replace("</", "\0").replace("<", "<x:").replace("\0", "</x:")
    pairs, warnings = read(write(tmp_path / "a.xlf", text), None, None)
    assert ([(pair.source, pair.target) for pair in pairs], warnings) == ([("Yes", "Oui")], [])


def test_a_definition_goes_on_past_its_markup(tmp_path):
    text = writers.tbx([("disk", "disque")]).replace(
        "disque</term>", 'disque</term><descrip type="definition">A <hi type="bold">round</hi> plate.</descrip>'
    )
    assert read(write(tmp_path / "a.tbx", text))[0][0].note == "A round plate."


@pytest.mark.parametrize(
    ("rule", "forms", "expected"),
    [
        ("nplurals=3; plural=n==0 ? 0 : n==1 ? 1 : 2;", "abc", [("many", "a"), ("one", "b"), ("many", "c")]),
        ("nplurals=1; plural=0;", "a", [("one", "a"), ("many", "a")]),
        ("nplurals=2; plural=__import__('os');", "ab", [("one", "a"), ("many", "b")]),
    ],
)
def test_plural_forms(tmp_path, rule, forms, expected):
    message = 'msgid "one"\nmsgid_plural "many"\n' + "".join(f'msgstr[{n}] "{text}"\n' for n, text in enumerate(forms))
    assert (
        pairs_of(tmp_path / "a.po", f'{writers.po([])}"Plural-Forms: {rule[:20]}"\n"{rule[20:]}\\n"\n\n{message}')
        == expected
    )
    compiled = writers.mo([("one\0many", "\0".join(forms))], source=f"en\nPlural-Forms: {rule}")
    assert pairs_of(tmp_path / "a.mo", compiled) == expected


def test_po_is_read_as_gettext_reads_it(tmp_path):
    text = (
        writers.po([])
        + '\nmsgid "a\\11b\\x9z\\101"\nmsgstr "\\303"\n"\\251t\\303\\251"\n\nmsgid "x" "y" msgstr "u""v"\n'
    )
    pairs, warnings = read(write(tmp_path / "a.po", text))
    assert ([(pair.source, pair.target) for pair in pairs], warnings) == ([("a\tb\tzA", "été"), ("xy", "uv")], [])


def test_system_dependent_strings_of_an_mo_file(tmp_path):
    """One message, each side in two segments around a macro."""
    strings = b"PRIu64\0Got % bytes\0% octets\0"
    at = 104
    head = struct.pack("<12I", 0x950412DE, 1, 0, 48, 48, 0, 48, 1, 48, 1, 56, 60)
    tables = struct.pack("<4I", 7, at, 64, 84)
    sides = struct.pack("<10I", at + 7, 5, 0, 7, 2**32 - 1, at + 19, 1, 0, 8, 2**32 - 1)
    assert pairs_of(tmp_path / "a.mo", head + tables + sides + strings) == [("Got %<PRIu64> bytes", "%<PRIu64> octets")]
