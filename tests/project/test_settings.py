import json
import random
from pathlib import Path

import pytest

from analysis.project.settings import weir_json as module
from analysis.project.settings.weir_json import SettingsFinder

SCHEMA = json.loads((Path(__file__).parents[2] / "weir.schema.json").read_text())
FULL = """\ufeff{
  "$schema": "https://example.org/a,]", // why
  "profile": "strict", /* "x": 1, */
  "rules": {"possibly-null": "off",},
  "exclude": ["vendor", "./old/*.js", "**/*.gen.js",],
  "globals": ["app"], "env": ["node"],
}"""


@pytest.fixture
def read(write):
    return lambda text: SettingsFinder(["possibly-null"]).for_file(str(write({"weir.json": text}) / "a/b.js"))


def test_every_setting_with_comments_and_trailing_commas(read, tmp_path):
    found = read(FULL)
    assert (found.problems, found.strict, found.rules) == ([], True, {"possibly-null": "off"})
    assert (found.globals, found.env) == ({"app"}, {"node"})
    names = ["vendor/a/b.js", "old/a.js", "src/a.gen.js", "src/old/a.js", "a.js"]
    assert [name for name in names if found.excludes(str(tmp_path / name))] == names[:3]
    assert found.fingerprint != read("{}").fingerprint


@pytest.mark.parametrize(
    ("text", "culprit", "message"),
    [
        ('{\n"profil": "strict"}', '"profil"', 'did you mean "profile"?'),
        ('{"profile": "strcit"}', '"strcit"', 'did you mean "strict"?'),
        ('{"profile": 2}', "2", 'use "default" or "strict".'),
        ('{"rules": {"posibly-null": "off"}}', '"posibly-null"', 'did you mean "possibly-null"?'),
        ('{"rules": {"possibly-null": "warn"}}', '"warn"', 'did you mean "warning"?'),
        ('{"rules": []}', "[", "must be an object"),
        ('{"globals": "app"}', '"app"', "must be a list"),
        ('{"globals": ["a", {"b": []}, "c"]}', "{", "must be a string"),
        ('{"env": ["browsr"]}', '"browsr"', 'did you mean "browser"?'),
        ('{"exclude": ["!"]}', '"!"', "not a valid pattern"),
        ('{"\\ud800": 1}', '"\\ud800"', '"\\ud800" is not a setting'),
        ("[]", "[", "must be an object"),
        ('{"env": [] "rules": {}}', '"', "not valid JSON"),
        ("[" * 5000, "[", "too deep"),
    ],
)
def test_a_mistake_is_pointed_out_and_leaves_the_default(read, text, culprit, message):
    found = read(text)
    [problem] = found.problems
    assert (problem.code, text[problem.span.start : problem.span.end]) == ("bad-settings", culprit)
    assert message in problem.message
    assert (found.strict, found.rules, found.env) == (False, {}, set())


@pytest.mark.parametrize("text", ["", "// nothing yet\n/* nor here */"])
def test_a_file_without_settings_is_no_mistake(read, text):
    assert read(text).problems == []


def test_the_nearest_file_applies_until_it_changes(write):
    root = write({"weir.json": {"profile": "strict"}, "inner/weir.json": ""})
    finder = SettingsFinder([])
    assert finder.for_file(str(root / "other/a.js")).strict
    assert not finder.for_file(str(root / "inner/deep/a.js")).strict
    assert not finder.for_file("untitled:Untitled-1").strict
    (root / "inner/weir.json").unlink()
    finder.clear()
    assert finder.for_file(str(root / "inner/deep/a.js")).strict


def test_damaged_settings_give_problems_within_the_file(read):
    chance = random.Random(7)
    for _ in range(400):
        text = FULL[1:]
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text))
            piece = chance.choice(["", *'{}[],:"/*\\\n1', "null", '"env":', "[[]]"])
            text = text[:at] + piece + text[at + chance.randint(0, 6) :]
        assert all(0 <= each.span.start <= each.span.end <= len(text) for each in read(text).problems)


def test_the_schema_has_the_same_keys_and_values():
    keys = SCHEMA["properties"]
    assert list(keys) == ["$schema", *module.KEYS]
    assert (keys["profile"]["enum"], keys["env"]["items"]["enum"]) == (module.PROFILES, module.HOSTS)
    assert SCHEMA["definitions"]["level"]["enum"] == module.LEVELS


def test_the_schema_has_every_rule():
    from analysis import RULES

    assert sorted(SCHEMA["properties"]["rules"]["properties"]) == sorted(RULES)
