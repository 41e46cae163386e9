"""A small LSP client for the real server. A cursor is written ‸ in a document's text; two make a selection.

As an editor does, it asks only for what the server has advertised.
"""

import json
import os
import queue
import re
import subprocess
import threading
from contextlib import suppress

from support import TRANSPOT, eventually, in_process

CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
# Those whose capability is not named as the method is.
PROVIDERS = {"formatting": "documentFormatting", "rangeFormatting": "documentRangeFormatting"}
# What nearly every editor can do. Each test states the rest.
USUAL = {
    "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}, "isPreferredSupport": True},
    "completion": {"completionItem": {"labelDetailsSupport": True}},
}


class Connection:
    """Before `initialize`. `replies` has a function for each of the server's requests that gets more than null.

    In a test the server is a thread, unless it is given an `env` or a `program`, such as `support.TRANSPOT`.
    """

    def __init__(self, folder, *options, env=None, replies=None, program=None):
        self.folder, self.notes, self._answers, self._sent = folder, [], {}, 0
        self.replies = {
            "workspace/applyEdit": lambda params: {"result": {"applied": True}},
            "window/showDocument": lambda params: {"result": {"success": True}},
            **(replies or {}),
        }
        arguments = ["lsp", *map(str, options)]
        if program or env or not in_process.is_wanted():
            command, env = [*(program or TRANSPOT), *arguments], {**os.environ, **(env or {})}
            self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env)
        else:
            self.process = in_process.Server(arguments)
        self.capabilities = {"positionEncoding": "utf-16"}
        self._lock = threading.Lock()
        threading.Thread(target=self._read, daemon=True).start()

    def initialize(self, capabilities, settings=None, editor=None):
        self.capabilities = self.call(
            "initialize",
            processId=editor or os.getpid(),
            rootUri=self.folder and self.folder.as_uri(),
            capabilities=capabilities,
            initializationOptions=settings,
        )["capabilities"]
        self.notify("initialized")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def _read(self):
        while header := self.process.stdout.readline():
            while self.process.stdout.readline().strip():
                pass
            message = json.loads(self.process.stdout.read(int(header.split(b":")[1])))
            if "method" not in message:
                self._answers.setdefault(message["id"], queue.Queue()).put(message)
                continue
            self.notes.append(message)
            reply = self.replies.get(message["method"], lambda params: {"result": None})
            if "id" in message and (answer := reply(message.get("params"))):
                # The test may have ended meanwhile.
                with suppress(OSError, ValueError):
                    self.send({"id": message["id"], **answer})
        self.process.stdout.close()

    def send(self, message):
        body = message if isinstance(message, bytes) else json.dumps({"jsonrpc": "2.0", **message}).encode()
        with self._lock:
            self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
            self.process.stdin.flush()

    def notify(self, method, /, **params):
        self.send({"method": method, "params": params})

    def ask(self, method, /, **params):
        self._sent += 1
        self.send({"id": self._sent, "method": method, "params": params})
        return self._sent

    def answer(self, number):
        message = self._answers.setdefault(number, queue.Queue()).get(timeout=120)
        del self._answers[number]
        return message

    def call(self, method, /, **params):
        group, _, name = method.partition("/")
        if group == "textDocument":
            assert self.capabilities.get(f"{PROVIDERS.get(name, name)}Provider") not in (None, False), method
        elif name == "executeCommand":
            assert params["command"] in self.capabilities["executeCommandProvider"]["commands"]
        message = self.answer(self.ask(method, **params))
        assert "error" not in message, message
        return message["result"]

    def wait(self):
        return eventually(lambda: (status := self.call("transpot/status"))["ready"] and status, 1200)

    def noted(self, method):
        return [note["params"] for note in self.notes if note["method"] == method]

    def open(self, name, text):
        """The parameters of a request at the cursor."""
        before, *rest = text.split("‸")
        self.text, self.uri = before + "".join(rest), (self.folder / name).as_uri()
        self.notify(
            "textDocument/didOpen", textDocument={"uri": self.uri, "languageId": "", "version": 0, "text": self.text}
        )
        start, end = self.position(before), self.position(before + "".join(rest[:-1]))
        return {"textDocument": {"uri": self.uri}, "position": start, "range": {"start": start, "end": end}}

    def position(self, before):
        codec, size = CODECS[self.capabilities["positionEncoding"]]
        lines = re.split("\r\n|\r|\n", before)
        return {"line": len(lines) - 1, "character": len(lines[-1].encode(codec)) // size}

    def stretch(self, range_):
        return [
            next(at for at in range(len(self.text) + 1) if self.position(self.text[:at]) == range_[end])
            for end in ("start", "end")
        ]

    def applied(self, edit):
        start, end = self.stretch(edit["range"])
        return self.text[:start] + edit["newText"] + self.text[end:]

    def diagnostics(self):
        """The last that were published for the open document. None before any."""
        published = [note for note in self.noted("textDocument/publishDiagnostics") if note["uri"] == self.uri]
        return published[-1]["diagnostics"] if published else None

    def hover(self, name, text):
        """The hovered text and what is said of it."""
        found = self.call("textDocument/hover", **self.open(name, text))
        return found and (
            self.text[slice(*self.stretch(found["range"]))] if "range" in found else None,
            found["contents"]["value"],
        )

    def items(self, name, text):
        return self.call("textDocument/completion", **self.open(name, text))["items"]

    def completed(self, name, text):
        """The document as each item would leave it."""
        return [self.applied(item["textEdit"]) for item in self.items(name, text)]


class Client(Connection):
    def __init__(self, folder, *options, capabilities=None, settings=None, ready=True, editor=None, **connection):
        super().__init__(folder, *options, **connection)
        capabilities = capabilities or {}
        self.initialize(
            {**capabilities, "textDocument": USUAL | capabilities.get("textDocument", {})}, settings, editor
        )
        if ready:
            self.wait()
