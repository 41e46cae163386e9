"""What would break a program is an error, and what only looks so is none."""

import json

import pytest

from support import keyed, writers
from support.checking import catalogue, findings, message, of_message, told


def errors(found):
    assert all(finding.severity == "error" for finding in found), found
    return told(found)


def of_json(folder, source, target, language="de"):
    return findings(folder, {"en.json": json.dumps({"a": source}), f"{language}.json": json.dumps({"a": target})})


@pytest.mark.parametrize(
    ("flags", "source", "target", "words"),
    [
        ("c-format", "Send %s to %d people", "An %d Leute %s senden", "The program fills in %s, %d. Number them"),
        ("", "Send %s to %d people", "An %d Leute %s senden", "The program fills in %s, %d. Number them"),
        ("c-format", "Rename %s to %s", "%1$s in %1$s umbenennen", "placeholder %s is missing"),
        ("c-format", "%s holds %d songs", "%1$d Lieder in %2$s", "%1$d stands for the source's %s"),
        ("c-format", "%ld bytes", "%d Bytes", "the placeholder %ld; this has %d"),
        ("c-format", "%d%% done", "%d% fertig", "placeholder % f"),
        ("c-format", "%s of %s", "%2$s von %s", "%s has no number or name"),
        ("python-format", "Hello %(name)s", "Hallo %(Name)s", "the placeholder %(name)s; this has %(Name)s"),
        ("python-format", "Hello %(name)s.", "Hallo %(name).", "This % starts no placeholder"),
        ("python-format", "%s has %d", "%d hat %s", "Keep that order"),
        ("python-brace-format", "Hello {name}", "Hallo {name", "part of no placeholder"),
        ("python-brace-format", "{} of {}", "{} von", "placeholder {} is missing"),
        ("java-format", "Open {0}", "Geht's auf: {0}", "This apostrophe quotes what follows"),
        ("csharp-format", "{0} of {1:N0}", "{0} von {2}", "the placeholder {1:N0}; this has {2}"),
        ("qt-format", "%1 of %2", "%1 von %1", "placeholder %2 is missing"),
        ("objc-format", "Open %@", "%s öffnen", "the placeholder %@; this has %s"),
        ("sh-format", "Open $file", "$Datei öffnen", "the placeholder $file; this has $Datei"),
        ("", "Hello %{name}", "Hallo %{Name}", "the placeholder %{name}; this has %{Name}"),
        ("", "Hello $USER$", "Hallo", "placeholder $USER$ is missing"),
        ("", "Week %week%", "Woche %Woche%", "the placeholder %week%; this has %Woche%"),
    ],
)
def test_placeholders(tmp_path, flags, source, target, words):
    (error,) = errors(of_message(tmp_path, "de", source, target, flags))
    assert error.startswith("placeholders: ") and words in error


@pytest.mark.parametrize(
    ("language", "flags", "source", "target"),
    [
        ("de", "c-format", "%s of %d", "%2$d von %1$s"),
        ("de", "python-format", "%(a)s of %(b)d", "%(b)d von %(a)s"),
        ("de", "csharp-format", "{0:N0} of {1}", "{1} von {0:N2}"),
        ("de", "java-format", "Open {0}", "Geht''s auf: {0}"),
        ("de", "no-c-format", "Use %s here", "Hier verwenden"),
        ("de", "no-python-brace-format", "Type {name} here", "Hier {Name} eingeben"),
        ("de", "fuzzy, c-format", "Open %s", "Öffnen"),
        ("fr", "", "50% sure", "sûr à 50 %"),
        ("de", "", "100% done", "100% fertig"),
        ("de", "", "%b %d, %Y", "%-d. %m. %Y"),
        ("de", "", "It costs $5", "Es kostet 5 $"),
        ("de", "", "Close one of ()[]{}", "Eine von () [] {} schließen"),
        ("de", "", "See https://example.org/a%20b", "Siehe https://example.org/a%20b"),
        ("tr", "", "Charge is under 15%", "Şarj %15 altında"),
        ("tr", "", "Scale to 100%", "%100 ölçekle"),
        ("tr", "", "%d%% copied", "%%%d kopyalandı"),
        ("tr", "c-format", "%d%% copied", "%%%d kopyalandı"),
        ("de", "", '<a title="Go">Home</a>', '<a title="Los">Start</a>'),
        ("de", "", "<none>", "<keine>"),
        ("de", "", "<b>Save</b> or <i>quit</i>", "<i>Beenden</i> oder <b>speichern</b>"),
        ("de", "", "A `<p>` holds text, and `<p>` is a block", "Ein `<p>` ist ein Block mit Text"),
    ],
)
def test_what_is_right(tmp_path, language, flags, source, target):
    assert of_message(tmp_path, language, source, target, flags) == []


