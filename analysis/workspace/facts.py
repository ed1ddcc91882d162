"""All that a file's analysis learns from other files, as questions and answers.

A result holds for as long as its questions get the same answers. That one rule serves the editor and the
cache, and is why neither can differ from a fresh run.
"""

from __future__ import annotations

from analysis.inference.summaries import summary
from analysis.workspace.project import Project, stamp

Question = tuple[str, ...]


class Facts:
    def __init__(self, project: Project, path: str) -> None:
        self._project = project
        self._path = path
        self.answers: dict[Question, str] = {}

    def ask(self, *question: str) -> str:
        if question not in self.answers:
            self.answers[question] = self._answer(question)
        return self.answers[question]

    def holds(self, answers: dict[Question, str]) -> bool:
        return all(self._is_unchanged(question, answer) for question, answer in answers.items())

    def _is_unchanged(self, question: Question, answer: str) -> bool:
        if question[0] != "summary":
            return self._answer(question) == answer
        # The text's hash comes first, which spares parsing a file that has not changed.
        text, _, known = answer.partition(" ")
        source = self._project.sources.find(question[1])
        return source is not None and (
            source.digest() == text or self._answer(question).endswith(" " + known)
        )

    def _answer(self, question: Question) -> str:
        project, path = self._project, self._path
        kind, subject = question[0], question[1]
        if kind in ("text", "summary"):
            source = project.sources.find(subject)
            if source is None or kind == "text":
                return "" if source is None else source.digest()
            module, called = project.module(source), [int(number) for number in question[2:]]
            return f"{source.digest()} {source.digest() if module is None else summary(module, called)}"
        if kind == "stamp":
            return stamp(subject)
        if kind == "typings":
            target = project.resolver.typings(subject, question[2])
            return "" if target is None else f"{target}\n{stamp(target)}"
        if kind == "resolution":
            found = project.resolver.resolve(subject, question[2], question[3] == "require")
            return f"{found.kind}\n{found.path}\n{found.reason}"
        index = project.index(path)
        if kind == "defined":
            return _flag(index.is_defined(subject, path))
        if kind == "assignments":
            return str(index.assignments(subject, path))
        if kind == "extends":
            return _flag(index.extends_builtins_with(subject))
        if kind == "meant":
            return index.likely_meant(subject)
        if kind == "definers":
            return "\n".join(index.global_definers(subject))
        if kind == "extenders":
            return "\n".join(index.extenders())
        if kind == "scripts":
            return _flag(index.has_other_scripts(path))
        assert kind == "hints"
        names, specifiers = index.host_hints()
        return f"{_flag(index.is_ready)}\n{' '.join(sorted(names))}\n{' '.join(sorted(specifiers))}"


def _flag(value: bool) -> str:
    return "yes" if value else ""
