"""An editor takes a file's first diagnostics from the cache, and they equal a fresh run's."""

import pytest

from analysis import Workspace, run_deep

FILES = {
    "library.js": "exports.size = () => 1;\n",
    "main.js": 'require("./library").size().trim();\nconst user = { name: 1 };\nuser.nmae.toFixed();\n',
}


def reopened(folder, text=FILES["main.js"]):
    """A new editor's diagnostics, and whether it had to check the file."""
    workspace, path = Workspace(use_cache=True), folder.path("main.js")
    workspace.add_folder(str(folder.root))
    workspace.set_text(path, text)

    def ask():
        while not workspace.prepare(path, only_diagnostics=True):
            pass
        found = workspace.diagnostics(path)
        while workspace.rest():
            pass
        return found

    folder.workspace = workspace
    return run_deep(ask), workspace.session.files_checked > 0


def test_an_unchanged_file_is_not_checked_again_and_keeps_its_fixes(folder):
    folder.write(FILES)
    found, _ = reopened(folder)
    assert any(each.fixes for each in found)
    assert reopened(folder) == (found, False)


def test_the_command_and_the_editor_share_results(folder):
    folder.save(FILES)
    folder.check()
    expected = folder.diagnostics("main.js")
    assert reopened(folder) == (expected, False)


@pytest.mark.parametrize(
    "change",
    [{"library.js": "exports.size = () => '';\n"}, {"weir.json": '{"rules": {"missing-property": "off"}}'}],
)
@pytest.mark.parametrize("is_open", [False, True])
def test_a_change_elsewhere_outdates_it(folder, change, is_open):
    folder.write(FILES)
    before, _ = reopened(folder)
    reopened(folder)
    folder.save(change)
    if is_open:
        assert run_deep(folder.workspace.outdated) == [folder.path("main.js")]
    after = folder.diagnostics("main.js") if is_open else reopened(folder)[0]
    assert before != after == folder.fresh().diagnostics("main.js")


def test_a_text_is_stored_only_once_it_is_saved(folder):
    folder.write(FILES)
    for _ in range(2):
        assert reopened(folder, "null.a;")[1]
    folder.type("main.js", "null.b;")
    folder.save({"main.js": "null.b;"})
    found = folder.diagnostics("main.js")
    while run_deep(folder.workspace.rest):
        pass
    assert reopened(folder, "null.b;") == (found, False)
