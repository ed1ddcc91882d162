import pytest

from analysis import Workspace


class Marked:
    """A workspace of a few files, with `‸` for the cursor in one of them."""

    def __init__(self, root, files):
        self.root = root
        self.workspace = Workspace()
        self.texts = {name: text.replace("‸", "") for name, text in files.items()}
        for name, text in self.texts.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(text, encoding="utf-8", newline="")
        self.name = next((name for name, text in files.items() if "‸" in text), next(iter(files)))
        self.path = str(root / self.name)
        self.cursor = (self.path, files[self.name].find("‸"))
        self.workspace.add_folder(str(root))
        self.workspace.set_text(self.path, self.texts[self.name])

    def after(self, edits):
        texts = dict(self.texts)
        for edit in sorted(edits, key=lambda each: each.span.start, reverse=True):
            name = next(name for name in texts if str(self.root / name) == edit.span.path)
            texts[name] = texts[name][: edit.span.start] + edit.text + texts[name][edit.span.end :]
        return texts


@pytest.fixture
def marked(tmp_path):
    return lambda files: Marked(tmp_path, {"a.js": files} if isinstance(files, str) else files)
