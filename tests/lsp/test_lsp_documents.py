import pytest
from lsprotocol.types import (
    Position,
    Range,
    TextDocumentContentChangePartial,
    TextDocumentContentChangeWholeDocument,
)

from lsp.documents import Document
from lsp.uris import to_path, to_uri


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 9), ("utf-16", 4), ("utf-32", 3)])
def test_columns_count_the_editors_units(encoding, column):
    document = Document("", "", "\f\r\n😀é\u2028x\rlast", encoding)
    offset = document.text.index("x")
    assert document.position(offset) == Position(1, column)
    assert document.offset(Position(1, column)) == offset


def test_a_position_inside_a_character_or_past_an_end_is_clamped():
    document = Document("", "", "😀\r\nb", "utf-16")
    assert [document.offset(Position(*each)) for each in [(0, 1), (0, 9), (9, 0)]] == [0, 1, 4]


def test_edits():
    document = Document("", "", "a😀b\nc", "utf-16")
    change = TextDocumentContentChangePartial(Range(Position(0, 3), Position(1, 0)), "-")
    assert document.edited(change, 1).text == "a😀-c"
    assert document.edited(TextDocumentContentChangeWholeDocument("new"), 1).text == "new"


@pytest.mark.parametrize(
    ("uri", "is_windows", "path"),
    [
        ("file:///c%3A/My%20Code/a.js", True, r"c:\My Code\a.js"),
        ("file:///C:/My%20Code/a.js", True, r"c:\My Code\a.js"),
        ("file:///C:/", True, "c:\\"),
        ("file://server/share/a.js", True, r"\\server\share\a.js"),
        ("file:///caf%C3%A9/%231%20100%25/", False, "/café/#1 100%"),
        ("file://localhost/a#b.js", False, "/a#b.js"),
        ("file:/a.js", False, "/a.js"),
        ("untitled:Untitled-1", False, "untitled:Untitled-1"),
    ],
)
def test_uris_as_editors_spell_them(uri, is_windows, path):
    assert to_path(uri, is_windows) == path


def test_a_path_survives_the_trip_through_a_uri(tmp_path):
    path = str(tmp_path / "café #1 100%25?.js")
    assert to_path(to_uri(path)) == path
