"""Pre-translates a file on the disk, as the command does, in this process."""

from support.reading import folder_of
from transpot.base.progress import Listener
from transpot.engine import Engine
from transpot.settings import SettingsSource, resolve


def pretranslated(folder, files, **settings):
    """The last file's new text, and the report."""
    folder_of(folder, files)
    with Engine(resolve([folder], SettingsSource(settings, "", folder)), Listener()) as engine:
        report, data = engine.documents.pretranslate_file(folder / list(files)[-1], None)
    return data.decode(), report