def test_a_turkish_percentage_is_still_a_number(tmp_path):
    found = of_message(tmp_path, "tr", "Charge is under 15%", "Şarj %25 altında")
    assert told(found) == ["numbers: The source has the number 15; this has 25."]


SONGS = ("%d song chosen", "%d songs chosen")


@pytest.mark.parametrize(
    ("language", "sources", "forms", "wrong"),
    [
        ("de", SONGS, ["Ein Lied gewählt", "%d Lieder gewählt"], []),
        ("de", SONGS, ["Ein Lied gewählt", "Lieder gewählt"], [1]),
        ("de", ("{n} song in {album}", "{n} songs in {album}"), ["{n} Lied", "{n} Lieder"], [0, 1]),
        ("de", ("{n} song in {album}", "{n} songs in {album}"), ["Ein Lied in {album}", "{n} Lieder in {album}"], []),
        # The first form is also that of 0, and of 21.
        ("fr", SONGS, ["Une chanson choisie", "%d chansons choisies"], [0]),
        ("ru", ("One song", "%d songs"), ["Одна песня", "%d песни", "%d песен"], [0]),
        ("ru", ("One song", "%d songs"), ["%d песня", "%d песни", "%d песен"], []),
        ("ja", ("One song", "%d songs"), ["曲"], [0]),
    ],
)
@pytest.mark.parametrize("is_flagged", [False, True])
def test_only_a_form_for_one_number_may_omit_it(tmp_path, language, sources, forms, wrong, is_flagged):
    flag = "python-brace-format" if "{" in sources[0] else "c-format"
    found = of_message(tmp_path, language, sources, forms, flag if is_flagged else "")
    lines = (tmp_path / "messages.po").read_text("utf-8").split("\n")
    assert [int(lines[finding.line - 1][len("msgstr[")]) for finding in found] == wrong
    assert all("is missing" in error for error in errors(found))


def test_a_rule_that_does_not_fit_the_language_is_told_once(tmp_path):
    messages = [message((f"%d {word}", f"%d {word}s"), ["%d штука", "%d штук"]) for word in ("cat", "dog")]
    found = findings(tmp_path, {"ru.po": catalogue("ru", *messages, rule="nplurals=2; plural=(n != 1);")})
    assert errors(found) == ["plurals: The header's Plural-Forms gives one form for 2 and 5, which differ in Russian."]


HOURS = "{n, plural, one {# hour} other {# hours}}"


