import os

import pytest

from analysis.declarations.binding.library import Library


@pytest.fixture(scope="session")
def bundled():
    return Library(lambda specifier, importer: None)


@pytest.fixture
def project(tmp_path):
    """Writes files, and gives a library in which `x` and `./x` mean `x.d.ts` beside the importer."""

    def resolve(specifier, importer):
        path = os.path.join(os.path.dirname(importer), specifier + ".d.ts")
        return path if os.path.exists(path) else None

    def make(files, ambient=()):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_bytes(text.encode())
        return Library(resolve, [str(tmp_path / name) for name in ambient])

    return make


@pytest.fixture
def module(project, tmp_path):
    """The module that a text declares, beside other files given by their stems."""

    def make(text, **others):
        files = {f"{stem}.d.ts": content for stem, content in {"index": text, **others}.items()}
        return project(files).file(str(tmp_path / "index.d.ts"))

    return make
