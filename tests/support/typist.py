"""Works in one document as an editor's plug-in does: it types, takes steps, and tells the server of each change."""

from support.client import CODECS

PLUG_IN = {"experimental": {"transpot": {"stepCommand": "step", "openCommand": "open"}}}


class Typist:
    def __init__(self, client, name, text):
        self.client = client
        self.remark = ""
        where = client.open(name, text)["range"]
        self.start, self.end = self.offset(where["start"]), self.offset(where["end"])

    @property
    def text(self):
        return self.client.text

    @property
    def shown(self):
        """With the cursor."""
        return self.text[: self.start] + "‸" + self.text[self.start :]

    def offset(self, position):
        lines = self.text.encode().splitlines(keepends=True)
        codec, size = CODECS[self.client.capabilities["positionEncoding"]]
        line = b"".join(lines[position["line"] : position["line"] + 1]).decode()
        before = line.encode(codec)[: position["character"] * size].decode(codec)
        return len(b"".join(lines[: position["line"]]).decode() + before)

    def place(self):
        start, end = (self.client.position(self.text[:at]) for at in (self.start, self.end))
        return {"textDocument": {"uri": self.client.uri}, "position": start, "range": {"start": start, "end": end}}

    def ask(self, method, **params):
        return self.client.call(method, **self.place(), **params)

    def apply(self, edits):
        for edit in reversed(edits):
            start, end = (self.offset(edit["range"][side]) for side in ("start", "end"))
            self.client.text = self.text[:start] + edit["newText"] + self.text[end:]
            change = {"range": edit["range"], "text": edit["newText"]}
            document = {"uri": self.client.uri, "version": 1}
            self.client.notify("textDocument/didChange", textDocument=document, contentChanges=[change])

    def type(self, text):
        self.apply([{"range": self.place()["range"], "newText": text}])
        self.start = self.end = self.start + len(text)
        return self

    def step(self, action, **params):
        """None if the key is the editor's own here."""
        result = self.ask("transpot/step", action=action, **params)
        return result and self.follow(result)

    def follow(self, result):
        self.apply(result["edits"])
        self.start = self.end = self.offset(result["position"])
        self.remark = result["remark"]
        self.on_save = result.get("on_save")
        return self

    def counts(self):
        counts = self.ask("transpot/counts")
        return counts["done"], counts["draft"], counts["empty"]

    def ghost(self):
        items = self.ask("textDocument/inlineCompletion", context={"triggerKind": 2})["items"]
        return items[0]["insertText"] if items else None

    def panel(self):
        """By section, its rows as plain text."""
        sections = self.ask("transpot/panel")["sections"]
        return {
            section["name"]: ["".join(piece["text"] for piece in row) for item in section["items"] for row in item]
            for section in sections
        }