@pytest.mark.parametrize(
    ("language", "source", "target", "words"),
    [
        ("de", HOURS, "{n, plural, one {# Stunde} other {# Stunden}}", None),
        ("de", HOURS, "{n, plural, =0 {nie} one {eine Stunde} other {# Stunden}}", None),
        ("de", "{n, plural, one {row} other {rows}}", "{n, plural, one {Zeile} other {Zeilen}}", None),
        ("de", "{g, select, male {He} other {They}} left", "{g, select, male {Er} other {Jemand}} ging", None),
        ("ja", HOURS, "{n, plural, other {#時間}}", None),
        ("de", HOURS, "{n, plural, one {# Stunde} sonst {# Stunden}}", "never picks “sonst”. It looks for “other”"),
        ("de", HOURS, "{n, plural, one {# Stunde} other {Stunden}}", "is missing in the branch “other”"),
        ("de", HOURS, "{n, plural, one {# Stunde} other {# Stunden}", "no valid ICU message"),
        ("de", HOURS, "{n, Mehrzahl, one {# Stunde} other {# Stunden}}", "no valid ICU message"),
        ("pl", HOURS, "{n, plural, one {# godzina} other {# godzin}}", "Polish needs the forms “few”, “many”"),
        ("de", "{g, select, male {He} other {They}}", "{g, select, Mann {Er} other {Jemand}}", "never picks “Mann”"),
        (
            "de",
            "{n, plural, one {A call from {who}} other {# calls from {who}}}",
            "{n, plural, one {Ein Anruf} other {# Anrufe von {who}}}",
            "{who} is missing in the branch “one”",
        ),
        ("de", "Welcome {{ user }}", "Willkommen {{ Nutzer }}", "{{ user }}; this has {{ Nutzer }}"),
        ("de", "Welcome {{ user }}", "Willkommen {{user}}", None),
    ],
)
def test_icu_messages(tmp_path, language, source, target, words):
    found = of_json(tmp_path, source, target, language)
    assert [finding.file for finding in found] == ([f"{language}.json"] if words else [])
    assert all(words in error for error in errors(found))


FLUENT = "a = { $n ->\n  [one] One tab in { $place }\n *[other] { $n } tabs in { $place }\n}\n"


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("a = { $n ->\n [one] Ein Tab in { $place }\n *[other] { $n } Tabs in { $place }\n}\n", None),
        ("a = { $n ->\n [one] Ein Tab\n *[other] { $n } Tabs in { $place }\n}\n", "{ $place } is missing"),
        ("a = { $n ->\n [one] Ein Tab in { $place }\n *[other] Tabs in { $place }\n}\n", "{ $n } is missing"),
        ("a = { $n ->\n [eins] Ein Tab in { $place }\n *[other] { $n } Tabs in { $place }\n}\n", "never picks “eins”"),
        ("a = { $m ->\n [one] Ein Tab in { $place }\n *[other] { $n } Tabs in { $place }\n}\n", "the variable $m"),
        ("a = { $n ->\n [one] Ein Tab in { $place }\n *[other] \n}\n", "needs the form “other”"),
        ("a = In { $place } { $n ->\n [one] ein Tab\n *[other] { $n } Tabs\n}\n", None),
        ("a = In { $place } { $n ->\n [one] ein Tab\n *[other] viele Tabs\n}\n", "{ $n } is missing"),
    ],
)
def test_fluent_messages(tmp_path, target, words):
    found = errors(findings(tmp_path, {"en/main.ftl": FLUENT, "de/main.ftl": target}))
    assert [words in error for error in found] == ([True] if words else []), found


def android(**forms):
    items = "".join(f'<item quantity="{name}">{text}</item>\n' for name, text in forms.items())
    return f'<resources>\n<plurals name="a">\n{items}</plurals>\n</resources>\n'


@pytest.mark.parametrize(
    ("language", "forms", "words"),
    [
        ("ru", {"one": "%d час", "few": "%d часа", "many": "%d часов", "other": "%d часа"}, None),
        ("ru", {"one": "%d час", "other": "%d часов"}, "Russian needs the forms “few”, “many”"),
        ("ru", {"one": "Час", "few": "%d часа", "many": "%d часов", "other": "%d часа"}, "%d is missing"),
        ("fr", {"one": "%d heure", "other": "%d heures"}, None),
        ("fr", {"one": "%d heure", "many": "", "other": "%d heures"}, "French needs the form “many”"),
        ("ja", {"one": "", "other": "%d時間"}, None),
    ],
)
def test_plurals_of_a_keyed_format(tmp_path, language, forms, words):
    files = {"res/values/strings.xml": android(one="%d hour", other="%d hours")}
    found = errors(findings(tmp_path, files | {f"res/values-{language}/strings.xml": android(**forms)}))
    assert [words in error for error in found] == ([True] if words else []), found


