"""Which match an editor gets first, and how it is written into the document."""

import os
import re
from xml.etree import ElementTree

import pytest

from support import eventually, writers
from support.client import Client
from support.reading import folder_of

RUSSIAN = (
    'msgid ""\nmsgstr ""\n"Language: ru\\n"\n"Plural-Forms: nplurals=3; '
    'plural=(n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<12 || n%100>14) ? 1 : 2);\\n"\n\n'
    'msgid "%d song added"\nmsgid_plural "%d songs added"\nmsgstr[0] "{}"\nmsgstr[1] "{}"\nmsgstr[2] "{}"\n'
)
FORMS = ["Добавлена %d песня", "Добавлены %d песни", "Добавлено %d песен"]
STEPS = [
    ("Unplug the printer.", "Débranchez l'imprimante."),
    ("Open the rear door with care.", "Ouvrez la porte arrière avec soin."),
    ("Pull the jammed sheet out.", "Retirez la feuille coincée."),
]
XLIFF = '<xliff version="1.2"><file source-language="en" target-language="fr"><body>\n{}</body></file></xliff>'
MEMORY = {
    "old.po": writers.po([*STEPS, ("Save all files", "Tout enregistrer"), ("Done", "Terminé")])
    + '\nmsgctxt "verb"\nmsgid "Record"\nmsgstr "Enregistrer"\n\nmsgctxt "noun"\nmsgid "Record"\nmsgstr "Fiche"\n',
    "old.tmx": writers.tmx([("Quit", "Quitter"), ("Quit", "Sortir"), ("Log off", "Déconnexion"), ("Log off", "Délog")])
    .replace("<tu>", '<tu tuid="menu.quit" changedate="20260102T090000Z" changeid="reviser_1">', 1)
    .replace("<tu>", '<tu changedate="20140102T090000Z">', 1),
    "glossary.csv": "en,fr,status\nLog off,Déconnexion,preferred\nLog off,Délog,deprecated\n",
    "old.xlf": XLIFF.format(
        '<trans-unit id="1"><source>Press <g id="1">Print</g> to get <x id="2"/> copies.</source>'
        '<target>Pour avoir <x id="2"/> copies, appuyez sur <g id="1">Imprimer</g>.</target></trans-unit>\n'
        '<trans-unit id="2"><source><x id="1"/> pages left</source><target>Pages restantes : <x id="1"/></target></trans-unit>\n'
        '<trans-unit id="3"><source>One line<x id="1" ctype="lb"/>and more</source><target>Une ligne<x id="1" ctype="lb"/>et plus</target></trans-unit>\n'
    ),
    "old.ts": writers.qt([("Play", "Jouer"), ("Play", "Lire")])
    .replace("<context>", "<context><name>Game</name>")
    .replace("</message>\n", "</message></context>\n<context><name>Video</name>", 1),
}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with Client(folder_of(tmp_path_factory.mktemp("matches"), MEMORY)) as client:
        yield client


def actions(client, name, text):
    listed = client.call("textDocument/codeAction", **client.open(name, text), context={"diagnostics": []})
    return [action for action in listed if "edit" in action]


def best(client, name, text):
    """The document as the first completion leaves it. The first code action must leave it so too."""
    completed = client.completed(name, text)[0]
    assert client.applied(actions(client, name, text)[0]["edit"]["changes"][client.uri][0]) == completed
    return completed


@pytest.mark.parametrize(
    ("entry", "target"),
    [
        ('msgctxt "verb"\nmsgid "Record"', "Enregistrer"),
        ('msgctxt "noun"\nmsgid "Record"', "Fiche"),
        ('msgid "Quit"', "Quitter"),
        ('msgid "Log off"', "Déconnexion"),
        ('msgid "SAVE ALL FILES"', "TOUT ENREGISTRER"),
        ('msgid "\\tDone\\n"', "\\tTerminé\\n"),
        (f'msgid "{" ".join(source for source, _ in STEPS)}\\n"', " ".join(target for _, target in STEPS) + "\\n"),
    ],
)
def test_the_first_match(client, entry, target):
    text = writers.po([]) + f'\n{entry}\nmsgstr "‸"\n'
    assert best(client, "new.po", text) == text.replace("‸", target)


@pytest.mark.parametrize(("context", "target"), [("Game", "Jouer"), ("Video", "Lire")])
def test_qt_has_its_contexts(client, context, target):
    text = writers.qt([("Stop", "Arrêt"), ("Play", "‸")]).replace("<context>", f"<context><name>{context}</name>")
    assert best(client, "new.ts", text) == text.replace("‸", target)


