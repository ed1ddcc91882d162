"""The output formats of `weir check`."""

from collections.abc import Callable

from analysis import Report
from cli.formats import as_github, as_json, as_sarif, as_text

FORMATS: dict[str, Callable[[Report], str]] = {
    "text": as_text.render,
    "json": as_json.render,
    "github": as_github.render,
    "sarif": as_sarif.render,
}