def test_plurals_of_qt(tmp_path):
    forms = "<numerusform>%n час</numerusform><numerusform>часа</numerusform>"
    entry = f'<message numerus="yes"><source>%n hour(s)</source><translation>{forms}</translation></message>'
    found = findings(tmp_path, {"app_ru.ts": f'<TS language="ru" sourcelanguage="en"><context>{entry}</context></TS>'})
    assert errors(found) == [
        "plurals: Russian needs the form “numerusform 3”, which this message lacks.",
        "placeholders: The source's placeholder %n is missing.",
    ]


@pytest.mark.parametrize(
    ("name", "source", "target"),
    [
        ("android", "%1$s of %2$d", "%1$s sur %2$s"),
        ("android", "%1$s of %2$d", "%s sur %d"),
        ("strings", "Open %@", "Ouvrir"),
        ("xcstrings", "%lld songs", "%d chansons"),
        ("properties", "Open {0}", "Ouvrir {1}"),
        ("resx", "Open {0}", "Ouvrir {0}}"),
        ("rails", "Open %{file}", "Ouvrir %{fichier}"),
        ("arb", "Open {file}", "Ouvrir {fichier}"),
        ("extension", "Open $file$", "Ouvrir $fichier$"),
        ("symfony", "Open %file%", "Ouvrir %fichier%"),
    ],
)
def test_each_platform_s_placeholders(tmp_path, name, source, target):
    format_ = keyed.FORMATS[name]
    assert findings(tmp_path, format_.texts({"a": source}, {"a": source.replace("Open", "Ouvrir")})) == []
    assert [error[:12] for error in errors(findings(tmp_path, format_.texts({"a": source}, {"a": target})))] == [
        "placeholders"
    ]


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("Press <b>here</b>", "Hier drücken", "tags: The source's tags <b>, </b> are missing."),
        ("Press <b>here</b>", "<b>Hier drücken", "tags: The source's tag </b> is missing."),
        ("Press <b>here</b>", "</b>Hier<b> drücken", "tags: </b> closes nothing."),
        ("<b><i>Go</i></b>", "<b><i>Los</b></i>", "tags: </b> crosses <i>, which must be closed first."),
        ("Press <1>here</1>", "<1>Hier</2> drücken", "tags: The source has the tag </1>; this has </2>."),
        (
            '<a href="/x">Go</a>',
            "<a href=“/x”>Los</a>",
            "tags: The source's <a> has the attribute href, which is missing or damaged.",
        ),
        ("Done\n", "Fertig", "newlines: The source ends with a line end, and this does not."),
        ("Done", "\nFertig", "newlines: This starts with a line end, and the source does not."),
    ],
)
def test_tags_and_line_ends(tmp_path, source, target, expected):
    found = of_message(tmp_path, "de", source, target)
    assert errors(found) == [expected]


def test_a_sound_pair_of_tags_that_is_added_breaks_nothing(tmp_path):
    (finding,) = of_message(tmp_path, "de", "Take care", "<b>Vorsicht</b> bitte")
    assert (finding.check, finding.severity) == ("tags", "warning")


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ('<bx id="1"/>Hier<ex id="1"/> drücken', None),
        ("Hier drücken", 'Only the source has the tag <bx id="1">'),
        ('<ex id="1"/>Hier<bx id="1"/> drücken', "closes nothing"),
    ],
)
def test_inline_codes(tmp_path, target, words):
    text = writers.xliff([("Press here", "TARGET")], target="de").replace("TARGET", target)
    found = errors(findings(tmp_path, {"a.xlf": text.replace("here<", '<bx id="1"/>here<ex id="1"/><')}))
    assert [words in error for error in found] == ([True] if words else []), found