def test_each_plural_form_gets_its_own(tmp_path):
    with Client(folder_of(tmp_path, {"old.po": RUSSIAN.format(*FORMS)})) as client:
        for place, form in enumerate(FORMS):
            text = RUSSIAN.format(*("‸" if n == place else "" for n in range(3)))
            assert best(client, "new.po", text) == text.replace("‸", form)
            assert [item["label"] for item in client.items("new.po", text) if "match" in item["detail"]] == [form]

        def plurals(**forms):
            items = "".join(f'<item quantity="{name}">{text}</item>' for name, text in forms.items())
            return f'<resources><plurals name="songs">{items}</plurals></resources>'

        writers.write(tmp_path / "res/values/strings.xml", plurals(one="%d song added", other="%d songs added"))
        text = plurals(one="", few="‸", many="")
        writers.write(tmp_path / "res/values-ru/strings.xml", text.replace("‸", ""))
        assert best(client, "res/values-ru/strings.xml", text) == text.replace("‸", FORMS[1])


def test_a_match_shows_its_history_and_its_rivals(client):
    text = writers.po([("Quit", "‸")])
    first, second = client.items("new.po", text)[:2]
    assert first["labelDetails"]["description"] == "100% match, 1 other translation"
    assert "key menu.quit · 2026-01-02 · reviser_1" in first["documentation"]["value"]
    assert first["documentation"]["value"].endswith("Also translated as:  \nSortir")
    assert second["label"] == "Sortir"
    assert [action["title"] for action in actions(client, "new.po", text)] == [
        "Insert the best match (100%, 1 other translation): Quitter",
        "Insert another match (100%, 1 other translation): Sortir",
    ]


@pytest.mark.parametrize(
    ("source", "target"),
    [
        (
            'Press <g id="7" ctype="bold">Print</g> to get <x id="8"/> copies.',
            'Pour avoir <x id="8"/> copies, appuyez sur <g id="7" ctype="bold">Imprimer</g>.',
        ),
        (
            'Press <bpt id="a">&lt;b&gt;</bpt>Print<ept id="a">&lt;/b&gt;</ept> to get <ph id="b">%d</ph> copies.',
            'Pour avoir <ph id="b">%d</ph> copies, appuyez sur <bpt id="a">&lt;b&gt;</bpt>Imprimer<ept id="a">&lt;/b&gt;</ept>.',
        ),
        ('Press Print to get <x id="1"/> copies.', 'Pour avoir <x id="1"/> copies, appuyez sur Imprimer.'),
        (
            'Press <g id="1">Print</g> to get <x id="2"/> <g id="3">copies</g>.',
            'Pour avoir <x id="2"/> <g id="3">copies</g>, appuyez sur <g id="1">Imprimer</g>.',
        ),
        ('<x id="5"/> pages left', 'Pages restantes : <x id="5"/>'),
        ('One line<x id="9" ctype="lb"/>and more', 'Une ligne<x id="9" ctype="lb"/>et plus'),
        ('<g id="1">Done </g><x id="2"/>', '<g id="1">Terminé </g><x id="2"/>'),
        ('<g id="1"><g id="2">Done </g></g>', '<g id="1"><g id="2">Terminé </g></g>'),
        (
            f'<g id="1">{STEPS[0][0]}</g> {STEPS[2][0]}<x id="2"/>',
            f'<g id="1">{STEPS[0][1]}</g> {STEPS[2][1]}<x id="2"/>',
        ),
    ],
)
def test_a_match_has_the_new_source_s_tags(client, source, target):
    text = XLIFF.format(f'<trans-unit id="new"><source>{source}</source><target>‸</target></trans-unit>')
    assert best(client, "new.xlf", text) == text.replace("‸", target)


@pytest.mark.parametrize("steps", [STEPS[:1], STEPS])
def test_a_target_keeps_the_marks_of_its_segments(client, steps):
    source, target = (
        " ".join(f'<mrk mtype="seg" mid="{n}">{step[side]}</mrk>' for n, step in enumerate(steps)) for side in (0, 1)
    )
    unit = f"<source>{re.sub('<.*?>', '', source)}</source><seg-source>{source}</seg-source><target>‸</target>"
    text = XLIFF.format(f'<trans-unit id="new">{unit}</trans-unit>')
    assert best(client, "new.xlf", text) == text.replace("‸", target)
    (edit,) = actions(client, "new.xlf", text.replace("‸", "Débr‸"))[0]["edit"]["changes"][client.uri]
    assert len(ElementTree.fromstring(client.applied(edit)).findall(".//target/mrk")) == len(steps)


