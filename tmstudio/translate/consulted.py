"""What a consulted memory adds to drafts: its own draft, and words that the open memory lacks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from tmstudio.search.side import CorpusSide
from tmstudio.text.sentence import Sentence, fold
from tmstudio.text.spacing import Piece, join
from tmstudio.translate.division.derivation import Deriver
from tmstudio.translate.division.engine import Division
from tmstudio.translate.division.offers import Offer
from tmstudio.translate.division.segment_search import SegmentSearch
from tmstudio.translate.draft import Basis, Draft, Evidence, Node, Request
from tmstudio.translate.quotation import quotation
from tmstudio.translate.ranking import ranked_drafts
from tmstudio.translate.registry import Materials
from tmstudio.translate.reliability import Calibration

_LONGEST_OFFER = 4  # words of the source
_MARGIN = 0.02  # by which it must seem better, since the open memory has the user's own wording


@dataclass(frozen=True)
class ConsultedSearch:
    """Division's search for one segment in another memory."""

    name: str
    search: SegmentSearch
    calibration: Calibration

    def offers(self, own: CorpusSide, sentence: Sentence) -> Iterator[Offer]:
        """Its phrases round each word of the sentence that `own` has never seen."""
        language = self.search.resources.corpus.target.language
        is_new = [own.vocabulary.code(fold(token.text)) < 0 for token in sentence.tokens]
        for offset, search in self.search.searches.items():
            if search.sentence.sentence.tokens != sentence.tokens:
                continue
            deriver = Deriver(self.search, offset)
            for first in range(len(sentence)):
                for stop in range(first + 1, min(first + _LONGEST_OFFER, len(sentence)) + 1):
                    if not (any(is_new[first:stop]) and (items := search.items(first, stop))):
                        continue
                    step = deriver.step(items[0], first, stop)
                    if step.evidence and all(s.evidence for s in step.walk()):
                        pieces = [Piece(word.text, word.before) for word, _ in step.words()]
                        if text := join(pieces, language)[0]:
                            yield Offer(
                                first, stop, text, Basis.CONSULTED, self._note(step.evidence)
                            )

    def drafts(self) -> list[Draft]:
        """Its examples are quoted in notes, since evidence names examples of the open memory."""
        corpus = self.search.resources.corpus
        languages = corpus.source.language, corpus.target.language
        materials = Materials(corpus, self.search, languages=languages)
        found = ranked_drafts(
            Division.name, Request(self.search.source.text), materials, self.calibration
        )
        return [
            replace(
                draft,
                derivation=self._quoting(draft.derivation),
                reliability=max(0.0, draft.reliability - _MARGIN),
                memory=self.name,
            )
            for draft in found
            if draft.engine == Division.name
        ]

    def _quoting(self, node: Node) -> Node:
        note = self._note(node.evidence) if node.evidence else node.note
        children = tuple(map(self._quoting, node.children))
        return replace(node, evidence=None, note=note, options=(), children=children)

    def _note(self, evidence: Evidence) -> str:
        corpus = self.search.resources.corpus
        row = corpus.roster.row(evidence.example)
        sides = (side.text(row) for side in corpus.sides if row is not None)
        return quotation(self.name, evidence.example, sides)


def with_consulted(drafts: Iterable[Draft], others: Sequence[ConsultedSearch]) -> Iterator[Draft]:
    """Each consulted memory's draft goes before the first of `drafts` that is less reliable."""
    theirs = (draft for other in others for draft in other.drafts())
    waiting = sorted(theirs, key=lambda draft: -draft.reliability)
    for draft in drafts:
        while waiting and waiting[0].reliability > draft.reliability:
            yield waiting.pop(0)
        yield draft
    yield from waiting
