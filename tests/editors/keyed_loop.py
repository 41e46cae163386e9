"""The loop in Android XML and in Fluent, for any editor. In both, the keys are made on arrival."""

import psutil
from fluent.syntax import FluentParser, FluentSerializer

from support import eventually, keyed, parsers, writers
from support.processes import hanging

ANDROID = keyed.FORMATS["android"]
SOURCES = {"title": "Backups", "tool": "The tool", "research": "Research", "last": "Last words"}
INBOX = """\
title = Backups
inbox =
    You have { $n ->
        [one] a message
       *[other] { $n } messages
    } today.
last = Last words
"""


def write_files(folder):
    ANDROID.write(folder, SOURCES, {"title": "Sauvegardes"})
    writers.write(folder / "en-US" / "mail.ftl", INBOX)
    writers.write(folder / "fr" / "mail.ftl", "title = Sauvegardes\n")


def saved(editor, path):
    """The file's text once the editor has written it."""
    before = path.stat().st_mtime_ns
    editor.press("save")
    eventually(lambda: path.stat().st_mtime_ns != before and path.stat().st_size)
    return path.read_text("utf-8")


def servers_of(folder):
    processes = psutil.process_iter(["cmdline", "cwd"])
    ours = {one for one in processes if one.info["cwd"] == str(folder) and (one.info["cmdline"] or [])[-1:] == ["lsp"]}
    return ours & set(psutil.Process().children(recursive=True))


def hanging_server(folder):
    (server,) = servers_of(folder)
    return hanging(server.pid)


def work_in_android(editor, folder):
    path = folder / ANDROID.target
    editor.open(ANDROID.target)
    editor.has_said("1 done · 0 draft · 3 empty")
    editor.press("next")
    editor.has('name="tool">')
    assert parsers.android(saved(editor, path)) == {"title": "Sauvegardes"}
    editor.resume()
    editor.type("l'outil")
    editor.has(">l'outil<")
    editor.press("confirm")
    editor.has('name="research">')
    editor.type("R&D")
    editor.press("confirm")
    editor.has('name="last">')

    # The server hangs, the file is saved all the same, and then the server dies.
    (server,) = servers_of(folder)
    server.suspend()
    done = {"title": "Sauvegardes", "tool": "l'outil", "research": "R&D"}
    try:
        text = saved(editor, path)
    finally:
        server.kill()
    assert parsers.android(text) == done, text
    eventually(lambda: servers_of(folder) - {server})
    editor.has('name="last">')
    editor.wait_for_the_index()
    editor.resume(is_dirty=True)
    editor.type("Fin")
    editor.has(">Fin<")
    editor.press("confirm")
    editor.has_said("4 done · 0 draft · 0 empty")
    assert parsers.android(saved(editor, path)) == done | {"last": "Fin"}


def work_in_fluent(editor, folder):
    path = folder / "fr" / "mail.ftl"
    editor.open("fr/mail.ftl")
    editor.has_said("1 done · 0 draft · 3 empty")
    # There Neovim enters Insert mode by itself.
    editor.press("next_at_line_end")
    eventually(lambda: "You have a message today." in editor.panel())
    editor.shoot("fluent")
    assert "->" not in editor.panel()
    assert saved(editor, path) == "title = Sauvegardes\n"
    editor.resume()
    editor.type("Un message ce jour.")
    editor.has("[one] Un message ce jour.")
    editor.press("confirm")
    eventually(lambda: "messages today." in editor.panel())
    editor.press("copy_source")
    editor.has("*[other] You have { $n } messages today.")
    editor.type("..")
    editor.press("confirm")
    editor.has("last =")
    # Going on takes the empty key out, and it comes back since no other entry is left.
    editor.press("next_at_line_end")
    inbox = "[one] Un message ce jour.\n       *[other] You have { $n } messages today..."
    text = saved(editor, path)
    assert text == f"title = Sauvegardes\ninbox =\n    {{ $n ->\n        {inbox}\n    }}\n"
    assert FluentSerializer().serialize(FluentParser().parse(text)) == text
