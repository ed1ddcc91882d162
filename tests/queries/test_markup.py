"""The editor's features in pages and components. `§` marks the cursor."""

import pytest

from analysis import CannotRun, Workspace, run_deep


def opened(root, files):
    """The workspace, with the path and the offset of the cursor."""
    workspace = Workspace()
    workspace.add_folder(str(root))
    for name, text in {"package.json": "{}", **files}.items():
        (root / name).write_bytes(text.replace("§", "").encode())
    [name] = [name for name, text in files.items() if "§" in text]
    workspace.set_text(str(root / name), files[name].replace("§", ""))
    return workspace, str(root / name), files[name].index("§")


def applied(text, edits):
    for edit in sorted(edits, key=lambda each: -each.span.start):
        text = text[: edit.span.start] + edit.text + text[edit.span.end :]
    return text


def setup(script, template):
    return f"<script setup>{script}</script>\n<template>{template}</template>"


def options(script, template):
    return f"<template>{template}</template>\n<script>export default {{ {script} }}</script>"


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        (
            "a.html",
            '<b onclick="old()">old</b><script>function §old() {}</script>',
            '<b onclick="fresh()">old</b><script>function fresh() {}</script>',
        ),
        (
            "a.vue",
            setup("const §old = 1;", '<a :b="{ old }" :old ref="old" v-for="x in old">{{ old }} old</a>'),
            setup(
                "const fresh = 1;",
                '<a :b="{ old: fresh }" :old="fresh" ref="fresh" v-for="x in fresh">{{ fresh }} old</a>',
            ),
        ),
        (
            "a.vue",
            setup("const old = 1;", '<a v-for="old in §old">{{ old }}</a>')
            + "<style>a{b:v-bind(old)}</style>",
            setup("const fresh = 1;", '<a v-for="old in fresh">{{ old }}</a>')
            + "<style>a{b:v-bind(fresh)}</style>",
        ),
        (
            "a.vue",
            setup("import MyOld from 'x';", "<MyOld></MyOld><my-§old/>"),
            setup("import fresh from 'x';", "<fresh></fresh><fresh/>"),
        ),
        (
            "a.vue",
            options("data: () => ({ §old: 1 }), created() { this.old++ }", '<a :b="{ old }" v-model="old"/>'),
            options(
                "data: () => ({ fresh: 1 }), created() { this.fresh++ }",
                '<a :b="{ old: fresh }" v-model="fresh"/>',
            ),
        ),
        (
            "a.vue",
            options("methods: { old() {} }", '<a @click="§old"/>'),
            options("methods: { fresh() {} }", '<a @click="fresh"/>'),
        ),
        (
            "a.svelte",
            "<script>let §old;</script><a {old} bind:old class:old use:old>old",
            "<script>let fresh;</script><a old={fresh} bind:old={fresh} class:old={fresh} use:fresh>old",
        ),
        (
            "a.svelte",
            "<script>const old = make(); $: b = §$old;</script>{$old.x}",
            "<script>const fresh = make(); $: b = $fresh;</script>{$fresh.x}",
        ),
        ("a.svelte", "<script>$: old = 1;</script>{§old}", "<script>$: fresh = 1;</script>{fresh}"),
    ],
)
def test_a_rename_reaches_the_markup(tmp_path, name, before, after):
    workspace, path, offset = opened(tmp_path.resolve(), {name: before})
    rename = run_deep(lambda: workspace.rename(path, offset, "fresh"))
    assert applied(before.replace("§", ""), rename.edits) == after


def test_a_svelte_component_keeps_its_capital(tmp_path):
    files = {"a.svelte": "<script>import §Card from 'x';</script><Card />"}
    workspace, path, offset = opened(tmp_path.resolve(), files)
    with pytest.raises(CannotRun, match="HTML element"):
        run_deep(lambda: workspace.rename(path, offset, "card"))


