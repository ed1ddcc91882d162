import runpy
from pathlib import Path


def test_the_manual_is_current():
    script = runpy.run_path(str(Path(__file__).parent.parent / "scripts" / "rules_manual.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["manual"](), (
        "run python -m scripts.rules_manual"
    )
