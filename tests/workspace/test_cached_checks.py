"""What the cache spares the command, and that nothing that befalls it changes a result."""

import errno
import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

from analysis import cache_folder
from analysis.workspace import sources

LIBRARY = "exports.size = () => 1;\nexports.unused = () => 1;\n"
FILES = {
    "library.js": LIBRARY,
    # A diagnostic with a related place in the library would rest on all of its text.
    "main.js": 'const size = require("./library").size() + 1;\nsize.trim();\nabsent;\n',
    **{f"other{number}.js": f"var other{number};" for number in range(20)},
}
EXPECTED = [("main.js", "missing-property"), ("main.js", "undefined-name")]


@pytest.fixture
def entries(folder):
    """Those of a cache that one check has filled."""
    folder.write(FILES)
    assert folder.checked_codes() == EXPECTED
    return sorted(Path(cache_folder()).glob("entries/*"))


def test_an_edited_file_is_parsed_by_the_next_check_alone(folder, entries, monkeypatch):
    parsed, parse = [], sources.parse_script_file
    monkeypatch.setattr(sources, "parse_script_file", lambda *given: parsed.append(given[1]) or parse(*given))
    edited = LIBRARY.replace("unused = () => 1", "unused = () => 'one'")
    folder.write({"library.js": edited})
    assert (folder.checked_codes(), set(parsed)) == (EXPECTED, {edited})
    parsed.clear()
    assert (folder.checked_codes(), parsed) == (EXPECTED, [])


@pytest.mark.parametrize(
    "damage",
    [lambda data: data[: len(data) // 2], lambda data: random.Random(1).randbytes(99), lambda data: b"[]"],
    ids=["truncated", "noise", "foreign"],
)
def test_damaged_entries(folder, entries, damage):
    for entry in entries:
        entry.write_bytes(damage(entry.read_bytes()))
    assert folder.checked_codes() == EXPECTED


@pytest.mark.parametrize("failure", [errno.EROFS, errno.ENOSPC], ids=["read-only", "full"])
def test_a_disk_that_takes_no_writes(folder, entries, monkeypatch, failure):
    def fail(*_):
        raise OSError(failure, os.strerror(failure))

    for name in ("replace", "utime", "remove"):
        monkeypatch.setattr(os, name, fail)
    assert folder.checked_codes() == EXPECTED
    folder.write({"library.js": LIBRARY.replace("1", "'1'"), "other0.js": "var absent;"})
    assert folder.checked_codes() == folder.checked_codes() == []


def test_two_commands_at_once(folder, entries):
    for entry in entries:
        entry.unlink()
    command = [sys.executable, "-m", "cli", "check", str(folder.root)]
    runs = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for _ in range(2)]
    first, second = (run.communicate(timeout=120)[0] for run in runs)
    assert first == second
    assert first.endswith("2 errors in 22 files.\n")
    assert folder.checked_codes() == EXPECTED
