"""One editor's state: its settings, its open documents and their engines. Changed only in the event loop."""

import re
from collections.abc import Sequence
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from transpot.base.stamps import WatchedPaths, stamp
from transpot.documents.buffer import Buffer
from transpot.documents.document import Document
from transpot.documents.identifying import saved_text
from transpot.engine.routing import Engines, Route
from transpot.errors import TranspotError
from transpot.frontends.lsp.ranges import offsets_in
from transpot.frontends.lsp.reporting import Reporter, show
from transpot.results import Status, plain
from transpot.settings import SettingsSource, absolute, files_for, personal_file, resolve
from transpot.text.edits import Edit, difference

# Settings of the editor clients, which share our section.
_CLIENTS_OWN = ("path", "trace", "panel", "wrap", "methods")


class Session:
    def __init__(self, server: LanguageServer, options: SettingsSource) -> None:
        self._server = server
        self._options = options
        self._values: object = {}
        self.is_configured = False
        self._settings_files = WatchedPaths()
        self._told: Status | None = None
        self.documents: dict[str, Document] = {}
        # The editor's number for the version of each.
        self.versions: dict[str, int] = {}
        # How often any of them has been changed.
        self.edits = 0
        self._messages: set[str] = set()
        # The document that the user was last at, and the offset there.
        self._focused: tuple[str, int | None] = ("", None)
        self.engines: Engines | None = None
        # Why there are no engines.
        self.fault = "The server is starting."

    def set_values(self, values: object) -> None:
        """Takes the editor's settings, with or without our section around them."""
        self._values = values.get("transpot", values) if isinstance(values, dict) else values or {}

    def add_values(self, values: object) -> None:
        """As `set_values`, but what they leave empty stays as it is."""
        earlier = self._values
        self.set_values(values or earlier)
        if isinstance(earlier, dict) and isinstance(self._values, dict):
            self._values = earlier | {key: value for key, value in self._values.items() if value}

    def configure(self) -> None:
        """Starts the engines, or starts them again if the settings or the folders have changed."""
        self.is_configured = True
        folders = self._folders()
        self._settings_files = WatchedPaths()
        for path in (*files_for(folders), personal_file()):
            self._settings_files.add(path)
        try:
            if not isinstance(self._values, dict | None):
                raise TranspotError('The editor\'s settings must be an object, such as {"memory": ["old.tmx"]}.')
            values = {key: value for key, value in (self._values or {}).items() if key not in _CLIENTS_OWN}
            editor = SettingsSource(values, "The editor's setting transpot.", folders[0] if folders else Path.cwd())
            settings = resolve(folders, self._options, editor)
        except TranspotError as error:
            if str(error) != self.fault:
                show(self._server, str(error), types.MessageType.Error)
            self.close()
            self.fault = str(error)
        else:
            self.fault = "Open a file or a folder, or set transpot.memory."
            if not (self.engines and self.engines.settings == settings):
                self.close()
                if settings.folders or settings.names_inputs():
                    self.engines = Engines(settings, self._reporter)
        self._changed()

    def _reporter(self) -> Reporter:
        return Reporter(self._server, self._changed, self._is_news)

    def _is_news(self, message: str) -> bool:
        """No message is shown twice, and a fault in an open file of entries is a diagnostic already."""
        for document in self.documents.values():
            if re.match(rf"{re.escape(str(document.path))}:\d", message) and document.has_entries():
                return False
        is_new = message not in self._messages
        self._messages.add(message)
        return is_new

    def check_settings(self) -> None:
        if self._settings_files.has_changed():
            self.configure()

    def saved(self) -> None:
        self.check_settings()
        if self.engines:
            for engine in self.engines.all():
                engine.project.refresh()

    def _folders(self) -> list[Path]:
        """With no workspace, the folder of the first open file stands in."""
        workspace = self._server.workspace
        uris = list(workspace.folders) or [workspace.root_uri or ""]
        folders = [path_of(uri) for uri in uris if uri.startswith("file:")]
        if not folders and self.engines and self.engines.settings.folders:
            return list(self.engines.settings.folders)
        return (
            folders or [document.path.parent for uri, document in self.documents.items() if uri.startswith("file:")][:1]
        )

    def close(self) -> None:
        if self.engines:
            self.engines.close()
        self.engines = None

    def status(self) -> Status:
        return self.engines.current().status() if self.engines else Status(self.is_configured, 0, message=self.fault)

    def _changed(self) -> None:
        # The workspace's languages may just have become known, and the document may be for others.
        self.focus(*self._focused)

    def focus(self, uri: str, offset: int | None = None) -> Route | None:
        """The user is at this document, so its languages are the window's. The editor is told of any new status."""
        document = self.documents.get(uri)
        route = None
        if document and self.engines and not document.is_code_or_data():
            self._focused = uri, offset
            before = self.engines.current()
            route = self.engines.focus(document, offset)
            if route.engine is not before:
                self.engines.release(self.documents.values())
        status = self.status()
        if status != self._told:
            self._told = status
            self._server.protocol.notify("$/transpot/status", plain(status))
        return route

    def route(self, uri: str) -> Route | None:
        """As `focus`, for a document that the user need not be at."""
        document = self.documents.get(uri)
        return self.engines.route(document) if document and self.engines and not document.is_code_or_data() else None

    def latest_first(self) -> list[str]:
        """The open documents, starting with the one that the user is at."""
        return sorted(self.documents, key=lambda uri: uri != self._focused[0])

    def is_for_translation(self, uri: str) -> bool:
        return uri not in self.documents or not self.documents[uri].is_code_or_data()

    def open(self, item: types.TextDocumentItem) -> None:
        encoding = self._server.workspace.position_encoding or "utf-16"
        buffer = Buffer.of(item.text, getattr(encoding, "value", encoding))
        document = Document(path_of(item.uri), buffer, self.read)
        self.documents[item.uri] = document
        self.versions[item.uri] = item.version
        # With no folder and no inputs there are no engines, and this file's folder may give them some.
        if self.is_configured and self.engines is None:
            self.configure()
        self.focus(item.uri)

    def forget(self, uri: str) -> None:
        document = self.documents.pop(uri, None)
        self.versions.pop(uri, None)
        if self.engines and document:
            for engine in self.engines.all():
                engine.documents.forget(document.path)
            self.engines.release(self.documents.values())

    def edit(
        self, item: types.VersionedTextDocumentIdentifier, changes: Sequence[types.TextDocumentContentChangeEvent]
    ) -> None:
        uri = item.uri
        if uri not in self.documents:
            return
        self.versions[uri] = item.version
        self.edits += 1
        for change in changes:
            document = self.documents[uri]
            if isinstance(change, types.TextDocumentContentChangePartial):
                edit = Edit(*offsets_in(document.buffer, change.range), change.text)
            else:
                edit = difference(document.text, change.text)
            self.documents[uri] = document.edited([edit])

    def version_of(self, path: Path) -> object:
        """An equal object for as long as `read` gives the same text."""
        return next((document for document in self.documents.values() if document.path == path), None) or stamp(path)

    def read(self, path: Path) -> str | None:
        """A file's text, as the editor has it or else as the disk has. May be called from any thread."""
        for document in list(self.documents.values()):
            if document.path == path:
                return document.text
        return saved_text(path)


def path_of(uri: str) -> Path:
    path = to_fs_path(uri)
    return absolute(Path(path)) if path else Path(uri.partition(":")[2])
