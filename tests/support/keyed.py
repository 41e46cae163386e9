"""Writes messages as each keyed format has them, without using the product. A new format is one row of `FORMATS`."""

import json
import plistlib
import re
from collections.abc import Callable
from dataclasses import dataclass
from xml.sax.saxutils import escape

from support import writers


def quoted(text):
    return json.dumps(text, ensure_ascii=False)


def android(messages, language):
    def written(text):
        text = re.sub(r"""[\\'"]|^[@?]""", r"\\\g<0>", text).replace("\n", "\\n")
        return escape(re.sub("(?<= ) ", r"\\u0020", text))

    strings = "".join(f'    <string name="{key}">{written(text)}</string>\n' for key, text in messages.items())
    return f'<?xml version="1.0" encoding="utf-8"?>\n<resources>\n{strings}</resources>\n'


def apple(messages, language):
    return "".join(f'/* A "note" */\n"{key}" = {quoted(text)};\n' for key, text in messages.items())


def stringsdict(messages, language):
    def plural(text):
        return {"NSStringLocalizedFormatKey": "%#@n@", "n": {"NSStringFormatValueTypeKey": "d", "other": text}}

    return plistlib.dumps({key: plural(text) for key, text in messages.items()}, sort_keys=False).decode()


def properties(messages, language):
    return "# A note\n" + "".join(f"{key} = {quoted(text)[1:-1]}\n" for key, text in messages.items())


def resx(messages, language):
    data = "".join(
        f'<data name="{key}" xml:space="preserve"><value>{escape(text)}</value></data>\n'
        for key, text in messages.items()
    )
    return f'<root>\n<!-- <data name="Name1"><value>example</value></data> -->\n{data}</root>\n'


def fluent(messages, language):
    def written(text):
        text = re.sub(r"[{}]|(?<=\n)[ .\[*]", lambda sign: f'{{"{sign[0]}"}}', text)
        return re.sub(r"\n(?!\n)", "\n    ", text)

    return "# A note\n" + "".join(f"{key} = {written(text)}\n" for key, text in messages.items())


def rails(messages, language):
    return f"{language}:\n  app:\n" + "".join(f"    {key}: {quoted(text)}\n" for key, text in messages.items())


def nested(messages, language):
    return json.dumps({"app": messages}, ensure_ascii=False, indent=2)


def extension(messages, language):
    wrapped = {key: {"message": text, "description": f"A note in {language}"} for key, text in messages.items()}
    return json.dumps(wrapped, ensure_ascii=False, indent=2)


def arb(messages, language):
    notes = {f"@{key}": {"description": "A note"} for key in messages}
    return json.dumps({"@@locale": language, **messages, **notes}, ensure_ascii=False, indent=2)


def symfony(messages, language):
    return writers.xliff([(f"app.{key}", text) for key, text in messages.items()], "en", language)


def xcstrings(by_language):
    strings = {}
    for language, messages in by_language.items():
        for key, text in messages.items():
            unit = {"stringUnit": {"state": "translated", "value": text}}
            strings.setdefault(key, {"localizations": {}})["localizations"][language] = unit
    catalogue = {"sourceLanguage": "en", "strings": strings, "version": "1.0"}
    return json.dumps(catalogue, ensure_ascii=False, indent=2, separators=(",", " : "))


@dataclass(frozen=True)
class Keyed:
    source: str
    target: str
    # Takes messages by key, and their language. None for the format that holds both languages in one file.
    writer: Callable | None

    def texts(self, sources, targets):
        """By file name."""
        if self.writer is None:
            return {self.target: xcstrings({"en": sources, "fr": targets})}
        return {self.source: self.writer(sources, "en"), self.target: self.writer(targets, "fr")}

    def write(self, folder, sources, targets):
        for name, text in self.texts(sources, targets).items():
            writers.write(folder / name, text)
        return folder / self.target


FORMATS = {
    "android": Keyed("res/values/strings.xml", "res/values-fr/strings.xml", android),
    "strings": Keyed("Base.lproj/Main.strings", "fr.lproj/Main.strings", apple),
    "stringsdict": Keyed("en.lproj/Main.stringsdict", "fr.lproj/Main.stringsdict", stringsdict),
    "xcstrings": Keyed("Main.xcstrings", "Main.xcstrings", None),
    "properties": Keyed("messages.properties", "messages_fr_FR.properties", properties),
    "resx": Keyed("Strings.resx", "Strings.fr.resx", resx),
    "fluent": Keyed("en-US/main.ftl", "fr/main.ftl", fluent),
    "rails": Keyed("locales/en/devise.en.yml", "locales/fr/devise.fr.yml", rails),
    "json": Keyed("locales/en/common.json", "locales/fr/common.json", nested),
    "extension": Keyed("_locales/en/messages.json", "_locales/fr/messages.json", extension),
    "arb": Keyed("app_en.arb", "app_fr.arb", arb),
    "symfony": Keyed("messages.en.xlf", "messages.fr.xlf", symfony),
}
