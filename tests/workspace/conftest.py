import os

import pytest

from analysis import Workspace, check, run_deep


class Folder:
    """A project on disk, with an editor's workspace that is told of each change."""

    def __init__(self, root):
        self.root = root
        self.open = {}
        self.workspace = Workspace()
        self.workspace.add_folder(str(root))

    def path(self, name):
        return os.path.normpath(self.root / name)

    def save(self, files):
        self.write(files)
        self.workspace.files_changed([self.path(name) for name in files])

    def write(self, files):
        """None deletes a file."""
        for name, text in files.items():
            path = self.root / name
            path.parent.mkdir(parents=True, exist_ok=True)
            if text is None:
                path.unlink(missing_ok=True)
            else:
                path.write_bytes(text.encode() if isinstance(text, str) else text)

    def type(self, name, text):
        self.open[name] = text
        self.workspace.set_text(self.path(name), text)

    def close(self, name):
        self.open.pop(name, None)
        self.workspace.close(self.path(name))

    def fresh(self):
        """The same files and unsaved edits, in a workspace with no past."""
        other = Folder(self.root)
        for name, text in self.open.items():
            other.type(name, text)
        return other

    def diagnostics(self, name):
        return run_deep(lambda: self.workspace.diagnostics(self.path(name)))

    def codes(self, name):
        return [each.code for each in self.diagnostics(name)]

    def hover(self, name, word):
        """At the word's last occurrence, once the background work is done."""

        def ask():
            path = self.path(name)
            offset = self.workspace.text(path).rindex(word)
            self.workspace.hover(path, offset)
            while self.workspace.has_work():
                self.workspace.work()
            return self.workspace.hover(path, offset).code

        return run_deep(ask)

    def check(self, jobs=1, use_cache=True):
        """What the command would report."""
        paths = [str(self.root)]
        return run_deep(
            lambda: check(paths, jobs=jobs, use_cache=use_cache, on_progress=lambda _: None).diagnostics
        )

    def checked_codes(self):
        return [(each.span.path[len(str(self.root)) + 1 :], each.code) for each in self.check()]


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path.resolve())