def test_a_rename_keeps_to_the_pages_that_load_the_script(tmp_path):
    files = {
        "a.js": "function §save() {}",
        "a.html": '<script src="a.js"></script><b onclick="save()">',
        "b.html": '<script>function save() {}</script><b onclick="save()">',
    }
    workspace, path, offset = opened(tmp_path.resolve(), files)
    edits = run_deep(lambda: workspace.rename(path, offset, "store")).edits
    assert sorted(each.span.path.rpartition("a.")[2] for each in edits) == ["html", "js"]


@pytest.mark.parametrize(
    "files",
    [
        {"a.svelte": "<script>export let §size;</script>", "b.svelte": "<A size={1} />"},
        {
            "a.vue": options("props: { §maxSize: Number }", ""),
            "b.vue": '<template><A :max-size="1"/></template>',
        },
        {"a.vue": '<script setup>const §size = 1;</script><template lang="pug">p {{ size }}</template>'},
        {"a.vue": setup("const §vFocus = {};", "<a v-focus/>")},
    ],
)
def test_a_rename_warns_of_markup_that_it_does_not_follow(tmp_path, files):
    workspace, path, offset = opened(tmp_path.resolve(), files)
    assert "may name it" in run_deep(lambda: workspace.rename(path, offset, "other")).doubt


@pytest.mark.parametrize(
    ("name", "text", "offered"),
    [
        ("a.html", "<p>See user.§</p><script>const user = { age: 1 };</script>", None),
        ("a.html", "<script>const user = { age: 1 }; user.§</script><p>Text</p>", "age"),
        ("a.html", '<b onclick="user.§"></b><script>const user = { age: 1 };</script>', "age"),
        ("a.html", "<b id=top-bar><script>document.querySelector('#§')</script>", "top-bar"),
        ("a.html", "<b id=top-bar><script>\ndocument.getElementById('§\n</script>", "top-bar"),
        ("a.vue", options("data: () => ({ age: 1 })", "<b>{{ § }}</b>"), "age"),
        ("a.vue", options("data: () => ({ user: { age: 1 } })", '<b :c="user.§"></b>'), "age"),
        ("a.vue", options("data: () => ({ user: { age: 1 } })", "<b>{{ user.§\n</b>"), "age"),
        ("a.vue", setup("const age = 1;", "<b §></b>"), None),
        ("a.svelte", "<script>const user = { age: 1 };</script>{#if user.§}", "age"),
        ("a.svelte", "<script>const user = make();</script>{$§}", "$user"),
    ],
)
def test_completion_is_offered_in_code_alone(tmp_path, name, text, offered):
    workspace, path, offset = opened(tmp_path.resolve(), {name: text})
    labels = [each.label for each in run_deep(lambda: workspace.completions(path, offset)).items]
    assert offered in labels if offered else labels == []


def test_an_import_is_added_to_the_script_that_needs_it(tmp_path):
    text = "<script>\nimport a from 'a';\n</script>\n<script setup>\nsplitB§\n</script>"
    files = {"a.vue": text, "money.js": "export function splitBill() {}"}
    workspace, path, offset = opened(tmp_path.resolve(), files)

    def complete():
        workspace.hover(path, offset)
        while workspace.has_work():
            workspace.work()
        return next(each for each in workspace.completions(path, offset).items if each.label == "splitBill")

    edited = applied(text, run_deep(complete).extra_edits)
    assert '<script setup>\nimport { splitBill } from "./money.js";\nsplitB' in edited


def test_a_comment_that_silences_stays_inside_the_script(tmp_path):
    text = "<!doctype html><script>§absent();</script>"
    workspace, path, _ = opened(tmp_path.resolve(), {"a.html": text})
    [found] = run_deep(lambda: workspace.diagnostics(path))
    workspace.set_text(path, applied(text.replace("§", ""), workspace.quick_fixes(path, found)[-1].edits))
    assert run_deep(lambda: workspace.diagnostics(path)) == []
