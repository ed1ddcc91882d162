"""The settings of weir.json."""

import json
import os
from collections.abc import Iterable
from typing import Final

from analysis.base.answers import Diagnostic, Span
from analysis.base.spelling import nearest
from analysis.project.disk import jsonc
from analysis.project.disk.globs import Globs
from analysis.project.disk.paths import folder_of, is_within, upwards
from analysis.project.disk.reading import Unreadable, read_source

SETTINGS_FILE: Final = "weir.json"
KEYS: Final = ["profile", "rules", "exclude", "globals", "env"]
PROFILES: Final = ["default", "strict"]
LEVELS: Final = ["off", "hint", "warning", "error"]
HOSTS: Final = ["node", "browser"]


class Settings:
    """Whatever is absent or wrong keeps its default."""

    def __init__(self, path: str = "") -> None:
        self.path = path  # of the weir.json, if there is one
        self.strict = False
        self.rules: dict[str, str] = {}
        self.globals: frozenset[str] = frozenset()
        self.env: frozenset[str] = frozenset()
        self.excluded: Globs | None = None
        self.problems: list[Diagnostic] = []

    def excludes(self, path: str) -> bool:
        globs = self.excluded
        return globs is not None and is_within(path, globs.folder) and globs.cover(path)

    @property
    def fingerprint(self) -> str:
        """Equal for settings under which a checked file gets the same diagnostics."""
        return json.dumps([self.strict, self.rules, sorted(self.globals), sorted(self.env)], sort_keys=True)


class SettingsFinder:
    def __init__(self, rule_codes: Iterable[str]) -> None:
        self._rule_codes = sorted(rule_codes)
        self._defaults = Settings()
        self._by_folder: dict[str, Settings] = {}

    def for_file(self, path: str) -> Settings:
        """The settings of the nearest weir.json above the file."""
        start = folder_of(path)
        if start not in self._by_folder:
            self._by_folder[start] = self._find(start)
        return self._by_folder[start]

    def clear(self) -> None:
        self._by_folder.clear()

    def _find(self, start: str) -> Settings:
        for folder in upwards(start):
            path = os.path.join(folder, SETTINGS_FILE)
            if folder not in self._by_folder and os.path.lexists(path):
                self._by_folder[folder] = _Reader(path, self._rule_codes).read()
            if folder in self._by_folder:
                return self._by_folder[folder]
        return self._defaults


class _Reader:
    def __init__(self, path: str, rule_codes: list[str]) -> None:
        self._settings = Settings(path)
        self._rule_codes = rule_codes
        self._places = jsonc.Places("")

    def read(self) -> Settings:
        try:
            text = read_source(self._settings.path)
            self._read_all({} if jsonc.is_blank(text) else jsonc.parse(text), text)
        except Unreadable as refusal:
            self._report((0, 0), str(refusal))
        except json.JSONDecodeError as error:
            reason = error.msg.removesuffix(" at").removesuffix(" starting")
            extent = (error.pos, min(error.pos + 1, len(error.doc)))
            self._report(extent, f"This is not valid JSON: {reason[0].lower()}{reason[1:]}.")
        return self._settings

    def _read_all(self, document: object, text: str) -> None:
        self._places = jsonc.Places(text)
        if not isinstance(document, dict):
            self._report(self._places.values[()], "The settings must be an object.")
            return
        for key, value in document.items():
            if key != "$schema" and self._is_one_of(key, KEYS, "setting", self._places.keys[(key,)]):
                self._read(key, value)

    def _read(self, key: str, value: object) -> None:
        settings = self._settings
        place = self._places.values[(key,)]
        if key == "profile":
            settings.strict = self._is_one_of(value, PROFILES, "profile", place) and value == "strict"
        elif key == "rules":
            self._read_rules(value, place)
        elif key == "globals":
            settings.globals = frozenset(self._strings(key, value))
        elif key == "env":
            hosts = self._strings(key, value)
            settings.env = frozenset([h for h in hosts if self._is_one_of(h, HOSTS, "host", hosts[h])])
        else:
            self._read_exclude(self._strings(key, value))

    def _read_rules(self, rules: object, place: tuple[int, int]) -> None:
        if not isinstance(rules, dict):
            self._report(place, '"rules" must be an object, such as {"possibly-null": "off"}.')
            return
        for code, level in rules.items():
            route = ("rules", code)
            is_rule = self._is_one_of(code, self._rule_codes, "rule", self._places.keys[route])
            if self._is_one_of(level, LEVELS, "level", self._places.values[route]) and is_rule:
                self._settings.rules[code] = level

    def _read_exclude(self, patterns: dict[str, tuple[int, int]]) -> None:
        # "./dist" is natural here, though it matches nothing in a .gitignore.
        anchored = {(p[1:] if p.startswith("./") else p): place for p, place in patterns.items()}
        globs = Globs(os.path.dirname(self._settings.path), list(anchored))
        for pattern in globs.invalid:
            self._report(anchored[pattern], f"{_quoted(pattern)} is not a valid pattern.")
        self._settings.excluded = globs

    def _strings(self, key: str, value: object) -> dict[str, tuple[int, int]]:
        """A list's strings, each with its place."""
        strings: dict[str, tuple[int, int]] = {}
        if not isinstance(value, list):
            self._report(self._places.values[(key,)], f'"{key}" must be a list of strings.')
            return strings
        for index, item in enumerate(value):
            place = self._places.values[(key, index)]
            if isinstance(item, str):
                strings[item] = place
            else:
                self._report(place, f'Each item of "{key}" must be a string.')
        return strings

    def _is_one_of(self, value: object, choices: list[str], noun: str, place: tuple[int, int]) -> bool:
        if value in choices:
            return True
        meant = _meant(value, choices) if isinstance(value, str) else None
        if meant:
            advice = f'did you mean "{meant}"?'
        elif noun == "rule":
            advice = "`weir explain` lists the rules."
        else:
            advice = f"use {', '.join([_quoted(c) for c in choices[:-1]])} or {_quoted(choices[-1])}."
        self._report(place, f"{_quoted(value)} is not a {noun}; {advice}")
        return False

    def _report(self, place: tuple[int, int], message: str) -> None:
        span = Span(self._settings.path, place[0], place[1])
        self._settings.problems.append(Diagnostic(span, "bad-settings", "error", message))


def _meant(word: str, choices: list[str]) -> str | None:
    """Also completes a word, as other tools say "warn" for "warning"."""
    longer = [choice for choice in choices if word and choice.startswith(word)]
    return nearest(word, choices) or (longer[0] if len(longer) == 1 else None)


def _quoted(value: object) -> str:
    """Half of a surrogate pair stays an escape, as no encoding has it."""
    return json.dumps(value, ensure_ascii=False).encode(errors="backslashreplace").decode()
