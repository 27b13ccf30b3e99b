"""Chinese, cut and tagged by jieba."""

from collections.abc import Iterable, Iterator
from itertools import accumulate

from tmstudio.text.analysers.columns import Headword
from tmstudio.text.analysers.ideographic import IdeographicAnalyser
from tmstudio.text.analysers.models import pos_table
from tmstudio.text.sentence import PartOfSpeech, fold

# The labels are those of ICTCLAS. Any other label means a noun.
_POS_OF_LABEL = pos_table(
    PROPN="nr nrt nrfg ns nt nz",
    VERB="v vd vg vi vq",
    ADJ="a ag b z",
    ADV="d ad df dg zg",
    PRON="r rg rr rz",
    ADP="p f",
    CCONJ="c",
    PART="u ud ug uj ul uv uz y k h",
    NUM="m mg mq",
    INTJ="e o",
)


class Chinese(IdeographicAnalyser):
    def _starts(self, text: str) -> Iterable[int]:
        import rjieba

        return accumulate(map(len, rjieba.cut(text)))

    def _look_up(self, text: str) -> Iterator[tuple[int, int, Headword]]:
        import rjieba

        start = 0
        for word, label in rjieba.tag(text):
            pos = _POS_OF_LABEL.get(label, PartOfSpeech.NOUN)
            yield start, start + len(word), Headword(pos, fold(word))
            start += len(word)
