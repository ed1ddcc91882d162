"""All that a file's analysis learns from other files, as questions and answers.

A result holds for as long as its questions get the same answers. That one rule serves the editor and the
cache, and is why neither can differ from a fresh run.
"""

from __future__ import annotations

from analysis.graph.budgets import BUNDLE_CHARACTERS
from analysis.incremental.fingerprints import fingerprint
from analysis.markup.reading import HTML_EXTENSIONS
from analysis.workspace.importers import importers_of, some_callers_of
from analysis.workspace.outside import is_exchanged, is_replaced, is_vendored, may_leak
from analysis.workspace.page_facts import PageFacts
from analysis.workspace.project import Project
from analysis.workspace.writers import writers_elsewhere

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
        return self.renewed(answers) is not None

    def renewed(self, answers: dict[Question, str]) -> dict[Question, str] | None:
        """The same answers with the hashes of today's texts, or None if one no longer holds."""
        renewed = dict(answers)
        for question, answer in answers.items():
            if question[0] != "fingerprint":
                if self._answer(question) != answer:
                    return None
            elif not self._is_of_same_text(question[1], answer):  # which spares parsing most files
                renewed[question] = self._answer(question)
                if renewed[question].partition(" ")[2] != answer.partition(" ")[2]:
                    return None
        return renewed

    def _is_of_same_text(self, path: str, answer: str) -> bool:
        text, ambient = self._digest(path), self._project.ambient_digest(path)
        return answer.startswith(text + " ") and answer.endswith(ambient)

    def _answer(self, question: Question) -> str:
        project, kind, subject = self._project, question[0], question[1]
        if kind == "text":
            return self._digest(subject)
        if kind == "fingerprint":
            return self._fingerprint(subject, [int(number) for number in question[2:]])
        if kind == "bundle":
            source = project.sources.find(subject)
            return _flag(
                source is not None and len(source.text) > BUNDLE_CHARACTERS and source.is_generated()
            )
        if kind == "resolution":
            return project.resolver.resolve(subject, question[2], question[3] == "require").outcome()
        if kind == "stamp":
            return project.typings_digests.of([subject])
        if kind == "typings":
            target = project.resolver.typings(subject, question[2])
            return "" if target is None else project.typings_digests.of([target])
        if kind == "global":
            return _flag(self._says_of_global(subject, question[2]))
        if kind == "page":
            return _flag(PageFacts(project, self._path).says(subject, question[2]))
        if kind == "runs after":
            return _flag(PageFacts(project, self._path).runs_after(subject, int(question[2])))
        if kind == "element":
            return PageFacts(project, question[2]).tags_with_id(subject)
        if kind == "absence":
            return PageFacts(project, self._path).why_absent(subject, int(question[2]))
        if kind == "definers":
            return self._seen_by(question[2], project.index(self._path).global_definers(subject))
        if kind == "extenders":
            return self._seen_by(subject, project.index(self._path).extenders())
        return self._from_index(kind, subject)

    def _says_of_global(self, what: str, name: str) -> bool:
        project, path = self._project, self._path
        package, index = project.packages.of(path), project.index(path)
        if what == "provided":
            return project.outside.provides(package, index, name)
        if what == "computed":
            return index.is_defined(name, path) and project.outside.computes_names(package, index)
        if what == "vendored":
            return is_vendored(index, path, name)
        if what == "leaked":
            modules = [project.module(each) for each in index.mentioning(name, path) if may_leak(each, name)]
            return any(module is not None and name in module.defined_globals for module in modules)
        if what == "replaced":
            return is_replaced(index, path, name)
        assert what == "exchanged"
        return is_exchanged(index, path, name)

    def _seen_by(self, user: str, scripts: list[str]) -> str:
        project = self._project
        package = project.packages.of(self._path)
        return "\n".join([each for each in scripts if project.loadings.shares_globals(package, each, user)])

    def _digest(self, path: str) -> str:
        source = self._project.sources.find(path)
        return "" if source is None else source.digest()

    def _fingerprint(self, path: str, called: list[int]) -> str:
        """With the ambient typings that its JSDoc can name, which differ in a linked package."""
        source = self._project.sources.find(path)
        if source is None:
            return ""
        module = self._project.module(source)
        known = source.digest() if module is None else fingerprint(module, called)
        return f"{source.digest()} {known} {self._project.ambient_digest(path)}"

    def _from_index(self, kind: str, subject: str) -> str:
        path = self._path
        index = self._project.index(path)
        if kind == "defined":
            return _flag(index.is_defined(subject, path))
        if kind == "mentioned":
            return _flag(index.is_mentioned(subject, path))
        if kind == "writers":
            return "\n".join([each.encoded() for each in writers_elsewhere(self._project, path, subject)])
        if kind == "importers":
            return "\n".join(importers_of(self._project, path))
        if kind == "callers":
            return "\n".join(some_callers_of(self._project, path))
        if kind == "assignments":
            return str(index.assignments(subject, path))
        if kind == "extends":
            package, outside = self._project.packages.of(path), self._project.outside
            return _flag(
                index.extends_builtins_with(subject) or outside.extends_builtins_with(package, subject)
            )
        if kind == "meant":
            return index.likely_meant(subject)
        if kind == "scripts":
            page = self._project.sources.find(path) if path.endswith(HTML_EXTENSIONS) else None
            if page is not None:
                loaded = self._project.loadings.page(page)
                return _flag(len(loaded.external) > 0 or loaded.is_template or loaded.is_partial)
            return _flag(index.has_other_scripts(path))
        assert kind == "hints"
        names, specifiers = index.host_hints()
        return f"{_flag(index.is_ready)}\n{' '.join(sorted(names))}\n{' '.join(sorted(specifiers))}"


def _flag(value: bool) -> str:
    return "yes" if value else ""
