"""The index of names gives the same answers from postings, from loose files and from the cache."""

import random

import pytest

from analysis.project.cache import Cache
from analysis.project.words import Words
from analysis.workspace import index as index_module
from analysis.workspace.project import Project

NAMES = ["width", "widht", "height", "été"]
LINES = [
    "var {} = 1;",
    "box.{};",
    "box.{} = 1;",
    "window.{} = 1;",
    "String.prototype.{} = 1;",
    'require("{}");',
    "// “{}”",
]


def answers(project, path):
    index = project.index(path)
    questions = [index.extends_builtins_with, index.global_definers, index.likely_meant]
    about_others = [index.is_defined, index.assignments]
    return (
        [question(name) for name in NAMES for question in questions],
        [question(name, path) for name in NAMES for question in about_others],
        (index.extenders(), index.has_other_scripts(path), index.host_hints()),
    )


def test_postings_agree_with_asking_each_file(folder, monkeypatch):
    chance, cache = random.Random(1), Cache()
    path, editor = folder.path("0.js"), folder.workspace.session.project
    for _ in range(40):
        texts = [chance.choice(LINES).format(chance.choice(NAMES)) for _ in range(chance.randint(1, 4))]
        folder.save({f"{chance.randrange(8)}.js": chance.choice([text, text, None]) for text in texts})
        monkeypatch.setattr(index_module, "_MOST_LOOSE_FILES", 100)
        expected = answers(Project(), path)
        monkeypatch.setattr(index_module, "_MOST_LOOSE_FILES", 2)
        assert answers(editor, path) == expected
        assert answers(Project(cache), path) == expected


def test_the_cache_spares_reading_the_names_of_unchanged_files(folder, monkeypatch):
    cache, path = Cache(), folder.path("0.js")
    folder.save({f"{number}.js": f"var name{number};" for number in range(30)})
    answers(Project(cache), path)
    folder.save({"1.js": "var width;"})
    read, find = set(), Words.of
    monkeypatch.setattr(Words, "of", lambda words, kind: read.add(words) or find(words, kind))
    assert Project(cache).index(path).global_definers("width") == [folder.path("1.js")]
    assert len(read) == 1


@pytest.mark.parametrize("limit", ["_FILES_READ_AT_ONCE", "_BYTES_READ_AT_ONCE"])
def test_a_large_package_is_indexed_in_the_background(folder, monkeypatch, limit):
    monkeypatch.setattr(index_module, limit, 1)
    folder.save({"main.js": "shared; absent;", "other.js": "var shared;"})
    folder.type("main.js", "shared; absent;")
    assert folder.codes("main.js") == []
    folder.hover("main.js", "shared")
    assert folder.codes("main.js") == ["undefined-name"]
