import re

import pytest

from analysis.project.settings.directives import Directives
from analysis.syntax.tree import Comment, Function, Program


def read(text):
    program = Program(text, Function(0, len(text), "module", [], []))
    program.comments = [Comment(*m.span(), m[0]) for m in re.finditer(r"//[^\r\n]*|/\*.*?\*/", text, re.S)]
    return Directives(program)


@pytest.mark.parametrize(
    ("text", "silenced"),
    [
        ("A;\n// weir-ignore\nB;\nC;", "B"),
        ("A; // weir-ignore\nB;", "A"),
        ("// weir-ignore\r\n\r\n// why\r\nA;\r\nB;", "A"),
        ("// weir-ignore null-access, undefined-name -- not-callable\nA;", "A"),
        ("// weir-ignore null-access\nA;", ""),
        ("// weir-ignore because of a run-time patch\nA;", "A"),
        ("{/* weir-ignore */}\nA;\nB;", "A"),
        ("// see weir-ignore\nA;", ""),
        ("A;\n// weir-ignore-file\nB;", "AB"),
        ("// weir-ignore-file null-access\nA;", ""),
        ("// @ts-ignore: why\nA;\nB;", "A"),
        ("/** @ts-expect-error */\nA;\nB;", "A"),
        ("// @ts-nocheck\nA;\nB;", "AB"),
        ("// $FlowFixMe[prop-missing]\nA;\nB;", "A"),
        ("A; // eslint-disable-line no-undef\nB;", "A"),
        ("// eslint-disable-next-line\nA;\nB;", "A"),
        ("// eslint-disable-next-line no-undefined\nA;", ""),
        ("A;\n/* eslint-disable semi, no-undef */\nB;\n/* eslint-enable */\nC;", "B"),
    ],
)
def test_which_undefined_names_are_silenced(text, silenced):
    directives = read(text)
    names = re.finditer(r"[ABC](?=;)", text)
    assert "".join(m[0] for m in names if directives.silences("undefined-name", m.start())) == silenced


def test_other_tools_comments_silence_only_what_those_tools_would():
    assert not read("// @ts-nocheck\nA;").silences("syntax-error", 15)
    assert not read("/* eslint-disable */\nA;").silences("missing-property", 21)


def test_globals_and_environments():
    found = read(
        "/* global a, $b:true, c: off */ /*globals d -- why */\n// global state\n"
        "/* eslint-env mocha, node */ /* jshint browser: true, jquery: false */ // @ts-check"
    )
    assert (found.globals, found.envs, found.ts_check) == (
        {"a", "$b", "d"},
        {"mocha", "node", "browser"},
        True,
    )
