"""An internal error costs the file that caused it one diagnostic. It is logged, and never cached."""

import pytest

from analysis import is_compiled
from analysis.workspace import checking, package_pass, solved, sources

pytestmark = pytest.mark.skipif(is_compiled(), reason="compiled functions can't be replaced")

FILES = {
    "bad.js": "export const cursed = 1;",
    "main.js": 'import { cursed } from "./bad.js";\nconst size = 1;\nsize.trim(cursed);',
}
STAGES = {
    "lowering": (sources, "lower", lambda path, *_: [path]),
    "solving": (solved, "solve", lambda _, checked_modules: [each.path for each in checked_modules]),
    "blaming": (checking, "Context", lambda _, module, *__: [module.path]),
    "reporting": (checking, "Diagnostic", lambda span, code, *_: [span.path] * (code == "null-access")),
}


def break_on_bad_file(monkeypatch, module, name, paths_of):
    real = getattr(module, name)

    def broken(*arguments, **options):
        if any(path.endswith("bad.js") for path in paths_of(*arguments)):
            raise ZeroDivisionError
        return real(*arguments, **options)

    monkeypatch.setattr(module, name, broken)


@pytest.mark.parametrize("stage", STAGES)
def test_the_other_files_are_still_checked(folder, stage, monkeypatch, caplog):
    folder.save(FILES | {"bad.js": FILES["bad.js"] + "\nnull.length;"})
    with monkeypatch.context() as patch:
        break_on_bad_file(patch, *STAGES[stage])
        assert (folder.codes("bad.js"), folder.codes("main.js")) == (["internal-error"], ["missing-property"])
        for _ in range(2):
            caplog.clear()
            assert folder.checked_codes() == [("bad.js", "internal-error"), ("main.js", "missing-property")]
            assert "ZeroDivisionError" in caplog.text
        assert folder.hover("main.js", "size") == "const size: number"
    assert folder.checked_codes()[0] == ("bad.js", "null-access")
    folder.type("bad.js", FILES["bad.js"])
    assert folder.codes("bad.js") == []


def test_a_hover_outlives_the_pass_over_its_package(folder, monkeypatch, caplog):
    def broken(*_):
        yield 1 / 0

    monkeypatch.setattr(package_pass, "solve", broken)
    folder.save(FILES)
    assert folder.hover("main.js", "size") == "const size: number"
    assert "ZeroDivisionError" in caplog.text