def test_sentences_are_offered_as_the_typist_gets_to_them(client):
    source = f"{STEPS[0][0]} Nobody has translated this. {STEPS[2][0]}"

    def first(typed):
        return client.items("new.po", writers.po([(source, typed + "‸")]))[0]

    assert first("")["label"] == STEPS[0][1]
    assert first("")["labelDetails"]["description"] == "100% match, this sentence only"
    assert "**Unplug the printer**. Nobody" in first("")["documentation"]["value"]
    for typed in ("", " ", " Retirez la f"):
        edit = first(f"{STEPS[0][1]} Rien ici.{typed}")["textEdit"]
        assert client.applied(edit) == writers.po([(source, f"{STEPS[0][1]} Rien ici. {STEPS[2][1]}")])


@pytest.mark.parametrize(
    ("name", "others", "template"),
    [
        ("a.po", {}, writers.po([("Close the door.", "Fermez la porte."), ("Feed the walrus. Then rest.", "{}")])),
        (
            "a.po",
            {},
            writers.po([("Close the door.", "Fermez la porte.")]).replace(
                '"Language', '"Plural-Forms: nplurals=1; plural=0;\\n"\n"Language'
            )
            + '\nmsgid "Feed the walrus."\nmsgid_plural "Feed the walruses."\nmsgstr[0] "{}"\n',
        ),
        (
            "locales/fr.json",
            {"locales/en.json": '{"a": "Close the door.",\n"b": "Feed the walrus."}'},
            '{"a": "Fermez la porte.",\n"b": "{}"}',
        ),
        ("a.fr.md", {"a.en.md": "Close the door.\n\nFeed the walrus. Then rest.\n"}, "Fermez la porte.\n\n{}\n"),
    ],
)
def test_a_saved_draft_is_no_evidence_for_itself(tmp_path, name, others, template):
    folder_of(tmp_path / "real", {**others, name: template.replace("{}", "Nourrissez le zzmor. Puis zzrep")})
    # On Windows a link needs a privilege, and another case does as well.
    other_path = tmp_path / ("REAL" if os.name == "nt" else "link")
    if not other_path.exists():
        other_path.symlink_to(tmp_path / "real")
    with Client(tmp_path / "real") as client:
        assert "zzmor" in str(client.call("transpot/lookup", query="walrus"))
        # The editor may know the file by another path than the memory does.
        client.folder = other_path
        for typed in ("‸", "Nourrissez ‸"):
            text = template.replace("{}", typed)
            items = client.items(name, text)
            assert not [item for item in items if "match" in item["detail"] or "zz" in str(item)]
            assert not actions(client, name, text)


def test_a_row_that_is_typed_past_gives_way_unless_it_is_very_likely(workspace):
    with Client(workspace) as client:

        def labels(typed):
            items = client.items("a.po", writers.po([("Check the folder", f"Contrôlez les {typed}‸")]))
            return [item["label"] for item in items]

        assert labels("d") == labels("d") == ["dossiers", "dossier"]
        assert labels("do") == labels("dos") == ["dossiers"]
        assert labels("do") == ["dossiers", "dossier"]


def test_pretranslation_is_one_edit_of_the_workspace(client):
    text = writers.po([("Done", "‸"), ("😀 Other", ""), ("SAVE ALL FILES", "")])
    listed = client.call("textDocument/codeAction", **client.open("new.po", text), context={"diagnostics": []})
    command = next(action["command"] for action in listed if action["title"] == "Pre-translate this file")
    assert command["command"] in client.capabilities["executeCommandProvider"]["commands"]
    client.call("workspace/executeCommand", command=command["command"], arguments=command["arguments"])
    (request,) = client.noted("workspace/applyEdit")
    for edit in reversed(request["edit"]["changes"][client.uri]):
        client.text = client.applied(edit)
    filled = writers.po([("Done", "Terminé"), ("😀 Other", ""), ("SAVE ALL FILES", "TOUT ENREGISTRER")])
    assert client.text == filled.replace('msgid "SAVE', '#, fuzzy\nmsgid "SAVE')
    eventually(lambda: "Filled 2 of 3 empty targets" in client.noted("window/showMessage")[-1]["message"])
    answer = client.answer(client.ask("workspace/executeCommand", command=command["command"], arguments=[{}]))
    assert "Give one argument" in answer["error"]["message"]
