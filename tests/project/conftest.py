import json

import pytest


@pytest.fixture
def write(tmp_path):
    """Writes files below a temporary folder, a dict as JSON, and returns the folder."""

    def write(files):
        for name, content in files.items():
            path = tmp_path / name
            path.parent.mkdir(parents=True, exist_ok=True)
            text = json.dumps(content) if isinstance(content, dict) else content
            path.write_bytes(text.encode() if isinstance(text, str) else text)
        return tmp_path

    return write
