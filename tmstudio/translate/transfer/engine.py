"""The engine `transfer`: parse, rewrite stage by stage, write out."""

from dataclasses import dataclass
from importlib.util import find_spec

from tmstudio.text.sentence import Span
from tmstudio.translate.draft import Draft, Request
from tmstudio.translate.transfer.bunsetsu import dependency_tree
from tmstudio.translate.transfer.consulting import Consultant
from tmstudio.translate.transfer.language.reading import load_grammar
from tmstudio.translate.transfer.language.rewriting import Rewrite, Rewriter, Runaway
from tmstudio.translate.transfer.language.rules import Grammar, GrammarRule, Phase
from tmstudio.translate.transfer.language.tree import Snapshot, Tree
from tmstudio.translate.transfer.lexicon import Lexicon
from tmstudio.translate.transfer.parsing import parse, sentences
from tmstudio.translate.transfer.reliability import expected_chrf
from tmstudio.translate.transfer.writing import extent, is_untranslated, phrase_text, written

__all__ = [
    "Grammar",
    "GrammarRule",
    "Rewrite",
    "Snapshot",
    "Stage",
    "TransferEngine",
    "is_installed",
    "load_grammar",
]


@dataclass(frozen=True, slots=True)
class Stage:
    name: str
    changes: tuple[Rewrite, ...]
    tree: Snapshot  # when the stage is over


def is_installed() -> bool:
    return all(find_spec(name) for name in ("ginza", "ja_ginza", "lemminflect"))


class TransferEngine:
    name = "transfer"

    def __init__(self, lexicon: Lexicon, grammar: Grammar) -> None:
        self.lexicon, self.grammar = lexicon, grammar

    def drafts(self, request: Request) -> list[Draft]:
        consultant = Consultant(self.lexicon)
        tops = self._translated(request.source, consultant)
        text, derivation = written(request.source, tops, consultant.chosen)
        if not text:
            return []
        reliability = expected_chrf(tops, consultant.chosen, text)
        return [Draft(request.source, text, self.name, reliability, derivation)]

    def fragments(self, source: str) -> list[tuple[Span, str]]:
        """Each unbroken phrase and clause whose words are all known, with its English."""
        found = {}
        for top in self._translated(source, Consultant(self.lexicon)):
            for node in top.walk():
                below = list(node.walk())
                if not node.spans or any(map(is_untranslated, below)):
                    continue
                start, end = extent(node)
                words = "".join(source[a:b] for each in below for a, b in each.spans)
                unbroken = len(words) >= len("".join(source[start:end].split()))
                if unbroken and (text := phrase_text(node)):
                    found[start, end] = text
        return sorted(found.items())

    def trace(self, source: str) -> list[Stage]:
        """The parse and the five phases, for one sentence after another."""
        stages: list[Stage] = []
        self._translated(source, Consultant(self.lexicon), stages)
        return stages

    def _translated(
        self, source: str, consultant: Consultant, stages: list[Stage] | None = None
    ) -> list[Tree]:
        tops = []
        for offset, sentence in sentences(source):
            top = dependency_tree(parse(sentence), offset)
            try:
                self._rewrite(top, consultant, stages)
            except Runaway as runaway:
                top = _word_by_word(dependency_tree(parse(sentence), offset), consultant)
                if stages is not None:
                    name = f"word by word, because rule “{runaway}” did not come to an end"
                    stages.append(Stage(name, (), top.snapshot()))
            tops.append(top)
        return tops

    def _rewrite(self, top: Tree, consultant: Consultant, stages: list[Stage] | None) -> None:
        rewriter = Rewriter(top, consultant.procedures, consultant.is_known, stages is not None)
        if stages is not None:
            stages.append(Stage("parse", (), top.snapshot()))
        for phase in Phase:
            for subgrammar in self.grammar.subgrammars:
                if subgrammar.phase == phase:
                    rewriter.run(subgrammar)
            if stages is not None:
                stages.append(Stage(phase, tuple(rewriter.changes), top.snapshot()))
                rewriter.changes.clear()


def _word_by_word(parsed: Tree, consultant: Consultant) -> Tree:
    top = Tree({"piecemeal": "yes"})
    for node in list(parsed.walk())[1:]:
        top.adopt(node)
    for node in top.children:
        consultant.procedures["translate"](node)
    return top
