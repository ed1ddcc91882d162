"""Imports that are mistakes in one project and fine in the next."""

import json

import pytest

STARTED = {"type": "module", "scripts": {"start": "node --watch src/main.js", "lint": "eslint . && echo ok"}}
MAIN = 'import "node:fs";\nimport "./total";\n'


def messages(folder, manifest, files=None, name="src/main.js"):
    others = dict.fromkeys(["src/total.js", "src/parts/index.js", "node_modules/kit/get.js"], "")
    folder.write({"package.json": json.dumps(manifest), name: MAIN, **others, **(files or {})})
    return [each.message for each in folder.diagnostics(name)]


@pytest.mark.parametrize(
    ("written", "whole"),
    [
        ("./total", "./total.js"),
        ("./parts", "./parts/index.js"),
        ("./parts/", "./parts/index.js"),
        ("kit/get", "kit/get.js"),
    ],
)
def test_node_imports_a_file_only_by_its_whole_name(folder, written, whole):
    text = f'import "node:fs"; import "{whole}"; import "{written}";'
    [message] = messages(folder, STARTED, {"src/main.js": text})
    assert message.startswith(f"Node cannot import '{written}'")
    assert message.endswith(f"did you mean '{whole}'?")


@pytest.mark.parametrize(("program", "count"), [("node", 1), ("bun", 0), ("-S node --import tsx", 0)])
def test_a_shebang_says_what_runs_a_file(folder, program, count):
    text = f"#!/usr/bin/env {program}\n{MAIN}"
    assert len(messages(folder, {}, {"src/main.mjs": text}, "src/main.mjs")) == count


@pytest.mark.parametrize(
    "manifest",
    [
        {"scripts": {}},
        {"scripts": {"start": "node dist/main.js"}},
        {"scripts": {"start": "node --import tsx src/main.js"}},
        {"scripts": {"start": "node --experimental-specifier-resolution=node src/main.js"}},
        {"scripts": {"start": "NODE_OPTIONS=--loader=./own.js node src/main.js"}},
        {"scripts": {"start": "nodemon --exec babel-node src/main.js"}},
        {"scripts": {"start": "node src/main.js", "dev": "bun src/main.js"}},
        {"scripts": {"start": "node src/main.js", "test": "node node_modules/.bin/jest"}},
        {"scripts": {"start": "node src/main.js", "build": "rm -r out && unheard-of src"}},
        {"devDependencies": {"unheard-of": "1"}},
        {"dependencies": {"next": "1"}},
        {"dependencies": {"@babel/register": "1"}},
        {"engines": {"bun": "1"}},
    ],
    ids=json.dumps,
)
def test_whatever_else_may_load_a_module_completes_its_imports(folder, manifest):
    assert messages(folder, STARTED | manifest) == []


@pytest.mark.parametrize("name", ["bun.lock", "vite.config.js", "tsconfig.json"])
def test_a_loaders_own_file_is_sign_enough(folder, name):
    assert len(messages(folder, STARTED)) == len(folder.check()) == 1
    folder.save({name: ""})
    assert folder.diagnostics("src/main.js") == folder.check() == []


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ('if (fs.existsSync(__dirname + "/local.json")) require("./local.json");', 0),
        ('fs.existsSync(`${__dirname}/local`) && require("./local");', 0),
        (
            'const at = "local.js";\n() => { if (!fs.existsSync(at)) return; require("./local"); }',
            0,
        ),
        ('if (fs.existsSync("other.json")) require("./local.json");', 1),
        ('console.log("local"); // see "local.js"\nrequire("./local");', 1),
        ('require("./local.js"); require("./local.js");', 2),
        ('fs.existsSync("local.js"); import "./local.js";', 1),
    ],
)
def test_a_file_that_is_looked_for_first_is_optional(folder, text, count):
    folder.write({"main.js": f'const fs = require("fs");\n{text}'})
    assert folder.codes("main.js").count("unresolved-import") == count
