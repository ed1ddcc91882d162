import sys
from pathlib import Path

import pytest
from lsprotocol import types
from pytest_lsp import make_test_lsp_client

from tests.lsp.editor import PULLING, Editor


@pytest.fixture(autouse=True)
def _own_cache_and_checkout(tmp_path, monkeypatch):
    monkeypatch.setenv("WEIR_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.chdir(Path(__file__).parents[2])


@pytest.fixture
async def start(tmp_path):
    """Starts the real server on some files, and opens the first. An internal error fails the test."""
    clients = []

    async def start(files, capabilities=PULLING, *, options=None, has_folder=True, program=("-m", "cli")):
        root = tmp_path / "café #1 100%"
        root.mkdir(exist_ok=True)
        for name, text in files.items():
            (root / name).write_text(text, encoding="utf-8", newline="")
        editor = Editor(make_test_lsp_client(), root)
        clients.append(editor.client)
        await editor.client.start_io(sys.executable, *program, "server", "--stdio")
        await editor.initialize(capabilities, options, has_folder)
        for name in list(files)[:1]:
            editor.open(name, files[name])
        return editor

    yield start
    for client in clients:
        await client.shutdown_session()
        await client.stop()
        assert client.error is None
        assert [each.message for each in client.log_messages if each.type == types.MessageType.Error] == []
