import pytest

from analysis import RULES
from analysis.workspace import sources


@pytest.mark.parametrize("stage", ["lowering", "rule"])
def test_running_out_of_memory_costs_that_file_and_is_no_internal_error(folder, monkeypatch, stage):
    def exhausting(work, path_of):
        def attempt(first, *rest, **named):
            if path_of(first).endswith("large.mjs"):
                raise MemoryError
            return work(first, *rest, **named)

        return attempt

    rule = RULES["unresolved-import"]
    if stage == "rule":
        monkeypatch.setattr(rule, "check", exhausting(rule.check, lambda context: context.module.path))
    else:
        monkeypatch.setattr(sources, "lower", exhausting(sources.lower, str))
    folder.write({"large.mjs": "export {};", "small.mjs": "export const a = null.b;"})
    [expected] = folder.codes("small.mjs")
    assert folder.codes("large.mjs") == ["not-checked"]
    assert folder.checked_codes() == [("large.mjs", "not-checked"), ("small.mjs", expected)]
