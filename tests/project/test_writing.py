"""A user's file is replaced whole, in the form in which it was saved, or not at all."""

import codecs
import errno
import os

import pytest

from analysis import CannotRun, Edit, Span, read_source
from analysis.project.disk.writing import apply_edits, edit_source, write_file


def insert(path, offset, text):
    edit_source(str(path), read_source(str(path)), [Edit(Span(str(path), offset, offset), text)])


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (b"", "utf-16-be"),
        (b"", "cp1252"),
    ],
)
def test_a_file_keeps_its_encoding_and_line_ends(tmp_path, mark, encoding, line_end):
    path = tmp_path / "a.js"
    path.write_bytes(mark + f"café();{line_end}".encode(encoding))
    insert(path, 7, "\nb();")
    assert path.read_bytes() == mark + f"café();{line_end}b();{line_end}".encode(encoding)


def test_the_bytes_of_an_unknown_encoding_stay(tmp_path):
    path, text = tmp_path / "a.js", "// こんにちは。\na();\n"
    path.write_bytes(text.encode("shift_jis"))
    insert(path, 0, "b(); ")
    assert path.read_bytes() == f"b(); {text}".encode("shift_jis")


@pytest.mark.parametrize(("data", "added"), [(b"caf\xe9();", "λ"), (codecs.BOM_UTF8 + b"a(); // \xff", "b")])
def test_nothing_is_lost_to_an_encoding(tmp_path, data, added):
    path = tmp_path / "a.js"
    path.write_bytes(data)
    with pytest.raises(CannotRun, match="would be lost"):
        insert(path, 0, added)
    assert path.read_bytes() == data


def test_a_file_that_has_changed_is_left_alone(tmp_path):
    path = tmp_path / "a.js"
    path.write_text("newer();")
    with pytest.raises(CannotRun, match="has changed"):
        edit_source(str(path), "older();", [Edit(Span(str(path), 0, 0), "b")])
    assert path.read_text() == "newer();"


def test_a_file_keeps_its_mode_and_a_link_stays_a_link(tmp_path):
    path, link = tmp_path / "a.js", tmp_path / "link.js"
    path.write_text("a();")
    path.chmod(0o750)
    link.symlink_to(path)
    insert(link, 0, "b")
    assert (path.read_text(), path.stat().st_mode & 0o777, link.is_symlink()) == ("ba();", 0o750, True)


def test_a_read_only_file_and_a_folder_are_refused(tmp_path):
    path = tmp_path / "a.js"
    path.write_text("a();")
    path.chmod(0o444)
    with pytest.raises(CannotRun, match="read-only"):
        write_file(str(path), b"")
    with pytest.raises(CannotRun, match="not a regular file"):
        write_file(str(tmp_path), b"")


def test_a_full_disk_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "a.js"
    path.write_text("a();")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(CannotRun, match="no space left"):
        insert(path, 0, "b")
    assert (path.read_text(), os.listdir(tmp_path)) == ("a();", ["a.js"])


def test_insertions_at_one_offset_keep_their_order():
    edits = [Edit(Span("", 1, 2), "B"), Edit(Span("", 1, 1), "x"), Edit(Span("", 1, 1), "y")]
    assert apply_edits("abc", edits) == "axyBc"
