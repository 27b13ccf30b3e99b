"""Other memories, whose matches are offered beside the open memory's own."""

import json
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from tmstudio.atomic import is_same_file
from tmstudio.errors import InputError
from tmstudio.store.consulted import ConsultedMemory
from tmstudio.store.memory import Memory
from tmstudio.text.context import Context
from tmstudio.text.example import Example
from tmstudio.text.languages import base_language, language_name
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.translate.draft import Match
from tmstudio.workbench.memory.matching import Matcher
from tmstudio.workbench.memory.trust import is_trusted, trust

Found = TypeVar("Found")
_SETTING = "consulted"


def consulted_paths(memory: Memory) -> list[Path]:
    return [Path(name) for name in json.loads(memory.settings.get(_SETTING, "[]"))]


def allowed_paths(memory: Memory) -> list[Path]:
    return [path for path in consulted_paths(memory) if is_trusted(memory, path)]


def awaiting_consent(memory: Memory) -> list[Path]:
    """The memories that this one names, but that the user has not allowed on this computer."""
    return [path for path in consulted_paths(memory) if not is_trusted(memory, path)]


def set_consulted(memory: Memory, paths: Sequence[Path]) -> None:
    """A path that is new in the list is the user's own choice, and so needs no consent."""
    named = consulted_paths(memory)
    paths = [path if path in named else path.resolve() for path in paths]
    trust(memory, (path for path in paths if path not in named))
    memory.settings.put(_SETTING, json.dumps(list(dict.fromkeys(map(str, paths)))))


def open_consulted(memory: Memory, path: Path) -> ConsultedMemory:
    """Open another memory to read. Refuses `memory` itself, and one of other languages."""
    if is_same_file(path, memory.path):
        raise InputError(path, "", "is the open memory")
    with ConsultedMemory(path) as other:
        ours, theirs = memory.languages, other.languages
    if list(map(base_language, ours)) != list(map(base_language, theirs)):
        has, wanted = (" to ".join(map(language_name, pair)) for pair in (theirs, ours))
        raise InputError(path, "", f"translates {has}, not {wanted}")
    return other


class Consulted:
    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self._open: dict[Path, tuple[ConsultedMemory, Matcher]] = {}
        self.unreadable: list[str] = []  # the names of those that the last search had to skip

    def matches(
        self, source: TaggedText, top: int, minimum: float, context: Context
    ) -> list[Match]:
        return self._gather(
            lambda other, matcher: [
                match._replace(memory=other.path.stem)
                for match in matcher.find(source, top, minimum, context)
            ]
        )

    def with_source(self, source: str) -> list[Example]:
        return self._gather(lambda other, _: other.examples.with_source(source))

    def _gather(self, look: Callable[[Memory, Matcher], Iterable[Found]]) -> list[Found]:
        found: list[Found] = []
        paths = allowed_paths(self._memory)
        earlier, self._open = self._open, {}
        for path in paths:
            with suppress(InputError):
                other, matcher = earlier.get(path) or self._matcher(path)
                with other:
                    other.reopen()
                    found += look(other, matcher)
                self._open[path] = other, matcher
        self.unreadable = [path.stem for path in paths if path not in self._open]
        return found

    def _matcher(self, path: Path) -> tuple[ConsultedMemory, Matcher]:
        other = open_consulted(self._memory, path)
        return other, Matcher(other)
